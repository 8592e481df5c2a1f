// Shell text to bytes and back. Shell text is a JavaScript string in which a lone surrogate, U+DC80 to U+DCFF, stands
// for each byte that is not valid UTF-8; vm/text/bytes.ts is the same mapping in TypeScript.
#pragma once

#include <napi.h>

#include <algorithm>
#include <string>
#include <string_view>

namespace kornvm {
namespace utf8 {

constexpr char32_t kRawBase = 0xdc00;
constexpr char32_t kReplacement = 0xfffd;

constexpr bool isSurrogate(char32_t unit) { return unit >= 0xd800 && unit <= 0xdfff; }
constexpr bool isHighSurrogate(char32_t unit) { return unit >= 0xd800 && unit <= 0xdbff; }
constexpr bool isLowSurrogate(char32_t unit) { return unit >= 0xdc00 && unit <= 0xdfff; }
constexpr bool isRawByte(char32_t unit) { return unit >= kRawBase + 0x80 && unit <= kRawBase + 0xff; }

inline void appendMultibyte(std::string& bytes, char32_t point) {
  const int trailing = point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
  bytes += static_cast<char>((0xff80 >> trailing) | (point >> (6 * trailing)));
  for (int shift = 6 * (trailing - 1); shift >= 0; shift -= 6) {
    bytes += static_cast<char>(0x80 | ((point >> shift) & 0x3f));
  }
}

inline std::string encode(std::u16string_view units) {
  const auto ascii = std::find_if(units.begin(), units.end(), [](char16_t unit) { return unit >= 0x80; });
  std::string bytes(units.begin(), ascii);
  for (size_t at = bytes.size(); at < units.size(); at++) {
    const char32_t unit = units[at];
    if (unit < 0x80 || isRawByte(unit)) {
      bytes += static_cast<char>(unit);
    } else if (isHighSurrogate(unit) && at + 1 < units.size() && isLowSurrogate(units[at + 1])) {
      appendMultibyte(bytes, 0x10000 + ((unit & 0x3ff) << 10) + (units[++at] & 0x3ff));
    } else {
      appendMultibyte(bytes, isSurrogate(unit) ? kReplacement : unit);
    }
  }
  return bytes;
}

struct Character {
  char32_t point;
  size_t length;
};

/** The character that `bytes` starts with, or the stand-in for its first byte. */
inline Character firstCharacter(std::string_view bytes) {
  const char32_t lead = static_cast<unsigned char>(bytes[0]);
  if (lead < 0x80) return {lead, 1};
  const Character raw{kRawBase + lead, 1};
  const size_t length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  if (lead < 0xc2 || lead > 0xf4 || bytes.size() < length) return raw;
  char32_t point = lead & (0x7f >> length);
  for (size_t at = 1; at < length; at++) {
    if ((bytes[at] & 0xc0) != 0x80) return raw;
    point = (point << 6) | (bytes[at] & 0x3f);
  }
  const char32_t smallest = length == 2 ? 0x80 : length == 3 ? 0x800 : 0x10000;
  return point < smallest || point > 0x10ffff || isSurrogate(point) ? raw : Character{point, length};
}

inline std::u16string decode(std::string_view bytes) {
  std::u16string units;
  units.reserve(bytes.size());
  while (!bytes.empty()) {
    const auto [point, length] = firstCharacter(bytes);
    if (point < 0x10000) {
      units += static_cast<char16_t>(point);
    } else {
      units += static_cast<char16_t>(0xd800 + ((point - 0x10000) >> 10));
      units += static_cast<char16_t>(0xdc00 + (point & 0x3ff));
    }
    bytes.remove_prefix(length);
  }
  return units;
}

}  // namespace utf8

/** Throws a TypeError unless `text` is a string. */
inline std::string toBytes(Napi::Value text) {
  // Most words fit here, which saves asking for the length first.
  char16_t units[256];
  size_t length = 0;
  if (napi_get_value_string_utf16(text.Env(), text, units, std::size(units), &length) != napi_ok) {
    throw Napi::TypeError::New(text.Env(), "expected a string");
  }
  if (length + 1 < std::size(units)) return utf8::encode({units, length});
  return utf8::encode(text.As<Napi::String>().Utf16Value());
}

inline Napi::String fromBytes(Napi::Env env, std::string_view bytes) {
  if (!std::all_of(bytes.begin(), bytes.end(), [](unsigned char byte) { return byte < 0x80; })) {
    return Napi::String::New(env, utf8::decode(bytes));
  }
  napi_value text;
  if (napi_create_string_latin1(env, bytes.empty() ? "" : bytes.data(), bytes.size(), &text) != napi_ok) {
    throw Napi::Error::New(env);
  }
  return {env, text};
}

}  // namespace kornvm
