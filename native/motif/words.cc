#include "words.h"

#include <strings.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <numeric>

namespace motif {
namespace {

constexpr Keyword kBooleans[] = {{"true", 1},  {"yes", 1}, {"on", 1},  {"1", 1},
                                 {"false", 0}, {"no", 0},  {"off", 0}, {"0", 0}};

size_t editDistance(std::string_view a, std::string_view b) {
  std::vector<size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (char letter : a) {
    size_t diagonal = row[0]++;
    for (size_t j = 0; j < b.size(); j++) {
      size_t substituted = diagonal + (tolower(letter) != tolower(b[j]));
      diagonal = row[j + 1];
      row[j + 1] = std::min({substituted, row[j] + 1, row[j + 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

void fail(std::string message) { throw Failure{std::move(message)}; }

void fail(std::string_view word, std::string_view problem) {
  fail(std::string(word.empty() ? "''" : word).append(": ").append(problem));
}

bool equalsIgnoringCase(std::string_view a, std::string_view b) {
  return a.size() == b.size() && strncasecmp(a.data(), b.data(), a.size()) == 0;
}

std::string upperCase(std::string_view text) {
  std::string upper(text);
  for (char& letter : upper) letter = static_cast<char>(toupper(letter));
  return upper;
}

bool listsName(std::string_view list, std::string_view name) {
  for (size_t at = list.find(name, 1); at != list.npos; at = list.find(name, at + 1)) {
    if (list[at - 1] == ' ' && list[at + name.size()] == ' ') return true;
  }
  return false;
}

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> pieces;
  for (size_t start = 0; start < text.size();) {
    size_t end = std::min(text.find(separator, start), text.size());
    pieces.emplace_back(text.substr(start, end - start));
    start = end + 1;
  }
  return pieces;
}

std::optional<long> findKeyword(Keywords keywords, std::string_view word) {
  if (equalsIgnoringCase(word.substr(0, 2), "Xm")) word.remove_prefix(2);
  for (const Keyword& keyword : keywords) {
    if (equalsIgnoringCase(keyword.name, word)) return keyword.value;
  }
  return std::nullopt;
}

long parseKeyword(Keywords keywords, std::string_view word) {
  if (auto value = findKeyword(keywords, word)) return *value;
  std::string names;
  for (const Keyword& keyword : keywords) names.append(" ").append(keyword.name);
  fail(word, "not one of" + names);
}

std::string formatKeyword(Keywords keywords, long value) {
  for (const Keyword& keyword : keywords) {
    if (keyword.value == value) return keyword.name;
  }
  return std::to_string(value);
}

std::string formatFlags(Keywords flags, unsigned long value) {
  std::string text;
  for (const Keyword& flag : flags) {
    if (value & flag.value) text.append(text.empty() ? "" : "|").append(flag.name);
  }
  return text;
}

std::optional<long> wholeNumber(const std::string& word, int base) {
  char* end;
  errno = 0;
  long value = strtol(word.c_str(), &end, base);
  if (word.empty() || *end || errno) return std::nullopt;
  return value;
}

bool parseBoolean(std::string_view word) {
  if (auto value = findKeyword(kBooleans, word)) return *value;
  fail(word, "not true or false");
}

const char* formatBoolean(bool value) { return value ? "true" : "false"; }

std::string formatHex(unsigned long value) {
  char text[24];
  snprintf(text, sizeof text, "0x%lx", value);
  return text;
}

std::string_view nearestName(std::string_view word, const std::vector<std::string_view>& candidates) {
  constexpr size_t kLongestName = 64;
  if (word.size() > kLongestName) return "";
  std::string_view nearest;
  size_t limit = word.size() / 3 + 2;
  for (std::string_view candidate : candidates) {
    // "activate" is far from "activateCallback" by edits, and still plainly meant for it.
    size_t distance = editDistance(word, candidate);
    if (word.size() > 3 && candidate.starts_with(word)) distance = std::min<size_t>(distance, 2);
    if (distance < limit) nearest = candidate, limit = distance;
  }
  return nearest;
}

std::string suggestion(std::string_view word, const std::vector<std::string_view>& candidates) {
  std::string_view nearest = nearestName(word, candidates);
  return nearest.empty() ? "" : "; did you mean " + std::string(nearest) + "?";
}

}  // namespace motif
