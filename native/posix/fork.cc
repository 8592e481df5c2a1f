// A real fork of Node, which Node does not promise to survive. It holds on three conditions:
//  - V8 runs with --single-threaded, so the child misses no thread that compiles or collects. The launcher sees to it.
//  - The heap is inherited. V8 marks its pages MADV_DONTFORK, so that is undone before every fork.
//  - The child never returns to libuv, whose threads it lacks, and ends by _exit.
#include <sys/mman.h>
#include <unistd.h>

#include <fstream>

#include "loop/signals.h"
#include "posix/addon.h"

namespace kornvm {
namespace {

struct Range {
  uintptr_t start;
  uintptr_t end;
};

bool markInheritable(Range range) {
  // ENOMEM only says that the range has holes; all that is mapped in it was still marked.
  return madvise(reinterpret_cast<void*>(range.start), range.end - range.start, MADV_DOFORK) == 0 || errno == ENOMEM;
}

/** Marks each mapping, and returns the stretches of address space between those that refuse, such as [vvar]. */
std::vector<Range> markEachMapping() {
  std::vector<Range> stretches{{0, 0}};
  std::ifstream maps("/proc/self/maps");
  for (std::string line; std::getline(maps, line) && !line.ends_with("[vsyscall]");) {
    char* dash;
    const Range mapping{strtoul(line.c_str(), &dash, 16), strtoul(dash + 1, nullptr, 16)};
    const bool accepted = markInheritable(mapping);
    stretches.back().end = accepted ? mapping.end : mapping.start;
    if (!accepted) stretches.push_back({mapping.end, mapping.end});
  }
  return stretches.back().end == 0 ? std::vector<Range>() : stretches;
}

/** Reading the map is slow, so later forks mark whole stretches, until one refuses. */
bool markAllMemory() {
  static std::vector<Range> stretches;
  if (stretches.empty() || !std::all_of(stretches.begin(), stretches.end(), markInheritable)) {
    stretches = markEachMapping();
  }
  return !stretches.empty();
}

pid_t forkNode(Napi::Env env) {
  if (!mayFork() || gettid() != getpid()) throw Napi::Error::New(env, "only a launched program may fork");
  if (!markAllMemory()) return errno == EMFILE || errno == ENFILE ? -errno : -ENOSYS;
  const BlockedSignals blocked;
  const pid_t pid = fork();
  if (pid != 0) return pid < 0 ? -errno : pid;
  renewSignalQueue();
  forgetPeekPipe();
  return 0;
}

}  // namespace

void defineFork(Napi::Object exports) { define<forkNode>(exports, "fork"); }

}  // namespace kornvm
