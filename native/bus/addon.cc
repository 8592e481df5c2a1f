// Connections to a D-Bus bus that never block. index.ts is the typed face and says what each function does.
#include <dbus/dbus.h>
#include <fcntl.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include <map>
#include <memory>
#include <utility>

#include "posix/bind.h"

namespace kornvm {
namespace {

using Message = std::unique_ptr<DBusMessage, decltype(&dbus_message_unref)>;

class Connection {
 public:
  explicit Connection(DBusConnection* link) : link_(link) {
    int own;
    // libdbus closes its descriptor as the bus goes, and then that could no longer be taken out of the set.
    if (dbus_connection_get_unix_fd(link, &own)) socket_ = fcntl(own, F_DUPFD_CLOEXEC, 0);
  }

  ~Connection() {
    if (link_) dbus_connection_close(link_), dbus_connection_unref(link_);
    for (const int fd : {socket_, flag_, descriptor_}) {
      if (fd >= 0) close(fd);
    }
  }

  bool watch() { return add(socket_) && add(flag_); }
  DBusConnection* link() const { return link_; }
  int descriptor() const { return descriptor_; }

  /** Moves what can be moved without waiting. False once the bus has gone. */
  bool pump() {
    dbus_connection_read_write(link_, 0);
    if (dbus_connection_get_is_connected(link_)) return true;
    // A socket at its end would be readable for ever.
    epoll_ctl(descriptor_, EPOLL_CTL_DEL, socket_, nullptr);
    return false;
  }

  void setFlag(bool raised) {
    eventfd_t count;
    raised ? eventfd_write(flag_, 1) : eventfd_read(flag_, &count);
  }

  /** libdbus is not told, as the socket and the set are still the parent's too. */
  void abandon() {
    int own;
    if (dbus_connection_get_unix_fd(std::exchange(link_, nullptr), &own)) close(own);
  }

 private:
  bool add(int fd) {
    epoll_event event = {.events = EPOLLIN, .data = {}};
    return epoll_ctl(descriptor_, EPOLL_CTL_ADD, fd, &event) == 0;
  }

  DBusConnection* link_;
  int socket_ = -1;
  int flag_ = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
  int descriptor_ = epoll_create1(EPOLL_CLOEXEC);
};

/** By descriptor. */
thread_local std::map<int, std::unique_ptr<Connection>> connections;

Connection& connectionOf(int descriptor) {
  const auto found = connections.find(descriptor);
  if (found == connections.end()) throw std::invalid_argument("not a connection");
  return *found->second;
}

int openConnection(const std::string& address) {
  // By default libdbus would change the process's action for SIGPIPE.
  dbus_connection_set_change_sigpipe(false);
  DBusConnection* link = dbus_connection_open_private(address.c_str(), nullptr);
  if (!link) return -1;
  dbus_connection_set_exit_on_disconnect(link, false);
  auto connection = std::make_unique<Connection>(link);
  if (!connection->watch()) return -1;
  const int descriptor = connection->descriptor();
  connections[descriptor] = std::move(connection);
  return descriptor;
}

void closeConnection(int descriptor) { connections.erase(descriptor); }

void abandon(int descriptor) {
  connectionOf(descriptor).abandon();
  closeConnection(descriptor);
}

void setFlag(int descriptor, bool raised) { connectionOf(descriptor).setFlag(raised); }

/** libdbus aborts on a name that is not well formed, and on text that is not UTF-8, which Utf8Value never gives. */
constexpr struct {
  const char* name;
  dbus_bool_t (*validate)(const char*, DBusError*);
  dbus_bool_t (*set)(DBusMessage*, const char*);
  const char* (*get)(DBusMessage*);
} kHeaders[] = {
    {"destination", dbus_validate_bus_name, dbus_message_set_destination, dbus_message_get_destination},
    {"sender", dbus_validate_bus_name, dbus_message_set_sender, dbus_message_get_sender},
    {"path", dbus_validate_path, dbus_message_set_path, dbus_message_get_path},
    {"interface", dbus_validate_interface, dbus_message_set_interface, dbus_message_get_interface},
    {"member", dbus_validate_member, dbus_message_set_member, dbus_message_get_member},
    {"error", dbus_validate_error_name, dbus_message_set_error_name, dbus_message_get_error_name},
};

/** The functions of libdbus that build a message fail only for want of memory. */
void require(bool succeeded) {
  if (!succeeded) throw std::bad_alloc();
}

void appendText(DBusMessageIter& body, Napi::Value value) {
  const std::string text = value.As<Napi::String>().Utf8Value();
  const char* start = text.c_str();
  require(dbus_message_iter_append_basic(&body, DBUS_TYPE_STRING, &start));
}

void append(DBusMessageIter& body, Napi::Value value) {
  if (value.IsString()) return appendText(body, value);
  if (value.IsNumber()) {
    const auto number = fromJs<dbus_uint32_t>(value);
    return require(dbus_message_iter_append_basic(&body, DBUS_TYPE_UINT32, &number));
  }
  DBusMessageIter items;
  require(dbus_message_iter_open_container(&body, DBUS_TYPE_ARRAY, value.IsArray() ? "s" : "y", &items));
  if (value.IsArray()) {
    const auto texts = value.As<Napi::Array>();
    for (uint32_t at = 0; at < texts.Length(); at++) appendText(items, texts.Get(at));
  } else {
    for (const uint8_t byte : fromJs<std::span<uint8_t>>(value)) {
      require(dbus_message_iter_append_basic(&items, DBUS_TYPE_BYTE, &byte));
    }
  }
  require(dbus_message_iter_close_container(&body, &items));
}

Napi::Value send(const Napi::CallbackInfo& info) {
  Connection& connection = connectionOf(fromJs<int>(info[0]));
  const auto given = info[1].As<Napi::Object>();
  const Message message(dbus_message_new(field<int>(given, "type")), dbus_message_unref);
  require(message != nullptr);
  for (const auto& header : kHeaders) {
    const auto text = field<std::optional<std::string>>(given, header.name);
    if (text && !header.validate(text->c_str(), nullptr)) throw std::invalid_argument("malformed name on the bus");
    if (text) require(header.set(message.get(), text->c_str()));
  }
  if (const auto answers = field<std::optional<dbus_uint32_t>>(given, "answers").value_or(0)) {
    require(dbus_message_set_reply_serial(message.get(), answers));
  }
  dbus_message_set_auto_start(message.get(), false);
  DBusMessageIter body;
  dbus_message_iter_init_append(message.get(), &body);
  const auto values = given.Get("body").As<Napi::Array>();
  for (uint32_t at = 0; at < values.Length(); at++) append(body, values.Get(at));
  dbus_uint32_t serial = 0;
  require(dbus_connection_send(connection.link(), message.get(), &serial));
  return toJs(info.Env(), serial);
}

Napi::Array readValues(Napi::Env env, DBusMessageIter& values);

Napi::Value readValue(Napi::Env env, DBusMessageIter& values) {
  const int type = dbus_message_iter_get_arg_type(&values);
  if (type == DBUS_TYPE_STRING || type == DBUS_TYPE_UINT32) {
    DBusBasicValue value;
    dbus_message_iter_get_basic(&values, &value);
    return type == DBUS_TYPE_STRING ? fromBytes(env, value.str) : toJs(env, value.u32);
  }
  if (type != DBUS_TYPE_ARRAY) return env.Undefined();
  DBusMessageIter items;
  dbus_message_iter_recurse(&values, &items);
  if (dbus_message_iter_get_element_type(&values) != DBUS_TYPE_BYTE) return readValues(env, items);
  const char* bytes;
  int count;
  dbus_message_iter_get_fixed_array(&items, &bytes, &count);
  return Napi::Buffer<char>::Copy(env, count ? bytes : "", count);
}

Napi::Array readValues(Napi::Env env, DBusMessageIter& values) {
  auto array = Napi::Array::New(env);
  for (; dbus_message_iter_get_arg_type(&values) != DBUS_TYPE_INVALID; dbus_message_iter_next(&values)) {
    array.Set(array.Length(), readValue(env, values));
  }
  return array;
}

Napi::Value describe(Napi::Env env, DBusMessage* message) {
  DBusMessageIter body;
  dbus_message_iter_init(message, &body);
  Record record = Record(env)
                      .with("type", dbus_message_get_type(message))
                      .with("serial", dbus_message_get_serial(message))
                      .with("answers", dbus_message_get_reply_serial(message))
                      .with("signature", std::string(dbus_message_get_signature(message)))
                      .with("body", readValues(env, body));
  for (const auto& header : kHeaders) {
    if (const char* text = header.get(message)) record.with(header.name, std::string(text));
  }
  return record;
}

Napi::Value receive(Napi::Env env, int descriptor) {
  Connection& connection = connectionOf(descriptor);
  const bool connected = connection.pump();
  auto messages = Napi::Array::New(env);
  while (const Message message{dbus_connection_pop_message(connection.link()), dbus_message_unref}) {
    messages.Set(messages.Length(), describe(env, message.get()));
  }
  return Record(env).with("connected", connected).with("messages", messages);
}

Napi::Object initialize(Napi::Env env, Napi::Object exports) {
  define<openConnection>(exports, "open");
  define<closeConnection>(exports, "close");
  define<abandon>(exports, "abandon");
  define<setFlag>(exports, "setFlag");
  define<receive>(exports, "receive");
  exports.Set("send", Napi::Function::New<send>(env, "send"));
  return exports;
}

}  // namespace

NODE_API_MODULE(bus, initialize)

}  // namespace kornvm
