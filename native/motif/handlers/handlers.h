// Shell text attached to widgets: callbacks, event handlers and the ksh_eval action.
#pragma once
#include <X11/Intrinsic.h>

#include <string>

#include "../widgets.h"

namespace motif {

/** `list` is the resource's own name, from `callbackList`. */
void addCallback(Widget widget, const char* list, const std::string& text);
/** Takes out the first entry with this text. False if there is none. */
bool removeCallback(Widget widget, const char* list, const std::string& text);
/** Takes out the script's entries, and leaves Motif's. */
void removeScriptCallbacks(Widget widget, const char* list);
void callCallbacks(Widget widget, const char* list);
/** The script's entries, joined with "|". */
std::string describeCallbacks(Widget widget, const char* list);

/** Runs text as a callback of the widget, though it is on none of its lists. */
void runAsCallback(Widget widget, const std::string& text, void* callData, const struct Structure& structure);

void addProtocolCallback(Widget shell, Atom protocol, const std::string& text);
bool removeProtocolCallback(Widget shell, Atom protocol, const std::string& text);

void addEventHandler(Widget widget, EventMask mask, bool nonMaskable, const std::string& text);
bool removeEventHandler(Widget widget, EventMask mask, bool nonMaskable, const std::string& text);

void addShellAction(XtAppContext app);
void releaseBindings(WidgetRecord& record);

}  // namespace motif
