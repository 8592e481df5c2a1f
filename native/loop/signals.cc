// Catching signals. The handler sets flags that the VM reads as a typed array, at no cost while nothing happens, and
// wakes a waiting loop through a descriptor, whichever of Node's threads the signal lands on.
#include "loop/signals.h"

#include <fcntl.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include <atomic>

#include "posix/addon.h"

namespace kornvm {
namespace {

// Signal actions belong to the whole process, and so does this state.
std::atomic<int32_t> caught[NSIG];
std::atomic<int> wakeDescriptor = -1;
thread_local bool isCatching = false;

static_assert(sizeof caught == NSIG * sizeof(int32_t) && std::atomic<int32_t>::is_always_lock_free);

void onSignal(int number) {
  const int interruptedErrno = errno;
  caught[number] = 1;
  caught[0] = 1;
  eventfd_write(wakeDescriptor, 1);
  errno = interruptedErrno;
}

int newWakeDescriptor() { return eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK); }

int watchSignals() {
  if (wakeDescriptor < 0) wakeDescriptor = newWakeDescriptor();
  if (wakeDescriptor < 0) return -errno;
  isCatching = true;
  return wakeDescriptor;
}

int handleSignal(Napi::Env env, int number, const std::string& how) {
  struct sigaction action {};
  action.sa_flags = SA_RESTART;
  if (how == "default") {
    action.sa_handler = SIG_DFL;
  } else if (how == "ignore") {
    action.sa_handler = SIG_IGN;
  } else if (how == "catch") {
    if (const int fd = watchSignals(); fd < 0) return fd;
    action.sa_handler = onSignal;
  } else {
    throw Napi::RangeError::New(env, "expected default, ignore or catch");
  }
  return attempt([&] { return sigaction(number, &action, nullptr); });
}

Napi::Value caughtSignals(Napi::Env env) {
  return Napi::Int32Array::New(env, NSIG, Napi::ArrayBuffer::New(env, caught, sizeof caught), 0);
}

}  // namespace

int signalDescriptor() { return isCatching ? wakeDescriptor.load() : -1; }

void drainSignalDescriptor() {
  eventfd_t count;
  eventfd_read(wakeDescriptor, &count);
}

void renewSignalQueue() {
  for (auto& flag : caught) flag = 0;
  if (wakeDescriptor < 0) return;
  // The number stays the same, since a loop may have remembered it.
  const int fd = wakeDescriptor;
  close(fd);
  const int fresh = newWakeDescriptor();
  if (fresh == fd) return;
  dup3(fresh, fd, O_CLOEXEC);
  close(fresh);
}

void defineSignals(Napi::Object exports) {
  define<handleSignal>(exports, "handleSignal");
  define<caughtSignals>(exports, "caughtSignals");
  define<watchSignals>(exports, "signalDescriptor");
}

}  // namespace kornvm
