// The commands that make help dialogs, and the callbacks of those.
#include "../commands/creation.h"
#include "../commands/kinds.h"
#include "../motif_headers.h"
#include "help.h"

namespace motif {
namespace {

struct HelpCall {
  int reason;
  XEvent* event;
  const char* hyperType = "";
  const char* helpVolume = "";
  const char* locationId = "";
  const char* specification = "";
};

enum { kLinkActivate = 1, kClose };

std::string reasonName(int reason) { return reason == kClose ? "HELP_CR_CLOSE" : "HELP_CR_LINK_ACTIVATE"; }

constexpr Field kFields[] = {
    field<&HelpCall::reason, reasonName>("REASON"),     field<&HelpCall::hyperType, asText>("HYPERTYPE"),
    field<&HelpCall::helpVolume, asText>("HELPVOLUME"), field<&HelpCall::locationId, asText>("LOCATIONID"),
    field<&HelpCall::specification, asText>("SPECIFICATION"),
};

/** False if the script has nothing on the list. */
bool offer(Widget dialog, const char* list, HelpCall call) {
  if (XtHasCallbacks(dialog, list) != XtCallbackHasSome) return false;
  XtCallCallbacks(dialog, list, &call);
  return true;
}

bool offerLink(Widget dialog, const char* type, const char* volume, const char* location, const char* specification) {
  XEvent* last = XtLastEventProcessed(display());
  XEvent event = last ? *last : XEvent{};
  return offer(dialog, "hyperLinkCallback", {kLinkActivate, &event, type, volume, location, specification});
}

template <WidgetClass* widgetClass>
Widget createDialog(Widget parent, char* name, ArgList args, Cardinal count) {
  return XmeCreateClassDialog(*widgetClass, parent, name, args, count);
}

Widget quickChild(Widget dialog, std::string_view word) {
  if (word.starts_with("Dt")) word.remove_prefix(2);
  if (equalsIgnoringCase(word, "HELP_QUICK_SEPARATOR")) return XtNameToWidget(dialog, "separator");
  if (equalsIgnoringCase(word, "HELP_QUICK_OK_BUTTON")) word = kHelpButtons[0].keyword;
  for (const HelpButton& button : kHelpButtons) {
    if (equalsIgnoringCase(word, button.keyword)) return XtNameToWidget(dialog, button.name);
  }
  fail(word, "not a part of a quick help dialog");
}

constexpr Command kCommands[] = {
    creator<createDialog<&helpDialogClass>, &helpDialogClass, &xmDialogShellWidgetClass>(
        "DtCreateHelpDialog", "create a help browser in a dialog shell"),
    creator<createDialog<&quickHelpDialogClass>, &quickHelpDialogClass, &xmDialogShellWidgetClass>(
        "DtCreateHelpQuickDialog", "create a small help viewer in a dialog shell"),
    query<quickChild, asHandle, WidgetOf<&quickHelpDialogClass>, Text>(
        "DtHelpQuickDialogGetChild", "var quickDialog part", "get a part, such as HELP_QUICK_MORE_BUTTON"),
};

// These work on the parts without giving them handles.

void showText(Widget dialog, char* text, int top, bool canGoBack) {
  Widget area = helpOf(dialog).text;
  XmTextSetHighlight(area, 0, XmTextGetLastPosition(area), XmHIGHLIGHT_NORMAL);
  XmTextSetString(area, text);
  XmTextSetTopCharacter(area, std::min<XmTextPosition>(top, XmTextGetLastPosition(area)));
  XtSetSensitive(XtNameToWidget(dialog, "*backButton"), canGoBack);
}

void underline(Widget dialog, std::vector<int>& bounds) {
  Widget area = helpOf(dialog).text;
  XmTextDisableRedisplay(area);
  for (size_t at = 0; at + 1 < bounds.size(); at += 2) {
    XmTextSetHighlight(area, bounds[at], bounds[at + 1], XmHIGHLIGHT_SECONDARY_SELECTED);
  }
  XmTextEnableRedisplay(area);
}

void showTopics(Widget dialog, int selected, StringTable& titles) {
  Widget list = helpOf(dialog).topics;
  if (!list) return;
  int top = 1, visible = 1;
  XtVaGetValues(list, XmNtopItemPosition, &top, XmNvisibleItemCount, &visible, nullptr);
  XmListDeleteAllItems(list);
  XmListAddItemsUnselected(list, titles.data(), titles.size(), 0);
  if (selected < 1) return;
  XmListSelectPos(list, selected, False);
  XmListSetPos(list, std::clamp(top, std::max(selected - visible + 1, 1), selected));
}

constexpr Command kPrimitives[] = {
    action<showText, AnyWidget, Text, Count, Flag>("showHelpText", "dialog text top canGoBack", ""),
    action<underline, AnyWidget, Each<Count>>("underlineHelp", "dialog [start end] ...", ""),
    action<showTopics, AnyWidget, Count, Compounds>("showHelpTopics", "dialog selected [title ...]", ""),
    query<offerLink, formatBoolean, AnyWidget, Text, Text, Text, Text>(
        "offerHelpLink", "var dialog type volume location specification", ""),
};

}  // namespace

void closeHelp(Widget dialog, XEvent* event) {
  if (!offer(dialog, "closeCallback", {kClose, event})) XtUnmanageChild(dialog);
}

extern const Structure kHelpCallStructure = {kFields};
extern const CommandGroup kHelpCommands = {"Desktop: help", kCommands};
extern const CommandGroup kHelpPrimitives = {kPrimitiveGroup, kPrimitives};

}  // namespace motif
