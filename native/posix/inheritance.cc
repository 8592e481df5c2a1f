// What the caller of a program set up: the launcher's record, with arguments and environment byte for byte.
#include <fcntl.h>
#include <unistd.h>

#include <fstream>

#include "launcher/handover.h"
#include "posix/addon.h"

namespace kornvm {
namespace {

using Strings = std::vector<std::string>;

struct Inheritance {
  bool launched;
  Handover state;
  Strings args;
  Strings environment;
};

/** The name that this process was called by, then its last `count` arguments. */
Strings commandLine(size_t count) {
  Strings words;
  std::ifstream file("/proc/self/cmdline");
  for (std::string word; std::getline(file, word, '\0');) words.push_back(word);
  if (words.size() > count) words.erase(words.begin() + 1, words.end() - count);
  return words;
}

Strings currentEnvironment() {
  Strings entries;
  for (char** entry = environ; *entry; entry++) entries.emplace_back(*entry);
  return entries;
}

/** Also takes the launcher's variables out of the real environment, where a toolkit's children would find them. */
Strings recoverEnvironment() {
  Strings entries;
  for (const std::string& entry : currentEnvironment()) {
    if (!isReserved(entry)) {
      entries.push_back(entry);
      continue;
    }
    if (entry.starts_with(kHiddenPrefix)) entries.push_back(entry.substr(kHiddenPrefix.size()));
    unsetenv(entry.substr(0, entry.find('=')).c_str());
  }
  return entries;
}

/** Without the launcher, Node's own descriptors and signals cannot be told from the caller's, so none are claimed. */
Inheritance guess(Napi::Env env) {
  Handover state;
  state.program = "kornvm";
  state.openDescriptors = {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO};
  getrlimit(RLIMIT_NOFILE, &state.openFilesLimit);
  const size_t nodeArguments = field<size_t>(env.Global().Get("process").As<Napi::Object>().Get("argv"), "length");
  return {false, state, commandLine(std::max<size_t>(nodeArguments, 2) - 2), currentEnvironment()};
}

const std::optional<Inheritance>& recorded() {
  static const auto inheritance = []() -> std::optional<Inheritance> {
    const auto state = Handover::parse(getenv(kHandoverVariable));
    if (!state) return std::nullopt;
    return Inheritance{true, *state, commandLine(state->argumentCount), recoverEnvironment()};
  }();
  return inheritance;
}

Napi::Value inheritance(Napi::Env env) {
  const auto [launched, state, args, environment] = recorded() ? *recorded() : guess(env);
  return Record(env)
      .with("launched", launched)
      .with("mayFork", state.mayFork)
      .with("program", state.program)
      .with("args", args)
      .with("environment", environment)
      .with("openDescriptors", state.openDescriptors)
      .with("ignoredSignals", state.ignoredSignals)
      .with("openFilesLimit", state.openFilesLimit);
}

}  // namespace

bool mayFork() { return recorded() && recorded()->state.mayFork; }

void defineInheritance(Napi::Object exports) { define<inheritance>(exports, "inheritance"); }

}  // namespace kornvm
