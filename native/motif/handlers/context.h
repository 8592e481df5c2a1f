// What a running handler can see: CB_CALL_DATA, EH_EVENT, TRANSLATION_EVENT and their widgets.
#pragma once
#include <X11/Intrinsic.h>

#include <functional>
#include <optional>
#include <span>
#include <string>

namespace motif {

/** Which context variables a running handler sees. */
enum class HandlerKind { Callback, Event, Translation };

struct Context;

struct Field {
  const char* name;
  std::string (*read)(const void* data);
  /** Null where the field cannot be written. */
  void (*write)(void* data, const std::string& value) = nullptr;
  /** Motif fills some fields only for certain reasons. Null where it always does. */
  bool (*applies)(int reason) = nullptr;
};

struct Structure {
  std::span<const Field> fields;
  /** Whether it begins as XmAnyCallbackStruct does, and so has REASON and EVENT. */
  bool hasReason = true;
  /** The event of a structure that keeps it somewhere else. */
  XEvent* (*event)(void* data) = nullptr;
  /** Run around the handler, where writing needs care. */
  void (*enter)(Context&) = nullptr;
  void (*leave)(Context&) = nullptr;
};

struct Context {
  HandlerKind kind;
  Widget widget;
  void* data;
  const Structure* structure;
  /** How many characters the text of a verify callback really has, whatever its length field says. */
  long textSize = 0;
  unsigned long serial = 0;
  Context* outer = nullptr;
};

/** Makes a context the innermost for its lifetime. */
class ContextScope {
 public:
  explicit ContextScope(Context& context);
  ~ContextScope();
};

/** The innermost context of a kind, or null. */
Context* currentContext(HandlerKind kind);
/** `path` is the part after the variable's name and its dot; the empty path is the variable itself. */
std::string readField(const Context& context, std::string_view path);
void writeField(Context& context, std::string_view path, const std::string& value);
/** Reads a copy of the fields that outlasts the handler. Empty if the toolkit is waiting for one to be written. */
std::function<std::string(const std::string& path)> copyFields(const Context& context);
/** The event behind a token, which is good only while its handler runs. */
XEvent* parseEvent(const std::string& word);

// call_data.cc
extern const Structure kAnyCallStructure;
const Structure& callDataStructure(Widget widget, std::string_view list);
std::string formatReason(int reason);

// event_fields.cc
extern const Structure kEventStructure;
std::string readEventField(const XEvent& event, std::string_view path);

template <typename>
struct OwnerOf;
template <typename Owner, typename Member>
struct OwnerOf<Member Owner::*> {
  using Type = Owner;
};

/** The structure that `member` belongs to, at `data`. */
template <auto member>
auto& ownerAt(const void* data) {
  return *static_cast<typename OwnerOf<decltype(member)>::Type*>(const_cast<void*>(data));
}

inline std::string decimal(long value) { return std::to_string(value); }

/** A row for one member of a C structure. */
template <auto member, auto format = decimal>
constexpr Field field(const char* name, bool (*applies)(int) = nullptr) {
  return {name, [](const void* data) -> std::string { return format(ownerAt<member>(data).*member); }, nullptr,
          applies};
}

}  // namespace motif
