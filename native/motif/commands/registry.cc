#include "registry.h"

#include <algorithm>
#include <cstdint>

#include "../guard.h"
#include "../host.h"
#include "../toolkit.h"

namespace motif {

extern const CommandGroup kXlibCommands, kDrawingCommands, kShellCommands, kWidgetCommands, kHandlerCommands,
    kCreationCommands, kListCommands, kTextCommands, kDialogCommands, kControlCommands, kMotif2Commands, kInfoCommands,
    kDesktopWindowCommands, kHelpCommands, kWindowPrimitives, kHelpPrimitives, kQuestionPrimitives;

namespace {

constexpr const CommandGroup* kGroups[] = {
    &kShellCommands,  &kWidgetCommands,  &kHandlerCommands, &kCreationCommands, &kListCommands,    &kTextCommands,
    &kDialogCommands, &kControlCommands, &kMotif2Commands,  &kXlibCommands,     &kDrawingCommands, &kInfoCommands,
    &kDesktopWindowCommands, &kHelpCommands, &kWindowPrimitives, &kHelpPrimitives, &kQuestionPrimitives,
};

Entry describe(const Command& command, const char* group) {
  Entry entry = {command, group};
  long brackets = 0;
  bool repeats = false;
  for (const std::string& operand : split(command.usage, ' ')) {
    brackets += std::count(operand.begin(), operand.end(), '[');
    if (operand == "var" || operand.ends_with("Var")) entry.results.emplace_back(entry.most, operand == "var");
    repeats |= operand.find("...") != operand.npos;
    entry.most++;
    if (!brackets && operand != "...") entry.fewest++;
    brackets -= std::count(operand.begin(), operand.end(), ']');
  }
  if (repeats) entry.most = SIZE_MAX;
  return entry;
}

}  // namespace

const std::string& Call::peek() const {
  if (atEnd()) fail("too few arguments");
  return words_.front();
}

const std::string& Call::take() {
  const std::string& word = peek();
  words_ = words_.subspan(1);
  return word;
}

void Call::add(char sign, std::string_view name, std::string_view value) {
  auto upToNul = [](std::string_view text) { return text.substr(0, text.find('\0')); };
  results.append(1, sign).append(upToNul(name)).append(1, '\0').append(upToNul(value)).append(1, '\0');
}

const std::vector<Entry>& entries() {
  static const std::vector<Entry> all = [] {
    std::vector<Entry> described;
    for (const CommandGroup* group : kGroups) {
      for (const Command& command : group->commands) described.push_back(describe(command, group->title));
    }
    return described;
  }();
  return all;
}

int runCommand(const Entry& entry, std::span<const std::string> words, std::string& results) {
  const Command& command = entry.command;
  if (words.size() < entry.fewest || words.size() > entry.most) {
    host::report(std::string("usage: ") + command.name + ' ' + command.usage);
    return 1;
  }
  Call call(words);
  int status = command.failureStatus;
  try {
    if (command.needsDisplay) display();
    guarded([&] { status = command.run(call); });
  } catch (const Failure& failure) {
    host::report(failure.message);
    if (displayLost()) host::exitScript(1);
    call.results.clear();
    for (auto [position, mayPrint] : entry.results) {
      mayPrint ? call.answer(words[position], "") : call.assign(words[position], "");
    }
  }
  results = std::move(call.results);
  return status;
}

}  // namespace motif
