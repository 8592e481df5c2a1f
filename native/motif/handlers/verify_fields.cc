#include "verify_fields.h"

#include <Xm/DataF.h>
#include <Xm/Text.h>

#include <algorithm>
#include <climits>
#include <cstring>
#include <cwchar>

#include "../compound_string.h"
#include "../words.h"

namespace motif {
namespace {

using Verify = XmTextVerifyCallbackStruct;

constexpr Keyword kFormats[] = {{"FMT_8_BIT", XmFMT_8_BIT}, {"FMT_16_BIT", XmFMT_16_BIT}};

bool modifies(int reason) { return reason == XmCR_MODIFYING_TEXT_VALUE; }
bool hasRange(int reason) { return reason != XmCR_MOVING_INSERT_CURSOR; }

// The wide structure differs from the narrow one only in the type of its text block.
Verify& verify(const void* data) { return *static_cast<Verify*>(const_cast<void*>(data)); }
XmTextBlockRec& narrow(const void* data) { return *verify(data).text; }
XmTextBlockRecWcs& wide(const void* data) { return *reinterpret_cast<XmTextBlockRecWcs*>(verify(data).text); }
long& textSize() { return currentContext(HandlerKind::Callback)->textSize; }

int parseCount(const std::string& value) {
  auto number = wholeNumber(value, 10);
  if (!number || *number < 0 || *number > INT_MAX) fail(value, "not a position or length");
  return static_cast<int>(*number);
}

template <auto member>
constexpr Field position(const char* name) {
  Field row = field<member>(name, hasRange);
  row.write = [](void* data, const std::string& value) { verify(data).*member = parseCount(value); };
  return row;
}

std::string readText(const void* data) { return narrow(data).ptr ? std::string(narrow(data).ptr, textSize()) : ""; }

// Motif allocates the text for the callback, and frees whichever it finds there afterwards.
void writeText(void* data, const std::string& value) {
  XtFree(narrow(data).ptr);
  narrow(data).ptr = XtNewString(value.c_str());
  textSize() = static_cast<long>(strlen(value.c_str()));
}

std::string readWideText(const void* data) {
  std::string text;
  for (long i = 0; wide(data).wcsptr && i < textSize(); i++) {
    char bytes[MB_LEN_MAX];
    text.append(bytes, std::max(wctomb(bytes, wide(data).wcsptr[i]), 0));
  }
  return text;
}

void writeWideText(void* data, const std::string& value) {
  size_t length = mbstowcs(nullptr, value.c_str(), 0);
  if (length == static_cast<size_t>(-1)) fail(value, "not valid text in this locale");
  XtFree(reinterpret_cast<char*>(wide(data).wcsptr));
  wide(data).wcsptr = reinterpret_cast<wchar_t*>(XtCalloc(length + 1, sizeof(wchar_t)));
  textSize() = static_cast<long>(mbstowcs(wide(data).wcsptr, value.c_str(), length + 1));
}

#define SHARED_FIELDS                                                                                         \
  {"DOIT", field<&Verify::doit, formatBoolean>("").read,                                                      \
   [](void* data, const std::string& value) { verify(data).doit = parseBoolean(value); }},                    \
      field<&Verify::currInsert>("CURRINSERT"), field<&Verify::newInsert>("NEWINSERT"),                       \
      position<&Verify::startPos>("STARTPOS"), position<&Verify::endPos>("ENDPOS"),                           \
      {"TEXT", [](const void*) { return formatHex(currentContext(HandlerKind::Callback)->serial); }, nullptr, \
       modifies},                                                                                             \
  {                                                                                                           \
    "TEXT.LENGTH", [](const void* data) { return decimal(narrow(data).length); },                             \
        [](void* data, const std::string& value) { narrow(data).length = parseCount(value); }, modifies       \
  }

constexpr Field kNarrowFields[] = {
    SHARED_FIELDS,
    {"TEXT.PTR", readText, writeText, modifies},
    {"TEXT.FORMAT", [](const void* data) { return formatKeyword(kFormats, narrow(data).format); },
     [](void* data, const std::string& value) { narrow(data).format = parseKeyword(kFormats, value); }, modifies},
};
constexpr Field kWideFields[] = {SHARED_FIELDS, {"TEXT.WCSPTR", readWideText, writeWideText, modifies}};

void noteTextSize(Context& context) {
  if (modifies(verify(context.data).reason)) context.textSize = narrow(context.data).length;
}

long dataFieldLength(Widget field) {
  return static_cast<long>(mbstowcs(nullptr, adoptText(XmDataFieldGetString(field)).c_str(), 0));
}

/** A script sets the text, its length and the range one by one; Motif must get them in agreement. */
void reconcile(Context& context) {
  Verify& call = verify(context.data);
  if (!modifies(call.reason)) return;
  call.text->length = static_cast<int>(std::min<long>(call.text->length, context.textSize));
  Widget text = context.widget;
  long last = XtIsSubclass(text, xmDataFieldWidgetClass) ? dataFieldLength(text) : XmTextGetLastPosition(text);
  call.endPos = std::min(call.endPos, last);
  call.startPos = std::min(call.startPos, call.endPos);
}

void reconcileNarrow(Context& context) {
  XmTextBlockRec* block = verify(context.data).text;
  if (modifies(verify(context.data).reason) && block->length < context.textSize) {
    // Scripts take the length from ${#text}, which counts characters where Motif counts bytes.
    std::string text(block->ptr, context.textSize);
    if (mbstowcs(nullptr, text.c_str(), 0) == static_cast<size_t>(block->length)) block->length = context.textSize;
  }
  reconcile(context);
}

}  // namespace

const Structure kVerifyStructure = {kNarrowFields, true, nullptr, noteTextSize, reconcileNarrow};
const Structure kWideVerifyStructure = {kWideFields, true, nullptr, noteTextSize, reconcile};

}  // namespace motif
