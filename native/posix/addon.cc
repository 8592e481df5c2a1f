#include "posix/addon.h"

static Napi::Object initialize(Napi::Env, Napi::Object exports) {
  using namespace kornvm;
  for (const auto definePart : {defineDescriptors, defineExhaustion, defineFiles, defineFork, defineInheritance, defineLocale, defineMath,
                                definePoll, defineProcess, defineSignals, defineSockets, defineSpawn, defineTerminal,
                                defineTransfer, defineWatch}) {
    definePart(exports);
  }
  return exports;
}

NODE_API_MODULE(posix, initialize)
