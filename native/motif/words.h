// Shell words to C values and back, and the failure that a bad word causes.
#pragma once
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace motif {

/** Ends a command with one line on stderr. Never thrown through the toolkit's C frames. */
struct Failure {
  std::string message;
};

[[noreturn]] void fail(std::string message);
/** Fails with "WORD: problem". */
[[noreturn]] void fail(std::string_view word, std::string_view problem);

struct Keyword {
  const char* name;
  long value;
};
using Keywords = std::span<const Keyword>;

/** A row whose name is that of its C constant, less the prefix. */
#define KEYWORD(name) {#name, name}
#define XM_KEYWORD(name) {#name, Xm##name}

bool equalsIgnoringCase(std::string_view a, std::string_view b);
std::string upperCase(std::string_view text);
/** Whether `name` is in a list that has a space on either side of each name. */
bool listsName(std::string_view list, std::string_view name);
std::vector<std::string> split(std::string_view text, char separator);

/** Matches in any case, with or without the prefix Xm. */
std::optional<long> findKeyword(Keywords keywords, std::string_view word);
long parseKeyword(Keywords keywords, std::string_view word);
/** The first name of `value`, or the number itself. */
std::string formatKeyword(Keywords keywords, long value);
/** The names of the bits set in `value`, joined with "|". */
std::string formatFlags(Keywords flags, unsigned long value);

/** The whole word as a number, in C's notation unless a base is given. */
std::optional<long> wholeNumber(const std::string& word, int base = 0);
bool parseBoolean(std::string_view word);
const char* formatBoolean(bool value);
std::string formatHex(unsigned long value);

/** The candidate that `word` is most likely a slip for; empty if none is near. */
std::string_view nearestName(std::string_view word, const std::vector<std::string_view>& candidates);
/** "; did you mean NAME?", or nothing. */
std::string suggestion(std::string_view word, const std::vector<std::string_view>& candidates);

/** Formats each item and joins them with commas. */
template <typename Item, typename Format>
std::string commaList(const Item* items, long count, Format format) {
  std::string text;
  for (long i = 0; items && i < count; i++) {
    if (i) text += ',';
    text += format(items[i]);
  }
  return text;
}

}  // namespace motif
