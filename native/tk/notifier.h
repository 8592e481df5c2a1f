// Tcl's notifier, replaced by one that never sleeps: it tells the shell what it would have waited for.
#pragma once

#include <vector>

namespace tk {

/** Must come before any other call of Tcl's. `block` serves the shell's events once, for a wait inside Tk. */
void installNotifier(void (*block)());

/** Handles one event, without waiting. */
bool serveEvent();
/** Runs the idle callbacks that are due. */
bool serveIdle();
/** Handles whatever is ready, and gives 0; or else the milliseconds for which Tk can be left alone, -1 for no limit. */
double serveOrRest();

/** Pairs of a descriptor and the poll events that Tk waits for on it. */
std::vector<int> watchedDescriptors();
/** Lets go of the display without a word to it. */
void closeDescriptors();

}  // namespace tk
