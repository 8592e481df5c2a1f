// The two ways in which the desktop commands ask the user: a dialog, and a click on a widget.
#include <X11/IntrinsicP.h>
#include <X11/cursorfont.h>
#include <X11/keysym.h>

#include "../commands/kinds.h"
#include "../guard.h"
#include "../host.h"
#include "../motif_headers.h"

namespace motif {
namespace {

struct Question {
  std::string token;
  std::vector<Widget> fields;
};

void onAccept(Widget, XtPointer closure, XtPointer) {
  const auto& question = *static_cast<Question*>(closure);
  std::vector<std::string> words = {"accepted", question.token};
  for (Widget field : question.fields) words.push_back(adoptText(XmTextFieldGetString(field)));
  host::notify(words);
  leaveIfDisplayLost();
}

void onUnmap(Widget dialog, XtPointer, XtPointer) { XtDestroyWidget(XtParent(dialog)); }

void onDestroy(Widget, XtPointer closure, XtPointer) {
  std::unique_ptr<Question> question(static_cast<Question*>(closure));
  host::notify({"dismissed", question->token});
}

void addFields(Widget dialog, Question& question, std::span<const std::string> prompts) {
  Widget column = XtCreateManagedWidget("fields", xmRowColumnWidgetClass, dialog, nullptr, 0);
  for (const std::string& prompt : prompts) {
    StringTable label({&prompt, 1});
    XtVaCreateManagedWidget("label", xmLabelWidgetClass, column, XmNlabelString, *label.data(), nullptr);
    question.fields.push_back(
        XtVaCreateManagedWidget("field", xmTextFieldWidgetClass, column, XmNcolumns, XtArgVal{40}, nullptr));
  }
  XtVaSetValues(dialog, XmNinitialFocus, column, nullptr);
}

constexpr Keyword kKinds[] = {{"error", XmDIALOG_ERROR}, {"question", XmDIALOG_QUESTION}, {"form", XmDIALOG_MESSAGE}};

int ask(Call& call) {
  Widget parent = requireLasting(AnyWidget::take(call));
  while (!XtIsVendorShell(parent) && XtParent(parent)) parent = XtParent(parent);
  const std::string& token = call.take();
  XtArgVal kind = OneOf<XtArgVal, kKinds>::take(call);
  Compound title = Compound::take(call), message = Compound::take(call);
  Arg args[] = {{XmNdialogType, kind},
                {XmNdialogTitle, reinterpret_cast<XtArgVal>(XmString(title))},
                {XmNmessageString, reinterpret_cast<XtArgVal>(XmString(message))}};
  Widget dialog = XmCreateMessageDialog(parent, const_cast<char*>("desktopDialog"), args, std::size(args));
  auto* question = new Question{token, {}};
  XtAddCallback(dialog, XmNdestroyCallback, onDestroy, question);
  XtAddCallback(dialog, XmNokCallback, onAccept, question);
  XtAddCallback(dialog, XmNunmapCallback, onUnmap, nullptr);
  XtUnmanageChild(XmMessageBoxGetChild(dialog, XmDIALOG_HELP_BUTTON));
  if (kind == XmDIALOG_ERROR) XtUnmanageChild(XmMessageBoxGetChild(dialog, XmDIALOG_CANCEL_BUTTON));
  // A key that was meant for something else must not say yes.
  if (kind == XmDIALOG_QUESTION) XtVaSetValues(dialog, XmNdefaultButtonType, XtArgVal{XmDIALOG_CANCEL_BUTTON}, nullptr);
  if (!call.atEnd()) addFields(dialog, *question, call.takeRest());
  XtManageChild(dialog);
  XFlush(display());
  return 0;
}

constexpr int kPickEvents[] = {ButtonPress, ButtonRelease, KeyPress};
XtEventDispatchProc usualDispatchers[LASTEvent];
bool isPicking;
/** The release of a button that was down before the pick began is no answer. */
bool sawPress;

/** The innermost of our widgets and gadgets at a point of the screen, or null. */
Widget widgetAt(Window root, int x, int y) {
  Widget found = nullptr;
  Window from = root, inner = root;
  ErrorTrap trap;
  for (Window window = root; window && XTranslateCoordinates(display(), from, window, x, y, &x, &y, &inner);
       from = std::exchange(window, inner)) {
    Widget widget = XtWindowToWidget(display(), window);
    if (!widget || XtWindow(widget) != window) continue;
    Widget gadget = !inner && XmIsManager(widget) ? XmObjectAtPoint(widget, x, y) : nullptr;
    found = gadget ? gadget : widget;
  }
  return found;
}

void endPick() {
  if (!std::exchange(isPicking, false)) return;
  for (int type : kPickEvents) XtSetEventDispatcher(display(), type, usualDispatchers[type]);
  XUngrabPointer(display(), CurrentTime);
  XUngrabKeyboard(display(), CurrentTime);
  XFlush(display());
}

Boolean onPickEvent(XEvent* event) {
  sawPress |= event->type == ButtonPress;
  if (event->type == ButtonRelease && sawPress) {
    Widget widget = widgetAt(event->xbutton.root, event->xbutton.x_root, event->xbutton.y_root);
    endPick();
    host::notify({"picked", widget ? "VALID" : "INVALID", widget ? handleOf(widget) : ""});
  } else if (event->type == KeyPress && XLookupKeysym(&event->xkey, 0) == XK_Escape) {
    endPick();
    host::notify({"picked", "ABORT", ""});
  }
  leaveIfDisplayLost();
  return True;
}

bool beginPick(Widget widget) {
  static Cursor cursor = XCreateFontCursor(display(), XC_question_arrow);
  if (isPicking) return false;
  isPicking = true;
  sawPress = false;
  for (int type : kPickEvents) usualDispatchers[type] = XtSetEventDispatcher(display(), type, onPickEvent);
  Window root = RootWindowOfScreen(XtScreenOfObject(widget));
  if (XGrabPointer(display(), root, False, ButtonPressMask | ButtonReleaseMask, GrabModeAsync, GrabModeAsync, None,
                   cursor, CurrentTime) != GrabSuccess ||
      XGrabKeyboard(display(), root, False, GrabModeAsync, GrabModeAsync, CurrentTime) != GrabSuccess) {
    endPick();
  }
  return isPicking;
}

constexpr Command kPrimitives[] = {
    {"ask", "widget token kind title message [prompt ...]", "", ask},
    query<beginPick, formatBoolean, AnyWidget>("beginPick", "var widget", ""),
    action<endPick>("endPick", "", ""),
};

}  // namespace

extern const CommandGroup kQuestionPrimitives = {kPrimitiveGroup, kPrimitives};

}  // namespace motif
