#include "widgets.h"

#include <X11/IntrinsicP.h>

#include <algorithm>
#include <charconv>
#include <memory>
#include <utility>

#include "handlers/handlers.h"
#include "toolkit.h"
#include "words.h"
#include "xt_internals.h"

namespace motif {
namespace {

/** Every live object; the record is null until a script sees it. */
std::unordered_map<Widget, std::unique_ptr<WidgetRecord>> living;
std::unordered_map<unsigned long, Widget> byNumber;
unsigned long nextNumber;
Widget root;
std::string rootName;
XtWidgetProc destroyObject;
XtWidgetProc destroyCore;

void onInitialize(Widget, Widget created, ArgList, Cardinal*) { living[created] = nullptr; }

/** Object's method runs last, after every destroyCallback of the tree, in which handles must still work. */
void onDestroy(Widget widget) {
  if (WidgetRecord* record = findRecord(widget)) {
    releaseBindings(*record);
    byNumber.erase(record->number);
  }
  // Some widgets lose track of what they have scheduled.
  xtCancelFor(appContext(), widget);
  living.erase(widget);
  if (widget == root) root = nullptr;
  destroyObject(widget);
}

/** Xt would report to the freed widget that its paste has timed out. */
void onDestroyCore(Widget widget) {
  xtCancelTransfers(appContext(), widget, [](XtPointer any) -> Boolean { return isAlive(static_cast<Widget>(any)); });
  destroyCore(widget);
}

std::optional<unsigned long> handleNumber(const std::string& word) {
  if (!word.starts_with('W')) return std::nullopt;
  unsigned long number;
  const char* last = word.data() + word.size();
  auto [end, error] = std::from_chars(word.data() + 1, last, number);
  if (end != last || error != std::errc()) return std::nullopt;
  return number;
}

}  // namespace

void watchWidgetLifetimes() {
  objectClassRec.object_class.initialize = onInitialize;
  destroyObject = std::exchange(objectClassRec.object_class.destroy, onDestroy);
  destroyCore = std::exchange(widgetClassRec.core_class.destroy, onDestroyCore);
}

bool isAlive(Widget widget) { return living.contains(widget); }

WidgetRecord* findRecord(Widget widget) {
  auto found = living.find(widget);
  return found == living.end() ? nullptr : found->second.get();
}

WidgetRecord& recordOf(Widget widget) {
  auto& record = living[widget];
  if (!record) {
    record = std::make_unique<WidgetRecord>();
    record->number = nextNumber++;
    byNumber[record->number] = widget;
  }
  return *record;
}

std::string handleOf(Widget widget) { return isAlive(widget) ? 'W' + std::to_string(recordOf(widget).number) : "NULL"; }

std::vector<Widget> knownWidgets() {
  std::vector<std::pair<unsigned long, Widget>> numbered(byNumber.begin(), byNumber.end());
  std::sort(numbered.begin(), numbered.end());
  std::vector<Widget> widgets;
  for (auto& entry : numbered) widgets.push_back(entry.second);
  return widgets;
}

void setRootWidget(Widget shell, std::string name) {
  root = shell;
  rootName = std::move(name);
}

std::string pathOf(Widget widget) {
  if (widget == root) return rootName;
  return XtParent(widget) ? pathOf(XtParent(widget)) + '.' + XtName(widget) : XtName(widget);
}

Widget findDescendant(Widget from, const std::string& path) {
  // Xt copies the path to the stack.
  constexpr size_t kLongestPath = 1000;
  return path.size() > kLongestPath ? nullptr : XtNameToWidget(from, path.c_str());
}

Widget findWidget(const std::string& word) {
  if (auto number = handleNumber(word)) {
    auto found = byNumber.find(*number);
    return found == byNumber.end() ? nullptr : found->second;
  }
  if (!root || word.empty()) return nullptr;
  if (word == rootName) return root;
  return word.starts_with(rootName + '.') ? findDescendant(root, word.substr(rootName.size() + 1)) : nullptr;
}

Widget parseWidget(const std::string& word) {
  if (Widget widget = findWidget(word)) return widget;
  fail(word, handleNumber(word).value_or(nextNumber) < nextNumber ? "the widget has been destroyed" : "not a widget");
}

Widget parseOptionalWidget(const std::string& word) {
  return word.empty() || word == "NULL" ? nullptr : parseWidget(word);
}

Widget requireLasting(Widget widget) {
  if (widget->core.being_destroyed) fail(handleOf(widget), "the widget is being destroyed");
  return widget;
}

bool isInside(Widget widget, Widget ancestor) {
  while (widget && (widget = XtParent(widget)) != ancestor) continue;
  return widget;
}

Widget windowedWidget(Widget widget) { return XtIsWidget(widget) ? widget : XtParent(widget); }

}  // namespace motif
