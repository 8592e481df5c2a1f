#pragma once

#include <signal.h>

namespace kornvm {

/** Readable once a signal has been caught; -1 on a thread that has not asked to catch any. */
int signalDescriptor();

/** Makes `signalDescriptor` unreadable until the next signal. */
void drainSignalDescriptor();

/** In a forked child: forgets the parent's signals and stops sharing its descriptor. */
void renewSignalQueue();

/** Blocks one signal, or all, on this thread for a scope. */
class BlockedSignals {
 public:
  BlockedSignals() {
    sigfillset(&blocked_);
    pthread_sigmask(SIG_BLOCK, &blocked_, &previous_);
  }
  explicit BlockedSignals(int number) {
    sigemptyset(&blocked_);
    sigaddset(&blocked_, number);
    pthread_sigmask(SIG_BLOCK, &blocked_, &previous_);
  }
  BlockedSignals(const BlockedSignals&) = delete;
  ~BlockedSignals() { pthread_sigmask(SIG_SETMASK, &previous_, nullptr); }

  void discardPending() const {
    const timespec now{};
    sigtimedwait(&blocked_, nullptr, &now);
  }

 private:
  sigset_t blocked_;
  sigset_t previous_;
};

}  // namespace kornvm
