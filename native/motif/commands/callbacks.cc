// Callbacks, event handlers, translations and window manager protocols.
#include <Xm/Protocols.h>

#include <cstring>

#include "../handlers/handlers.h"
#include "../host.h"
#include "../resources/resource.h"
#include "kinds.h"

namespace motif {
namespace {

/** Runs `function` on a widget, one of its callback lists and any further word. An unknown list is only a warning. */
template <auto function>
int onCallbackList(Call& call) {
  Widget widget = AnyWidget::take(call);
  const std::string& name = call.take();
  const char* list = findCallbackList(widget, name);
  if (!list) {
    host::report(unknownCallbackMessage(widget, name));
  } else if constexpr (requires { function(widget, list); }) {
    function(widget, list);
  } else {
    function(widget, list, call.take());
  }
  return 0;
}

void requireRemoved(bool removed, const std::string& text) {
  if (!removed) fail(text, "no such handler");
}

void removeOne(Widget widget, const char* list, const std::string& text) {
  requireRemoved(removeCallback(widget, list, text), text);
}

bool isShellList(const char* list) { return !strcmp(list, XtNpopupCallback) || !strcmp(list, XtNpopdownCallback); }

void removeAll(Widget widget, const char* list) {
  removeScriptCallbacks(widget, list);
  // Motif's own entries go too, which is how scripts keep a dialog's button from closing it. Some it cannot spare.
  if (strcmp(list, XtNdestroyCallback) && !isShellList(list)) XtRemoveAllCallbacks(widget, list);
}

void callAll(Widget widget, const char* list) {
  if (isShellList(list)) fail(list, "only XtPopup and XtPopdown can call this list");
  callCallbacks(widget, list);
}

std::string callbackStatus(Widget widget, const char* name) {
  const char* list = findCallbackList(widget, name);
  if (!list) return "CallbackNoList";
  return XtHasCallbacks(widget, list) == XtCallbackHasSome ? "CallbackHasSome" : "CallbackHasNone";
}

constexpr long kEveryEvent = (OwnerGrabButtonMask << 1) - 1;
constexpr Keyword kEventMasks[] = {
    KEYWORD(NoEventMask),
    KEYWORD(KeyPressMask),
    KEYWORD(KeyReleaseMask),
    KEYWORD(ButtonPressMask),
    KEYWORD(ButtonReleaseMask),
    KEYWORD(EnterWindowMask),
    KEYWORD(LeaveWindowMask),
    KEYWORD(PointerMotionMask),
    KEYWORD(PointerMotionHintMask),
    KEYWORD(Button1MotionMask),
    KEYWORD(Button2MotionMask),
    KEYWORD(Button3MotionMask),
    KEYWORD(Button4MotionMask),
    KEYWORD(Button5MotionMask),
    KEYWORD(ButtonMotionMask),
    KEYWORD(KeymapStateMask),
    KEYWORD(ExposureMask),
    KEYWORD(VisibilityChangeMask),
    KEYWORD(StructureNotifyMask),
    KEYWORD(ResizeRedirectMask),
    KEYWORD(SubstructureNotifyMask),
    KEYWORD(SubstructureRedirectMask),
    KEYWORD(FocusChangeMask),
    KEYWORD(PropertyChangeMask),
    KEYWORD(ColormapChangeMask),
    KEYWORD(OwnerGrabButtonMask),
    {"XtAllEvents", kEveryEvent},
};

EventMask parseEventMask(const std::string& word) {
  EventMask mask = 0;
  for (const std::string& name : split(word, '|')) mask |= findKeyword(kEventMasks, name).value_or(0);
  return mask;
}
using Mask = Parsed<parseEventMask>;

void addHandler(Widget widget, EventMask mask, bool nonMaskable, const char* text) {
  if (!mask && !nonMaskable) fail("the mask names no event");
  addEventHandler(widget, mask, nonMaskable, text);
}

void removeHandler(Widget widget, EventMask mask, bool nonMaskable, const char* text) {
  if (!mask && !nonMaskable) fail("the mask names no event");
  requireRemoved(removeEventHandler(widget, mask, nonMaskable, text), text);
}

template <void (*merge)(Widget, XtTranslations)>
bool mergeTranslations(Widget widget, const char* text) {
  bool wellFormed;
  merge(widget, parseTranslations(text, &wellFormed));
  return wellFormed;
}

Atom parseProtocol(const std::string& word) {
  constexpr long kLargestAtom = (1L << 29) - 1;
  long atom = wholeNumber(word).value_or(0);
  if (atom < 1 || atom > kLargestAtom) fail(word, "not an atom");
  return atom;
}
using Protocol = Parsed<parseProtocol>;
using WindowShell = WidgetOf<&vendorShellWidgetClass>;

template <void (*change)(Widget, Atom, Atom*, Cardinal)>
void changeProtocols(Widget shell, std::vector<Atom>& protocols) {
  // One at a time: Motif copies them to an array of fixed size.
  for (Atom& protocol : protocols) change(shell, XInternAtom(display(), "WM_PROTOCOLS", False), &protocol, 1);
}

void removeProtocolHandler(Widget shell, Atom protocol, const char* text) {
  requireRemoved(removeProtocolCallback(shell, protocol, text), text);
}

constexpr auto kEventUsage = "widget eventMask nonMaskable command";

constexpr Command kCommands[] = {
    {"XtAddCallback", "widget callbackName command", "run a command when a widget calls back",
     onCallbackList<addCallback>},
    {"XtRemoveCallback", "widget callbackName command", "remove the callback with this text",
     onCallbackList<removeOne>},
    {"XtRemoveAllCallbacks", "widget callbackName", "empty a callback list", onCallbackList<removeAll>},
    {"XtCallCallbacks", "widget callbackName", "run a callback list, with no call data", onCallbackList<callAll>},
    query<callbackStatus, asText, AnyWidget, Text>("XtHasCallbacks", "var widget callbackName",
                                                   "get CallbackNoList, CallbackHasNone or CallbackHasSome"),
    action<addHandler, Windowed, Mask, Flag, Text>("XtAddEventHandler", kEventUsage,
                                                   "run a command on X events; masks are joined with |"),
    action<removeHandler, Windowed, Mask, Flag, Text>("XtRemoveEventHandler", kEventUsage,
                                                      "take events from the handler with this text"),
    test<mergeTranslations<XtAugmentTranslations>, Windowed, Text>("XtAugmentTranslations", "widget table",
                                                                   "add translations; existing ones win"),
    test<mergeTranslations<XtOverrideTranslations>, Windowed, Text>("XtOverrideTranslations", "widget table",
                                                                    "add translations; the new ones win"),
    action<XtUninstallTranslations, Windowed>("XtUninstallTranslations", "widget", "remove all translations"),
    action<changeProtocols<XmAddProtocols>, WindowShell, Each<Protocol>>("XmAddWMProtocols", "shell atom ...",
                                                                         "add atoms to WM_PROTOCOLS"),
    action<changeProtocols<XmRemoveProtocols>, WindowShell, Each<Protocol>>("XmRemoveWMProtocols", "shell atom ...",
                                                                            "take atoms out of WM_PROTOCOLS"),
    action<addProtocolCallback, WindowShell, Protocol, Text>("XmAddWMProtocolCallback", "shell atom command",
                                                             "run a command on a message from the window manager"),
    action<removeProtocolHandler, WindowShell, Protocol, Text>("XmRemoveWMProtocolCallback", "shell atom command",
                                                               "remove the protocol callback with this text"),
};

}  // namespace

extern const CommandGroup kHandlerCommands = {"Handlers", kCommands};

}  // namespace motif
