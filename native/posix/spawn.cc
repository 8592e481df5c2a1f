// Starting programs. A task's descriptors, directory, umask and limits are virtual until they are made real here.
#include <fcntl.h>
#include <sched.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "loop/signals.h"
#include "posix/addon.h"

namespace kornvm {
namespace {

struct ResourceLimit {
  int resource;
  rlimit limit;
};

/** Strings in the form that execve takes. */
class StringArray {
 public:
  explicit StringArray(std::vector<std::string> strings) : strings_(std::move(strings)) {
    for (std::string& string : strings_) pointers_.push_back(string.data());
    pointers_.push_back(nullptr);
  }
  StringArray(StringArray&&) = default;

  char* const* data() const { return pointers_.data(); }

 private:
  std::vector<std::string> strings_;
  std::vector<char*> pointers_;
};

/** Complete before the child starts, since the child borrows our memory and must not allocate. */
struct Request {
  std::string path;
  StringArray args;
  StringArray environment;
  std::vector<int> descriptors;
  int directory;
  mode_t mask;
  std::vector<ResourceLimit> limits;
  std::vector<int> ignoredSignals;
  std::optional<pid_t> group;
  std::optional<int> terminal;
  /** Written by the child when it cannot become the program. */
  volatile int error = 0;
};

}  // namespace

template <>
struct Convert<ResourceLimit> {
  static ResourceLimit from(Napi::Value value) { return {field<int>(value, "0"), field<rlimit>(value, "1")}; }
};

template <>
struct Convert<Request> {
  static Request from(Napi::Value value) {
    return {
        .path = field<std::string>(value, "path"),
        .args = StringArray(field<std::vector<std::string>>(value, "args")),
        .environment = StringArray(field<std::vector<std::string>>(value, "environment")),
        .descriptors = field<std::vector<int>>(value, "descriptors"),
        .directory = field<int>(value, "directory"),
        .mask = field<mode_t>(value, "umask"),
        .limits = field<std::vector<ResourceLimit>>(value, "limits"),
        .ignoredSignals = field<std::vector<int>>(value, "ignoredSignals"),
        .group = field<std::optional<pid_t>>(value, "group"),
        .terminal = field<std::optional<int>>(value, "terminal"),
    };
  }
};

namespace {

void closeRange(unsigned first, unsigned last) {
#ifdef SYS_close_range
  if (syscall(SYS_close_range, first, last, 0) == 0) return;
#endif
  // Without close_range, trying a million numbers would cost more than the program. Ours are close-on-exec anyway.
  constexpr unsigned kUsualLimit = 1024;
  for (unsigned fd = first; fd <= last && fd < kUsualLimit; fd++) close(fd);
}

bool placeDescriptors(std::vector<int>& sources) {
  const int count = static_cast<int>(sources.size());
  // A source that is also a target moves out of the way first.
  for (int target = 0; target < count; target++) {
    int& source = sources[target];
    if (source < 0 || source >= count || source == target) continue;
    source = fcntl(source, F_DUPFD_CLOEXEC, count);
    if (source < 0) return false;
  }
  int gap = 0;
  for (int target = 0; target < count; target++) {
    const int source = sources[target];
    if (source < 0) continue;
    if (gap < target) closeRange(gap, target - 1);
    gap = target + 1;
    if ((source == target ? fcntl(target, F_SETFD, 0) : dup2(source, target)) < 0) return false;
  }
  closeRange(gap, ~0U);
  return true;
}

void resetSignals(const std::vector<int>& ignored) {
  for (int number = 1; number < NSIG; number++) {
    struct sigaction action {};
    action.sa_handler = std::find(ignored.begin(), ignored.end(), number) == ignored.end() ? SIG_DFL : SIG_IGN;
    sigaction(number, &action, nullptr);
  }
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, nullptr);
}

/** Called with every signal blocked, on a descriptor table and directory of its own. Returns the errno of a failure. */
int becomeProgram(Request& request) {
  // As in other shells, a group that has already gone does not keep the program from running.
  if (request.group) setpgid(0, *request.group);
  if (request.terminal) tcsetpgrp(*request.terminal, getpgrp());
  if (request.directory != AT_FDCWD && fchdir(request.directory) != 0) return errno;
  if (!placeDescriptors(request.descriptors)) return errno;
  umask(request.mask);
  for (const auto& [resource, limit] : request.limits) {
    if (setrlimit(resource, &limit) != 0) return errno;
  }
  resetSignals(request.ignoredSignals);
  execve(request.path.c_str(), request.args.data(), request.environment.data());
  return errno;
}

/** A function of its own, so that the child disturbs no variable that the parent still needs. */
[[gnu::noinline]] pid_t startChild(Request& request) {
  const pid_t pid = vfork();
  if (pid != 0) return pid;
  request.error = becomeProgram(request);
  _exit(127);
}

pid_t spawn(Request request) {
  const BlockedSignals blocked;
  const pid_t pid = startChild(request);
  if (pid < 0) return -errno;
  if (request.error == 0) return pid;
  attempt([&] { return waitpid(pid, nullptr, 0); });
  return -request.error;
}

/** What `becomeProgram` changes for all threads at once, put back on leaving the scope. */
class SavedProcessState {
 public:
  SavedProcessState() : group_(getpgrp()) {
    for (int number = 1; number < NSIG; number++) sigaction(number, nullptr, &actions_[number]);
    for (int resource = 0; resource < RLIM_NLIMITS; resource++) getrlimit(resource, &limits_[resource]);
  }
  ~SavedProcessState() {
    for (int number = 1; number < NSIG; number++) sigaction(number, &actions_[number], nullptr);
    for (int resource = 0; resource < RLIM_NLIMITS; resource++) setrlimit(resource, &limits_[resource]);
    setpgid(0, group_);
  }

 private:
  pid_t group_;
  struct sigaction actions_[NSIG]{};
  rlimit limits_[RLIM_NLIMITS]{};
};

// The execve is made by a thread with its own copy of the descriptor table, directory and umask. If it succeeds, that
// thread takes over our pid. If it fails, the thread ends, and Node's descriptors were never touched.
int exec(Request request) {
  const BlockedSignals blocked;
  const SavedProcessState saved;
  alignas(16) char stack[64 * 1024];
  const auto run = [](void* argument) {
    Request& request = *static_cast<Request*>(argument);
    request.error = becomeProgram(request);
    return 0;
  };
  if (clone(run, std::end(stack), CLONE_VM | CLONE_SIGHAND | CLONE_THREAD | CLONE_VFORK, &request) < 0) return -errno;
  return -request.error;
}

}  // namespace

void defineSpawn(Napi::Object exports) {
  define<spawn>(exports, "spawn");
  define<exec>(exports, "exec");
}

}  // namespace kornvm
