#include "context.h"

#include <Xm/Xm.h>

#include <algorithm>
#include <map>

#include "../words.h"

namespace motif {
namespace {

constexpr unsigned long kFirstToken = 0xe000000;
constexpr std::string_view kEventPrefix = "EVENT.";

Context* innermost;
unsigned long lastSerial;

unsigned long dataToken(const Context& context) { return kFirstToken + context.serial * 16; }
unsigned long eventToken(const Context& context) { return dataToken(context) + 8; }

int reasonOf(const Context& context) { return static_cast<XmAnyCallbackStruct*>(context.data)->reason; }

XEvent* eventOf(const Context& context) {
  if (!context.data) return nullptr;
  if (context.structure->event) return context.structure->event(context.data);
  return context.structure->hasReason ? static_cast<XmAnyCallbackStruct*>(context.data)->event : nullptr;
}

const Field* findField(const Context& context, std::string_view path) {
  if (!context.data) return nullptr;
  for (const Field& field : context.structure->fields) {
    if (path == field.name) return !field.applies || field.applies(reasonOf(context)) ? &field : nullptr;
  }
  return nullptr;
}

}  // namespace

ContextScope::ContextScope(Context& context) {
  context.serial = ++lastSerial;
  context.outer = innermost;
  innermost = &context;
  if (context.data && context.structure->enter) context.structure->enter(context);
}

ContextScope::~ContextScope() {
  Context& context = *innermost;
  innermost = context.outer;
  if (context.data && context.structure->leave) context.structure->leave(context);
}

Context* currentContext(HandlerKind kind) {
  Context* context = innermost;
  while (context && context->kind != kind) context = context->outer;
  return context;
}

std::string readField(const Context& context, std::string_view path) {
  if (!context.data) return path.empty() ? formatHex(0) : "";
  if (const Field* field = findField(context, path)) return field->read(context.data);
  XEvent* event = eventOf(context);
  if (context.kind != HandlerKind::Callback) {
    return path.empty() ? formatHex(eventToken(context)) : readEventField(*event, path);
  }
  if (path.empty()) return formatHex(dataToken(context));
  if (path == "REASON" && context.structure->hasReason) return formatReason(reasonOf(context));
  if (path == "EVENT" && (event || context.structure->hasReason)) return formatHex(event ? eventToken(context) : 0);
  if (event && path.starts_with(kEventPrefix)) return readEventField(*event, path.substr(kEventPrefix.size()));
  return "";
}

void writeField(Context& context, std::string_view path, const std::string& value) {
  const Field* field = findField(context, path);
  if (field && field->write) field->write(context.data, value);
}

std::function<std::string(const std::string&)> copyFields(const Context& context) {
  if (std::ranges::any_of(context.structure->fields, [](const Field& field) { return field.write; })) return nullptr;
  const bool isCallback = context.kind == HandlerKind::Callback;
  std::map<std::string, std::string> values{{"", readField(context, "")}};
  for (const Field& field : context.structure->fields) values[field.name] = readField(context, field.name);
  if (isCallback) values.insert({{"REASON", readField(context, "REASON")}, {"EVENT", readField(context, "EVENT")}});
  const std::optional<XEvent> event = eventOf(context) ? std::optional(*eventOf(context)) : std::nullopt;
  const std::string_view prefix = isCallback ? kEventPrefix : "";
  return [values, event, prefix](const std::string& path) -> std::string {
    if (auto found = values.find(path); found != values.end()) return found->second;
    return event && path.starts_with(prefix) ? readEventField(*event, path.substr(prefix.size())) : "";
  };
}

XEvent* parseEvent(const std::string& word) {
  unsigned long token = wholeNumber(word).value_or(0);
  for (Context* context = innermost; context; context = context->outer) {
    if (token == eventToken(*context) && eventOf(*context)) return eventOf(*context);
  }
  fail(word, "not the event of a running handler");
}

}  // namespace motif
