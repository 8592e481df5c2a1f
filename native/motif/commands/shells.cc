// XtInitialize and the commands that create a widget of any class.
#include <X11/IntrinsicP.h>
#include <X11/Shell.h>
#include <X11/Xutil.h>
#include <Xm/MenuShell.h>

#include <cstring>

#include "../guard.h"
#include "../host.h"
#include "../keywords.h"
#include "../resources/settings.h"
#include "creation.h"
#include "kinds.h"

namespace motif {
namespace {

/** Xt sets only the old title property, which some window managers read as Latin-1. */
void publishTitle(Widget, XtPointer, XtPointer callData) {
  const auto& change = *static_cast<XtChangeHookData>(callData);
  Widget shell = change.widget;
  if (!XtIsWMShell(shell) || !XtIsRealized(shell)) return;
  if (strcmp(change.type, XtHrealizeWidget) && strcmp(change.type, XtHsetValues)) return;
  char* title = nullptr;
  Atom encoding = None;
  XtVaGetValues(shell, XtNtitle, &title, XtNtitleEncoding, &encoding, nullptr);
  if (!title) return;
  Display* server = XtDisplay(shell);
  char** decoded = nullptr;
  int count = 0;
  XTextProperty property = {reinterpret_cast<unsigned char*>(title), encoding, 8, strlen(title)};
  if (encoding != None) XmbTextPropertyToTextList(server, &property, &decoded, &count);
  if (XmbTextListToTextProperty(server, count ? decoded : &title, 1, XUTF8StringStyle, &property) >= Success) {
    XSetTextProperty(server, XtWindow(shell), &property, XInternAtom(server, "_NET_WM_NAME", False));
    XFree(property.value);
  }
  if (decoded) XFreeStringList(decoded);
}

/** Gives the new widget its handle before any wrapper gets one, and the rest of its resources. */
int complete(Call& call, const std::string& variable, Widget widget, Settings& settings, bool manage) {
  WidgetRecord& record = recordOf(widget);
  record.variable = variable;
  record.ownedByScript = true;
  settings.adopt(widget);
  if (manage) XtManageChild(widget);
  settings.finish(widget);
  call.assign(variable, handleOf(widget));
  return settings.status();
}

Widget createRoot(const char* name, WidgetClass shellClass, std::vector<Arg>& args) {
  String applicationName, unusedClass;
  XtGetApplicationNameAndClass(display(), &applicationName, &unusedClass);
  if (!name) name = applicationName;
  addDefaultFonts(name, args);
  return XtAppCreateShell(name, applicationClass().c_str(), shellClass, display(), args.data(), args.size());
}

int initialize(Call& call) {
  const std::string &variable = call.take(), &shellName = call.take(), &appClass = call.take();
  std::span<const std::string> given = call.takeRest();
  std::vector<std::string> remaining(given.begin(), given.end());
  connect(appClass, remaining);
  XtAddCallback(XtHooksOfDisplay(display()), XtNchangeHook, publishTitle, nullptr);

  // The whole command line, for a session manager to restart the script with.
  std::vector<char*> argv;
  for (const std::string& word : given) argv.push_back(parseText(word));
  std::vector<Arg> args;
  if (!argv.empty()) {
    args = {{XtNargc, static_cast<XtArgVal>(argv.size())}, {XtNargv, reinterpret_cast<XtArgVal>(argv.data())}};
  }
  Widget shell = createRoot(nullptr, applicationShellWidgetClass, args);
  reclaimWarnings(appContext());
  setRootWidget(shell, shellName);
  Settings none(shell, {});
  complete(call, variable, shell, none, false);
  for (const std::string& word : remaining) call.append("DTKSH_ARGV", word);
  if (host::variable("DTKSH_TOPLEVEL").empty()) call.assign("DTKSH_TOPLEVEL", handleOf(shell));
  if (host::variable("DTKSH_APPNAME").empty()) call.assign("DTKSH_APPNAME", shellName);
  return 0;
}

WidgetClass requireShellClass(WidgetClass widgetClass) {
  if (!descendsFrom(widgetClass, shellWidgetClass)) fail(nameOfClass(widgetClass), "not a class of shell");
  return widgetClass;
}

int createApplicationShell(Call& call) {
  const std::string &variable = call.take(), &name = call.take();
  WidgetClass shellClass = requireShellClass(parseClass(call.take()));
  if (nameOfClass(shellClass).starts_with("Xm")) fail(nameOfClass(shellClass), "this class of shell needs a parent");
  Settings settings(shellClass, nullptr, call.takeRest());
  return complete(call, variable, createRoot(name.c_str(), shellClass, settings.args()), settings, false);
}

enum class Placement { Unmanaged, Managed, Popup };

template <Placement placement>
int createWidget(Call& call) {
  const std::string &variable = call.take(), &name = call.take();
  WidgetClass widgetClass = parseClass(call.take());
  Widget parent = AnyWidget::take(call);
  if (placement == Placement::Popup) requireShellClass(widgetClass);
  requireParentFor(widgetClass, parent);
  Settings settings(widgetClass, parent, call.takeRest());
  std::vector<Arg>& args = settings.args();
  // A shell is a pop-up whichever command makes it: no manager can lay one out.
  bool isShell = descendsFrom(widgetClass, shellWidgetClass);
  Widget widget =
      (isShell ? XtCreatePopupShell : XtCreateWidget)(name.c_str(), widgetClass, parent, args.data(), args.size());
  return complete(call, variable, widget, settings,
                  placement == Placement::Managed && !isShell && !XmIsMenuShell(parent));
}

using ShellWidget = WidgetOf<&shellWidgetClass>;

int popUp(Call& call) {
  Widget shell = requireLasting(ShellWidget::take(call));
  if (XmIsMenuShell(shell)) fail(handleOf(shell), "a menu is posted by managing it");
  auto grab = findKeyword(kGrabKinds, call.peek());
  if (!grab) host::report(call.peek() + ": not a kind of grab; using GrabNone");
  XtPopup(shell, static_cast<XtGrabKind>(grab.value_or(XtGrabNone)));
  return 0;
}

constexpr auto kCreationUsage = "widgetVar name class parent [resource:value ...]";

constexpr Command kCommands[] = {
    Command{"XtInitialize", "widgetVar shellName appClass [argv0 [argument ...]]",
            "open the display and create the application's shell", initialize}
        .withoutDisplay(),
    {"XtCreateApplicationShell", "widgetVar name class [resource:value ...]", "create another top-level shell",
     createApplicationShell},
    {"XtCreateWidget", kCreationUsage, "create an unmanaged widget", createWidget<Placement::Unmanaged>},
    {"XtCreateManagedWidget", kCreationUsage, "create a widget and manage it", createWidget<Placement::Managed>},
    {"XtCreatePopupShell", kCreationUsage, "create a shell to be shown by XtPopup", createWidget<Placement::Popup>},
    {"XtPopup", "shell grabKind", "show a shell, with GrabNone, GrabNonexclusive or GrabExclusive", popUp},
};

}  // namespace

int createFromRecipe(Call& call, const Recipe& recipe) {
  const std::string& variable = call.take();
  Widget parent = AnyWidget::take(call);
  char* name = Text::take(call);
  requireParentFor(*(recipe.wrapper ? recipe.wrapper : recipe.widgetClass), parent);
  Settings settings(*recipe.widgetClass, parent, call.takeRest());
  Widget widget = recipe.create(parent, name, settings.args().data(), settings.args().size());
  return complete(call, variable, widget, settings, false);
}

extern const CommandGroup kShellCommands = {"Starting and creating", kCommands};

}  // namespace motif
