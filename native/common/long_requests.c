/* Xlib lets the 16-bit length of these requests wrap, and then loses step with the server and aborts or hangs. */
#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif
#include <X11/Xlib.h>
#include <limits.h>
#include <string.h>

#include "common/override.h"

OVERRIDE Atom XInternAtom(Display* display, const char* name, Bool onlyIfExists) {
  FIND_ORIGINAL(XInternAtom);
  return name && strlen(name) > USHRT_MAX ? None : original(display, name, onlyIfExists);
}

/* No window is wide enough to show more characters. */
static int showable(int length) { return length < SHRT_MAX ? length : SHRT_MAX; }

OVERRIDE int XDrawString(Display* display, Drawable drawable, GC gc, int x, int y, const char* text, int length) {
  FIND_ORIGINAL(XDrawString);
  return original(display, drawable, gc, x, y, text, showable(length));
}

OVERRIDE int XDrawString16(Display* display, Drawable drawable, GC gc, int x, int y, const XChar2b* text, int length) {
  FIND_ORIGINAL(XDrawString16);
  return original(display, drawable, gc, x, y, text, showable(length));
}
