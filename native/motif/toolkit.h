// The process's one connection to a display, and its share of the event loop.
#pragma once
#include <X11/Intrinsic.h>

#include <string>
#include <vector>

namespace motif {

/** Created on first use; it needs no display. */
XtAppContext appContext();
/** The display, or null before XtInitialize. */
Display* openDisplay();
/** The display, failing where there is none that this process may use. */
Display* display();
const std::string& applicationClass();

/** Where the resource files that come with the package are. */
void setDefaultsDirectory(std::string directory);
/** Opens the display and takes Xt's options out of `arguments`. Ends the script if it cannot. */
void connect(const std::string& appClass, std::vector<std::string>& arguments);

void destroyWindows();
/** Ends a shell's use of the display. The connection stays for the next `connect`, as Motif cannot be started twice. */
void vacate();

/** Displays and screens are shown to scripts as tokens in the shape of an address. */
std::string displayToken();
Display* parseDisplay(const std::string& word);
std::string screenToken(Screen* screen);
Screen* parseScreen(const std::string& word);

/** Handles one event, timer or work procedure of the toolkit's, without blocking. False if there was none. */
bool dispatchOne();
/** How long the caller may sleep on the connection, in milliseconds; -1 for as long as it likes. */
int millisecondsToSleep();

}  // namespace motif
