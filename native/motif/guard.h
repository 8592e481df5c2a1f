// Xt and Xlib answer an error with exit(), and Motif trusts its caller. This turns all of that into a Failure.
#pragma once
#include <X11/Intrinsic.h>

namespace motif {

void installErrorHandlers(XtAppContext app);
/** Motif installs a warning handler of its own with the first shell. */
void reclaimWarnings(XtAppContext app);

/**
 * Runs toolkit code. A fatal error inside it abandons the C frames and throws Failure from here.
 * The outermost call also puts off the freeing of widgets until its end, so that a handler may destroy the widget
 * that called it.
 */
void guarded(void (*body)(void*), void* argument);

template <typename Body>
void guarded(Body body) {
  guarded([](void* closure) { (*static_cast<Body*>(closure))(); }, &body);
}

/** Marks a stretch of JavaScript, over whose frames no error may jump. */
class OutsideToolkit {
 public:
  OutsideToolkit();
  ~OutsideToolkit();

 private:
  struct Landing* suspended_;
};

/** Whether the connection has broken. Nothing may touch the display after that. */
bool displayLost();
/** Abandons the toolkit's frames if the connection broke while a handler ran above them. */
void leaveIfDisplayLost();

/** While one exists, X errors are recorded in it instead of being reported. */
class ErrorTrap {
 public:
  ErrorTrap();
  ~ErrorTrap();
  /** Waits for the server, and says whether it refused a request made since the trap was set. */
  bool caught();
};

/** While one exists, Xt's warnings are dropped, because the caller words its own. */
class Silence {
 public:
  Silence();
  ~Silence();
  bool warned() const;
};

}  // namespace motif
