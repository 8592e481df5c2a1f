// The widgets inside a help dialog. What the user does to them goes to the shell as a request.
#include <Xm/Protocols.h>

#include <cstring>
#include <utility>

#include "../compound_string.h"
#include "../guard.h"
#include "../host.h"
#include "../motif_headers.h"
#include "../widgets.h"
#include "help.h"

namespace motif {
namespace {

constexpr struct {
  const char* menu;
  const char* name;
  const char* label;
  const char* request;
} kMenuItems[] = {
    {"File", "print", "Print ...", "print"},     {"File", "close", "Close", "close"},
    {"Edit", "copy", "Copy", "copy"},            {"Search", "index", "Index", "index"},
    {"Navigate", "backButton", "Backtrack", "back"}, {"Navigate", "homeTopic", "Home Topic", "home"},
    {"Navigate", "history", "History", "history"},   {"Help", "usingHelp", "Using Help", "help"},
};

Widget dialogOf(Widget part) {
  while (XtClass(part) != helpDialogClass && XtClass(part) != quickHelpDialogClass) part = XtParent(part);
  return part;
}

void onButton(Widget button, XtPointer closure, XtPointer callData) {
  Widget dialog = dialogOf(button);
  const char* request = static_cast<const char*>(closure);
  if (!strcmp(request, "close")) return closeHelp(dialog, static_cast<XmAnyCallbackStruct*>(callData)->event);
  if (strcmp(request, "copy")) return requestOf(dialog, request);
  XmTextCopy(helpOf(dialog).text, XtLastTimestampProcessed(XtDisplay(dialog)));
}

void onWindowClosed(Widget, XtPointer dialog, XtPointer callData) {
  // A shell can outlive its child, and then take another.
  auto widget = static_cast<Widget>(dialog);
  if (!isAlive(widget) || (XtClass(widget) != helpDialogClass && XtClass(widget) != quickHelpDialogClass)) return;
  closeHelp(widget, static_cast<XmAnyCallbackStruct*>(callData)->event);
}

void onTopic(Widget list, XtPointer, XtPointer callData) {
  requestOf(dialogOf(list), "topic", std::to_string(static_cast<XmListCallbackStruct*>(callData)->item_position - 1));
}

void onDestroy(Widget dialog, XtPointer, XtPointer) { host::notify({"help", handleOf(dialog), "forget", ""}); }

/** The character under the pointer; XmTextXYToPos gives the nearest gap between two, however far that is. */
XmTextPosition characterAt(Widget text, int x, int y) {
  constexpr int kBelowBaseline = 8;
  const XmTextPosition gap = XmTextXYToPos(text, x, y);
  Position gapX, gapY, nextX, nextY;
  if (!XmTextPosToXY(text, gap, &gapX, &gapY) || y > gapY + kBelowBaseline) return -1;
  if (x < gapX) return gap - 1;
  return XmTextPosToXY(text, gap + 1, &nextX, &nextY) && nextY == gapY ? gap : -1;
}

/** A press and a release far apart select text instead. */
void onClick(Widget text, XtPointer, XEvent* event, Boolean*) {
  constexpr int kSlip = 4;
  static XButtonEvent press;
  const XButtonEvent& click = event->xbutton;
  if (click.button != Button1) return;
  if (event->type == ButtonPress) {
    press = click;
  } else if (abs(click.x - press.x) <= kSlip && abs(click.y - press.y) <= kSlip) {
    requestOf(dialogOf(text), "click", std::to_string(characterAt(text, press.x, press.y)));
  }
}

Widget createButton(Widget parent, const char* name, const char* label, const char* request) {
  XmString text = makeCompoundString(label);
  Widget button = XtVaCreateWidget(name, xmPushButtonGadgetClass, parent, XmNlabelString, text, nullptr);
  XmStringFree(text);
  if (!request) return button;
  XtAddCallback(button, XmNactivateCallback, onButton, const_cast<char*>(request));
  XtManageChild(button);
  return button;
}

void createMenus(Widget dialog) {
  Widget bar = XmCreateMenuBar(dialog, const_cast<char*>("menuBar"), nullptr, 0);
  std::string_view title;
  Widget pane = nullptr, cascade = nullptr;
  for (const auto& item : kMenuItems) {
    if (std::exchange(title, item.menu) != item.menu) {
      pane = XmCreatePulldownMenu(bar, const_cast<char*>("menu"), nullptr, 0);
      cascade = XtVaCreateManagedWidget(item.menu, xmCascadeButtonWidgetClass, bar, XmNsubMenuId, pane, XmNmnemonic,
                                        XtArgVal{item.menu[0]}, nullptr);
    }
    createButton(pane, item.name, item.label, item.request);
  }
  XtVaSetValues(bar, XmNmenuHelpWidget, cascade, nullptr);
  XtManageChild(bar);
}

Widget createTopics(Widget dialog) {
  Arg args[] = {{XmNvisibleItemCount, helpOf(dialog).visiblePathCount}, {XmNlistSizePolicy, XmCONSTANT}};
  Widget list = XmCreateScrolledList(dialog, const_cast<char*>("TocArea"), args, std::size(args));
  XtAddCallback(list, XmNbrowseSelectionCallback, onTopic, nullptr);
  XtManageChild(list);
  return list;
}

Widget createText(Widget dialog) {
  const HelpPart& help = helpOf(dialog);
  Arg args[] = {{XmNeditMode, XmMULTI_LINE_EDIT},
                {XmNeditable, False},
                {XmNcursorPositionVisible, False},
                {XmNautoShowCursorPosition, False},
                {XmNwordWrap, True},
                {XmNscrollHorizontal, False},
                {XmNscrollVertical, help.scrollBarPolicy != 0},
                {XmNrows, help.rows},
                {XmNcolumns, help.columns}};
  Widget text = XmCreateScrolledText(dialog, const_cast<char*>("DisplayArea"), args, std::size(args));
  XtAddEventHandler(text, ButtonPressMask | ButtonReleaseMask, False, onClick, nullptr);
  XtManageChild(text);
  return text;
}

void createButtons(Widget dialog) {
  XtCreateManagedWidget("separator", xmSeparatorGadgetClass, dialog, nullptr, 0);
  for (const HelpButton& row : kHelpButtons) {
    XtVaSetValues(createButton(dialog, row.name, row.label, row.request), XmNdefaultButtonShadowThickness, XtArgVal{1},
                  nullptr);
  }
  Widget close = XtNameToWidget(dialog, kHelpButtons[0].name);
  XmBulletinBoardPart& board = reinterpret_cast<HelpRec*>(dialog)->bulletin_board;
  board.default_button = board.cancel_button = close;
  XtVaSetValues(close, XmNshowAsDefault, XtArgVal{1}, nullptr);
}

}  // namespace

void requestOf(Widget dialog, const char* request, const std::string& detail) {
  host::notify({"help", handleOf(dialog), request, detail});
  leaveIfDisplayLost();
}

void createHelpParts(Widget dialog) {
  const bool isQuick = XtClass(dialog) == quickHelpDialogClass;
  HelpPart& help = helpOf(dialog);
  if (!isQuick) createMenus(dialog);
  help.topics = isQuick ? nullptr : createTopics(dialog);
  help.text = createText(dialog);
  if (isQuick) createButtons(dialog);
  XtAddCallback(dialog, XmNdestroyCallback, onDestroy, nullptr);
  Widget shell = XtParent(dialog);
  if (!XmIsDialogShell(shell)) return;
  XtVaSetValues(shell, XmNdeleteResponse, XtArgVal{XmDO_NOTHING}, nullptr);
  XmAddWMProtocolCallback(shell, XInternAtom(XtDisplay(shell), "WM_DELETE_WINDOW", False), onWindowClosed, dialog);
}

}  // namespace motif
