// Resource types other than enumerations and fonts: one row each, at the end of the file.
#include <Xm/XmP.h>

#include <climits>
#include <cstring>
#include <limits>

#include "../classes.h"
#include "../guard.h"
#include "../host.h"
#include "../motif_headers.h"
#include "../toolkit.h"
#include "../widgets.h"
#include "../words.h"
#include "resource.h"

extern "C" String _XtPrintXlations(Widget, XtTranslations, Widget acceleratorSource, int includeActions);

namespace motif {
namespace {

template <typename Pointer>
Pointer as(XtArgVal value) {
  return reinterpret_cast<Pointer>(value);
}

template <typename Pointer>
void store(Setting& setting, Pointer pointer) {
  setting.value = reinterpret_cast<XtArgVal>(pointer);
}

bool convert(Widget context, const std::string& text, const char* type, XrmValue to) {
  Silence silence;
  XrmValue from = {static_cast<unsigned>(text.size() + 1), const_cast<char*>(text.c_str())};
  return XtConvertAndStore(context, XtRString, &from, type, &to);
}

long countOf(Widget widget, const Resource& list) {
  const Resource* count =
      list.countedBy ? findResource(XtClass(widget), constrainingParent(widget), list.countedBy) : nullptr;
  return count ? static_cast<int>(rawValue(widget, *count)) : 0;
}

void parseFlag(Widget, Setting& setting) { setting.value = parseBoolean(setting.text); }
std::string formatFlag(Widget, const Resource&, XtArgVal value) { return formatBoolean(value); }

template <typename Number>
void parseNumber(Widget context, Setting& setting) {
  auto number = wholeNumber(setting.text, 10);
  // Anything else may be a measure, such as 1in.
  if (!number) return convertWithToolkit(context, setting);
  if (*number < std::numeric_limits<Number>::min() || *number > std::numeric_limits<Number>::max()) {
    fail(setting.text, "out of range");
  }
  setting.value = *number;
}

template <typename Number>
std::string formatNumber(Widget, const Resource&, XtArgVal value) {
  return std::to_string(static_cast<Number>(value));
}

template <typename Number>
constexpr ResourceType number(const char* name, Timing timing = Timing::AtOnce) {
  return {name, parseNumber<Number>, formatNumber<Number>, timing};
}

void parseId(Widget, Setting& setting) {
  auto id = wholeNumber(setting.text);
  if (!id) fail(setting.text, "not an id");
  setting.value = *id;
}
std::string formatId(Widget, const Resource&, XtArgVal value) { return formatHex(value); }

void parseIdOrName(Widget context, Setting& setting) {
  wholeNumber(setting.text) ? parseId(context, setting) : convertWithToolkit(context, setting);
}

void parseText(Widget, Setting& setting) { store(setting, setting.text.c_str()); }
std::string formatText(Widget, const Resource& resource, XtArgVal value) {
  constexpr auto kCopied = " value mnemonicCharSet accelerator menuAccelerator menuPost ";
  if (listsName(kCopied, resource.name)) return adoptText(as<char*>(value));
  return value ? as<char*>(value) : "";
}

/** The text stays in the widget's record, and the widget's own pointer is left alone. */
std::string formatUserData(Widget widget, const Resource& resource, XtArgVal) {
  auto& kept = recordOf(widget).keptValues;
  return kept.contains(resource.name) ? *kept[resource.name] : "";
}

void parseCompound(Widget, Setting& setting) {
  store(setting, *setting.strings.emplace_back(std::span(&setting.text, 1)).data());
}

/** Motif's classes hand out a copy of a compound string. With any other, a leak is the safer mistake. */
bool handsOutCopy(Widget widget, const Resource& resource) {
  if (resource.isConstraint || !strcmp(resource.name, XmNtoolTipString)) return false;
  return XmIsLabel(widget) || XmIsLabelGadget(widget) || XmIsBulletinBoard(widget) || XmIsScale(widget) ||
         XmIsRowColumn(widget) || XmIsComboBox(widget) || XmIsIconGadget(widget) ||
         XtIsSubclass(widget, xmIconButtonWidgetClass) || XtIsSubclass(widget, xmMultiListWidgetClass) ||
         XtIsSubclass(widget, xmColorSelectorWidgetClass) || XtIsSubclass(widget, xmFontSelectorWidgetClass);
}

std::string formatCompound(Widget widget, const Resource& resource, XtArgVal value) {
  std::string text = textOf(as<XmString>(value));
  if (handsOutCopy(widget, resource)) XmStringFree(as<XmString>(value));
  return text;
}

/** A file box neither copies this string nor forgets it, so the script's own is read from the record. */
void parseUncopiedCompound(Widget context, Setting& setting) {
  parseCompound(context, setting);
  setting.kept = std::make_unique<std::string>(setting.text);
}
std::string formatUncopiedCompound(Widget widget, const Resource& resource, XtArgVal value) {
  auto& kept = recordOf(widget).keptValues;
  return kept.contains(resource.name) ? *kept[resource.name] : textOf(as<XmString>(value));
}

void parseItems(Widget, Setting& setting) {
  StringTable& table = setting.strings.emplace_back(splitItems(setting.text));
  setting.count = table.size();
  store(setting, table.data());
}
std::string formatItems(Widget widget, const Resource& resource, XtArgVal value) {
  return joinItems(as<XmString*>(value), countOf(widget, resource));
}

void parsePositions(Widget, Setting& setting) {
  for (const std::string& item : splitItems(setting.text)) {
    long position = wholeNumber(item, 10).value_or(0);
    if (position < 1 || position > std::numeric_limits<int>::max()) fail(item, "not a position");
    setting.numbers.push_back(static_cast<int>(position));
  }
  setting.count = static_cast<long>(setting.numbers.size());
  store(setting, setting.numbers.data());
}
std::string formatPositions(Widget widget, const Resource& resource, XtArgVal value) {
  return commaList(as<int*>(value), countOf(widget, resource), [](int number) { return std::to_string(number); });
}

void parseColor(Widget context, Setting& setting) { setting.value = parsePixel(context, setting.text); }
/** Besides colours, a toggle takes keywords such as HIGHLIGHT_COLOR. */
void parseSelectColor(Widget context, Setting& setting) {
  wholeNumber(setting.text) ? parseColor(context, setting) : convertWithToolkit(context, setting);
}

void parsePixmap(Widget widget, Setting& setting) {
  setting.value = parseImage(widget, setting.text, !strcmp(setting.resource->typeName, XtRBitmap));
}
std::string formatPixmap(Widget widget, const Resource&, XtArgVal value) { return formatImage(widget, value); }
constexpr ResourceType pixmap(const char* name) { return {name, parsePixmap, formatPixmap, Timing::Last}; }

void parseFonts(Widget, Setting& setting) { store(setting, parseFont(setting.text)); }
std::string formatFonts(Widget, const Resource&, XtArgVal value) { return formatFont(as<XmRenderTable>(value)); }
constexpr ResourceType fonts(const char* name) { return {name, parseFonts, formatFonts}; }

void parseHandle(Widget, Setting& setting) { store(setting, parseOptionalWidget(setting.text)); }
std::string formatHandle(Widget, const Resource&, XtArgVal value) { return handleOf(as<Widget>(value)); }

void parseHandles(Widget container, Setting& setting) {
  std::vector<std::string> words = splitItems(setting.text);
  std::vector<Widget> widgets;
  for (const std::string& word : words) {
    widgets.push_back(parseWidget(word));
    if (XtParent(widgets.back()) != container || !XmIsContainer(container)) fail(word, "not a child of the container");
  }
  setting.count = static_cast<long>(widgets.size());
  setting.widgets = std::move(widgets);
  store(setting, setting.widgets.data());
}
std::string formatHandles(Widget widget, const Resource& resource, XtArgVal value) {
  return commaList(as<Widget*>(value), countOf(widget, resource), handleOf);
}

void parseClassName(Widget, Setting& setting) {
  store(setting, setting.text.empty() ? nullptr : parseClass(setting.text));
}
std::string formatClassName(Widget, const Resource&, XtArgVal value) {
  return value ? nameOfClass(as<WidgetClass>(value)) : "";
}

void parseTable(Widget, Setting& setting) { store(setting, parseTranslations(setting.text)); }
std::string formatTable(Widget widget, const Resource& resource, XtArgVal value) {
  // For the widget's own table, XtGetValues gives a wrapper that Xt cannot print.
  auto table = strcmp(resource.name, XtNtranslations) ? as<XtTranslations>(value) : widget->core.tm.translations;
  return table ? adoptText(_XtPrintXlations(widget, table, nullptr, True)) : "";
}

void parseKeySym(Widget context, Setting& setting) {
  constexpr wchar_t kLastLatin1 = 0xff;
  wchar_t letter = 0;
  int length = mbtowc(&letter, setting.text.c_str(), setting.text.size() + 1);
  if (length != static_cast<int>(setting.text.size()) || letter > kLastLatin1)
    return convertWithToolkit(context, setting);
  setting.value = letter;
}
std::string formatKeySym(Widget, const Resource&, XtArgVal value) {
  char bytes[MB_LEN_MAX];
  if (value == NoSymbol || value == XK_VoidSymbol) return "";
  if (int length = value <= 0xff ? wctomb(bytes, static_cast<wchar_t>(value)) : 0; length > 0)
    return {bytes, bytes + length};
  const char* name = XKeysymToString(value);
  return name ? name : "";
}

void parseScreenToken(Widget, Setting& setting) { store(setting, parseScreen(setting.text)); }
std::string formatScreen(Widget, const Resource&, XtArgVal value) { return screenToken(as<Screen*>(value)); }

std::string formatWords(Widget widget, const Resource& resource, XtArgVal value) {
  return commaList(as<char**>(value), countOf(widget, resource), [](char* word) { return word; });
}

void refuse(Widget, Setting& setting) {
  fail(std::string("a value of type ") + setting.resource->typeName + " has no text form");
}

constexpr ResourceType kByResourceName[] = {
    {"userData", parseText, formatUserData},
    {"dirTextLabelString", parseUncopiedCompound, formatUncopiedCompound},
    {"selectedPositions", parsePositions, formatPositions},
};

constexpr ResourceType kByTypeName[] = {
    {"Boolean", parseFlag, formatFlag},
    {"Bool", parseFlag, formatFlag},
    number<int>("Int"),
    number<int>("HorizontalInt"),
    number<int>("VerticalInt"),
    number<int>("PositionValue"),
    number<int>("TopItemPosition"),
    number<int>("TextPosition"),
    number<int>("Cardinal"),
    number<short>("Short"),
    number<short>("Position"),
    number<unsigned char>("UnsignedChar"),
    number<Dimension>("Dimension"),
    number<Dimension>("BooleanDimension"),
    number<Dimension>("HorizontalDimension", Timing::OnceCreated),
    number<Dimension>("VerticalDimension", Timing::OnceCreated),
    number<Position>("HorizontalPosition", Timing::OnceCreated),
    number<Position>("VerticalPosition", Timing::OnceCreated),
    {"String", parseText, formatText},
    {"StringArray", refuse, formatWords},
    {"XmString", parseCompound, formatCompound},
    {"XmStringTable", parseItems, formatItems},
    {"CardinalList", parsePositions, formatPositions},
    {"Pixel", parseColor, formatId},
    {"XmPixel", parseColor, formatId},
    {"SelectColor", parseSelectColor, formatId},
    fonts("FontList"),
    fonts("ButtonFontList"),
    fonts("LabelFontList"),
    fonts("TextFontList"),
    fonts("RenderTable"),
    fonts("ButtonRenderTable"),
    fonts("LabelRenderTable"),
    fonts("TextRenderTable"),
    pixmap("Bitmap"),
    {"Widget", parseHandle, formatHandle},
    {"MenuWidget", parseHandle, formatHandle},
    {"WidgetList", parseHandles, formatHandles},
    {"WidgetClass", parseClassName, formatClassName},
    {"TranslationTable", parseTable, formatTable},
    {"AcceleratorTable", convertWithToolkit, formatTable},
    {"KeySym", parseKeySym, formatKeySym},
    {"Screen", parseScreenToken, formatScreen},
    {"Window", parseId, formatId},
    {"Colormap", parseId, formatId},
    {"Cursor", parseIdOrName, formatId},
    {"Atom", parseIdOrName, formatNumber<Atom>},
    {"TabList", refuse, nullptr},
    {"StringTable", refuse, nullptr},
};

constexpr ResourceType kAnyPixmap = pixmap("Pixmap");
/** A type of a loaded widget's own, which may bring its converter with it. */
constexpr ResourceType kForeign = {"", convertWithToolkit, nullptr};

}  // namespace

const ResourceType& typeOf(std::string_view resourceName, const char* typeName) {
  for (const ResourceType& type : kByResourceName) {
    if (resourceName == type.name) return type;
  }
  if (const ResourceType* enumeration = enumerationType(resourceName, typeName)) return *enumeration;
  for (const ResourceType& type : kByTypeName) {
    if (!strcmp(typeName, type.name)) return type;
  }
  return std::string_view(typeName).ends_with(kAnyPixmap.name) ? kAnyPixmap : kForeign;
}

void convertWithToolkit(Widget context, Setting& setting) {
  const Resource& resource = *setting.resource;
  RawValue converted;
  if (resource.size > sizeof(XtArgVal) ||
      !convert(context, setting.text, resource.typeName, {resource.size, reinterpret_cast<char*>(&converted)})) {
    fail(setting.text, std::string("not a value of type ") + resource.typeName);
  }
  setting.value = converted.ofSize(resource.size);
}

Pixel parsePixel(Widget context, const std::string& word) {
  if (auto number = wholeNumber(word)) return *number;
  Pixel pixel;
  if (!convert(context, word, XtRPixel, {sizeof pixel, reinterpret_cast<char*>(&pixel)})) fail(word, "not a colour");
  return pixel;
}

XtTranslations parseTranslations(const std::string& text, bool* wellFormed) {
  // Xt never frees a table, so each text is parsed once.
  static std::unordered_map<std::string, std::pair<XtTranslations, bool>> tables;
  if (!tables.contains(text)) {
    Silence silence;
    XtTranslations table = XtParseTranslationTable(text.c_str());
    tables[text] = {table, !silence.warned()};
  }
  auto [table, isGood] = tables[text];
  if (!isGood) host::report("syntax error in the translation table; its faulty lines are left out");
  if (wellFormed) *wellFormed = isGood;
  return table;
}

}  // namespace motif
