// The boundary to JavaScript; index.ts gives it its types and says what each function does.
#include <signal.h>

#include <atomic>
#include <memory>
#include <vector>

#include "common/text.h"
#include "guard.h"
#include "notifier.h"
#include "values.h"

namespace tk {
namespace {

using Arguments = const Napi::CallbackInfo&;

/** Tk's state belongs to the process, so only one thread's JavaScript can have it. */
std::atomic<napi_env> owner;
struct Shell {
  Napi::FunctionReference block;
  Napi::Reference<Napi::Float64Array> tape = {};
}* shell;

std::vector<Tcl_Interp*> interps;
/** Those of the commands by which the inner interpreters reach the shell. */
std::vector<std::unique_ptr<Napi::FunctionReference>> answerers;
/** Counts what the shell has heard of. */
unsigned news;

Tcl_Interp* interpAt(Napi::Value index) { return interps.at(index.As<Napi::Number>().Uint32Value()); }

/** Gives Tcl the shell's answer: a result, or a result and its return options. */
int deliver(Tcl_Interp* interp, Napi::Value answer) {
  if (!answer.IsArray()) {
    if (!answer.IsUndefined()) Tcl_SetObjResult(interp, toTcl(answer));
    return TCL_OK;
  }
  const auto pair = answer.As<Napi::Array>();
  Tcl_SetObjResult(interp, toTcl(pair.Get(0u)));
  return Tcl_SetReturnOptions(interp, toTcl(pair.Get(1u)));
}

int askShell(ClientData data, Tcl_Interp* interp, int count, Tcl_Obj* const words[]) {
  int code = TCL_ERROR;
  news++;
  outsideTk([&] {
    const Napi::FunctionReference& answer = *static_cast<Napi::FunctionReference*>(data);
    const Napi::Env env = answer.Env();
    try {
      Napi::HandleScope scope(env);
      std::vector<napi_value> values;
      values.reserve(count);
      for (Tcl_Obj* word : std::span(words + 1, count - 1)) values.push_back(argumentFromTcl(env, word));
      const Napi::Value given = answer.Value().Call(env.Undefined(), values);
      if (!ruin()) code = deliver(interp, given);
    } catch (const Napi::Error&) {
      // The shell holds its own exceptions. Only an exhausted stack gets here, and it must not unwind C frames.
      Tcl_SetObjResult(interp, Tcl_NewStringObj("too many nested evaluations (infinite loop?)", -1));
    }
  });
  return code;
}

bool cancelled;

void block() {
  bool goesOn = false;
  outsideTk([&] {
    try {
      Napi::HandleScope scope(shell->block.Env());
      goesOn = shell->block.Call({}).As<Napi::Boolean>();
    } catch (const Napi::Error&) {
      // As above.
    }
  });
  if (goesOn) return;
  // The command that waits fails with this, and so would a second one.
  for (Tcl_Interp* interp : interps) Tcl_CancelEval(interp, nullptr, nullptr, 0);
  Tcl_AsyncInvoke(nullptr, TCL_OK);
  cancelled = true;
}

/** A cancellation lasts until it is noticed, and only one interpreter was waiting. */
void liftCancellation() {
  if (!std::exchange(cancelled, false)) return;
  for (Tcl_Interp* interp : interps) Tcl_Canceled(interp, 0);
}

Napi::Value attach(Arguments info) {
  napi_env none = nullptr;
  if (!owner.compare_exchange_strong(none, info.Env())) return Napi::Boolean::New(info.Env(), false);
  shell = new Shell{Napi::Persistent(info[0].As<Napi::Function>())};
  // Tcl would have SIGPIPE ignored.
  struct sigaction onBrokenPipe;
  sigaction(SIGPIPE, nullptr, &onBrokenPipe);
  installNotifier(block);
  sigaction(SIGPIPE, &onBrokenPipe, nullptr);
  installFatalHandlers();
  return Napi::Boolean::New(info.Env(), true);
}

void detach(Arguments) {
  guarded([] {
    for (Tcl_Interp* interp : interps) {
      Tk_Window main = Tk_MainWindow(interp);
      Display* display = main ? Tk_Display(main) : nullptr;
      if (main) Tk_DestroyWindow(main);
      Tcl_DeleteInterp(interp);
      if (display) XSync(display, False);
    }
    forgetWords();
  });
  interps.clear();
  answerers.clear();
  delete std::exchange(shell, nullptr);
  owner = nullptr;
}

int startTk(ClientData, Tcl_Interp* interp, int, Tcl_Obj* const[]) {
  if (Tcl_Init(interp) != TCL_OK || Tk_Init(interp) != TCL_OK) return TCL_ERROR;
  ignoreProtocolErrors(Tk_MainWindow(interp));
  return TCL_OK;
}

Napi::Value createInterp(Arguments info) {
  interps.push_back(nullptr);
  guarded([] {
    interps.back() = Tcl_CreateInterp();
    Tcl_CreateObjCommand(interps.back(), "::kornvm::start", startTk, nullptr, nullptr);
  });
  return Napi::Number::New(info.Env(), interps.size() - 1);
}

void defineCommand(Arguments info) {
  Tcl_Interp* interp = interpAt(info[0]);
  const std::string name = kornvm::toBytes(info[1]);
  answerers.push_back(std::make_unique<Napi::FunctionReference>(Napi::Persistent(info[2].As<Napi::Function>())));
  guarded([&] { Tcl_CreateObjCommand(interp, name.c_str(), askShell, answerers.back().get(), nullptr); });
}

Napi::Value evaluate(Arguments info) {
  const Napi::Env env = info.Env();
  Tcl_Interp* interp = interpAt(info[0]);
  Tcl_Obj* options = nullptr;
  guarded([&] {
    Tcl_Obj* command = readTape();
    Tcl_IncrRefCount(command);
    liftCancellation();
    int count;
    Tcl_Obj** words;
    Tcl_ListObjGetElements(nullptr, command, &count, &words);
    const int code = Tcl_EvalObjv(interp, count, words, TCL_EVAL_GLOBAL | TCL_EVAL_NOERR);
    if (code != TCL_OK) options = Tcl_GetReturnOptions(interp, code);
    Tcl_DecrRefCount(command);
  });
  if (ruin()) return env.Null();
  Tcl_Obj* result = Tcl_GetObjResult(interp);
  if (!options) {
    if (result->bytes && result->length == 0) return env.Undefined();
    return writeTape(result) ? Napi::Boolean::New(env, true) : fromTcl(env, result);
  }
  auto pair = Napi::Array::New(env, 2);
  pair[0u] = fromTcl(env, result);
  pair[1u] = fromTcl(env, options);
  Tcl_DecrRefCount(options);
  Tcl_ResetResult(interp);
  return pair;
}

Napi::Value hasCommand(Arguments info) {
  Tcl_Obj* name = toTcl(info[1]);
  const bool found = !ruin() && Tcl_FindCommand(interpAt(info[0]), Tcl_GetString(name), nullptr, TCL_GLOBAL_ONLY);
  Tcl_DecrRefCount(name);
  return Napi::Boolean::New(info.Env(), found);
}

/** In the order of `Sighting` in index.ts. */
enum Sighting { kNothing, kVisibilityChanged, kDestroyed };

void noteSighting(ClientData data, XEvent* event) {
  auto* sighting = static_cast<Sighting*>(data);
  news++;
  if (event->type == DestroyNotify) *sighting = kDestroyed;
  if (event->type == VisibilityNotify && *sighting == kNothing) *sighting = kVisibilityChanged;
}

Napi::Value watchWindow(Arguments info) {
  constexpr long kMask = VisibilityChangeMask | StructureNotifyMask;
  Tcl_Interp* interp = interpAt(info[0]);
  Tcl_Obj* path = toTcl(info[1]);
  const auto sighting = std::make_shared<Sighting>(kDestroyed);
  Tk_Window window = nullptr;
  guarded([&] {
    window = Tk_NameToWindow(interp, Tcl_GetString(path), Tk_MainWindow(interp));
    if (!window) return;
    *sighting = kNothing;
    Tk_CreateEventHandler(window, kMask, noteSighting, sighting.get());
  });
  Tcl_DecrRefCount(path);
  return Napi::Function::New(info.Env(), [window, sighting](Arguments call) {
    if (call[0].ToBoolean() && *sighting != kDestroyed) {
      guarded([&] { Tk_DeleteEventHandler(window, kMask, noteSighting, sighting.get()); });
    }
    return Napi::Number::New(call.Env(), *sighting);
  });
}

void synchronize(Arguments) {
  guarded([] {
    for (Tcl_Interp* interp : interps) {
      if (Tk_Window main = Tk_MainWindow(interp)) XSync(Tk_Display(main), False);
    }
  });
}

/** Most events concern only Tk, and after those the shell has nothing new to look at. */
bool serveEvents() {
  constexpr int kMostAtOnce = 200;
  const unsigned before = news;
  int served = 0;
  while (served < kMostAtOnce && news == before && serveEvent()) served++;
  return served > 0;
}

template <auto serve>
Napi::Value serving(Arguments info) {
  decltype(serve()) outcome = {};
  guarded([&] { liftCancellation(), outcome = serve(); });
  return Napi::Value::From(info.Env(), outcome);
}

Napi::Value descriptors(Arguments info) {
  auto pairs = Napi::Array::New(info.Env());
  for (int number : watchedDescriptors()) pairs[pairs.Length()] = number;
  return pairs;
}

void useTape(Arguments info) {
  auto tape = info[0].As<Napi::Float64Array>();
  shell->tape = Napi::Persistent(tape);
  setTape({tape.Data(), tape.ElementLength()});
}

Napi::Object define(Napi::Env env, Napi::Object exports) {
#define EXPORT(name) exports[#name] = Napi::Function::New<name>(env, #name)
  EXPORT(attach), EXPORT(detach), EXPORT(createInterp), EXPORT(evaluate), EXPORT(hasCommand), EXPORT(watchWindow);
  EXPORT(synchronize), EXPORT(descriptors), EXPORT(useTape), EXPORT(defineCommand);
  const auto add = [&](const char* name, auto function) { exports[name] = Napi::Function::New(env, function, name); };
  add("serveEvent", serving<serveEvents>);
  add("serveIdle", serving<serveIdle>);
  add("serveOrRest", serving<serveOrRest>);
  add("defineWord", [](Arguments info) { defineWord(info[0].As<Napi::Number>().Uint32Value(), toTcl(info[1])); });
  add("forgetWords", [](Arguments) { guarded(forgetWords); });
  add("abandon", [](Arguments info) { abandon(kornvm::toBytes(info[0]).c_str()); });
  add("ruin", [](Arguments info) { return ruin() ? kornvm::fromBytes(info.Env(), ruin()) : info.Env().Undefined(); });
  return exports;
}

}  // namespace

NODE_API_MODULE(tk, define)

}  // namespace tk
