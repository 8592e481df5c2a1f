// Motif's compound strings, and the comma-separated form of a table of them.
#pragma once
#include <Xm/Xm.h>

#include <span>
#include <string>
#include <utility>
#include <vector>

namespace motif {

/** Under a UTF-8 locale, bytes that are not UTF-8 are taken for Latin-1, in which old scripts are written. */
std::string legible(std::string_view text);

XmString makeCompoundString(const std::string& text);
std::string textOf(XmString string);

/** Owns compound strings for the length of a command. */
class StringTable {
 public:
  explicit StringTable(std::span<const std::string> texts);
  StringTable(StringTable&&) = default;
  ~StringTable();
  XmString* data() { return strings_.data(); }
  int size() const { return static_cast<int>(strings_.size()); }

 private:
  std::vector<XmString> strings_;
};

std::vector<std::string> splitItems(std::string_view text);
std::string joinItems(const XmString* items, long count);

/** Takes over a string that the toolkit allocated. */
std::string adoptText(char* text);

}  // namespace motif
