// The boundary to JavaScript; index.ts gives it its types and says what each function does.
#include <signal.h>
#include <unistd.h>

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

struct Application {
  Tcl_Interp* interp;
  Napi::FunctionReference answer;
};
std::vector<std::unique_ptr<Application>> applications;

Tcl_Interp* interpAt(Napi::Value index) { return applications.at(index.As<Napi::Number>().Uint32Value())->interp; }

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

/** The command by which the inner interpreter reaches the shell. */
int askShell(ClientData data, Tcl_Interp* interp, int count, Tcl_Obj* const words[]) {
  int code = TCL_ERROR;
  outsideTk([&] {
    const Napi::FunctionReference& answer = static_cast<Application*>(data)->answer;
    const Napi::Env env = answer.Env();
    try {
      Napi::HandleScope scope(env);
      std::vector<napi_value> values;
      values.reserve(count);
      for (Tcl_Obj* word : std::span(words + 1, count - 1)) values.push_back(fromTcl(env, word));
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
  for (const auto& application : applications) Tcl_CancelEval(application->interp, nullptr, nullptr, 0);
  Tcl_AsyncInvoke(nullptr, TCL_OK);
  cancelled = true;
}

/** A cancellation lasts until it is noticed, and only one interpreter was waiting. */
void liftCancellation() {
  if (!std::exchange(cancelled, false)) return;
  for (const auto& application : applications) Tcl_Canceled(application->interp, 0);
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
    for (const auto& application : applications) {
      Tk_Window main = Tk_MainWindow(application->interp);
      Display* display = main ? Tk_Display(main) : nullptr;
      if (main) Tk_DestroyWindow(main);
      Tcl_DeleteInterp(application->interp);
      if (display) XSync(display, False);
    }
    forgetWords();
  });
  applications.clear();
  delete std::exchange(shell, nullptr);
  owner = nullptr;
}

Napi::Value createInterp(Arguments info) {
  applications.push_back(std::make_unique<Application>(nullptr, Napi::Persistent(info[1].As<Napi::Function>())));
  Application* application = applications.back().get();
  const std::string name = kornvm::toBytes(info[0]);
  guarded([&] {
    application->interp = Tcl_CreateInterp();
    Tcl_CreateObjCommand(application->interp, name.c_str(), askShell, application, nullptr);
    const auto start = [](ClientData, Tcl_Interp* interp, int, Tcl_Obj* const[]) {
      if (Tcl_Init(interp) != TCL_OK || Tk_Init(interp) != TCL_OK) return TCL_ERROR;
      ignoreProtocolErrors(Tk_MainWindow(interp));
      return TCL_OK;
    };
    Tcl_CreateObjCommand(application->interp, "::kornvm::start", start, nullptr, nullptr);
  });
  return Napi::Number::New(info.Env(), applications.size() - 1);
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
    Tcl_AllowExceptions(interp);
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
    for (const auto& application : applications) {
      if (Tk_Window main = Tk_MainWindow(application->interp)) XSync(Tk_Display(main), False);
    }
  });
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
  EXPORT(synchronize), EXPORT(descriptors), EXPORT(useTape);
  const auto add = [&](const char* name, auto function) { exports[name] = Napi::Function::New(env, function, name); };
  add("serveEvent", serving<serveEvent>);
  add("serveIdle", serving<serveIdle>);
  add("serveOrRest", serving<serveOrRest>);
  add("defineWord", [](Arguments info) { defineWord(info[0].As<Napi::Number>().Uint32Value(), toTcl(info[1])); });
  add("forgetWords", [](Arguments) { guarded(forgetWords); });
  add("abandon", [](Arguments info) { abandon(kornvm::toBytes(info[0]).c_str()); });
  add("ruin", [](Arguments info) { return ruin() ? kornvm::fromBytes(info.Env(), ruin()) : info.Env().Undefined(); });
  add("setDirectory", [](Arguments info) {
    return Napi::Boolean::New(info.Env(), chdir(kornvm::toBytes(info[0]).c_str()) == 0);
  });
  return exports;
}

}  // namespace

NODE_API_MODULE(tk, define)

}  // namespace tk
