// The kinds of argument. Each converts a word and words its own error, once for every command.
#pragma once
#include <Xm/Xm.h>

#include <algorithm>
#include <climits>
#include <cstdlib>

#include "../classes.h"
#include "../compound_string.h"
#include "../toolkit.h"
#include "../widgets.h"
#include "command.h"

namespace motif {

/** The kind whose values `parse` makes from one word. */
template <auto parse>
struct Parsed {
  static auto take(Call& call) { return parse(call.take()); }
};

/** As C does, these read what digits there are and ignore the rest. */
inline int parseDecimal(const std::string& word) {
  return static_cast<int>(std::clamp<long>(strtol(word.c_str(), nullptr, 10), INT_MIN, INT_MAX));
}
inline int parseInteger(const std::string& word) {
  return static_cast<int>(std::clamp<long>(strtol(word.c_str(), nullptr, 0), INT_MIN, INT_MAX));
}
inline unsigned long parseUnsigned(const std::string& word) { return strtoul(word.c_str(), nullptr, 0); }
inline char* parseText(const std::string& word) { return const_cast<char*>(word.c_str()); }

template <auto parse>
int parseNonNegative(const std::string& word) {
  if (parse(word) < 0) fail(word, "cannot be negative");
  return parse(word);
}

template <WidgetClass* widgetClass>
Widget parseWidgetOf(const std::string& word) {
  Widget widget = parseWidget(word);
  requireClass(widget, *widgetClass);
  return widget;
}

/** Refuses gadgets, which have no window, events or translations. */
inline Widget parseWindowed(const std::string& word) {
  Widget widget = parseWidget(word);
  if (!XtIsWidget(widget)) fail(word, "a gadget has no window of its own");
  return widget;
}

using Decimal = Parsed<parseDecimal>;
using Integer = Parsed<parseInteger>;
using Count = Parsed<parseNonNegative<parseInteger>>;
using Unsigned = Parsed<parseUnsigned>;
using Flag = Parsed<parseBoolean>;
using Text = Parsed<parseText>;
using AnyWidget = Parsed<parseWidget>;
using Windowed = Parsed<parseWindowed>;
using OptionalWidget = Parsed<parseOptionalWidget>;
using DisplayToken = Parsed<parseDisplay>;
template <WidgetClass* widgetClass>
using WidgetOf = Parsed<parseWidgetOf<widgetClass>>;

template <typename Value, const auto& keywords>
struct OneOf {
  static Value take(Call& call) { return static_cast<Value>(parseKeyword(keywords, call.take())); }
};

/** One word as a compound string. */
struct Compound {
  StringTable table;
  operator XmString() { return *table.data(); }
  static Compound take(Call& call) { return {StringTable({&call.take(), 1})}; }
};

/** All remaining words as compound strings. */
struct Compounds {
  static StringTable take(Call& call) { return StringTable(call.takeRest()); }
};

/** All remaining words, each of one kind. */
template <typename Kind>
struct Each {
  static auto take(Call& call) {
    std::vector<decltype(Kind::take(call))> values;
    while (!call.atEnd()) values.push_back(Kind::take(call));
    return values;
  }
};

inline std::string asDecimal(long value) { return std::to_string(value); }
inline std::string asText(std::string text) { return text; }
inline std::optional<std::string> asHandle(Widget widget) {
  return isAlive(widget) ? std::optional(handleOf(widget)) : std::nullopt;
}

template <typename Value, auto format = asDecimal>
struct Into {
  static Result<Value, format> take(Call& call) { return {call.take()}; }
};

}  // namespace motif
