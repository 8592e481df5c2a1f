#include "handlers.h"

#include <Xm/Protocols.h>
#include <Xm/Xm.h>

#include <algorithm>
#include <cstring>

#include "../guard.h"
#include "../host.h"
#include "../words.h"
#include "context.h"

namespace motif {
namespace {

/** Each distinct text is given to the shell once, which compiles it once. */
struct ScriptUse {
  unsigned number;
  unsigned users;
};
using Script = std::pair<const std::string, ScriptUse>;

std::unordered_map<std::string, ScriptUse> scripts;
std::vector<unsigned> spareScriptNumbers;

Script* acquireScript(const std::string& text) {
  auto [entry, isNew] = scripts.try_emplace(text, ScriptUse{static_cast<unsigned>(scripts.size()), 0});
  if (isNew) {
    if (!spareScriptNumbers.empty()) {
      entry->second.number = spareScriptNumbers.back();
      spareScriptNumbers.pop_back();
    }
    host::defineScript(entry->second.number, text);
  }
  entry->second.users++;
  return &*entry;
}

void releaseScript(Script* script) {
  if (--script->second.users) return;
  spareScriptNumbers.push_back(script->second.number);
  scripts.erase(scripts.find(script->first));
}

/** What a binding is attached to: a callback list, a window manager protocol, or with neither, events. */
struct Attachment {
  const char* list = nullptr;
  Atom protocol = None;
  bool operator==(const Attachment&) const = default;
};

struct Binding {
  Script* script;
  Attachment attachment;
  const Structure* structure = nullptr;
  EventMask mask = 0;
  bool nonMaskable = false;
};

// Xt is given a binding's key, not its address: it still calls an entry that was removed while its list ran.
using Key = unsigned long;
std::unordered_map<Key, Binding> bindings;
Key lastKey;

XtPointer closureOf(Key key) { return reinterpret_cast<XtPointer>(key); }

Key bind(Widget widget, const std::string& text, Attachment attachment, const Structure* structure) {
  bindings[++lastKey] = {acquireScript(text), attachment, structure};
  recordOf(widget).bindings.push_back(lastKey);
  return lastKey;
}

void release(Key key) {
  releaseScript(bindings.at(key).script);
  bindings.erase(key);
}

void unbind(Widget widget, Key key) {
  std::erase(recordOf(widget).bindings, key);
  release(key);
}

std::vector<Key> keysOf(Widget widget, Attachment attachment) {
  std::vector<Key> keys;
  for (Key key : recordOf(widget).bindings) {
    if (bindings.at(key).attachment == attachment) keys.push_back(key);
  }
  return keys;
}

/** Zero if there is none. */
Key findKey(Widget widget, Attachment attachment, const std::string& text) {
  for (Key key : keysOf(widget, attachment)) {
    if (bindings.at(key).script->first == text) return key;
  }
  return 0;
}

void run(const Script& script, Context context) {
  {
    ContextScope scope(context);
    host::runScript(script.second.number);
  }
  leaveIfDisplayLost();
}

/** Stands in for the call data of XtCallCallbacks: Motif's own entries read it, and scripts see none. */
XmPushButtonCallbackStruct syntheticActivation = {XmCR_ACTIVATE, nullptr, 1};

void onCallback(Widget widget, XtPointer closure, XtPointer callData) {
  auto found = bindings.find(reinterpret_cast<Key>(closure));
  if (found == bindings.end()) return;
  if (callData == &syntheticActivation) callData = nullptr;
  run(*found->second.script, {HandlerKind::Callback, widget, callData, found->second.structure});
}

void onEvent(Widget widget, XtPointer closure, XEvent* event, Boolean*) {
  auto found = bindings.find(reinterpret_cast<Key>(closure));
  if (found != bindings.end()) run(*found->second.script, {HandlerKind::Event, widget, event, &kEventStructure});
}

void onShellAction(Widget widget, XEvent* event, String* parameters, Cardinal* count) {
  // Copied, as a command may replace the translations that hold them.
  for (const std::string& text : std::vector<std::string>(parameters, parameters + *count)) {
    Script* script = acquireScript(text);
    run(*script, {HandlerKind::Translation, widget, event, &kEventStructure});
    releaseScript(script);
  }
}

Atom protocolsProperty(Widget shell) { return XInternAtom(XtDisplay(shell), "WM_PROTOCOLS", False); }

void detachCallback(Widget widget, const char* list, Key key) {
  XtRemoveCallback(widget, list, onCallback, closureOf(key));
  unbind(widget, key);
}

}  // namespace

void addCallback(Widget widget, const char* list, const std::string& text) {
  XtAddCallback(widget, list, onCallback, closureOf(bind(widget, text, {list}, &callDataStructure(widget, list))));
}

bool removeCallback(Widget widget, const char* list, const std::string& text) {
  Key key = findKey(widget, {list}, text);
  if (key) detachCallback(widget, list, key);
  return key;
}

void removeScriptCallbacks(Widget widget, const char* list) {
  for (Key key : keysOf(widget, {list})) detachCallback(widget, list, key);
}

void callCallbacks(Widget widget, const char* list) {
  // Activating a dialog's button should work the dialog. Motif's entries on other lists need real call data.
  if (!strcmp(list, XmNactivateCallback)) return XtCallCallbacks(widget, list, &syntheticActivation);
  for (Key key : keysOf(widget, {list})) onCallback(widget, closureOf(key), nullptr);
}

std::string describeCallbacks(Widget widget, const char* list) {
  std::string text;
  for (Key key : keysOf(widget, {list})) text.append(text.empty() ? "" : "|").append(bindings.at(key).script->first);
  return text;
}

void runAsCallback(Widget widget, const std::string& text, void* callData, const Structure& structure) {
  Script* script = acquireScript(text);
  run(*script, {HandlerKind::Callback, widget, callData, &structure});
  releaseScript(script);
}

void addProtocolCallback(Widget shell, Atom protocol, const std::string& text) {
  Key key = bind(shell, text, {nullptr, protocol}, &kAnyCallStructure);
  XmAddProtocolCallback(shell, protocolsProperty(shell), protocol, onCallback, closureOf(key));
}

bool removeProtocolCallback(Widget shell, Atom protocol, const std::string& text) {
  Key key = findKey(shell, {nullptr, protocol}, text);
  if (!key) return false;
  XmRemoveProtocolCallback(shell, protocolsProperty(shell), protocol, onCallback, closureOf(key));
  unbind(shell, key);
  return true;
}

void addEventHandler(Widget widget, EventMask mask, bool nonMaskable, const std::string& text) {
  Key key = findKey(widget, {}, text);
  if (!key) key = bind(widget, text, {}, nullptr);
  Binding& binding = bindings.at(key);
  binding.mask |= mask;
  binding.nonMaskable |= nonMaskable;
  XtAddEventHandler(widget, mask, nonMaskable, onEvent, closureOf(key));
}

bool removeEventHandler(Widget widget, EventMask mask, bool nonMaskable, const std::string& text) {
  Key key = findKey(widget, {}, text);
  if (!key) return false;
  XtRemoveEventHandler(widget, mask, nonMaskable, onEvent, closureOf(key));
  Binding& binding = bindings.at(key);
  binding.mask &= ~mask;
  binding.nonMaskable &= !nonMaskable;
  if (!binding.mask && !binding.nonMaskable) unbind(widget, key);
  return true;
}

void addShellAction(XtAppContext app) {
  static XtActionsRec action = {const_cast<char*>("ksh_eval"), onShellAction};
  XtAppAddActions(app, &action, 1);
}

void releaseBindings(WidgetRecord& record) {
  for (Key key : record.bindings) release(key);
}

}  // namespace motif
