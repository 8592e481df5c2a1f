// XmText and XmTextField. Every command takes either class.
#include <Xm/Text.h>
#include <Xm/TextF.h>

#include "kinds.h"

namespace motif {
namespace {

Widget parseEditor(const std::string& word) {
  Widget widget = parseWidget(word);
  if (!XmIsTextField(widget)) requireClass(widget, xmTextWidgetClass);
  return widget;
}
using Editor = Parsed<parseEditor>;

/** The editor's operand comes first, so a position can be held within its text. */
XmTextPosition within(Widget text, int position) { return std::clamp<long>(position, 0, XmTextGetLastPosition(text)); }

/** For the functions that know only XmText. A field has one line, so they have nothing to do there. */
template <auto function, typename... Rest>
auto ifMultiLine(Widget text, Rest... rest) {
  using Answer = decltype(function(text, rest...));
  return XmIsTextField(text) ? Answer() : function(text, rest...);
}

template <auto function>
void atPosition(Widget text, int position) {
  function(text, within(text, position));
}
void setString(Widget text, char* value) { XmTextSetString(text, legible(value).data()); }
void insert(Widget text, int position, char* value) { XmTextInsert(text, within(text, position), legible(value).data()); }
void replace(Widget text, int from, int to, char* value) {
  XmTextReplace(text, within(text, from), within(text, to), legible(value).data());
}
void select(Widget text, int first, int last, Time time) {
  XmTextSetSelection(text, within(text, first), within(text, last), time);
}
void highlight(Widget text, int left, int right, XmHighlightMode mode) {
  XmTextSetHighlight(text, within(text, left), within(text, right), mode);
}
bool pointOf(Widget text, int position, Position* x, Position* y) {
  return position == within(text, position) && XmTextPosToXY(text, position, x, y);
}

std::wstring widen(const std::string& text) {
  std::wstring wide(text.size(), 0);
  size_t length = mbstowcs(wide.data(), text.c_str(), wide.size());
  return wide.substr(0, length == wide.npos ? 0 : length);
}

bool findString(Widget text, int start, char* wanted, XmTextDirection direction, XmTextPosition* found) {
  std::wstring haystack = widen(adoptText(XmTextGetString(text))), needle = widen(wanted);
  size_t from = within(text, start);
  size_t at = direction == XmTEXT_FORWARD ? haystack.find(needle, from) : haystack.rfind(needle, from);
  *found = static_cast<XmTextPosition>(at);
  return !needle.empty() && at != haystack.npos;
}

constexpr Keyword kHighlights[] = {XM_KEYWORD(HIGHLIGHT_NORMAL), XM_KEYWORD(HIGHLIGHT_SELECTED),
                                   XM_KEYWORD(HIGHLIGHT_SECONDARY_SELECTED)};
constexpr Keyword kDirections[] = {XM_KEYWORD(TEXT_FORWARD), XM_KEYWORD(TEXT_BACKWARD)};

/** Names a row XmTextName, and XmTextFieldName as well. */
#define BOTH(name, usage, summary) ("XmText" #name, usage, summary).also("XmTextField" #name)

constexpr Command kCommands[] = {
    query<XmTextGetString, adoptText, Editor>
        BOTH(GetString, "var text", "get the whole text"),
    action<setString, Editor, Text>
        BOTH(SetString, "text string", "replace the whole text"),
    action<insert, Editor, Integer, Text>
        BOTH(Insert, "text position string", "insert a string"),
    action<replace, Editor, Integer, Integer, Text>
        BOTH(Replace, "text from to string", "replace a range"),
    query<XmTextGetLastPosition, asDecimal, Editor>
        BOTH(GetLastPosition, "var text", "get the number of characters"),
    query<XmTextGetInsertionPosition, asDecimal, Editor>
        BOTH(GetInsertionPosition, "var text", "get the cursor's position"),
    action<atPosition<XmTextSetInsertionPosition>, Editor, Integer>
        BOTH(SetInsertionPosition, "text position", "move the cursor"),
    action<atPosition<XmTextShowPosition>, Editor, Integer>
        BOTH(ShowPosition, "text position", "scroll a position into view"),
    query<XmTextGetMaxLength, asDecimal, Editor>
        BOTH(GetMaxLength, "var text", "get the limit on typed text"),
    action<XmTextSetMaxLength, Editor, Count>
        BOTH(SetMaxLength, "text length", "limit typed text"),
    test<XmTextGetEditable, Editor>
        BOTH(GetEditable, "text", "test whether the user may edit"),
    action<XmTextSetEditable, Editor, Flag>
        BOTH(SetEditable, "text boolean", "allow or forbid editing"),
    action<XmTextSetAddMode, Editor, Flag>
        BOTH(SetAddMode, "text boolean", "let the cursor move and keep the selection"),
    query<XmTextGetSelection, adoptText, Editor>
        BOTH(GetSelection, "var text", "get the selected text"),
    test<XmTextGetSelectionPosition, Editor, Into<XmTextPosition>, Into<XmTextPosition>>
        BOTH(GetSelectionPosition, "text leftVar rightVar", "get the ends of the selection; status 1 if none"),
    action<select, Editor, Integer, Integer, Unsigned>
        BOTH(SetSelection, "text first last time", "select a range"),
    action<XmTextClearSelection, Editor, Unsigned>
        BOTH(ClearSelection, "text time", "clear the selection"),
    action<highlight, Editor, Integer, Integer, OneOf<XmHighlightMode, kHighlights>>
        BOTH(SetHighlight, "text left right mode",
             "show a range as HIGHLIGHT_NORMAL, HIGHLIGHT_SELECTED or HIGHLIGHT_SECONDARY_SELECTED"),
    test<XmTextCopy, Editor, Unsigned>
        BOTH(Copy, "text time", "copy the selection to the clipboard"),
    test<XmTextCut, Editor, Unsigned>
        BOTH(Cut, "text time", "move the selection to the clipboard"),
    test<XmTextPaste, Editor>
        BOTH(Paste, "text", "insert the clipboard at the cursor"),
    test<XmTextRemove, Editor>
        BOTH(Remove, "text", "delete the selection"),
    query<XmTextGetBaseline, asDecimal, Editor>
        BOTH(GetBaseline, "var text", "get the y of the first baseline"),
    test<pointOf, Editor, Integer, Into<Position>, Into<Position>>
        BOTH(PosToXY, "text position xVar yVar", "get the point of a position; status 1 if not in view"),
    query<XmTextXYToPos, asDecimal, Editor, Integer, Integer>
        BOTH(XYToPos, "var text x y", "get the position nearest a point"),
    test<findString, Editor, Integer, Text, OneOf<XmTextDirection, kDirections>, Into<XmTextPosition>>(
        "XmTextFindString", "text start string direction positionVar", "search TEXT_FORWARD or TEXT_BACKWARD"),
    query<ifMultiLine<XmTextGetTopCharacter>, asDecimal, Editor>("XmTextGetTopCharacter", "var text",
                                                                 "get the first position in view"),
    action<atPosition<ifMultiLine<XmTextSetTopCharacter, XmTextPosition>>, Editor, Integer>(
        "XmTextSetTopCharacter", "text position", "scroll a position to the top"),
    action<ifMultiLine<XmTextScroll, int>, Editor, Integer>("XmTextScroll", "text lines",
                                                            "scroll down, or up if negative"),
    action<ifMultiLine<XmTextDisableRedisplay>, Editor>("XmTextDisableRedisplay", "text", "hold back drawing"),
    action<ifMultiLine<XmTextEnableRedisplay>, Editor>("XmTextEnableRedisplay", "text", "draw again")
        .also("XmTextEnableDisplay"),
};

}  // namespace

extern const CommandGroup kTextCommands = {"Text", kCommands};

}  // namespace motif
