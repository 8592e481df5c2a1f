#include "context.h"

#include <Xm/Xm.h>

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

XEvent* parseEvent(const std::string& word) {
  unsigned long token = wholeNumber(word).value_or(0);
  for (Context* context = innermost; context; context = context->outer) {
    if (token == eventToken(*context) && eventOf(*context)) return eventOf(*context);
  }
  fail(word, "not the event of a running handler");
}

}  // namespace motif
