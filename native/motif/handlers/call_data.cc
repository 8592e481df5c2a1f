// Motif's callback structures, and which callback of which class gets which.
#include "../compound_string.h"
#include "../desktop/help.h"
#include "../keywords.h"
#include "../motif_headers.h"
#include "../widgets.h"
#include "context.h"
#include "verify_fields.h"

namespace motif {
namespace {

#define REASON(name) {"CR_" #name, XmCR_##name}
constexpr Keyword kReasons[] = {
    REASON(NONE),
    REASON(HELP),
    REASON(VALUE_CHANGED),
    REASON(INCREMENT),
    REASON(DECREMENT),
    REASON(PAGE_INCREMENT),
    REASON(PAGE_DECREMENT),
    REASON(TO_TOP),
    REASON(TO_BOTTOM),
    REASON(DRAG),
    REASON(ACTIVATE),
    REASON(ARM),
    REASON(DISARM),
    REASON(MAP),
    REASON(UNMAP),
    REASON(FOCUS),
    REASON(LOSING_FOCUS),
    REASON(MODIFYING_TEXT_VALUE),
    REASON(MOVING_INSERT_CURSOR),
    REASON(EXECUTE),
    REASON(SINGLE_SELECT),
    REASON(MULTIPLE_SELECT),
    REASON(EXTENDED_SELECT),
    REASON(BROWSE_SELECT),
    REASON(DEFAULT_ACTION),
    REASON(CLIPBOARD_DATA_REQUEST),
    REASON(CLIPBOARD_DATA_DELETE),
    REASON(CASCADING),
    REASON(OK),
    REASON(CANCEL),
    REASON(APPLY),
    REASON(NO_MATCH),
    REASON(COMMAND_ENTERED),
    REASON(COMMAND_CHANGED),
    REASON(EXPOSE),
    REASON(RESIZE),
    REASON(INPUT),
    REASON(GAIN_PRIMARY),
    REASON(LOSE_PRIMARY),
    REASON(CREATE),
    REASON(TEAR_OFF_ACTIVATE),
    REASON(TEAR_OFF_DEACTIVATE),
    REASON(OBSCURED_TRAVERSAL),
    REASON(PROTOCOLS),
    // Motif 2
    REASON(FOCUS_MOVED),
    REASON(REPOST),
    REASON(COLLAPSED),
    REASON(EXPANDED),
    REASON(SELECT),
    REASON(DRAG_START),
    REASON(POST),
    REASON(SPIN_NEXT),
    REASON(SPIN_PRIOR),
    REASON(SPIN_FIRST),
    REASON(SPIN_LAST),
    REASON(PAGE_SCROLLER_INCREMENT),
    REASON(PAGE_SCROLLER_DECREMENT),
    REASON(MAJOR_TAB),
    REASON(MINOR_TAB),
    REASON(UPDATE_SHELL),
    REASON(UPDATE_TEXT),
    REASON(VERIFY_TEXT),
    REASON(VERIFY_TEXT_FAILED),
};
constexpr Keyword kSelectionTypes[] = {XM_KEYWORD(INITIAL), XM_KEYWORD(MODIFICATION), XM_KEYWORD(ADDITION)};
constexpr Keyword kAutoSelectionTypes[] = {XM_KEYWORD(AUTO_UNSET),     XM_KEYWORD(AUTO_BEGIN),
                                           XM_KEYWORD(AUTO_MOTION),    XM_KEYWORD(AUTO_CANCEL),
                                           XM_KEYWORD(AUTO_NO_CHANGE), XM_KEYWORD(AUTO_CHANGE)};
constexpr Keyword kToggleStates[] = {{"false", XmUNSET}, {"true", XmSET}, {"indeterminate", XmINDETERMINATE}};
constexpr Keyword kOutlineStates[] = {XM_KEYWORD(COLLAPSED), XM_KEYWORD(EXPANDED)};
constexpr Keyword kNodeStates[] = {
    {"ALWAYS_OPEN", XmAlwaysOpen}, {"OPEN", XmOpen}, {"CLOSED", XmClosed}, {"HIDDEN", XmHidden}};

template <const auto& keywords>
std::string named(long value) {
  return formatKeyword(keywords, value);
}
std::string plainText(const char* text) { return text ? text : ""; }
/** Scripts can only tell whether such a pointer is null. */
std::string opaque(const char* pointer) { return formatHex(pointer ? 0xda7a0 : 0); }
std::string byteLength(XmString string) { return decimal(static_cast<long>(textOf(string).size())); }

template <int... reasons>
bool when(int reason) {
  return ((reason == reasons) || ...);
}
constexpr auto activated = when<XmCR_ACTIVATE>;
constexpr auto selectsSeveral = when<XmCR_MULTIPLE_SELECT, XmCR_EXTENDED_SELECT, XmCR_DEFAULT_ACTION>;

template <auto member>
constexpr Field writableFlag(const char* name) {
  Field row = field<member, formatBoolean>(name);
  row.write = [](void* data, const std::string& value) { ownerAt<member>(data).*member = parseBoolean(value); };
  return row;
}

/** A row for an array and the member that counts it. */
template <auto items, auto count, auto format>
constexpr Field listField(const char* name, bool (*applies)(int) = nullptr) {
  auto read = [](const void* data) { return format(ownerAt<items>(data).*items, ownerAt<count>(data).*count); };
  return {name, read, nullptr, applies};
}
std::string numbers(const int* items, long count) { return commaList(items, count, decimal); }
std::string handles(const Widget* items, long count) { return commaList(items, count, handleOf); }

using List = XmListCallbackStruct;
using Files = XmFileSelectionBoxCallbackStruct;
using Page = XmNotebookCallbackStruct;
using Spin = XmSpinBoxCallbackStruct;
using Icons = XmContainerSelectCallbackStruct;

constexpr Field kButton[] = {field<&XmPushButtonCallbackStruct::click_count>("CLICK_COUNT", activated)};
constexpr Field kDrawnButton[] = {field<&XmDrawnButtonCallbackStruct::window, formatHex>("WINDOW"),
                                  field<&XmDrawnButtonCallbackStruct::click_count>("CLICK_COUNT", activated)};
constexpr Field kToggle[] = {field<&XmToggleButtonCallbackStruct::set, named<kToggleStates>>("SET")};
constexpr Field kDrawingArea[] = {field<&XmDrawingAreaCallbackStruct::window, formatHex>("WINDOW")};
constexpr Field kList[] = {
    field<&List::item, textOf>("ITEM"),
    field<&List::item_position>("ITEM_POSITION"),
    field<&List::item, byteLength>("ITEM_LENGTH"),
    listField<&List::selected_items, &List::selected_item_count, joinItems>("SELECTED_ITEMS", selectsSeveral),
    listField<&List::selected_item_positions, &List::selected_item_count, numbers>("SELECTED_ITEM_POSITIONS",
                                                                                   selectsSeveral),
    field<&List::selected_item_count>("SELECTED_ITEM_COUNT", selectsSeveral),
    field<&List::selection_type, named<kSelectionTypes>>("SELECTION_TYPE", when<XmCR_EXTENDED_SELECT>),
};
constexpr Field kComboBox[] = {field<&XmComboBoxCallbackStruct::item_or_text, textOf>("ITEM_OR_TEXT"),
                               field<&XmComboBoxCallbackStruct::item_position>("ITEM_POSITION")};
constexpr Field kScale[] = {field<&XmScaleCallbackStruct::value>("VALUE")};
constexpr Field kScrollBar[] = {field<&XmScrollBarCallbackStruct::value>("VALUE"),
                                field<&XmScrollBarCallbackStruct::pixel>("PIXEL", when<XmCR_TO_TOP, XmCR_TO_BOTTOM>)};
constexpr Field kObscured[] = {
    field<&XmTraverseObscuredCallbackStruct::traversal_destination, handleOf>("TRAVERSAL_DESTINATION"),
    field<&XmTraverseObscuredCallbackStruct::direction, named<kTraversalDirections>>("DIRECTION"),
};
constexpr Field kRowColumn[] = {
    field<&XmRowColumnCallbackStruct::widget, handleOf>("WIDGET", activated),
    field<&XmRowColumnCallbackStruct::data, opaque>("DATA", activated),
    field<&XmRowColumnCallbackStruct::callbackstruct, opaque>("CALLBACKSTRUCT", activated),
};
constexpr Field kSelection[] = {field<&XmSelectionBoxCallbackStruct::value, textOf>("VALUE"),
                                field<&XmSelectionBoxCallbackStruct::value, byteLength>("LENGTH")};
constexpr Field kFiles[] = {
    field<&Files::value, textOf>("VALUE"),     field<&Files::value, byteLength>("LENGTH"),
    field<&Files::mask, textOf>("MASK"),       field<&Files::mask, byteLength>("MASK_LENGTH"),
    field<&Files::dir, textOf>("DIR"),         field<&Files::dir, byteLength>("DIR_LENGTH"),
    field<&Files::pattern, textOf>("PATTERN"), field<&Files::pattern, byteLength>("PATTERN_LENGTH"),
};
constexpr Field kPage[] = {
    field<&Page::page_number>("PAGE_NUMBER"),
    field<&Page::page_widget, handleOf>("PAGE_WIDGET"),
    field<&Page::prev_page_number>("PREV_PAGE_NUMBER"),
    field<&Page::prev_page_widget, handleOf>("PREV_PAGE_WIDGET"),
};
constexpr Field kSpin[] = {
    field<&Spin::widget, handleOf>("WIDGET"),
    writableFlag<&Spin::doit>("DOIT"),
    field<&Spin::position>("POSITION"),
    field<&Spin::value, textOf>("VALUE"),
    field<&Spin::crossed_boundary, formatBoolean>("CROSSED_BOUNDARY"),
};
constexpr Field kIcons[] = {
    listField<&Icons::selected_items, &Icons::selected_item_count, handles>("SELECTED_ITEMS"),
    field<&Icons::selected_item_count>("SELECTED_ITEM_COUNT"),
    field<&Icons::auto_selection_type, named<kAutoSelectionTypes>>("AUTO_SELECTION_TYPE"),
};
constexpr Field kOutline[] = {
    field<&XmContainerOutlineCallbackStruct::item, handleOf>("ITEM"),
    field<&XmContainerOutlineCallbackStruct::new_outline_state, named<kOutlineStates>>("NEW_OUTLINE_STATE"),
};
constexpr Field kTab[] = {field<&XmTabStackCallbackStruct::selected_child, handleOf>("SELECTED_CHILD")};
constexpr Field kPopupHandler[] = {field<&XmPopupHandlerCallbackStruct::menuToPost, handleOf>("MENUTOPOST"),
                                   field<&XmPopupHandlerCallbackStruct::target, handleOf>("TARGET"),
                                   writableFlag<&XmPopupHandlerCallbackStruct::postIt>("POSTIT")};
constexpr Field kNode[] = {field<&XmHierarchyNodeStateData::widget, handleOf>("WIDGET"),
                           field<&XmHierarchyNodeStateData::state, named<kNodeStates>>("STATE")};
constexpr Field kIconButton[] = {field<&XmIconButtonCallbackInfo::state, formatBoolean>("STATE")};
constexpr Field kValidation[] = {field<&XmDataFieldCallbackStruct::text, plainText>("TEXT"),
                                 writableFlag<&XmDataFieldCallbackStruct::accept>("ACCEPT")};
constexpr Field kGrab[] = {
    {"", [](const void* data) { return formatKeyword(kGrabKinds, *static_cast<const XtGrabKind*>(data)); }}};

XEvent* iconButtonEvent(void* data) { return static_cast<XmIconButtonCallbackInfo*>(data)->event; }

struct Row {
  WidgetClass* widgetClass;
  /** Names without "Callback", each with a space on either side. */
  std::string_view lists;
  Structure structure;
};

constexpr Structure kOpaque = {{}, false};
constexpr auto kPresses = " activate arm disarm ";
constexpr auto kToggles = " arm disarm valueChanged ";
constexpr auto kAnswers = " ok apply cancel noMatch ";
constexpr auto kVerifications = " modifyVerify motionVerify losingFocus ";

/** The first row that matches counts, so a subclass stands before its superclass. */
const Row kRows[] = {
    {&objectClass, " destroy realize ", kOpaque},
    {&objectClass, " popupHandler ", {kPopupHandler}},
    {&shellWidgetClass, " popup popdown ", {kGrab, false}},
    {&xmPushButtonWidgetClass, kPresses, {kButton}},
    {&xmPushButtonGadgetClass, kPresses, {kButton}},
    {&xmArrowButtonWidgetClass, kPresses, {kButton}},
    {&xmArrowButtonGadgetClass, kPresses, {kButton}},
    {&xmDrawnButtonWidgetClass, " activate arm disarm expose resize ", {kDrawnButton}},
    {&xmToggleButtonWidgetClass, kToggles, {kToggle}},
    {&xmToggleButtonGadgetClass, kToggles, {kToggle}},
    {&xmDrawingAreaWidgetClass, " expose input resize ", {kDrawingArea}},
    {&xmListWidgetClass,
     " browseSelection singleSelection multipleSelection extendedSelection defaultAction ",
     {kList}},
    {&xmComboBoxWidgetClass, " selection ", {kComboBox}},
    {&xmScaleWidgetClass, " drag valueChanged ", {kScale}},
    {&xmScrollBarWidgetClass,
     " increment decrement pageIncrement pageDecrement drag toTop toBottom valueChanged ",
     {kScrollBar}},
    {&xmScrolledWindowWidgetClass, " traverseObscured ", {kObscured}},
    {&xmRowColumnWidgetClass, " entry map unmap tearOffMenuActivate tearOffMenuDeactivate ", {kRowColumn}},
    {&xmFileSelectionBoxWidgetClass, kAnswers, {kFiles}},
    {&xmCommandWidgetClass, " commandEntered commandChanged ", {kSelection}},
    {&xmSelectionBoxWidgetClass, kAnswers, {kSelection}},
    {&xmTextWidgetClass, kVerifications, kVerifyStructure},
    {&xmTextFieldWidgetClass, kVerifications, kVerifyStructure},
    {&xmDataFieldWidgetClass, kVerifications, kVerifyStructure},
    {&xmPrimitiveWidgetClass, " modifyVerifyWcs ", kWideVerifyStructure},
    {&xmDataFieldWidgetClass, " validate ", {kValidation, false}},
    {&xmNotebookWidgetClass, " pageChanged ", {kPage}},
    {&xmSpinBoxWidgetClass, " modifyVerify valueChanged ", {kSpin}},
    {&xmContainerWidgetClass, " selection defaultAction ", {kIcons}},
    {&xmContainerWidgetClass, " outlineChanged ", {kOutline}},
    {&xmTabStackWidgetClass, " tabSelected ", {kTab}},
    {&xmHierarchyWidgetClass, " nodeState nodeStateChanged ", {kNode, false}},
    {&xmHierarchyWidgetClass, " nodeStateBegEnd nodeStateBeginEnd ", kOpaque},
    {&xmIconButtonWidgetClass, " activate doubleClick ", {kIconButton, false, iconButtonEvent}},
    {&xmFontSelectorWidgetClass, " valueChanged ", kOpaque},
    {&helpDialogClass, " close hyperLink ", kHelpCallStructure},
    {&quickHelpDialogClass, " close hyperLink ", kHelpCallStructure},
};

}  // namespace

const Structure kAnyCallStructure = {};

const Structure& callDataStructure(Widget widget, std::string_view list) {
  constexpr std::string_view kSuffix = "Callback";
  std::string name(list);
  if (size_t at = name.find(kSuffix); at != name.npos) name.erase(at, kSuffix.size());
  for (const Row& row : kRows) {
    if (listsName(row.lists, name) && XtIsSubclass(widget, *row.widgetClass)) return row.structure;
  }
  return kAnyCallStructure;
}

std::string formatReason(int reason) { return formatKeyword(kReasons, reason); }

}  // namespace motif
