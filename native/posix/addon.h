// The parts of the POSIX addon. index.ts is its typed face and says what each function does.
#pragma once

#include <sys/resource.h>

#include "posix/bind.h"

namespace kornvm {

void defineDescriptors(Napi::Object exports);
void defineExhaustion(Napi::Object exports);
void defineFiles(Napi::Object exports);
void defineFork(Napi::Object exports);
void defineInheritance(Napi::Object exports);
void defineLocale(Napi::Object exports);
void defineMath(Napi::Object exports);
void definePoll(Napi::Object exports);
void defineProcess(Napi::Object exports);
void defineSignals(Napi::Object exports);
void defineSockets(Napi::Object exports);
void defineSpawn(Napi::Object exports);
void defineTerminal(Napi::Object exports);
void defineTransfer(Napi::Object exports);
void defineWatch(Napi::Object exports);

/** Whether the launcher started this process, and with no threads in V8. */
bool mayFork();

/** Drops the pipe that `peek` copies through, which a forked child must not share with its parent. */
void forgetPeekPipe();

template <>
struct Convert<rlimit> {
  static rlimit from(Napi::Value value) {
    const auto bound = [&](uint32_t at) {
      const Napi::Value number = value.As<Napi::Object>().Get(at);
      return fromJs<double>(number) >= static_cast<double>(RLIM_INFINITY) ? RLIM_INFINITY : fromJs<rlim_t>(number);
    };
    return {bound(0), bound(1)};
  }
  static Napi::Value to(Napi::Env env, const rlimit& limit) {
    const auto bound = [](rlim_t value) { return value == RLIM_INFINITY ? HUGE_VAL : static_cast<double>(value); };
    return toJs(env, std::vector{bound(limit.rlim_cur), bound(limit.rlim_max)});
  }
};

}  // namespace kornvm
