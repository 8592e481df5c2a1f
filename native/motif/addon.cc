// The boundary to JavaScript; index.ts gives it its types. No other file of the addon knows of Node.
#include <dlfcn.h>
#include <unistd.h>

#include <array>
#include <atomic>

#include "classes.h"
#include "commands/registry.h"
#include "common/text.h"
#include "guard.h"
#include "handlers/context.h"
#include "host.h"
#include "resources/resource.h"
#include "toolkit.h"
#include "widgets.h"

namespace motif {
namespace {

using kornvm::fromBytes;
using kornvm::toBytes;
using Arguments = const Napi::CallbackInfo&;

/** Xt's state belongs to the process, so only one thread's JavaScript can have it. */
std::atomic<napi_env> owner;
struct HostFunctions {
  Napi::FunctionReference defineScript, runScript, report, variable, exitScript, notify;
}* shell;

/** Calls the shell, with the arguments that `makeArguments` builds. */
std::string callShell(Napi::FunctionReference& function, auto makeArguments) {
  OutsideToolkit outside;
  Napi::Env env = function.Env();
  try {
    Napi::HandleScope scope(env);
    auto arguments = makeArguments(env);
    Napi::Value answer = function.Value().Call(env.Undefined(), arguments.size(), arguments.data());
    return &function == &shell->variable ? toBytes(answer) : "";
  } catch (const Napi::Error&) {
    // The shell holds its own exceptions. Only an exhausted stack gets here, and it must not unwind C frames.
    return "";
  }
}

template <typename... Values>
std::array<napi_value, sizeof...(Values)> values(Values... each) {
  return {each...};
}

std::vector<std::string> toWords(Napi::Value value) {
  auto array = value.As<Napi::Array>();
  std::vector<std::string> words;
  uint32_t length = array.Length();
  words.reserve(length);
  for (uint32_t i = 0; i < length; i++) words.push_back(toBytes(array.Get(i)));
  return words;
}

Context* contextOf(Napi::Value kind) {
  return currentContext(static_cast<HandlerKind>(kind.As<Napi::Number>().Int32Value()));
}

/** Runs toolkit code outside any command. */
void reportingFailure(auto body) {
  try {
    guarded(body);
  } catch (const Failure& failure) {
    host::report(failure.message);
    if (displayLost()) host::exitScript(1);
  }
}

Napi::Value attach(Arguments info) {
  napi_env none = nullptr;
  if (!owner.compare_exchange_strong(none, info.Env())) return Napi::Boolean::New(info.Env(), false);
  auto function = [&](const char* name) {
    return Napi::Persistent(info[0].As<Napi::Object>().Get(name).As<Napi::Function>());
  };
  shell = new HostFunctions{function("defineScript"), function("runScript"), function("report"), function("variable"),
                            function("exitScript"), function("notify")};
  setDefaultsDirectory(toBytes(info[1]));
  return Napi::Boolean::New(info.Env(), true);
}

void detach(Arguments) {
  // Apart, because widgets are freed only as a guarded call ends.
  reportingFailure(destroyWindows);
  reportingFailure(vacate);
  delete std::exchange(shell, nullptr);
  owner = nullptr;
}

Napi::Value classNames(Arguments info) {
  auto names = Napi::Array::New(info.Env());
  for (const NamedClass& named : namedClasses()) names[names.Length()] = named.name;
  return names;
}

Napi::Value isClass(Arguments info) { return Napi::Boolean::New(info.Env(), classNamed(toBytes(info[0]))); }

Napi::Value resources(Arguments info) {
  auto types = Napi::Object::New(info.Env());
  if (!openDisplay() || displayLost()) return types;
  const std::string subject = toBytes(info[0]);
  Widget widget = findWidget(subject);
  if (!widget && !classNamed(subject)) return types;
  ResourceTable table = resourcesOf(widget ? XtClass(widget) : parseClass(subject));
  Widget parent = widget ? constrainingParent(widget) : findWidget(toBytes(info[1]));
  if (parent) table.merge(ResourceTable(constraintsOf(XtClass(parent))));
  for (const auto& [name, resource] : table) types[resource.name] = resource.typeName;
  return types;
}

Napi::Value commands(Arguments info) {
  Napi::Env env = info.Env();
  auto rows = Napi::Array::New(env);
  for (const Entry& entry : entries()) {
    if (entry.group == kPrimitiveGroup) continue;
    auto row = Napi::Object::New(env);
    row["name"] = entry.command.name;
    if (entry.command.alias) row["alias"] = entry.command.alias;
    row["usage"] = entry.command.usage;
    row["summary"] = entry.command.summary;
    row["group"] = entry.group;
    rows[rows.Length()] = row;
  }
  return rows;
}

Napi::Value findCommand(Arguments info) {
  std::string name = toBytes(info[0]);
  auto named = [&](const Entry& entry) {
    return name == entry.command.name || (entry.command.alias && name == entry.command.alias);
  };
  auto found = std::ranges::find_if(entries(), named);
  return Napi::Number::New(info.Env(), found == entries().end() ? -1 : found - entries().begin());
}

Napi::Value invoke(Arguments info) {
  std::string results;
  int status = runCommand(entries().at(info[0].As<Napi::Number>().Uint32Value()), toWords(info[1]), results);
  if (results.empty()) return Napi::Number::New(info.Env(), status);
  return fromBytes(info.Env(), results + std::to_string(status));
}

Napi::Value connection(Arguments info) {
  return Napi::Number::New(info.Env(), openDisplay() && !displayLost() ? ConnectionNumber(openDisplay()) : -1);
}

Napi::Value dispatch(Arguments info) {
  bool didWork = true;
  reportingFailure([&] { display(), didWork = dispatchOne(); });
  return Napi::Boolean::New(info.Env(), didWork);
}

Napi::Value sleepTime(Arguments info) {
  int milliseconds = 0;
  reportingFailure([&] { milliseconds = millisecondsToSleep(); });
  return Napi::Number::New(info.Env(), milliseconds);
}

Napi::Value contextWidget(Arguments info) {
  Context* context = contextOf(info[0]);
  return context ? fromBytes(info.Env(), handleOf(context->widget)) : info.Env().Undefined();
}

Napi::Value readContext(Arguments info) {
  Context* context = contextOf(info[0]);
  if (!context) return info.Env().Undefined();
  std::string path = toBytes(info[1]), text;
  reportingFailure([&] { text = readField(*context, path); });
  return fromBytes(info.Env(), text);
}

Napi::Value copyContext(Arguments info) {
  Context* context = contextOf(info[0]);
  std::function<std::string(const std::string&)> read;
  if (context) reportingFailure([&] { read = copyFields(*context); });
  if (!read) return info.Env().Undefined();
  return Napi::Function::New(info.Env(), [read](Arguments call) {
    std::string path = toBytes(call[0]), text;
    reportingFailure([&] { text = read(path); });
    return fromBytes(call.Env(), text);
  });
}

void writeContext(Arguments info) {
  std::string path = toBytes(info[1]), value = toBytes(info[2]);
  if (Context* context = contextOf(info[0])) reportingFailure([&] { writeField(*context, path, value); });
}

Napi::Value suggest(Arguments info) {
  std::vector<std::string> names = toWords(info[1]);
  return fromBytes(info.Env(), nearestName(toBytes(info[0]), {names.begin(), names.end()}));
}

Napi::Value loadLibrary(Arguments info) {
  std::string path = toBytes(info[0]);
  void* library = dlopen(path.c_str(), RTLD_NOW);
  if (!library) return fromBytes(info.Env(), dlerror());
  if (dlsym(library, "plugin_version")) return info.Env().Undefined();
  dlclose(library);
  return fromBytes(info.Env(), path + ": not a plug-in, as it has no plugin_version");
}

void setEnvironment(Arguments info) {
  std::vector<std::string> entries = toWords(info[0]);
  clearenv();
  for (const std::string& entry : entries) {
    size_t equals = entry.find('=');
    if (equals != entry.npos) setenv(entry.substr(0, equals).c_str(), entry.c_str() + equals + 1, true);
  }
}

Napi::Object define(Napi::Env env, Napi::Object exports) {
#define EXPORT(name) exports[#name] = Napi::Function::New<name>(env, #name)
  EXPORT(attach), EXPORT(commands), EXPORT(findCommand), EXPORT(invoke), EXPORT(connection), EXPORT(dispatch);
  EXPORT(sleepTime), EXPORT(contextWidget), EXPORT(readContext), EXPORT(writeContext), EXPORT(suggest);
  EXPORT(loadLibrary), EXPORT(setEnvironment);
  EXPORT(detach), EXPORT(copyContext), EXPORT(classNames), EXPORT(isClass), EXPORT(resources);
  return exports;
}

}  // namespace

void host::defineScript(unsigned script, std::string_view text) {
  callShell(shell->defineScript,
            [&](Napi::Env env) { return values(Napi::Number::New(env, script), fromBytes(env, text)); });
}

void host::runScript(unsigned script) {
  callShell(shell->runScript, [&](Napi::Env env) { return values(Napi::Number::New(env, script)); });
}

void host::notify(const std::vector<std::string>& words) {
  callShell(shell->notify, [&](Napi::Env env) {
    auto array = Napi::Array::New(env);
    for (const std::string& word : words) array[array.Length()] = fromBytes(env, word);
    return values(array);
  });
}

void host::report(std::string_view message) {
  callShell(shell->report, [&](Napi::Env env) { return values(fromBytes(env, message)); });
}

std::string host::variable(std::string_view name) {
  return callShell(shell->variable, [&](Napi::Env env) { return values(fromBytes(env, name)); });
}

void host::exitScript(int status) {
  callShell(shell->exitScript, [&](Napi::Env env) { return values(Napi::Number::New(env, status)); });
}

NODE_API_MODULE(motif, define)

}  // namespace motif
