// This process and its children: ending, waiting, groups, limits and times.
#include <signal.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include <fstream>

#include "posix/addon.h"

namespace kornvm {
namespace {

// Node's exit handlers would join threads that a forked child does not have.
void exitNow(int status) { _exit(status); }

void dieOf(int number) {
  signal(number, SIG_DFL);
  sigset_t only;
  sigemptyset(&only);
  sigaddset(&only, number);
  pthread_sigmask(SIG_UNBLOCK, &only, nullptr);
  raise(number);
  _exit(128 + (number & 0x7f));
}

std::optional<int> reap(Napi::Env env, pid_t pid) {
  // Waiting for "any child" would take the children of an embedding host.
  if (pid <= 0) throw Napi::RangeError::New(env, "expected the id of one process");
  int status = 0;
  const pid_t changed = attempt([&] { return waitpid(pid, &status, WNOHANG | WUNTRACED | WCONTINUED); });
  if (changed == 0) return std::nullopt;
  return changed < 0 ? changed : status;
}

long processDescriptor(pid_t pid) {
  return attempt([&] { return syscall(SYS_pidfd_open, pid, 0); });
}

int sendSignal(pid_t pid, int number) {
  return attempt([&] { return kill(pid, number); });
}

pid_t ownPid() { return getpid(); }

pid_t getGroup(pid_t pid) {
  return attempt([&] { return getpgid(pid); });
}

int setGroup(pid_t pid, pid_t group) {
  return attempt([&] { return setpgid(pid, group); });
}

rlimit getLimit(Napi::Env env, int resource) {
  rlimit limit;
  if (getrlimit(resource, &limit) != 0) throw Napi::RangeError::New(env, "no such resource");
  return limit;
}

int setLimit(int resource, rlimit limit) {
  return attempt([&] { return setrlimit(resource, &limit); });
}

mode_t getUmask() {
  std::ifstream status("/proc/self/status");
  for (std::string line; std::getline(status, line);) {
    if (line.starts_with("Umask:")) return std::stoul(line.substr(6), nullptr, 8);
  }
  // Otherwise it can only be read by setting it. A file that another thread creates meanwhile errs on the private side.
  const mode_t mask = umask(077);
  umask(mask);
  return mask;
}

void setUmask(mode_t mask) { umask(mask); }

std::vector<double> processorTimes() {
  std::vector<double> times;
  for (const auto who : {RUSAGE_SELF, RUSAGE_CHILDREN}) {
    rusage usage{};
    getrusage(who, &usage);
    for (const timeval time : {usage.ru_utime, usage.ru_stime}) {
      times.push_back(static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_usec) / 1e6);
    }
  }
  return times;
}

}  // namespace

void defineProcess(Napi::Object exports) {
  define<exitNow>(exports, "exit");
  define<dieOf>(exports, "dieOf");
  define<reap>(exports, "reap");
  define<processDescriptor>(exports, "processDescriptor");
  define<sendSignal>(exports, "kill");
  define<ownPid>(exports, "pid");
  define<getGroup>(exports, "getGroup");
  define<setGroup>(exports, "setGroup");
  define<getLimit>(exports, "getLimit");
  define<setLimit>(exports, "setLimit");
  define<getUmask>(exports, "getUmask");
  define<setUmask>(exports, "setUmask");
  define<processorTimes>(exports, "times");
}

}  // namespace kornvm
