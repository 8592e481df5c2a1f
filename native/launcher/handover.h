// What the launcher tells the POSIX addon across its exec of Node. It all travels in the environment, which no limit
// on files or descriptors can get in the way of.
#pragma once

#include <dirent.h>
#include <signal.h>
#include <sys/resource.h>

#include <algorithm>
#include <cstdlib>
#include <optional>
#include <sstream>
#include <string>
#include <string_view>
#include <vector>

namespace kornvm {

constexpr char kHandoverVariable[] = "KORNVM_LAUNCH";

/** Put before a variable of the caller's that Node must not obey. */
constexpr std::string_view kHiddenPrefix = "KORNVM_LAUNCH_HIDDEN_";

/** In Node's environment, an entry that starts like this is the launcher's own; the caller's was hidden. */
constexpr std::string_view kReservedPrefixes[] = {
    kHandoverVariable, "NODE_", "UV_", "OPENSSL_CONF=", "GLIBC_TUNABLES=",
#ifdef KORNVM_SANITIZER_RUNTIME
    "LD_PRELOAD=", "ASAN_OPTIONS=",
#endif
};

inline bool isReserved(std::string_view entry) {
  return std::ranges::any_of(kReservedPrefixes, [&](std::string_view prefix) { return entry.starts_with(prefix); });
}

/** The state that Node changes as it starts. */
struct Handover {
  /** How many of Node's last arguments are the caller's, not counting the name. */
  size_t argumentCount = 0;
  /** V8 has no threads of its own, which a fork would lose. */
  bool mayFork = false;
  rlimit openFilesLimit{};
  std::vector<int> openDescriptors;
  std::vector<int> ignoredSignals;
  std::string program;

  void observeProcess() {
    getrlimit(RLIMIT_NOFILE, &openFilesLimit);
    if (DIR* const stream = opendir("/proc/self/fd")) {
      while (const dirent* entry = readdir(stream)) {
        const int fd = atoi(entry->d_name);
        if (entry->d_name[0] != '.' && fd != dirfd(stream)) openDescriptors.push_back(fd);
      }
      closedir(stream);
    }
    for (int number = 1; number < NSIG; number++) {
      struct sigaction action;
      if (sigaction(number, nullptr, &action) == 0 && action.sa_handler == SIG_IGN) ignoredSignals.push_back(number);
    }
  }

  /** Words with spaces between. Each list ends with -1. */
  std::string serialize() const {
    std::ostringstream words;
    words << argumentCount << ' ' << mayFork << ' ';
    words << openFilesLimit.rlim_cur << ' ' << openFilesLimit.rlim_max << ' ';
    for (const auto* list : {&openDescriptors, &ignoredSignals}) {
      for (const int number : *list) words << number << ' ';
      words << "-1 ";
    }
    words << program;
    return words.str();
  }

  static std::optional<Handover> parse(const char* text) {
    Handover handover;
    std::istringstream words(text ? text : "");
    words >> handover.argumentCount >> handover.mayFork;
    words >> handover.openFilesLimit.rlim_cur >> handover.openFilesLimit.rlim_max;
    for (auto* list : {&handover.openDescriptors, &handover.ignoredSignals}) {
      for (int number; words >> number && number >= 0;) list->push_back(number);
    }
    return words >> handover.program ? std::optional(handover) : std::nullopt;
  }
};

}  // namespace kornvm
