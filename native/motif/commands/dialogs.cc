// The parts of dialogs, main windows and menus.
#include <X11/IntrinsicP.h>

#include "../handlers/context.h"
#include "../motif_headers.h"
#include "../resources/settings.h"
#include "kinds.h"

namespace motif {
namespace {

#define BUTTON_PARTS                                                                              \
  XM_KEYWORD(DIALOG_OK_BUTTON), XM_KEYWORD(DIALOG_CANCEL_BUTTON), XM_KEYWORD(DIALOG_HELP_BUTTON), \
      XM_KEYWORD(DIALOG_DEFAULT_BUTTON), XM_KEYWORD(DIALOG_SEPARATOR)
#define SELECTION_PARTS                                                                                  \
  BUTTON_PARTS, XM_KEYWORD(DIALOG_APPLY_BUTTON), XM_KEYWORD(DIALOG_LIST), XM_KEYWORD(DIALOG_LIST_LABEL), \
      XM_KEYWORD(DIALOG_SELECTION_LABEL), XM_KEYWORD(DIALOG_TEXT), XM_KEYWORD(DIALOG_WORK_AREA)

constexpr Keyword kMessageParts[] = {BUTTON_PARTS, XM_KEYWORD(DIALOG_MESSAGE_LABEL), XM_KEYWORD(DIALOG_SYMBOL_LABEL)};
constexpr Keyword kSelectionParts[] = {SELECTION_PARTS};
constexpr Keyword kFileParts[] = {SELECTION_PARTS, XM_KEYWORD(DIALOG_DIR_LIST), XM_KEYWORD(DIALOG_DIR_LIST_LABEL),
                                  XM_KEYWORD(DIALOG_FILTER_LABEL), XM_KEYWORD(DIALOG_FILTER_TEXT)};
constexpr Keyword kCommandParts[] = {XM_KEYWORD(DIALOG_COMMAND_TEXT), XM_KEYWORD(DIALOG_HISTORY_LIST),
                                     XM_KEYWORD(DIALOG_PROMPT_LABEL), XM_KEYWORD(DIALOG_WORK_AREA)};

template <const auto& parts>
using Part = OneOf<unsigned char, parts>;
using CommandBox = WidgetOf<&xmCommandWidgetClass>;
using FileBox = WidgetOf<&xmFileSelectionBoxWidgetClass>;
using MainWindow = WidgetOf<&xmMainWindowWidgetClass>;
using Menu = WidgetOf<&xmRowColumnWidgetClass>;

void setAreas(Widget window, Widget menuBar, Widget command, Widget horizontal, Widget vertical, Widget work) {
  const std::pair<const char*, Widget> areas[] = {{XmNmenuBar, menuBar},
                                                  {XmNcommandWindow, command},
                                                  {XmNhorizontalScrollBar, horizontal},
                                                  {XmNverticalScrollBar, vertical},
                                                  {XmNworkWindow, work}};
  for (auto [name, area] : areas) checkReference(window, nullptr, parseResource(XtClass(window), nullptr, name), area);
  XmMainWindowSetAreas(window, menuBar, command, horizontal, vertical, work);
}

void positionMenu(Widget menu, XEvent* event) {
  if (!isRowColumnOfType(menu, XmMENU_POPUP)) fail(handleOf(menu), "not a pop-up menu");
  XmMenuPosition(menu, &event->xbutton);
}

constexpr Command kCommands[] = {
    query<XmMessageBoxGetChild, asHandle, WidgetOf<&xmMessageBoxWidgetClass>, Part<kMessageParts>>(
        "XmMessageBoxGetChild", "var messageBox part", "get a part, such as DIALOG_HELP_BUTTON"),
    query<XmSelectionBoxGetChild, asHandle, WidgetOf<&xmSelectionBoxWidgetClass>, Part<kSelectionParts>>(
        "XmSelectionBoxGetChild", "var selectionBox part", "get a part, such as DIALOG_TEXT"),
    query<XmFileSelectionBoxGetChild, asHandle, FileBox, Part<kFileParts>>(
        "XmFileSelectionBoxGetChild", "var fileBox part", "get a part, such as DIALOG_DIR_LIST"),
    action<XmFileSelectionDoSearch, FileBox, Compound>("XmFileSelectionDoSearch", "fileBox directoryMask",
                                                       "list the files that match a mask"),
    query<XmCommandGetChild, asHandle, CommandBox, Part<kCommandParts>>("XmCommandGetChild", "var commandBox part",
                                                                        "get a part, such as DIALOG_HISTORY_LIST"),
    action<XmCommandSetValue, CommandBox, Compound>("XmCommandSetValue", "commandBox string",
                                                    "replace the command line"),
    action<XmCommandAppendValue, CommandBox, Compound>("XmCommandAppendValue", "commandBox string",
                                                       "add to the command line"),
    action<XmCommandError, CommandBox, Compound>("XmCommandError", "commandBox string",
                                                 "show a message in the history"),
    action<setAreas, MainWindow, OptionalWidget, OptionalWidget, OptionalWidget, OptionalWidget, OptionalWidget>(
        "XmMainWindowSetAreas", "mainWindow menuBar command horizontalBar verticalBar work",
        "give children their roles; NULL for none"),
    query<XmMainWindowSep1, asHandle, MainWindow>("XmMainWindowSep1", "var mainWindow", "get the first separator"),
    query<XmMainWindowSep2, asHandle, MainWindow>("XmMainWindowSep2", "var mainWindow", "get the second separator"),
    query<XmMainWindowSep3, asHandle, MainWindow>("XmMainWindowSep3", "var mainWindow", "get the third separator"),
    action<positionMenu, Menu, Parsed<parseEvent>>("XmMenuPosition", "menu event",
                                                   "place a pop-up menu at an event's pointer"),
    query<XmOptionButtonGadget, asHandle, Menu>("XmOptionButtonGadget", "var optionMenu",
                                                "get an option menu's button"),
    query<XmOptionLabelGadget, asHandle, Menu>("XmOptionLabelGadget", "var optionMenu", "get an option menu's label"),
    query<XmGetPostedFromWidget, asHandle, Menu>("XmGetPostedFromWidget", "var menu",
                                                 "get the widget that posted a menu"),
    query<XmGetTearOffControl, asHandle, Menu>("XmGetTearOffControl", "var menu", "get a menu's tear-off control"),
};

}  // namespace

extern const CommandGroup kDialogCommands = {"Dialogs, main windows and menus", kCommands};

}  // namespace motif
