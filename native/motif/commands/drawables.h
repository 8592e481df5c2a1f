// Window ids and core fonts, checked before a request that uses them is sent.
#pragma once
#include <X11/Xlib.h>

#include <string>

namespace motif {

struct Surface {
  Drawable id;
  Window root;
  unsigned depth;
};

Surface parseDrawable(const std::string& word);
Window parseWindow(const std::string& word);
XFontStruct* parseCoreFont(const std::string& name);
/** The text as the big-endian 16-bit characters that core fonts are indexed by. */
std::u16string toFontIndexes(const std::string& text);

inline const XChar2b* asChar2b(const std::u16string& indexes) {
  return reinterpret_cast<const XChar2b*>(indexes.data());
}

}  // namespace motif
