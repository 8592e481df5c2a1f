// Xlib and Tcl end the process when the display is lost or they panic. Here that ends only the use of Tk.
#pragma once

#include <setjmp.h>
#include <tk.h>

namespace tk {

/** Why Tk can no longer be used; null while it can. */
const char* ruin();
/** Gives Tk up for good. */
void abandon(const char* cause);

void installFatalHandlers();
/** The server's complaints, such as about a window that has just gone, are no reason to end. */
void ignoreProtocolErrors(Tk_Window main);

/** The innermost guarded call, while Tk's code is running. */
extern thread_local sigjmp_buf* landing;

/** Runs Tk's code, unless Tk is ruined. `body` may be left at any point, so it must own nothing. */
void guarded(auto body) {
  if (ruin()) return;
  sigjmp_buf here;
  sigjmp_buf* const outer = landing;
  if (sigsetjmp(here, 0) == 0) {
    landing = &here;
    body();
  }
  landing = outer;
}

/** Runs the shell's code from inside Tk's, which does not go on if Tk is ruined meanwhile. */
void outsideTk(auto body) {
  sigjmp_buf* const suspended = landing;
  landing = nullptr;
  body();
  landing = suspended;
  if (ruin()) siglongjmp(*landing, 1);
}

}  // namespace tk
