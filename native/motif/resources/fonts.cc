// Fonts: X core fonts by their usual names, and anti-aliased ones as xft:Family-size:style.
#include <X11/Xatom.h>
#include <X11/Xft/Xft.h>
#include <langinfo.h>

#include <algorithm>
#include <cstring>
#include <unordered_map>

#include "../guard.h"
#include "../toolkit.h"
#include "../words.h"
#include "resource.h"

namespace motif {
namespace {

constexpr std::string_view kXftPrefix = "xft:";
constexpr int kDefaultPoints = 10;
constexpr int kLargestPoints = 500;

/** Text and lists stay fixed-width, since scripts line up columns in them. */
constexpr struct {
  const char* resource;
  const char* font;
  /** Any of these, given by the script or the user, takes its place. */
  const char* rivals[3];
} kDefaults[] = {
    {"defaultFontList", "xft:Sans-10", {"defaultFontList"}},
    {"textRenderTable", "xft:Monospace-10", {"defaultFontList", "textFontList", "textRenderTable"}},
};

/** Motif takes a column to be as wide as the widest glyph, which in a large font is several times too much. */
void measureColumnsByDigit(XmRendition rendition) {
  XftFont* font = nullptr;
  Arg request = {const_cast<char*>(XmNxftFont), reinterpret_cast<XtArgVal>(&font)};
  XmRenditionRetrieve(rendition, &request, 1);
  if (!font || font == reinterpret_cast<XftFont*>(XmAS_IS)) return;
  XGlyphInfo digit;
  XftTextExtents8(display(), font, reinterpret_cast<const FcChar8*>("0"), 1, &digit);
  if (digit.xOff > 0) font->max_advance_width = digit.xOff;
}

XmRenderTable loadXft(Widget context, const std::string& text) {
  std::vector<std::string> parts = split(text.substr(kXftPrefix.size()), ':');
  if (parts.empty()) fail(text, "not a font");
  std::string family = parts[0], style;
  long points = kDefaultPoints;
  if (size_t dash = family.rfind('-'); dash != family.npos && wholeNumber(family.substr(dash + 1), 10)) {
    points = *wholeNumber(family.substr(dash + 1), 10);
    family.erase(dash);
  }
  for (const std::string& part : std::span(parts).subspan(1)) {
    if (part.starts_with("size=")) {
      points = wholeNumber(part.substr(strlen("size=")), 10).value_or(0);
    } else {
      style.append(style.empty() ? "" : " ").append(part.substr(part.find('=') + 1));
    }
  }
  if (points < 1 || points > kLargestPoints) fail(text, "not a usable font size");
  // Motif keeps these pointers.
  auto lasting = [](const std::string& name) { return XrmQuarkToString(XrmStringToQuark(name.c_str())); };
  Arg args[] = {
      {XmNfontType, XmFONT_IS_XFT},
      {XmNfontName, reinterpret_cast<XtArgVal>(lasting(family))},
      {const_cast<char*>(XmNfontSize), points},
      {const_cast<char*>(XmNfontStyle), reinterpret_cast<XtArgVal>(style.empty() ? nullptr : lasting(style))}};
  XmRendition rendition = XmRenditionCreate(context, XmFONTLIST_DEFAULT_TAG, args, XtNumber(args));
  measureColumnsByDigit(rendition);
  XmRenderTable table = XmRenderTableAddRenditions(nullptr, &rendition, 1, XmMERGE_NEW);
  XmRenditionFree(rendition);
  return table;
}

/** The names that scripts gave, for the fonts that `unicodeTwin` put in their place. */
std::unordered_map<std::string, std::string> givenNames;

/** Motif shows UTF-8 in a Latin-1 font byte by byte. Most such fonts also come in Unicode, with the same metrics. */
std::string unicodeTwin(const std::string& name) {
  constexpr std::string_view kLatin1 = "-iso8859-1";
  if (strcmp(nl_langinfo(CODESET), "UTF-8") || name.find_first_of(",;:=") != name.npos) return name;
  ErrorTrap trap;
  XFontStruct* font = XLoadQueryFont(display(), name.c_str());
  Atom property = None;
  if (font) XGetFontProperty(font, XA_FONT, &property), XFreeFont(display(), font);
  std::string full = property == None ? "" : adoptText(XGetAtomName(display(), property));
  size_t stem = full.size() - kLatin1.size();
  if (full.size() < kLatin1.size() || !equalsIgnoringCase(full.substr(stem), kLatin1)) return name;
  std::string twin = full.substr(0, stem) + "-iso10646-1";
  int count = 0;
  XFreeFontNames(XListFonts(display(), twin.c_str(), 1, &count));
  if (!count) return name;
  givenNames[twin] = name;
  return twin;
}

XmRenderTable loadCoreFonts(Widget context, const std::string& name) {
  std::string text = unicodeTwin(name);
  Silence silence;
  XmRenderTable table = nullptr;
  XrmValue from = {static_cast<unsigned>(text.size() + 1), const_cast<char*>(text.c_str())};
  XrmValue to = {sizeof table, reinterpret_cast<char*>(&table)};
  if (!XtConvertAndStore(context, XtRString, &from, XmRFontList, &to) || !table || silence.warned()) {
    fail(name, "no such font");
  }
  return XmRenderTableCopy(table, nullptr, 0);
}

bool userHasSet(const char* shellName, const char* resource) {
  std::string name = std::string(shellName) + '.' + resource;
  std::string className = applicationClass() + '.' + static_cast<char>(toupper(*resource)) + (resource + 1);
  char* type;
  XrmValue value;
  return XrmGetResource(XtDatabase(display()), name.c_str(), className.c_str(), &type, &value);
}

}  // namespace

XmRenderTable parseFont(const std::string& text) {
  // Loaded once and kept; widgets take copies.
  static std::unordered_map<std::string, XmRenderTable> loaded;
  if (auto found = loaded.find(text); found != loaded.end()) return found->second;
  Widget context = XmGetXmDisplay(display());
  XmRenderTable table = text.starts_with(kXftPrefix) ? loadXft(context, text) : loadCoreFonts(context, text);
  return loaded[text] = table;
}

std::string formatFont(XmRenderTable table) {
  XmStringTag* tags = nullptr;
  int count = table ? XmRenderTableGetTags(table, &tags) : 0;
  std::string text = commaList(tags, count, [&](XmStringTag tag) {
    XmRendition rendition = XmRenderTableGetRendition(table, tag);
    char *name = nullptr, *style = nullptr;
    int type = 0, points = 0;
    Arg args[] = {{XmNfontName, reinterpret_cast<XtArgVal>(&name)},
                  {XmNfontType, reinterpret_cast<XtArgVal>(&type)},
                  {const_cast<char*>(XmNfontSize), reinterpret_cast<XtArgVal>(&points)},
                  {const_cast<char*>(XmNfontStyle), reinterpret_cast<XtArgVal>(&style)}};
    XmRenditionRetrieve(rendition, args, XtNumber(args));
    auto given = [](const char* value) { return value && value != reinterpret_cast<char*>(XmAS_IS); };
    std::string font = given(name) ? name : "";
    if (givenNames.contains(font)) font = givenNames[font];
    if (type == XmFONT_IS_XFT)
      font = "xft:" + font + '-' + std::to_string(points) + (given(style) ? ':' + std::string(style) : "");
    if (strcmp(tag, XmFONTLIST_DEFAULT_TAG)) font.append("=").append(tag);
    XmRenditionFree(rendition);
    XtFree(tag);
    return font;
  });
  XtFree(reinterpret_cast<char*>(tags));
  return text;
}

void addDefaultFonts(const char* shellName, std::vector<Arg>& args) {
  const std::vector<Arg> given = args;
  auto isChosen = [&](const char* resource) {
    auto names = [&](const Arg& arg) { return !strcmp(arg.name, resource); };
    return resource && (std::ranges::any_of(given, names) || userHasSet(shellName, resource));
  };
  for (const auto& fallback : kDefaults) {
    if (std::ranges::any_of(fallback.rivals, isChosen)) continue;
    args.push_back({const_cast<char*>(fallback.resource), reinterpret_cast<XtArgVal>(parseFont(fallback.font))});
  }
}

}  // namespace motif
