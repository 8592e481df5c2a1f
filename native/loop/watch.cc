// The wait of an embedded shell, which must not block its host: a thread polls, and Node's loop hears of the outcome.
// libuv's own watchers would set O_NONBLOCK on descriptions that other processes share.
#include <poll.h>
#include <signal.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include <memory>
#include <system_error>
#include <thread>

#include "posix/addon.h"

namespace kornvm {
namespace {

struct Watch {
  const int interrupter = eventfd(0, EFD_CLOEXEC);
  std::thread thread;

  /** A poll keeps its files open, so it must be over before the shell goes on to close any. */
  void stop() {
    if (!thread.joinable()) return;
    eventfd_write(interrupter, 1);
    thread.join();
    close(interrupter);
  }
};

Napi::Value watch(Napi::Env env, std::span<int32_t> pairs, bool keepsAlive, Napi::Value callback) {
  const auto state = std::make_shared<Watch>();
  if (state->interrupter < 0) return env.Undefined();
  std::vector<pollfd> polled{{state->interrupter, POLLIN, 0}};
  for (size_t at = 0; at + 1 < pairs.size(); at += 2) polled.push_back({pairs[at], static_cast<short>(pairs[at + 1]), 0});

  // The finalizer also runs when a worker ends in the middle of a wait.
  const auto notify = Napi::ThreadSafeFunction::New(env, callback.As<Napi::Function>(), "kornvm", 0, 1,
                                                    [state](Napi::Env) { state->stop(); });
  if (!keepsAlive) notify.Unref(env);
  auto wait = [notify, polled = std::move(polled)]() mutable {
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, nullptr);
    attempt([&] { return poll(polled.data(), polled.size(), -1); });
    if (polled.front().revents != 0 || notify.NonBlockingCall() != napi_closing) notify.Release();
  };
  try {
    state->thread = std::thread(std::move(wait));
  } catch (const std::system_error&) {
    close(state->interrupter);
    notify.Release();
    return env.Undefined();
  }
  return Napi::Function::New(env, [state](const Napi::CallbackInfo&) { state->stop(); });
}

}  // namespace

void defineWatch(Napi::Object exports) {
  exports["watch"] = Napi::Function::New(exports.Env(), [](const Napi::CallbackInfo& info) {
    return watch(info.Env(), fromJs<std::span<int32_t>>(info[0]), fromJs<bool>(info[1]), info[2]);
  });
}

}  // namespace kornvm
