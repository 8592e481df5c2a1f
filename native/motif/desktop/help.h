// The classes of the help dialogs. They hold the resources and the parts; builtins/desktop/help supplies the text.
#pragma once
#include <Xm/BulletinBP.h>

#include <string>

#include "../handlers/context.h"

namespace motif {

extern WidgetClass helpDialogClass, quickHelpDialogClass;
extern const Structure kHelpCallStructure;

struct HelpPart {
  unsigned char helpType, scrollBarPolicy, executionPolicy, paperSize;
  short rows, columns;
  int visiblePathCount;
  Boolean showNewWindowButton, showTopLevelButton, minimizeButtons;
  String helpVolume, locationId, stringData, helpFile, manPage, topicTitle, helpOnHelpVolume, helpPrint, printer;
  XmString closeLabelString, moreLabelString, backLabelString, printLabelString, helpLabelString;
  XtCallbackList closeCallback, hyperLinkCallback;
  /** Parts, which a script can unmanage but not destroy. Only the general dialog has `topics`. */
  Widget text, topics;
};

struct HelpRec {
  CorePart core;
  CompositePart composite;
  ConstraintPart constraint;
  XmManagerPart manager;
  XmBulletinBoardPart bulletin_board;
  HelpPart help;
};

inline HelpPart& helpOf(Widget dialog) { return reinterpret_cast<HelpRec*>(dialog)->help; }

/** The buttons of the quick dialog, from left to right. */
inline constexpr struct HelpButton {
  const char* name;
  /** For DtHelpQuickDialogGetChild. */
  const char* keyword;
  const char* label;
  XmString HelpPart::* labelResource;
  /** What a press asks for; null where it is the script's to use. */
  const char* request;
} kHelpButtons[] = {
    {"closeButton", "HELP_QUICK_CLOSE_BUTTON", "Close", &HelpPart::closeLabelString, "close"},
    {"moreButton", "HELP_QUICK_MORE_BUTTON", "More ...", &HelpPart::moreLabelString, nullptr},
    {"backButton", "HELP_QUICK_BACK_BUTTON", "Backtrack", &HelpPart::backLabelString, "back"},
    {"printButton", "HELP_QUICK_PRINT_BUTTON", "Print ...", &HelpPart::printLabelString, "print"},
    {"helpButton", "HELP_QUICK_HELP_BUTTON", "Help ...", &HelpPart::helpLabelString, "help"},
};

// help_parts.cc
void createHelpParts(Widget dialog);
/** Tells the shell that something is wanted of a dialog. */
void requestOf(Widget dialog, const char* request, const std::string& detail = "");

// help_commands.cc
void closeHelp(Widget dialog, XEvent* event);

// help_layout.cc
void layOutHelp(Widget dialog);
void onHelpChildrenChanged(Widget dialog);
XtGeometryResult onHelpChildRequest(Widget child, XtWidgetGeometry* request, XtWidgetGeometry* reply);
XtGeometryResult onHelpQuery(Widget dialog, XtWidgetGeometry* intended, XtWidgetGeometry* preferred);

}  // namespace motif
