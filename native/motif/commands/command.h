// A command is a row: a C function, and the kinds that turn words into its arguments. A row that does not fit the
// function's prototype does not compile.
#pragma once
#include <span>
#include <string>
#include <tuple>
#include <utility>

#include "../words.h"

namespace motif {

/** One run of a command: the words still to be read, and the results so far. */
class Call {
 public:
  explicit Call(std::span<const std::string> words) : words_(words) {}

  bool atEnd() const { return words_.empty(); }
  const std::string& peek() const;
  const std::string& take();
  std::span<const std::string> takeRest() { return std::exchange(words_, {}); }

  void assign(std::string_view variable, std::string_view value) { add('=', variable, value); }
  /** Adds an element to an indexed array. */
  void append(std::string_view variable, std::string_view value) { add('+', variable, value); }
  void print(std::string_view line) { add('>', "", line); }
  /** Assigns, or prints where the variable is "-". */
  void answer(std::string_view variable, std::string_view value) {
    variable == "-" ? print(value) : assign(variable, value);
  }

  /** For each result a sign, a name, NUL, a value and NUL. The shell carries them out once the C frames are gone. */
  std::string results;

 private:
  void add(char sign, std::string_view name, std::string_view value);
  std::span<const std::string> words_;
};

struct Command {
  const char* name;
  /**
   * The operands, which also give their number: `[x]` is optional, and `...` repeats. An operand whose name ends in
   * "Var" receives a result, and "var" takes "-" as well; they are emptied when the command fails.
   */
  const char* usage;
  const char* summary;
  int (*run)(Call&);
  /** Another name for the same command. */
  const char* alias = nullptr;
  /** Tests whose answer is the status fail with another than 1. */
  int failureStatus = 1;
  bool needsDisplay = true;

  constexpr Command also(const char* otherName) const {
    Command row = *this;
    row.alias = otherName;
    return row;
  }
  constexpr Command failingWith(int status) const {
    Command row = *this;
    row.failureStatus = status;
    return row;
  }
  constexpr Command withoutDisplay() const {
    Command row = *this;
    row.needsDisplay = false;
    return row;
  }
};

/** The title of the rows that only builtins/desktop runs. Their names start in lower case, so no script can. */
inline constexpr char kPrimitiveGroup[] = "";

struct CommandGroup {
  const char* title;
  std::span<const Command> commands;
};

/** A result variable in the place of a pointer argument. */
template <typename Value, auto format>
struct Result {
  const std::string& variable;
  Value value = {};
  operator Value*() { return &value; }
  void deliver(Call& call, bool isValid) { call.assign(variable, isValid ? format(value) : ""); }
};

namespace detail {

/** Takes one argument of each kind, calls `function`, and lets `conclude` make a status of what it returns. */
template <auto function, typename... Kinds>
int apply(Call& call, auto conclude) {
  // Braces, because they evaluate from left to right.
  std::tuple<decltype(Kinds::take(call))...> arguments{Kinds::take(call)...};
  int status = conclude([&] { return std::apply(function, arguments); });
  auto deliver = [&](auto& argument) {
    if constexpr (requires { argument.deliver(call, true); }) argument.deliver(call, status == 0);
  };
  std::apply([&](auto&... each) { (deliver(each), ...); }, arguments);
  return status;
}

}  // namespace detail

/** A command whose status is 0 unless it fails. */
template <auto function, typename... Kinds>
constexpr Command action(const char* name, const char* usage, const char* summary) {
  return {name, usage, summary,
          [](Call& call) { return detail::apply<function, Kinds...>(call, [](auto invoke) { return invoke(), 0; }); }};
}

/** A command whose status is the function's answer. */
template <auto function, typename... Kinds>
constexpr Command test(const char* name, const char* usage, const char* summary) {
  return {name, usage, summary, [](Call& call) {
            return detail::apply<function, Kinds...>(call, [](auto invoke) { return invoke() ? 0 : 1; });
          }};
}

/** A command whose first operand receives what the function returns. A format that gives nothing means status 1. */
template <auto function, auto format, typename... Kinds>
constexpr Command query(const char* name, const char* usage, const char* summary) {
  return {name, usage, summary, [](Call& call) {
            const std::string& variable = call.take();
            return detail::apply<function, Kinds...>(call, [&](auto invoke) {
              std::optional<std::string> text = format(invoke());
              call.answer(variable, text.value_or(""));
              return text ? 0 : 1;
            });
          }};
}

}  // namespace motif
