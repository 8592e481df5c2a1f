// Xt's commands on the state, resources and relatives of a widget.
#include <X11/IntrinsicP.h>

#include "../host.h"
#include "../motif_headers.h"
#include "../resources/settings.h"
#include "kinds.h"

namespace motif {
namespace {

/** Runs `body`, and reports a failure without failing the command. */
void skippingFailure(auto body) {
  try {
    body();
  } catch (const Failure& failure) {
    host::report(failure.message);
  }
}

template <auto function, typename Kind = AnyWidget>
constexpr Command forEach(const char* name, const char* summary) {
  return {name, "widget ...", summary, [](Call& call) {
            int status = 0;
            while (!call.atEnd()) {
              // A bad handle is only skipped; a widget that cannot do what is asked fails the command.
              bool isWidget = findWidget(call.peek()), succeeded = false;
              skippingFailure([&] { function(Kind::take(call)), succeeded = true; });
              if (isWidget && !succeeded) status = 1;
            }
            return status;
          }};
}

bool holdsScriptWidget(Widget widget) {
  if (!XtIsComposite(widget)) return false;
  const CompositePart& composite = reinterpret_cast<CompositeWidget>(widget)->composite;
  return std::ranges::any_of(std::span(composite.children, composite.num_children),
                             [](Widget child) { return findRecord(child) && findRecord(child)->ownedByScript; });
}

/** Whether the widget is a part of another, which would go on using it. */
bool isEssentialPart(Widget widget) {
  if (!XtIsShell(widget) && XtIsSubclass(XtParent(widget), xmSpinBoxWidgetClass)) return true;
  if (recordOf(widget).ownedByScript) return false;
  bool isWrapper = XtIsShell(widget) || XmIsScrolledWindow(widget);
  if (isWrapper && holdsScriptWidget(widget)) return false;
  Widget parent = XtParent(widget);
  if (!parent) return true;
  bool isDialogButton = XmIsPushButtonGadget(widget) || XmIsSeparatorGadget(widget);
  return !XmIsMessageBox(parent) && !(XmIsSelectionBox(parent) && isDialogButton);
}

void destroy(Widget widget) {
  if (isEssentialPart(widget)) fail(handleOf(widget), "a part of another widget can be unmanaged, but not destroyed");
  // A scrolled list or text would take its scrolled window with it, but too late for the next step.
  if ((XmIsList(widget) || XmIsText(widget)) && XmIsScrolledWindow(XtParent(widget))) {
    const WidgetRecord* window = findRecord(XtParent(widget));
    if (XtIsShell(XtParent(XtParent(widget))) && !(window && window->ownedByScript)) widget = XtParent(widget);
  }
  // Motif makes a shell's second child pass its focus to the first, which would call back after it is freed.
  if (!XtIsShell(widget) && XtIsShell(XtParent(widget))) XtSetKeyboardFocus(widget, nullptr);
  XtDestroyWidget(widget);
}

void realize(Widget widget) {
  requireLasting(widget);
  if (!XtIsShell(widget) && !XtIsRealized(XtParent(widget))) fail(handleOf(widget), "its parent is not realized");
  if (XtIsWidget(widget)) XtRealizeWidget(widget);
}

void unrealize(Widget widget) {
  if (XtIsWidget(widget)) XtUnrealizeWidget(widget);
}

Window requireWindow(Widget widget) {
  if (!XtIsRealized(widget)) fail(handleOf(widget), "the widget is not realized");
  return XtWindow(widget);
}
void map(Widget widget) { XMapWindow(display(), requireWindow(widget)); }
void unmap(Widget widget) { XUnmapWindow(display(), requireWindow(widget)); }

/** Motif may give a shell its tool tip as a child while Xt walks the list of children, which must not move then. */
void setSensitive(Widget widget, bool sensitive) {
  if (XtIsShell(widget)) {
    CompositePart& composite = reinterpret_cast<CompositeWidget>(widget)->composite;
    composite.num_slots = std::max(composite.num_slots, composite.num_children + 1);
    char* list = XtRealloc(reinterpret_cast<char*>(composite.children), composite.num_slots * sizeof(Widget));
    composite.children = reinterpret_cast<WidgetList>(list);
  }
  XtSetSensitive(widget, sensitive);
}

template <void (*function)(WidgetList, Cardinal)>
int changeManaged(Call& call) {
  std::vector<Widget> children;
  while (!call.atEnd()) skippingFailure([&] { children.push_back(AnyWidget::take(call)); });
  for (Widget child : children) {
    if (XtIsShell(child)) fail(handleOf(child), "a shell is not managed; use XtRealizeWidget, XtPopup or XtPopdown");
    bool posts = function == XtManageChildren && XmIsMenuShell(XtParent(child));
    if (posts && !isRowColumnOfType(child, XmMENU_POPUP))
      fail(handleOf(child), "only a pop-up menu is posted by managing it");
  }
  // Xt takes the children of one parent at a time.
  while (!children.empty()) {
    Widget parent = XtParent(children.front());
    auto others =
        std::stable_partition(children.begin(), children.end(), [&](Widget w) { return XtParent(w) == parent; });
    function(children.data(), others - children.begin());
    children.erase(children.begin(), others);
  }
  return 0;
}

int setValues(Call& call) {
  Widget widget = AnyWidget::take(call);
  Settings settings(widget, call.takeRest());
  applyArgs(widget, settings.args());
  settings.adopt(widget);
  settings.finish(widget);
  return settings.status();
}

int getValues(Call& call) {
  Widget widget = AnyWidget::take(call);
  for (std::string_view word : call.takeRest()) {
    size_t colon = word.find(':');
    if (colon == word.npos) {
      host::report(std::string(word) + ": not of the form resource:variable");
      continue;
    }
    std::string value;
    skippingFailure([&] { value = readResource(widget, word.substr(0, colon)); });
    call.assign(word.substr(colon + 1), value);
  }
  return 0;
}

// Xt defines these as macros.
bool isManaged(Widget widget) { return XtIsManaged(widget); }
bool isRealized(Widget widget) { return XtIsRealized(widget); }
bool isSensitive(Widget widget) { return XtIsSensitive(widget); }
bool isShell(Widget widget) { return XtIsShell(widget); }
Widget parentOf(Widget widget) { return XtParent(widget); }
Window windowOf(Widget widget) { return XtWindow(widget); }
std::string classOf(Widget widget) { return nameOfClass(XtClass(widget)); }
std::string displayOf(Widget) { return displayToken(); }
std::string screenOf(Widget widget) { return screenToken(XtScreenOfObject(widget)); }

constexpr int kNoAnswer = 255;

constexpr Command kCommands[] = {
    {"XtSetValues", "widget resource:value ...", "change resources", setValues},
    {"XtGetValues", "widget resource:variable ...", "read resources into variables", getValues},
    Command{"XtManageChildren", "widget ...", "have widgets laid out and shown", changeManaged<XtManageChildren>}.also(
        "XtManageChild"),
    Command{"XtUnmanageChildren", "widget ...", "hide widgets and give up their space",
            changeManaged<XtUnmanageChildren>}
        .also("XtUnmanageChild"),
    forEach<realize>("XtRealizeWidget", "create the windows of widgets and their children"),
    forEach<unrealize>("XtUnrealizeWidget", "destroy the windows of widgets, and keep the widgets"),
    forEach<map, Windowed>("XtMapWidget", "show the windows of widgets"),
    forEach<unmap, Windowed>("XtUnmapWidget", "hide the windows of widgets, and keep their space"),
    forEach<XtPopdown, WidgetOf<&shellWidgetClass>>("XtPopdown", "hide shells that XtPopup showed"),
    forEach<destroy>("XtDestroyWidget", "destroy widgets and their children"),
    action<setSensitive, AnyWidget, Flag>("XtSetSensitive", "widget boolean",
                                          "let a widget take input, or grey it out"),
    test<isManaged, AnyWidget>("XtIsManaged", "widget", "test whether a widget is managed").failingWith(kNoAnswer),
    test<isRealized, AnyWidget>("XtIsRealized", "widget", "test whether a widget has a window").failingWith(kNoAnswer),
    test<isSensitive, AnyWidget>("XtIsSensitive", "widget", "test whether a widget takes input").failingWith(kNoAnswer),
    test<isShell, AnyWidget>("XtIsShell", "widget", "test whether a widget is a shell").failingWith(kNoAnswer),
    test<XtIsSubclass, AnyWidget, Parsed<parseClass>>("XtIsSubclass", "widget class",
                                                      "test whether a widget is of a class or a subclass")
        .failingWith(kNoAnswer),
    query<classOf, asText, AnyWidget>("XtClass", "var widget", "get the name of a widget's class")
        .failingWith(kNoAnswer),
    query<parentOf, asHandle, AnyWidget>("XtParent", "var widget", "get a widget's parent"),
    query<findDescendant, asHandle, AnyWidget, Text>("XtNameToWidget", "var widget path",
                                                     "find a descendant by dotted name; * stands for any levels"),
    query<windowOf, formatHex, Windowed>("XtWindow", "var widget", "get a widget's window id"),
    query<displayOf, asText, AnyWidget>("XtDisplay", "var widget", "get a widget's display").also("XtDisplayOfObject"),
    query<screenOf, asText, AnyWidget>("XtScreen", "var widget", "get a widget's screen"),
    query<XtLastTimestampProcessed, asDecimal, DisplayToken>("XtLastTimestampProcessed", "var display",
                                                             "get the time of the last event"),
};

}  // namespace

extern const CommandGroup kWidgetCommands = {"Widgets", kCommands};

}  // namespace motif
