#include "toolkit.h"

#include <Xm/VendorSEP.h>
#include <Xm/VendorSP.h>
#include <Xm/Xm.h>
#include <pthread.h>
#include <unistd.h>

#include <algorithm>
#include <clocale>
#include <cstring>
#include <fstream>
#include <utility>

#include "guard.h"
#include "handlers/handlers.h"
#include "host.h"
#include "repairs.h"
#include "widgets.h"
#include "words.h"
#include "xt_internals.h"

namespace motif {
namespace {

constexpr long kDisplayToken = 0xd15000;
constexpr long kFirstScreenToken = 0x5c4000;

Display* connection;
bool inForkedChild;
bool isVacant;
std::string className;
std::string defaultsDirectory;
XtCallbackProc motifCloseHandler;
XtGeometryHandler motifGeometryManager;

/** Takes only the character type from the environment, as numbers and messages belong to the shell. */
String chooseLanguage(Display*, String language, XtPointer) {
  const char* locale = setlocale(LC_CTYPE, language);
  // Where no usable locale is named, text is most likely UTF-8, and ASCII is a part of that.
  if (!locale || !strcmp(locale, "C") || !XSupportsLocale()) {
    if (!setlocale(LC_CTYPE, "C.UTF-8") || !XSupportsLocale()) setlocale(LC_CTYPE, "C");
  }
  XSetLocaleModifiers("");
  return setlocale(LC_CTYPE, nullptr);
}

/** Motif would call exit() when the main window is closed. */
void onClose(Widget shell, XtPointer extension, XtPointer callData) {
  unsigned char response = static_cast<XmVendorShellExtObject>(extension)->vendor.delete_response;
  if (response == XmDESTROY && XtIsApplicationShell(shell)) {
    host::exitScript(0);
  } else {
    motifCloseHandler(shell, extension, callData);
  }
}

/** The server refuses an empty window, and Xt would then wait seconds for a window manager's answer. */
XtGeometryResult onShellChildRequest(Widget child, XtWidgetGeometry* request, XtWidgetGeometry* reply) {
  bool isEmpty =
      (request->request_mode & CWWidth && !request->width) || (request->request_mode & CWHeight && !request->height);
  return isEmpty && XtIsRealized(XtParent(child)) ? XtGeometryNo : motifGeometryManager(child, request, reply);
}

void dropConnectionInChild() {
  if (!connection || inForkedChild) return;
  inForkedChild = true;
  close(ConnectionNumber(connection));
}

/** The package's file for a class counts only where Xt finds no app-defaults file of the user's or the system's. */
void offerFallbackResources(const std::string& appClass) {
  static std::vector<std::string> lines;
  static std::vector<String> pointers;
  lines.clear();
  pointers.clear();
  std::ifstream file(defaultsDirectory + "/" + appClass);
  for (std::string line; std::getline(file, line);) lines.push_back(line);
  for (std::string& line : lines) pointers.push_back(line.data());
  pointers.push_back(nullptr);
  XtAppSetFallbackResources(appContext(), pointers.data());
}

void reoccupy(std::vector<std::string>& arguments) {
  auto option = std::ranges::find(arguments, "-display");
  if (arguments.end() - option >= 2) {
    if (option[1] != DisplayString(connection)) fail(option[1], "this process has already used another display");
    arguments.erase(option, option + 2);
  }
  isVacant = false;
}

}  // namespace

XtAppContext appContext() {
  static XtAppContext app = [] {
    XtToolkitInitialize();
    XtAppContext created = XtCreateApplicationContext();
    installErrorHandlers(created);
    watchWidgetLifetimes();
    repairClasses();
    addShellAction(created);
    motifCloseHandler = std::exchange(xmVendorShellExtClassRec.vendor_class.delete_window_handler, onClose);
    motifGeometryManager = std::exchange(vendorShellClassRec.composite_class.geometry_manager, onShellChildRequest);
    pthread_atfork(nullptr, nullptr, dropConnectionInChild);
    return created;
  }();
  return app;
}

Display* openDisplay() { return inForkedChild || isVacant ? nullptr : connection; }

Display* display() {
  if (!connection || isVacant) fail("XtInitialize has not been called");
  if (inForkedChild) fail("a background job cannot use its parent's windows");
  if (displayLost()) fail("the connection to the display was lost");
  return connection;
}

const std::string& applicationClass() { return className; }

void setDefaultsDirectory(std::string directory) { defaultsDirectory = std::move(directory); }

void connect(const std::string& appClass, std::vector<std::string>& arguments) {
  if (isVacant) return className = appClass, reoccupy(arguments);
  if (connection) fail("the toolkit has already been initialized");
  XtSetLanguageProc(appContext(), chooseLanguage, nullptr);
  offerFallbackResources(appClass);
  std::vector<char*> argv;
  for (std::string& argument : arguments) argv.push_back(argument.data());
  int argc = static_cast<int>(argv.size());
  argv.push_back(nullptr);
  connection = XtOpenDisplay(appContext(), nullptr, nullptr, appClass.c_str(), nullptr, 0, &argc, argv.data());
  if (!connection) {
    std::string name = XDisplayName(nullptr);
    for (size_t i = 1; i + 1 < arguments.size(); i++) {
      if (arguments[i] == "-display") name = arguments[i + 1];
    }
    host::exitScript(1);
    fail(name.empty() ? "cannot open a display: DISPLAY is not set" : "cannot open display " + name);
  }
  // This class crashes on the anti-aliased fonts that it would otherwise inherit.
  XrmDatabase database = XtDatabase(connection);
  XrmCombineDatabase(XrmGetStringDatabase("*XmMultiList*FontList: fixed"), &database, False);
  className = appClass;
  arguments = std::vector<std::string>(argv.begin(), argv.begin() + argc);
}

void destroyWindows() {
  if (!openDisplay() || displayLost()) return;
  for (Widget widget : knownWidgets()) {
    if (!XtParent(widget) && recordOf(widget).ownedByScript) XtDestroyWidget(widget);
  }
}

void vacate() {
  if (!openDisplay()) return;
  isVacant = true;
  if (!displayLost()) XSync(connection, False);
}

std::string displayToken() { return formatHex(kDisplayToken); }

Display* parseDisplay(const std::string& word) {
  if (wholeNumber(word) != kDisplayToken) fail(word, "not a display");
  return display();
}

std::string screenToken(Screen* screen) { return formatHex(kFirstScreenToken + XScreenNumberOfScreen(screen)); }

Screen* parseScreen(const std::string& word) {
  long token = wholeNumber(word).value_or(0);
  if (token < kFirstScreenToken || token >= kFirstScreenToken + ScreenCount(display())) fail(word, "not a screen");
  return ScreenOfDisplay(display(), token - kFirstScreenToken);
}

bool dispatchOne() {
  XtAppContext app = appContext();
  if (XtInputMask ready = XtAppPending(app)) {
    XtAppProcessEvent(app, ready);
  } else if (xtHasWorkProcedure(app)) {
    xtRunWorkProcedure(app);
  } else {
    return false;
  }
  return true;
}

int millisecondsToSleep() {
  if (XEventsQueued(display(), QueuedAfterFlush) || xtHasWorkProcedure(appContext())) return 0;
  return xtMillisecondsToNextTimer(appContext());
}

}  // namespace motif
