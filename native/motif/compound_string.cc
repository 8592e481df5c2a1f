#include "compound_string.h"

#include <langinfo.h>

#include <cstring>

#include "common/text.h"
#include "words.h"

namespace motif {

std::string legible(std::string_view text) {
  namespace utf8 = kornvm::utf8;
  if (strcmp(nl_langinfo(CODESET), "UTF-8")) return std::string(text);
  std::string shown;
  while (!text.empty()) {
    const auto [point, length] = utf8::firstCharacter(text);
    if (utf8::isRawByte(point)) {
      utf8::appendMultibyte(shown, point - utf8::kRawBase);
    } else {
      shown += text.substr(0, length);
    }
    text.remove_prefix(length);
  }
  return shown;
}

XmString makeCompoundString(const std::string& text) {
  // A tab stays a character, as it does in a resource file.
  return XmStringCreateLtoR(legible(text).data(), const_cast<char*>(XmFONTLIST_DEFAULT_TAG));
}

std::string textOf(XmString string) {
  std::string text;
  XmStringContext context;
  if (!string || !XmStringInitContext(&context, string)) return text;
  for (;;) {
    unsigned length = 0;
    XtPointer value = nullptr;
    XmStringComponentType type = XmStringGetNextTriple(context, &length, &value);
    if (type == XmSTRING_COMPONENT_END) break;
    if (type == XmSTRING_COMPONENT_SEPARATOR) text += '\n';
    if (type == XmSTRING_COMPONENT_TAB) text += '\t';
    if (value && (type == XmSTRING_COMPONENT_TEXT || type == XmSTRING_COMPONENT_LOCALE_TEXT)) {
      text.append(static_cast<char*>(value), length);
    }
    XtFree(static_cast<char*>(value));
  }
  XmStringFreeContext(context);
  return text;
}

StringTable::StringTable(std::span<const std::string> texts) {
  strings_.reserve(texts.size());
  for (const std::string& text : texts) strings_.push_back(makeCompoundString(text));
}

StringTable::~StringTable() {
  for (XmString string : strings_) XmStringFree(string);
}

std::vector<std::string> splitItems(std::string_view text) {
  std::vector<std::string> items;
  for (size_t at = 0; (at = text.find_first_not_of(" \t\n", at)) != text.npos; at++) {
    std::string& item = items.emplace_back();
    for (; at < text.size() && text[at] != ','; at++) {
      if (text.substr(at, 2) == "\\,") at++;
      item += text[at];
    }
  }
  return items;
}

std::string joinItems(const XmString* items, long count) {
  return commaList(items, count, [](XmString item) {
    std::string escaped;
    for (char letter : textOf(item)) escaped.append(letter == ',' ? "\\" : "") += letter;
    return escaped;
  });
}

std::string adoptText(char* text) {
  std::string copy = text ? text : "";
  XtFree(text);
  return copy;
}

}  // namespace motif
