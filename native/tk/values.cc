#include "values.h"

#include <algorithm>
#include <charconv>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "common/text.h"

namespace tk {
namespace {

/** As `Kind` in words.ts. */
enum Kind { kWord, kWordUsedOnce, kInteger, kDouble, kList };

constexpr Tcl_WideInt kLargestExact = (Tcl_WideInt{1} << 53) - 1;

std::span<double> tape;
std::vector<Tcl_Obj*> words;

bool isPlain(unsigned unit) { return unit > 0 && unit < 0x80; }

/** As in Tcl, a byte that is not UTF-8 is the Latin-1 character with its code. */
std::u16string withLatin1(std::u16string_view units) {
  using namespace kornvm::utf8;
  std::u16string shown(units);
  for (size_t at = 0; at < units.size(); at++) {
    if (isRawByte(units[at]) && (at == 0 || !isHighSurrogate(units[at - 1]))) shown[at] -= kRawBase;
  }
  return shown;
}

Tcl_Obj* fromUnits(std::u16string_view units) {
  static_assert(sizeof(Tcl_UniChar) == sizeof(char16_t));
  if (!std::ranges::all_of(units, isPlain)) {
    const std::u16string shown = withLatin1(units);
    return Tcl_NewUnicodeObj(reinterpret_cast<const Tcl_UniChar*>(shown.data()), shown.size());
  }
  Tcl_Obj* object = Tcl_NewObj();
  Tcl_SetObjLength(object, units.size());
  std::ranges::copy(units, object->bytes);
  return object;
}

struct Types {
  const Tcl_ObjType* integer = Tcl_GetObjType("int");
  const Tcl_ObjType* real = Tcl_GetObjType("double");
  const Tcl_ObjType* list = Tcl_GetObjType("list");
};

const Types& types() {
  static const Types found;
  return found;
}

std::optional<std::pair<Kind, double>> bareNumber(Tcl_Obj* object) {
  if (object->bytes) return {};
  if (object->typePtr == types().real) return {{kDouble, object->internalRep.doubleValue}};
  if (object->typePtr != types().integer) return {};
  const long value = object->internalRep.longValue;
  if (value > kLargestExact || value < -kLargestExact) return {};
  return {{kInteger, value}};
}

Tcl_Obj* readValue(const double*& at) {
  const auto kind = static_cast<Kind>(*at++);
  const double value = *at++;
  if (kind == kInteger) return Tcl_NewWideIntObj(value);
  if (kind == kDouble) return Tcl_NewDoubleObj(value);
  if (kind == kWord) return words[value];
  if (kind == kWordUsedOnce) {
    Tcl_Obj* word = std::exchange(words[value], nullptr);
    word->refCount--;
    return word;
  }
  static std::vector<Tcl_Obj*> items;
  const size_t first = items.size();
  for (size_t count = value; count > 0; count--) items.push_back(readValue(at));
  Tcl_Obj* list = Tcl_NewListObj(value, items.data() + first);
  items.resize(first);
  return list;
}

}  // namespace

Tcl_Obj* toTcl(Napi::Value value) {
  // Most words fit here, which saves asking for the length first.
  char16_t units[256];
  size_t length = 0;
  if (napi_get_value_string_utf16(value.Env(), value, units, std::size(units), &length) != napi_ok) {
    return Tcl_NewWideIntObj(value.As<Napi::Number>().Int64Value());
  }
  return length + 1 < std::size(units) ? fromUnits({units, length}) : fromUnits(value.As<Napi::String>().Utf16Value());
}

Napi::Value fromTcl(Napi::Env env, Tcl_Obj* object) {
  if (auto number = bareNumber(object); number && number->first == kInteger) {
    return Napi::Number::New(env, number->second);
  }
  int length;
  const char* bytes = Tcl_GetStringFromObj(object, &length);
  napi_value text;
  napi_status status;
  if (std::all_of(bytes, bytes + length, [](unsigned char byte) { return isPlain(byte); })) {
    status = napi_create_string_latin1(env, bytes, length, &text);
  } else {
    Tcl_DString units;
    Tcl_DStringInit(&units);
    const auto* start = reinterpret_cast<const char16_t*>(Tcl_UtfToUniCharDString(bytes, length, &units));
    status = napi_create_string_utf16(env, start, Tcl_DStringLength(&units) / sizeof(char16_t), &text);
    Tcl_DStringFree(&units);
  }
  if (status != napi_ok) throw Napi::RangeError::New(env, "value is too large");
  return {env, text};
}

Napi::Value argumentFromTcl(Napi::Env env, Tcl_Obj* object) {
  if (const char* text = object->bytes; text && (object->length == 1 || (*text >= '1' && *text <= '9'))) {
    int32_t number;
    const auto [end, error] = std::from_chars(text, text + object->length, number);
    napi_value value;
    if (error == std::errc() && *end == 0 && napi_create_int32(env, number, &value) == napi_ok) return {env, value};
  }
  return fromTcl(env, object);
}

void setTape(std::span<double> given) { tape = given; }

void defineWord(size_t slot, Tcl_Obj* word) {
  if (slot >= words.size()) words.resize(slot + 1);
  Tcl_IncrRefCount(word);
  if (Tcl_Obj* old = std::exchange(words[slot], word)) Tcl_DecrRefCount(old);
}

void forgetWords() {
  for (Tcl_Obj* word : std::exchange(words, {})) {
    if (word) Tcl_DecrRefCount(word);
  }
}

Tcl_Obj* readTape() {
  const double* at = tape.data();
  return readValue(at);
}

bool writeTape(Tcl_Obj* list) {
  if (list->bytes || list->typePtr != types().list) return false;
  int count;
  Tcl_Obj** items;
  Tcl_ListObjGetElements(nullptr, list, &count, &items);
  if (2 * (count + size_t{1}) > tape.size()) return false;
  double* at = tape.data();
  *at++ = kList;
  *at++ = count;
  for (Tcl_Obj* item : std::span(items, count)) {
    const auto number = bareNumber(item);
    if (!number) return false;
    *at++ = number->first;
    *at++ = number->second;
  }
  return true;
}

}  // namespace tk
