#include "guard.h"

#include <cstdarg>
#include <cstdio>
#include <cstdlib>

#include "notifier.h"

namespace tk {

thread_local sigjmp_buf* landing;

namespace {

char causeOfRuin[300];
XIOErrorHandler formerLossHandler;

int onLoss(Display* display) {
  if (!landing) return formerLossHandler(display);
  abandon("the connection to the display was lost");
  siglongjmp(*landing, 1);
}

[[noreturn]] void onPanic(const char* format, ...) {
  char message[sizeof causeOfRuin];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(message, sizeof message, format, arguments);
  va_end(arguments);
  abandon(message);
  if (!landing) abort();
  siglongjmp(*landing, 1);
}

}  // namespace

const char* ruin() { return causeOfRuin[0] ? causeOfRuin : nullptr; }

void abandon(const char* cause) {
  snprintf(causeOfRuin, sizeof causeOfRuin, "%s", cause);
  closeDescriptors();
}

void installFatalHandlers() {
  if (!formerLossHandler) formerLossHandler = XSetIOErrorHandler(onLoss);
  Tcl_SetPanicProc(onPanic);
}

void ignoreProtocolErrors(Tk_Window main) { Tk_CreateErrorHandler(Tk_Display(main), -1, -1, -1, nullptr, nullptr); }

}  // namespace tk
