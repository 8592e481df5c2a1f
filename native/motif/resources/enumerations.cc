// Enumerated resources. Motif's registry names most of them; the rest are rows here.
#include <Xm/MwmUtil.h>
#include <Xm/RepType.h>

#include <cstring>
#include <deque>
#include <unordered_map>

#include "../motif_headers.h"
#include "../words.h"
#include "resource.h"

namespace motif {
namespace {

constexpr long kNeverSet = -1;

constexpr Keyword kFunctions[] = {KEYWORD(MWM_FUNC_ALL),      KEYWORD(MWM_FUNC_RESIZE),   KEYWORD(MWM_FUNC_MOVE),
                                  KEYWORD(MWM_FUNC_MINIMIZE), KEYWORD(MWM_FUNC_MAXIMIZE), KEYWORD(MWM_FUNC_CLOSE)};
constexpr Keyword kDecorations[] = {KEYWORD(MWM_DECOR_ALL),     KEYWORD(MWM_DECOR_BORDER), KEYWORD(MWM_DECOR_RESIZEH),
                                    KEYWORD(MWM_DECOR_TITLE),   KEYWORD(MWM_DECOR_MENU),   KEYWORD(MWM_DECOR_MINIMIZE),
                                    KEYWORD(MWM_DECOR_MAXIMIZE)};
constexpr Keyword kInputModes[] = {KEYWORD(MWM_INPUT_MODELESS), KEYWORD(MWM_INPUT_PRIMARY_APPLICATION_MODAL),
                                   KEYWORD(MWM_INPUT_SYSTEM_MODAL), KEYWORD(MWM_INPUT_FULL_APPLICATION_MODAL)};
constexpr Keyword kIndexes[] = {XM_KEYWORD(LAST_POSITION)};
constexpr Keyword kGravities[] = {KEYWORD(ForgetGravity),    KEYWORD(NorthWestGravity), KEYWORD(NorthGravity),
                                  KEYWORD(NorthEastGravity), KEYWORD(WestGravity),      KEYWORD(CenterGravity),
                                  KEYWORD(EastGravity),      KEYWORD(SouthWestGravity), KEYWORD(SouthGravity),
                                  KEYWORD(SouthEastGravity), KEYWORD(StaticGravity)};
constexpr Keyword kWindowStates[] = {KEYWORD(NormalState), KEYWORD(IconicState)};
constexpr Keyword kToggleStates[] = {{"false", XmUNSET}, {"true", XmSET}, {"indeterminate", XmINDETERMINATE}};
constexpr Keyword kPopupModes[] = {{"false", XmPOPUP_DISABLED}, {"true", XmPOPUP_KEYBOARD},
                                   XM_KEYWORD(POPUP_DISABLED),  XM_KEYWORD(POPUP_KEYBOARD),
                                   XM_KEYWORD(POPUP_AUTOMATIC), XM_KEYWORD(POPUP_AUTOMATIC_RECURSIVE)};
constexpr Keyword kAlignments[] = {XM_KEYWORD(ALIGNMENT_BEGINNING), XM_KEYWORD(ALIGNMENT_CENTER),
                                   XM_KEYWORD(ALIGNMENT_END), XM_KEYWORD(ALIGNMENT_UNSPECIFIED)};
constexpr Keyword kDistributions[] = {XM_KEYWORD(DISTRIBUTE_TIGHT), XM_KEYWORD(DISTRIBUTE_SPREAD)};
constexpr Keyword kFillStyles[] = {XM_KEYWORD(FILL_UNSPECIFIED), XM_KEYWORD(FILL_FLUSH), XM_KEYWORD(FILL_RAGGED)};
constexpr Keyword kFillOptions[] = {
    {"FILL_NONE", XmFillNone}, {"FILL_MAJOR", XmFillMajor}, {"FILL_MINOR", XmFillMinor}, {"FILL_ALL", XmFillAll}};
constexpr Keyword kPlacements[] = {XM_KEYWORD(PIXMAP_TOP),  XM_KEYWORD(PIXMAP_BOTTOM), XM_KEYWORD(PIXMAP_RIGHT),
                                   XM_KEYWORD(PIXMAP_LEFT), XM_KEYWORD(PIXMAP_NONE),   XM_KEYWORD(PIXMAP_ONLY)};
constexpr Keyword kIconPlacements[] = {{"ICON_TOP", XmIconTop},     {"ICON_LEFT", XmIconLeft},
                                       {"ICON_RIGHT", XmIconRight}, {"ICON_BOTTOM", XmIconBottom},
                                       {"ICON_ONLY", XmIconOnly},   {"ICON_NONE", XmIconNone}};
constexpr Keyword kTabEdges[] = {XM_KEYWORD(TAB_EDGE_TOP_LEFT), XM_KEYWORD(TAB_EDGE_BOTTOM_RIGHT)};
constexpr Keyword kTabModes[] = {XM_KEYWORD(TABS_BASIC), XM_KEYWORD(TABS_STACKED), XM_KEYWORD(TABS_STACKED_STATIC)};
constexpr Keyword kTabOrientations[] = {XM_KEYWORD(TAB_ORIENTATION_DYNAMIC), XM_KEYWORD(TABS_RIGHT_TO_LEFT),
                                        XM_KEYWORD(TABS_LEFT_TO_RIGHT), XM_KEYWORD(TABS_TOP_TO_BOTTOM),
                                        XM_KEYWORD(TABS_BOTTOM_TO_TOP)};
constexpr Keyword kTabStyles[] = {XM_KEYWORD(TABS_SQUARED), XM_KEYWORD(TABS_ROUNDED), XM_KEYWORD(TABS_BEVELED)};
constexpr Keyword kTabSides[] = {XM_KEYWORD(TABS_ON_TOP), XM_KEYWORD(TABS_ON_BOTTOM), XM_KEYWORD(TABS_ON_RIGHT),
                                 XM_KEYWORD(TABS_ON_LEFT)};
constexpr Keyword kColorModes[] = {{"LIST_MODE", XmListMode}, {"SCALE_MODE", XmScaleMode}};
constexpr Keyword kCompressStyles[] = {{"TREE_COMPRESS_NONE", XmTreeCompressNone},
                                       {"TREE_COMPRESS_LEAVES", XmTreeCompressLeaves},
                                       {"TREE_COMPRESS_ALL", XmTreeCompressAll}};
constexpr Keyword kConnectStyles[] = {{"TREE_LADDER", XmTreeLadder}, {"TREE_DIRECT", XmTreeDirect}};
constexpr Keyword kNodeStates[] = {
    {"ALWAYS_OPEN", XmAlwaysOpen}, {"OPEN", XmOpen}, {"CLOSED", XmClosed}, {"HIDDEN", XmHidden}};
constexpr Keyword kLineStyles[] = {KEYWORD(LineSolid), KEYWORD(LineOnOffDash), KEYWORD(LineDoubleDash)};

long signedValue(const Resource& resource, XtArgVal value) {
  return resource.size == sizeof(short) ? static_cast<short>(value) : static_cast<int>(value);
}

/** The toolkit's converter has the last word, as it knows further spellings. */
void parseAmong(Keywords keywords, Widget context, Setting& setting) {
  if (auto value = findKeyword(keywords, setting.text)) {
    setting.value = *value;
    return;
  }
  try {
    convertWithToolkit(context, setting);
  } catch (const Failure&) {
    parseKeyword(keywords, setting.text);
  }
}

template <const auto& keywords>
constexpr ResourceType enumeration(const char* name) {
  return {name, [](Widget context, Setting& setting) { parseAmong(keywords, context, setting); },
          [](Widget, const Resource& resource, XtArgVal value) {
            return formatKeyword(keywords, signedValue(resource, value));
          }};
}

template <const auto& flags>
constexpr ResourceType flagSet(const char* name) {
  auto parse = [](Widget, Setting& setting) {
    for (const std::string& word : split(setting.text, '|')) {
      auto number = wholeNumber(word);
      setting.value |= number ? *number : parseKeyword(flags, word);
    }
  };
  auto format = [](Widget, const Resource& resource, XtArgVal value) {
    long bits = signedValue(resource, value);
    return bits == kNeverSet || bits == 0 ? std::to_string(bits) : formatFlags(flags, bits);
  };
  return {name, parse, format};
}

constexpr ResourceType kByResourceName[] = {
    flagSet<kFunctions>("mwmFunctions"),      flagSet<kDecorations>("mwmDecorations"),
    enumeration<kInputModes>("mwmInputMode"), enumeration<kIndexes>("positionIndex"),
    enumeration<kPopupModes>("popupEnabled"),
};

constexpr ResourceType kByTypeName[] = {
    enumeration<kGravities>("Gravity"),
    enumeration<kWindowStates>("InitialState"),
    enumeration<kToggleStates>("Set"),
    enumeration<kAlignments>("XmAlignment"),
    enumeration<kDistributions>("Distribution"),
    enumeration<kFillStyles>("FillStyle"),
    enumeration<kFillOptions>("XmFillOption"),
    enumeration<kPlacements>("PixmapPlacement"),
    enumeration<kPlacements>("XmPixmapPlacement"),
    enumeration<kIconPlacements>("XmIconPlacement"),
    enumeration<kTabEdges>("TabEdge"),
    enumeration<kTabModes>("TabMode"),
    enumeration<kTabOrientations>("TabOrientation"),
    enumeration<kTabStyles>("TabStyle"),
    enumeration<kTabSides>("XmTabSide"),
    enumeration<kColorModes>("XmColorMode"),
    enumeration<kCompressStyles>("XmCompressStyle"),
    enumeration<kConnectStyles>("XmConnectStyle"),
    enumeration<kNodeStates>("XmHierarchyNodeState"),
    enumeration<kLineStyles>("XmLineStyle"),
};

XmRepTypeId registryId(const char* typeName) { return XmRepTypeGetId(const_cast<char*>(typeName)); }

Keywords registeredKeywords(const Resource& resource) {
  static std::unordered_map<const char*, std::vector<Keyword>> byType;
  static std::deque<std::string> names;
  auto [entry, isNew] = byType.try_emplace(resource.typeName);
  if (isNew) {
    XmRepTypeEntry record = XmRepTypeGetRecord(registryId(resource.typeName));
    for (int i = 0; i < record->num_values; i++) {
      const char* name = names.emplace_back(upperCase(record->value_names[i])).c_str();
      entry->second.push_back({name, record->values ? record->values[i] : i});
    }
    XtFree(reinterpret_cast<char*>(record));
  }
  return entry->second;
}

constexpr ResourceType kRegistered = {
    "", [](Widget context, Setting& setting) { parseAmong(registeredKeywords(*setting.resource), context, setting); },
    [](Widget, const Resource& resource, XtArgVal value) {
      return formatKeyword(registeredKeywords(resource), value);
    }};

}  // namespace

const ResourceType* enumerationType(std::string_view resourceName, const char* typeName) {
  for (const ResourceType& type : kByResourceName) {
    if (resourceName == type.name) return &type;
  }
  for (const ResourceType& type : kByTypeName) {
    if (!strcmp(typeName, type.name)) return &type;
  }
  return registryId(typeName) == XmREP_TYPE_INVALID ? nullptr : &kRegistered;
}

}  // namespace motif
