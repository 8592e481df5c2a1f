#include "guard.h"

#include <setjmp.h>
#include <signal.h>

#include <cstring>

#include "host.h"
#include "toolkit.h"
#include "words.h"

namespace motif {

struct Landing {
  sigjmp_buf place;
};

namespace {

constexpr int kFaults[] = {SIGSEGV, SIGBUS, SIGFPE};

// Faults arrive on any thread, and only the toolkit's own may land.
thread_local Landing* landing __attribute__((tls_model("initial-exec")));
char fatalMessage[400];
struct sigaction formerActions[NSIG];
bool lost;

struct {
  bool set;
  bool sprung;
  unsigned long firstRequest;
} errorTrap;

struct {
  bool set;
  bool warned;
} silence;

[[noreturn]] void abandon(const char* message) {
  strncpy(fatalMessage, message, sizeof fatalMessage - 1);
  siglongjmp(landing->place, 1);
}

/** Motif's messages run over several indented lines. */
std::string oneLine(std::string_view message) {
  std::string line;
  for (char letter : message) {
    if (!isspace(static_cast<unsigned char>(letter))) {
      line += letter;
    } else if (!line.empty() && line.back() != ' ') {
      line += ' ';
    }
  }
  if (line.ends_with(' ')) line.pop_back();
  return line;
}

void onWarning(String message) {
  if (silence.set) {
    silence.warned = true;
  } else {
    host::report("warning: " + oneLine(message));
  }
}

[[noreturn]] void onXtError(String message) { abandon(message); }

/** Xt will not fill in a message for root, and Motif does so in a buffer that a long name overruns. */
std::string fillIn(const char* format, String* parameters, const Cardinal* count) {
  std::string text = format ? format : "the request was refused";
  size_t at = 0;
  for (Cardinal i = 0; count && i < *count && (at = text.find('%', at)) < text.size() - 1; i++) {
    std::string parameter = text[at + 1] != 's' ? std::to_string(reinterpret_cast<long>(parameters[i]))
                            : parameters[i]     ? parameters[i]
                                                : "";
    text.replace(at, 2, parameter);
    at += parameter.size();
  }
  return text;
}

/** A parameter may also be a small number in the guise of a pointer. */
bool isMotifsMark(const char* parameter) {
  return reinterpret_cast<long>(parameter) > 0xffff && !strcmp(parameter, "XmeWarning");
}

void onWarningMessage(String name, String, String, String format, String* parameters, Cardinal* count) {
  // Motif marks its own warnings in the last parameter, and then `name` is the widget's.
  bool namesWidget = name && count && *count && isMotifsMark(parameters[*count - 1]);
  onWarning(((namesWidget ? std::string(name) + ": " : "") + fillIn(format, parameters, count)).data());
}

[[noreturn]] void onErrorMessage(String, String, String, String format, String* parameters, Cardinal* count) {
  static std::string message;
  message = fillIn(format, parameters, count);
  abandon(message.c_str());
}

XErrorHandler formerErrorHandler;
XIOErrorHandler formerLossHandler;

int onXError(Display* source, XErrorEvent* error) {
  if (source != openDisplay()) return formerErrorHandler(source, error);
  if (errorTrap.set && error->serial >= errorTrap.firstRequest) {
    errorTrap.sprung = true;
    return 0;
  }
  char problem[120], request[60];
  XGetErrorText(source, error->error_code, problem, sizeof problem);
  XGetErrorDatabaseText(source, "XRequest", std::to_string(error->request_code).c_str(), "a request", request,
                        sizeof request);
  host::report(std::string("the X server refused ") + request + ": " + problem);
  return 0;
}

int onLoss(Display* source) {
  if (!landing) return formerLossHandler(source);
  lost = true;
  abandon("the connection to the display was lost");
}

/** The last resort, for a state of Motif's that no check foresaw. */
void onFault(int signal, siginfo_t* info, void* context) {
  bool sentByProcess = info->si_code <= 0;
  if (landing && !sentByProcess) abandon("Motif faulted on this request; the widgets involved may be unusable");
  const struct sigaction& former = formerActions[signal];
  if (former.sa_flags & SA_SIGINFO) return former.sa_sigaction(signal, info, context);
  sigaction(signal, &former, nullptr);
  raise(signal);
}

void catchFaults() {
  // A stack of its own lets the handler run when the fault is a runaway recursion.
  static char spareStack[1 << 16];
  stack_t stack;
  sigaltstack(nullptr, &stack);
  if (stack.ss_flags & SS_DISABLE) {
    stack = {.ss_sp = spareStack, .ss_flags = 0, .ss_size = sizeof spareStack};
    sigaltstack(&stack, nullptr);
  }
  struct sigaction action = {};
  action.sa_sigaction = onFault;
  action.sa_flags = SA_SIGINFO | SA_NODEFER | SA_ONSTACK;
  for (int signal : kFaults) sigaction(signal, &action, &formerActions[signal]);
}

/** Says whether `body` came to its end. */
bool survives(void (*body)(void*), void* argument) {
  struct Scope {
    Landing here;
    Landing* outer = landing;
    ~Scope() { landing = outer; }
  } scope;
  if (sigsetjmp(scope.here.place, 0)) {
    errorTrap.set = silence.set = false;
    return false;
  }
  landing = &scope.here;
  body(argument);
  return true;
}

/** A body, and what it failed with. */
struct Attempt {
  void (*body)(void*);
  void* argument;
  std::optional<Failure> failure = {};

  void run() {
    try {
      if (!survives(body, argument)) failure = {oneLine(fatalMessage)};
    } catch (Failure& thrown) {
      failure = std::move(thrown);
    } catch (const std::bad_alloc&) {
      failure = {"out of memory"};
    }
  }
};

// While Xt dispatches an event, XtDestroyWidget only marks its widget, and the freeing follows the dispatch. So the
// outermost attempt runs as the handler of an event of our own, of a type that no server uses.
constexpr int kPrivateEventType = 127;
Attempt* outermost;
XEvent lastRealEvent;

Boolean onPrivateEvent(XEvent* event) {
  *XtLastEventProcessed(event->xany.display) = lastRealEvent;
  outermost->run();
  return True;
}

void dispatchPrivateEvent(void*) {
  [[maybe_unused]] static auto former = XtSetEventDispatcher(display(), kPrivateEventType, onPrivateEvent);
  XEvent* last = XtLastEventProcessed(display());
  lastRealEvent = last ? *last : XEvent{};
  XEvent event = {.xany = {kPrivateEventType, 1, False, display(), None}};
  XtDispatchEvent(&event);
}

}  // namespace

void reclaimWarnings(XtAppContext app) { XtAppSetWarningMsgHandler(app, onWarningMessage); }

void installErrorHandlers(XtAppContext app) {
  XtAppSetWarningHandler(app, onWarning);
  XtAppSetErrorHandler(app, onXtError);
  XtAppSetErrorMsgHandler(app, onErrorMessage);
  reclaimWarnings(app);
  formerErrorHandler = XSetErrorHandler(onXError);
  formerLossHandler = XSetIOErrorHandler(onLoss);
  catchFaults();
}

void guarded(void (*body)(void*), void* argument) {
  Attempt attempt = {body, argument};
  if (outermost || !openDisplay() || lost) {
    appContext();
    attempt.run();
  } else {
    outermost = &attempt;
    if (!survives(dispatchPrivateEvent, nullptr)) attempt.failure = {oneLine(fatalMessage)};
    outermost = nullptr;
  }
  if (attempt.failure) throw *attempt.failure;
}

OutsideToolkit::OutsideToolkit() : suspended_(landing) { landing = nullptr; }
OutsideToolkit::~OutsideToolkit() { landing = suspended_; }

bool displayLost() { return lost; }

void leaveIfDisplayLost() {
  if (lost) siglongjmp(landing->place, 1);
}

ErrorTrap::ErrorTrap() { errorTrap = {true, false, XNextRequest(display())}; }
ErrorTrap::~ErrorTrap() { errorTrap.set = false; }

bool ErrorTrap::caught() {
  XSync(display(), False);
  return errorTrap.sprung;
}

Silence::Silence() { silence = {true, false}; }
Silence::~Silence() { silence.set = false; }
bool Silence::warned() const { return silence.warned; }

}  // namespace motif
