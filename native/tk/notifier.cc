#include "notifier.h"

#include <poll.h>
#include <tcl.h>
#include <unistd.h>

#include <map>
#include <utility>

namespace tk {
namespace {

struct FileHandler {
  int mask;
  Tcl_FileProc* procedure;
  ClientData data;
  int readyMask = 0;
};

struct FileEvent {
  Tcl_Event header;
  int descriptor;
};

constexpr std::pair<int, short> kPollEvents[] = {
    {TCL_READABLE, POLLIN}, {TCL_WRITABLE, POLLOUT}, {TCL_EXCEPTION, POLLPRI}};

void (*blockInShell)();
// Tcl keeps its displays and queues for each thread.
thread_local std::map<int, FileHandler> handlers;
/** What the call of Tcl_DoOneEvent that is about to wait asked for. */
thread_local int wantedEvents;
/** Where `serveOrRest` wants the time-out, in place of a wait. */
thread_local double* restTime;

short pollEvents(int mask) {
  short events = 0;
  for (auto [bit, event] : kPollEvents) events |= mask & bit ? event : 0;
  return events;
}

int handleFileEvent(Tcl_Event* event, int flags) {
  if (!(flags & TCL_FILE_EVENTS)) return 0;
  auto found = handlers.find(reinterpret_cast<FileEvent*>(event)->descriptor);
  if (found == handlers.end()) return 1;
  FileHandler& handler = found->second;
  if (int mask = std::exchange(handler.readyMask, 0) & handler.mask) handler.procedure(handler.data, mask);
  return 1;
}

/** Queues an event for each descriptor that is ready, and tells whether any is. */
bool pollHandlers(int milliseconds) {
  thread_local std::vector<pollfd> polled;
  polled.clear();
  for (auto& [descriptor, handler] : handlers) polled.push_back({descriptor, pollEvents(handler.mask), 0});
  if (poll(polled.data(), polled.size(), milliseconds) <= 0) return false;
  for (auto [descriptor, _, seen] : polled) {
    FileHandler& handler = handlers[descriptor];
    if (seen == 0 || handler.readyMask != 0) continue;
    for (auto [bit, event] : kPollEvents) handler.readyMask |= seen & (event | POLLHUP | POLLERR) ? bit : 0;
    auto* event = reinterpret_cast<FileEvent*>(Tcl_Alloc(sizeof(FileEvent)));
    *event = {{handleFileEvent, nullptr}, descriptor};
    Tcl_QueueEvent(&event->header, TCL_QUEUE_TAIL);
  }
  return true;
}

int waitForEvent(const Tcl_Time* limit) {
  const double milliseconds = limit ? limit->sec * 1e3 + limit->usec / 1e3 : -1;
  double* rest = std::exchange(restTime, nullptr);
  const bool ready = pollHandlers(0);
  // A positive answer ends the call of Tcl_DoOneEvent once it has handled what there is.
  if (ready || milliseconds == 0) return rest != nullptr;
  if (rest) {
    *rest = milliseconds;
    return -1;
  }
  // Where Tk waits only for the window manager's answer, no script may run.
  if (!(wantedEvents & TCL_TIMER_EVENTS)) return pollHandlers(limit ? milliseconds + 1 : -1), 0;
  blockInShell();
  return 1;
}

void* initialize() {
  thread_local bool present;
  return &present;
}

void noteWantedEvents(ClientData, int flags) { wantedEvents = flags; }

}  // namespace

void installNotifier(void (*block)()) {
  blockInShell = block;
  Tcl_NotifierProcs procedures = {
      .setTimerProc = [](const Tcl_Time*) {},
      .waitForEventProc = waitForEvent,
      .createFileHandlerProc = [](int descriptor, int mask, Tcl_FileProc* procedure,
                                  ClientData data) { handlers[descriptor] = {mask, procedure, data}; },
      .deleteFileHandlerProc = [](int descriptor) { handlers.erase(descriptor); },
      .initNotifierProc = initialize,
      .finalizeNotifierProc = [](ClientData) {},
      .alertNotifierProc = [](ClientData) {},
      .serviceModeHookProc = [](int) {},
  };
  Tcl_SetNotifier(&procedures);
  Tcl_FindExecutable(nullptr);
  Tcl_DeleteEventSource(noteWantedEvents, nullptr, nullptr);
  Tcl_CreateEventSource(noteWantedEvents, nullptr, nullptr);
}

bool serveEvent() { return Tcl_DoOneEvent(TCL_WINDOW_EVENTS | TCL_FILE_EVENTS | TCL_TIMER_EVENTS | TCL_DONT_WAIT); }

bool serveIdle() { return Tcl_DoOneEvent(TCL_IDLE_EVENTS | TCL_DONT_WAIT); }

double serveOrRest() {
  // With the queue empty, no script runs before the notifier is asked to wait.
  if (Tcl_ServiceEvent(TCL_ALL_EVENTS)) return 0;
  double milliseconds = 0;
  restTime = &milliseconds;
  Tcl_DoOneEvent(TCL_ALL_EVENTS);
  restTime = nullptr;
  return milliseconds;
}

std::vector<int> watchedDescriptors() {
  std::vector<int> pairs;
  for (auto& [descriptor, handler] : handlers) pairs.insert(pairs.end(), {descriptor, pollEvents(handler.mask)});
  return pairs;
}

void closeDescriptors() {
  for (auto& [descriptor, _] : std::exchange(handlers, {})) close(descriptor);
}

}  // namespace tk
