// Turns a plain C++ function into a JavaScript one. Its parameter types say how each argument is checked and
// converted, so a wrong argument throws before the function runs.
#pragma once

#include <cerrno>
#include <cmath>
#include <cstdint>
#include <optional>
#include <span>
#include <tuple>
#include <vector>

#include "common/text.h"

namespace kornvm {

template <typename T>
struct Convert;

template <typename T>
T fromJs(Napi::Value value) {
  return Convert<T>::from(value);
}

template <typename T>
Napi::Value toJs(Napi::Env env, const T& value) {
  if constexpr (std::is_base_of_v<Napi::Value, T>) return value;
  else return Convert<T>::to(env, value);
}

template <>
struct Convert<bool> {
  static bool from(Napi::Value value) { return value.As<Napi::Boolean>().Value(); }
  static Napi::Value to(Napi::Env env, bool value) { return Napi::Boolean::New(env, value); }
};

template <>
struct Convert<double> {
  static double from(Napi::Value value) { return value.As<Napi::Number>().DoubleValue(); }
  static Napi::Value to(Napi::Env env, double value) { return Napi::Number::New(env, value); }
};

template <std::integral T>
struct Convert<T> {
  static T from(Napi::Value value) {
    const double number = fromJs<double>(value);
    const bool fits = number >= static_cast<double>(std::numeric_limits<T>::min()) &&
                      number < std::ldexp(1.0, std::numeric_limits<T>::digits);
    if (!fits || number != std::trunc(number)) throw Napi::RangeError::New(value.Env(), "expected an integer in range");
    return static_cast<T>(number);
  }
  static Napi::Value to(Napi::Env env, T value) { return Napi::Number::New(env, static_cast<double>(value)); }
};

template <>
struct Convert<std::string> {
  static std::string from(Napi::Value value) { return toBytes(value); }
  static Napi::Value to(Napi::Env env, const std::string& value) { return fromBytes(env, value); }
};

/** A file name. One that holds a NUL becomes empty, which names nothing, rather than the file before the NUL. */
struct Path : std::string {};

template <>
struct Convert<Path> {
  static Path from(Napi::Value value) {
    std::string bytes = toBytes(value);
    return {bytes.find('\0') == bytes.npos ? std::move(bytes) : ""};
  }
};

template <typename T>
struct Convert<std::optional<T>> {
  static std::optional<T> from(Napi::Value value) {
    return value.IsUndefined() ? std::nullopt : std::optional<T>(fromJs<T>(value));
  }
  static Napi::Value to(Napi::Env env, const std::optional<T>& value) {
    return value ? toJs(env, *value) : env.Undefined();
  }
};

template <typename T>
struct Convert<std::vector<T>> {
  static std::vector<T> from(Napi::Value value) {
    const auto array = value.As<Napi::Array>();
    std::vector<T> items;
    for (uint32_t at = 0, length = array.Length(); at < length; at++) items.push_back(fromJs<T>(array.Get(at)));
    return items;
  }
  static Napi::Value to(Napi::Env env, const std::vector<T>& items) {
    auto array = Napi::Array::New(env, items.size());
    for (uint32_t at = 0; at < items.size(); at++) array.Set(at, toJs(env, items[at]));
    return array;
  }
};

/** The elements of a Uint8Array or Int32Array, in place. */
template <typename T>
struct Convert<std::span<T>> {
  static std::span<T> from(Napi::Value value) {
    constexpr bool isBytes = std::is_same_v<T, uint8_t>;
    napi_typedarray_type type;
    size_t length;
    void* data;
    if (napi_get_typedarray_info(value.Env(), value, &type, &length, &data, nullptr, nullptr) != napi_ok ||
        type != (isBytes ? napi_uint8_array : napi_int32_array)) {
      throw Napi::TypeError::New(value.Env(), isBytes ? "expected a Uint8Array" : "expected an Int32Array");
    }
    return {static_cast<T*>(data), length};
  }
};

template <typename T>
T field(Napi::Value object, const char* name) {
  return fromJs<T>(object.As<Napi::Object>().Get(name));
}

/** Builds an object: `Record(env).with("x", 1).with("y", 2)`. */
struct Record : Napi::Object {
  explicit Record(Napi::Env env) : Napi::Object(Napi::Object::New(env)) {}

  template <typename T>
  Record with(const char* name, const T& value) {
    Set(name, toJs(Env(), value));
    return *this;
  }
};

/** Makes a system call, again after EINTR, and gives its result or the negated errno. */
template <typename Call>
auto attempt(Call call) {
  for (;;) {
    const auto result = call();
    if (result >= 0) return result;
    if (errno != EINTR) return static_cast<decltype(result)>(-errno);
  }
}

/** The negated errno, for a function whose success is not a number. */
inline Napi::Value failure(Napi::Env env) { return toJs(env, -errno); }

namespace detail {

template <typename... Parameters, typename Function, size_t... Index>
Napi::Value apply(Function function, const Napi::CallbackInfo& info, std::index_sequence<Index...>) {
  if constexpr (std::is_void_v<std::invoke_result_t<Function, Parameters...>>) {
    function(fromJs<Parameters>(info[Index])...);
    return info.Env().Undefined();
  } else {
    return toJs(info.Env(), function(fromJs<Parameters>(info[Index])...));
  }
}

template <typename Result, typename... Parameters>
Napi::Value call(Result (*function)(Parameters...), const Napi::CallbackInfo& info) {
  return apply<std::decay_t<Parameters>...>(function, info, std::index_sequence_for<Parameters...>());
}

template <typename Result, typename... Parameters>
Napi::Value call(Result (*function)(Napi::Env, Parameters...), const Napi::CallbackInfo& info) {
  const auto withEnv = [&](const auto&... values) { return function(info.Env(), values...); };
  return apply<std::decay_t<Parameters>...>(withEnv, info, std::index_sequence_for<Parameters...>());
}

template <auto function>
Napi::Value trampoline(const Napi::CallbackInfo& info) {
  return call(function, info);
}

}  // namespace detail

/** A first parameter of type Napi::Env is supplied here and takes no argument. */
template <auto function>
void define(Napi::Object exports, const char* name) {
  exports.Set(name, Napi::Function::New<detail::trampoline<function>>(exports.Env(), name));
}

}  // namespace kornvm
