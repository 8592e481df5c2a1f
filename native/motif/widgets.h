// Widget handles. A script holds a number that is never reused, so a stale one can only miss.
#pragma once
#include <X11/Intrinsic.h>

#include <memory>
#include <string>
#include <unordered_map>
#include <vector>

namespace motif {

/** What is known of a widget that a script has seen. It ends when the widget is freed. */
struct WidgetRecord {
  unsigned long number;
  /** The variable named when the script created it. */
  std::string variable;
  /** Made at the script's request, not as a part that a Motif widget relies on. */
  bool ownedByScript = false;
  /** The script's callbacks and event handlers, as keys of the table in handlers.cc. */
  std::vector<unsigned long> bindings;
  /** Values that the widget points to without copying them, by resource name. */
  std::unordered_map<const char*, std::unique_ptr<std::string>> keptValues;
};

/** Hooks the creation and the freeing of every Xt object, Motif's hidden ones included. */
void watchWidgetLifetimes();
bool isAlive(Widget widget);

/** The record of a live widget, made on first sight. */
WidgetRecord& recordOf(Widget widget);
WidgetRecord* findRecord(Widget widget);
/** "W3", or "NULL" for no widget or a freed one. */
std::string handleOf(Widget widget);
/** Every widget that has a handle, in handle order. */
std::vector<Widget> knownWidgets();

/** Names the root of dotted widget names. */
void setRootWidget(Widget shell, std::string name);
std::string pathOf(Widget widget);

/** A handle or a dotted name; null if it is neither. */
Widget findWidget(const std::string& word);
Widget parseWidget(const std::string& word);
/** Also takes NULL and the empty word. */
Widget parseOptionalWidget(const std::string& word);
/** XtNameToWidget, which cannot take every text. */
Widget findDescendant(Widget from, const std::string& path);

/** Fails for a widget that is being destroyed, which must not be shown or given new ties. */
Widget requireLasting(Widget widget);

bool isInside(Widget widget, Widget ancestor);
/** The widget itself, or the parent of a gadget. */
Widget windowedWidget(Widget widget);

}  // namespace motif
