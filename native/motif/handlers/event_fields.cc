// The members of XEvent. As in C, a member may be read whatever the type of the event.
#include "../toolkit.h"
#include "../words.h"
#include "context.h"

namespace motif {
namespace {

constexpr Keyword kEventTypes[] = {
    KEYWORD(KeyPress),         KEYWORD(KeyRelease),       KEYWORD(ButtonPress),    KEYWORD(ButtonRelease),
    KEYWORD(MotionNotify),     KEYWORD(EnterNotify),      KEYWORD(LeaveNotify),    KEYWORD(FocusIn),
    KEYWORD(FocusOut),         KEYWORD(KeymapNotify),     KEYWORD(Expose),         KEYWORD(GraphicsExpose),
    KEYWORD(NoExpose),         KEYWORD(VisibilityNotify), KEYWORD(CreateNotify),   KEYWORD(DestroyNotify),
    KEYWORD(UnmapNotify),      KEYWORD(MapNotify),        KEYWORD(MapRequest),     KEYWORD(ReparentNotify),
    KEYWORD(ConfigureNotify),  KEYWORD(ConfigureRequest), KEYWORD(GravityNotify),  KEYWORD(ResizeRequest),
    KEYWORD(CirculateNotify),  KEYWORD(CirculateRequest), KEYWORD(PropertyNotify), KEYWORD(SelectionClear),
    KEYWORD(SelectionRequest), KEYWORD(SelectionNotify),  KEYWORD(ColormapNotify), KEYWORD(ClientMessage),
    KEYWORD(MappingNotify),
};
constexpr Keyword kStates[] = {
    KEYWORD(Button1Mask), KEYWORD(Button2Mask), KEYWORD(Button3Mask), KEYWORD(Button4Mask), KEYWORD(Button5Mask),
    KEYWORD(ControlMask), KEYWORD(LockMask),    KEYWORD(Mod1Mask),    KEYWORD(Mod2Mask),    KEYWORD(Mod3Mask),
    KEYWORD(Mod4Mask),    KEYWORD(Mod5Mask),    KEYWORD(ShiftMask),
};
constexpr Keyword kButtons[] = {KEYWORD(Button1), KEYWORD(Button2), KEYWORD(Button3), KEYWORD(Button4),
                                KEYWORD(Button5)};
constexpr Keyword kHints[] = {KEYWORD(NotifyNormal), KEYWORD(NotifyHint)};

std::string eventType(int type) { return formatKeyword(kEventTypes, type); }
std::string state(unsigned bits) { return formatFlags(kStates, bits); }
std::string button(unsigned number) { return formatKeyword(kButtons, number); }
std::string hint(char value) { return formatKeyword(kHints, value); }
std::string window(Window id) { return id == None ? "None" : formatHex(id); }
std::string displayName(Display*) { return displayToken(); }

std::string keysym(const void* data) {
  XKeyEvent key = *static_cast<const XKeyEvent*>(data);
  if (key.type != KeyPress && key.type != KeyRelease) return "";
  KeySym symbol = NoSymbol;
  XLookupString(&key, nullptr, 0, &symbol, nullptr);
  const char* name = XKeysymToString(symbol);
  return name ? name : "";
}

constexpr Field kCommon[] = {
    field<&XAnyEvent::type, eventType>("TYPE"),
    field<&XAnyEvent::serial>("SERIAL"),
    field<&XAnyEvent::send_event, formatBoolean>("SEND_EVENT"),
    field<&XAnyEvent::display, displayName>("DISPLAY"),
};

#define POINTER_FIELDS(Event)                                                                            \
  field<&Event::window, window>("WINDOW"), field<&Event::root, window>("ROOT"),                          \
      field<&Event::subwindow, window>("SUBWINDOW"), field<&Event::time>("TIME"), field<&Event::x>("X"), \
      field<&Event::y>("Y"), field<&Event::x_root>("X_ROOT"), field<&Event::y_root>("Y_ROOT"),           \
      field<&Event::state, state>("STATE"), field<&Event::same_screen, formatBoolean>("SAME_SCREEN")
#define AREA_FIELDS(Event) \
  field<&Event::x>("X"), field<&Event::y>("Y"), field<&Event::width>("WIDTH"), field<&Event::height>("HEIGHT")
#define REQUEST_FIELDS(Event)                                                           \
  field<&Event::drawable, window>("DRAWABLE"), field<&Event::major_code>("MAJOR_CODE"), \
      field<&Event::minor_code>("MINOR_CODE")

constexpr Field kAny[] = {field<&XAnyEvent::window, window>("WINDOW")};
constexpr Field kButton[] = {POINTER_FIELDS(XButtonEvent), field<&XButtonEvent::button, button>("BUTTON")};
constexpr Field kKey[] = {POINTER_FIELDS(XKeyEvent), field<&XKeyEvent::keycode>("KEYCODE"), {"KEYSYM", keysym}};
constexpr Field kMotion[] = {POINTER_FIELDS(XMotionEvent), field<&XMotionEvent::is_hint, hint>("IS_HINT")};
constexpr Field kExpose[] = {field<&XExposeEvent::window, window>("WINDOW"), AREA_FIELDS(XExposeEvent),
                             field<&XExposeEvent::count>("COUNT")};
constexpr Field kGraphicsExpose[] = {REQUEST_FIELDS(XGraphicsExposeEvent), AREA_FIELDS(XGraphicsExposeEvent),
                                     field<&XGraphicsExposeEvent::count>("COUNT")};
constexpr Field kNoExpose[] = {REQUEST_FIELDS(XNoExposeEvent)};

constexpr struct {
  std::string_view prefix;
  std::span<const Field> fields;
} kMembers[] = {
    {"XANY.", kAny},           {"XBUTTON.", kButton}, {"XKEY.", kKey},
    {"XMOTION.", kMotion},     {"XEXPOSE.", kExpose}, {"XGRAPHICSEXPOSE.", kGraphicsExpose},
    {"XNOEXPOSE.", kNoExpose},
};

}  // namespace

const Structure kEventStructure = {{}, false, [](void* data) { return static_cast<XEvent*>(data); }};

std::string readEventField(const XEvent& event, std::string_view path) {
  if (path == "TYPE") return eventType(event.type);
  for (const auto& member : kMembers) {
    if (!path.starts_with(member.prefix)) continue;
    for (std::span<const Field> fields : {member.fields, std::span<const Field>(kCommon)}) {
      for (const Field& field : fields) {
        if (path.substr(member.prefix.size()) == field.name) return field.read(&event);
      }
    }
  }
  return "";
}

}  // namespace motif
