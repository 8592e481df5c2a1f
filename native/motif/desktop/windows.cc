// What sessions and workspaces need of windows: properties, messages to the window manager, and the hourglass.
#include <X11/IntrinsicP.h>
#include <X11/ShellP.h>
#include <X11/Xatom.h>
#include <X11/cursorfont.h>

#include <set>

#include "../commands/drawables.h"
#include "../commands/kinds.h"
#include "../guard.h"
#include "../handlers/context.h"
#include "../handlers/handlers.h"
#include "../host.h"

namespace motif {
namespace {

using WindowId = Parsed<parseWindow>;
using WindowShell = WidgetOf<&wmShellWidgetClass>;

Atom atomNamed(const std::string& name) { return XInternAtom(display(), name.c_str(), False); }
using AtomName = Parsed<atomNamed>;

std::string nameOfAtom(Atom atom) {
  ErrorTrap trap;
  return adoptText(XGetAtomName(display(), atom));
}

/** The 32-bit items of a property, or its NUL-separated texts. Nothing if it or its window is absent. */
std::optional<std::vector<std::string>> itemsOf(Window window, Atom property) {
  constexpr long kLongest = 1 << 20;
  Atom type = None;
  int format;
  unsigned long count, remaining;
  unsigned char* data = nullptr;
  ErrorTrap trap;
  int status = XGetWindowProperty(display(), window, property, 0, kLongest, False, AnyPropertyType, &type, &format,
                                  &count, &remaining, &data);
  if (status != Success || type == None) return std::nullopt;
  std::vector<std::string> items;
  if (format == 8) items = split({reinterpret_cast<char*>(data), count}, '\0');
  // Xlib hands these out as longs, with their sign extended.
  for (long item : std::span(reinterpret_cast<long*>(data), format == 32 ? count : 0)) {
    items.push_back(std::to_string(static_cast<uint32_t>(item)));
  }
  if (data) XFree(data);
  return items;
}

int getProperty(Call& call) {
  Window window = Unsigned::take(call);
  for (const std::string& item : itemsOf(window, AtomName::take(call)).value_or(std::vector<std::string>())) {
    call.print(item);
  }
  return 0;
}

void setProperty(Window window, Atom property, Atom type, std::vector<unsigned long>& items) {
  XChangeProperty(display(), window, property, type, 32, PropModeReplace,
                  reinterpret_cast<unsigned char*>(items.data()), static_cast<int>(items.size()));
  XFlush(display());
}

void askManager(Window root, Window window, Atom type, unsigned long first, unsigned long second) {
  XEvent event = {};
  event.xclient.type = ClientMessage;
  event.xclient.window = window;
  event.xclient.message_type = type;
  event.xclient.format = 32;
  event.xclient.data.l[0] = static_cast<long>(first);
  event.xclient.data.l[1] = static_cast<long>(second);
  XSendEvent(display(), root, False, SubstructureNotifyMask | SubstructureRedirectMask, &event);
  XFlush(display());
}

std::set<std::pair<Window, Atom>> watched;
XtEventDispatchProc dispatchPropertyEvent;

Boolean onPropertyEvent(XEvent* event) {
  if (watched.contains({event->xproperty.window, event->xproperty.atom})) host::notify({"property"});
  leaveIfDisplayLost();
  return dispatchPropertyEvent(event);
}

void watchProperty(Window window, Atom property) {
  if (!dispatchPropertyEvent) dispatchPropertyEvent = XtSetEventDispatcher(display(), PropertyNotify, onPropertyEvent);
  XWindowAttributes attributes;
  ErrorTrap trap;
  if (!XGetWindowAttributes(display(), window, &attributes)) return;
  XSelectInput(display(), window, attributes.your_event_mask | PropertyChangeMask);
  if (!trap.caught()) watched.emplace(window, property);
}

Window rootOfWindow(Display*, Window window) { return parseDrawable(std::to_string(window)).root; }
Window rootOfWidget(Widget widget) { return RootWindowOfScreen(XtScreenOfObject(widget)); }
Window firstRoot(Widget) { return RootWindow(display(), 0); }
bool isWidget(const char* word) { return findWidget(word); }
std::string displayName() { return DisplayString(display()); }

/** Whether it is a shell of ours that has asked to be shown. */
bool isShown(Window window) {
  Widget shell = XtWindowToWidget(display(), window);
  if (!shell || !XtIsWMShell(shell)) return false;
  return reinterpret_cast<ShellWidget>(shell)->shell.popped_up || (!XtParent(shell) && shell->core.mapped_when_managed);
}

std::string applicationResource(const char* name) {
  String application, unusedClass;
  XtGetApplicationNameAndClass(display(), &application, &unusedClass);
  XrmQuark names[] = {XrmStringToQuark(application), XrmStringToQuark(name), NULLQUARK};
  XrmQuark classes[] = {XrmStringToQuark(applicationClass().c_str()),
                        XrmStringToQuark((upperCase({name, 1}) + (name + 1)).c_str()), NULLQUARK};
  XrmRepresentation type;
  XrmValue value;
  return XrmQGetResource(XtDatabase(display()), names, classes, &type, &value) ? value.addr : "";
}

constexpr Field kWholeText[] = {{"", [](const void* data) { return std::string(static_cast<const char*>(data)); }}};
constexpr Structure kTextData = {kWholeText, false};

/** False if the widget has gone. */
bool callBack(const char* handle, const char* command, char* callData) {
  Widget widget = findWidget(handle);
  if (widget) runAsCallback(widget, command, callData, kTextData);
  return widget;
}

Widget shellOf(Widget widget) {
  while (!XtIsShell(widget)) widget = XtParent(widget);
  return widget;
}

bool isIconified(Widget widget) {
  Window window = XtWindow(shellOf(widget));
  auto state = window ? itemsOf(window, atomNamed("WM_STATE")) : std::nullopt;
  return state && !state->empty() && state->front() == std::to_string(IconicState);
}

Window windowOf(Widget widget) {
  if (!XtIsRealized(widget)) fail(handleOf(widget), "the widget is not realized");
  return XtWindowOfObject(widget);
}

void setStartupCommand(Widget shell, char* command) {
  XSetCommand(display(), windowOf(shell), &command, 1);
  XFlush(display());
}

void setIconifyHint(Widget shell, bool iconic) {
  XtVaSetValues(shell, XtNinitialState, XtArgVal{iconic ? IconicState : NormalState}, nullptr);
}

Cursor hourglass(Display* server) {
  static Cursor cursor = XCreateFontCursor(server, XC_watch);
  return cursor;
}

template <bool on>
void showHourglass(Widget widget) {
  XDefineCursor(display(), windowOf(widget), on ? hourglass(display()) : None);
  XFlush(display());
}

constexpr Command kCommands[] = {
    test<isIconified, AnyWidget>("DtShellIsIconified", "shell", "test whether a shell's window is an icon"),
    action<setStartupCommand, WindowShell, Text>("DtSetStartupCommand", "shell command",
                                                 "tell the session manager how to restart the script"),
    action<setIconifyHint, WindowShell, Flag>("DtSetIconifyHint", "shell boolean",
                                              "choose whether a shell starts as an icon"),
    query<hourglass, asDecimal, DisplayToken>("DtGetHourGlassCursor", "var display", "get the busy cursor")
        .also("_DtGetHourGlassCursor"),
    action<showHourglass<true>, AnyWidget>("DtTurnOnHourGlass", "widget", "show the busy cursor over a widget")
        .also("_DtTurnOnHourGlass"),
    action<showHourglass<false>, AnyWidget>("DtTurnOffHourGlass", "widget", "show the usual cursor again")
        .also("_DtTurnOffHourGlass"),
};

constexpr Command kPrimitives[] = {
    {"getProperty", "window name", "", getProperty},
    action<setProperty, WindowId, AtomName, AtomName, Each<Unsigned>>("setProperty", "window name type item ...", ""),
    action<watchProperty, Unsigned, AtomName>("watchProperty", "window name", ""),
    action<askManager, Unsigned, Unsigned, AtomName, Unsigned, Unsigned>("askManager", "root window type first second",
                                                                         ""),
    query<atomNamed, asDecimal, Text>("atomNamed", "var name", ""),
    query<nameOfAtom, asText, Unsigned>("nameOfAtom", "var atom", ""),
    query<isWidget, formatBoolean, Text>("isWidget", "var word", ""),
    query<rootOfWindow, asDecimal, DisplayToken, WindowId>("rootOfWindow", "var display window", ""),
    query<rootOfWidget, asDecimal, AnyWidget>("rootOfWidget", "var widget", ""),
    query<firstRoot, asDecimal, AnyWidget>("firstRoot", "var widget", ""),
    query<handleOf, asText, AnyWidget>("handleOf", "var widget", ""),
    query<displayName, asText>("displayName", "var", ""),
    query<applicationResource, asText, Text>("applicationResource", "var name", ""),
    query<isShown, formatBoolean, Unsigned>("isShown", "var window", ""),
    query<callBack, formatBoolean, Text, Text, Text>("callBack", "var widget command callData", ""),
};

}  // namespace

extern const CommandGroup kDesktopWindowCommands = {"Desktop: windows", kCommands};
extern const CommandGroup kWindowPrimitives = {kPrimitiveGroup, kPrimitives};

}  // namespace motif
