// Xlib's commands other than drawing.
#include <X11/IntrinsicP.h>
#include <arpa/inet.h>

#include <unordered_map>

#include "../guard.h"
#include "drawables.h"
#include "kinds.h"

namespace motif {
namespace {

using WindowId = Parsed<parseWindow>;
using ScreenToken = Parsed<parseScreen>;

void ring(Display* server, int volume) { XBell(server, std::clamp(volume, -100, 100)); }

void defineCursor(Display* server, Window window, const char* word) {
  auto cursor = wholeNumber(word);
  ErrorTrap trap;
  if (cursor) XDefineCursor(server, window, *cursor);
  if (!cursor || trap.caught()) fail(word, "not a cursor");
}

int textWidth(XFontStruct* font, const char* text) {
  std::u16string indexes = toFontIndexes(text);
  return XTextWidth16(font, asChar2b(indexes), static_cast<int>(indexes.size()));
}

Atom internAtom(Display* server, const char* name, bool onlyIfExists) {
  ErrorTrap trap;
  Atom atom = XInternAtom(server, name, onlyIfExists);
  if (atom == None && !onlyIfExists) fail(name, "not usable as the name of an atom");
  return atom;
}

char* atomName(Display* server, Atom atom) {
  ErrorTrap trap;
  return XGetAtomName(server, atom);
}
std::optional<std::string> asAtomName(char* name) { return name ? std::optional(adoptText(name)) : std::nullopt; }

constexpr Command kCommands[] = {
    action<ring, DisplayToken, Decimal>("XBell", "display volume", "ring the bell, at -100 to 100"),
    action<XFlush, DisplayToken>("XFlush", "display", "send the waiting requests"),
    action<XSync, DisplayToken, Flag>("XSync", "display discard", "wait until the server has done every request"),
    action<XClearWindow, DisplayToken, WindowId>("XClearWindow", "display window", "fill a window with its background"),
    action<XRaiseWindow, DisplayToken, WindowId>("XRaiseWindow", "display window", "put a window above its siblings"),
    action<defineCursor, DisplayToken, WindowId, Text>("XDefineCursor", "display window cursor",
                                                       "give a window a cursor"),
    action<XUndefineCursor, DisplayToken, WindowId>("XUndefineCursor", "display window",
                                                    "use the parent's cursor again"),
    query<XWidthOfScreen, asDecimal, ScreenToken>("XWidthOfScreen", "var screen", "get a screen's width in pixels"),
    query<XHeightOfScreen, asDecimal, ScreenToken>("XHeightOfScreen", "var screen", "get a screen's height in pixels"),
    query<XRootWindowOfScreen, asDecimal, ScreenToken>("XRootWindowOfScreen", "var screen",
                                                       "get a screen's root window"),
    query<textWidth, asDecimal, Parsed<parseCoreFont>, Text>("XTextWidth", "var fontName string", "measure a string"),
    query<internAtom, asDecimal, DisplayToken, Text, Flag>("XmInternAtom", "var display name onlyIfExists",
                                                           "get the atom of a name, or 0"),
    query<atomName, asAtomName, DisplayToken, Unsigned>("XmGetAtomName", "var display atom", "get the name of an atom"),
};

Widget widgetWithWindow(Window id) {
  Widget widget = id == None ? nullptr : XtWindowToWidget(display(), id);
  return widget && XtWindow(widget) == id ? widget : nullptr;
}

}  // namespace

Surface parseDrawable(const std::string& word) {
  Surface surface = {static_cast<Drawable>(wholeNumber(word).value_or(None)), None, 0};
  if (Widget widget = widgetWithWindow(surface.id)) {
    surface.root = RootWindowOfScreen(XtScreen(widget));
    surface.depth = widget->core.depth;
    return surface;
  }
  int position;
  unsigned size;
  ErrorTrap trap;
  if (!XGetGeometry(display(), surface.id, &surface.root, &position, &position, &size, &size, &size, &surface.depth)) {
    fail(word, "not a window or pixmap");
  }
  return surface;
}

Window parseWindow(const std::string& word) {
  Window id = wholeNumber(word).value_or(None);
  XWindowAttributes attributes;
  ErrorTrap trap;
  if (!widgetWithWindow(id) && !XGetWindowAttributes(display(), id, &attributes)) fail(word, "not a window");
  return id;
}

XFontStruct* parseCoreFont(const std::string& name) {
  static std::unordered_map<std::string, XFontStruct*> loaded;
  if (auto found = loaded.find(name); found != loaded.end()) return found->second;
  ErrorTrap trap;
  XFontStruct* font = XLoadQueryFont(display(), name.c_str());
  if (!font) fail(name, "no such font");
  return loaded[name] = font;
}

std::u16string toFontIndexes(const std::string& text) {
  std::u16string indexes;
  for (size_t at = 0; at < text.size();) {
    wchar_t letter;
    int length = mbtowc(&letter, &text[at], text.size() - at);
    if (length < 1) letter = static_cast<unsigned char>(text[at]), length = 1;
    indexes += htons(letter > 0xffff ? '?' : letter);
    at += length;
  }
  return indexes;
}

extern const CommandGroup kXlibCommands = {"Displays, windows and atoms", kCommands};

}  // namespace motif
