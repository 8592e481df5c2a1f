// DtWidgetInfo, and widget classes from libraries.
#include <X11/IntrinsicP.h>
#include <dlfcn.h>
#include <link.h>

#include <cstdio>
#include <cstring>

#include "../host.h"
#include "../motif_headers.h"
#include "../resources/resource.h"
#include "kinds.h"

namespace motif {
namespace {

using Words = std::span<const std::string>;
constexpr int kBadOption = 255;

std::string padded(std::string text, size_t width) {
  text.resize(std::max(width, text.size()), ' ');
  return text + ' ';
}

/** Runs `show` on each word, and counts those that fail. */
int showEach(Words words, auto show) {
  int failures = 0;
  for (const std::string& word : words) {
    try {
      show(word);
    } catch (const Failure& failure) {
      host::report(failure.message);
      failures++;
    }
  }
  return std::min(failures, kBadOption - 1);
}

std::vector<std::string> allHandles() {
  std::vector<std::string> handles;
  for (Widget widget : knownWidgets()) handles.push_back(handleOf(widget));
  return handles;
}

std::vector<std::string> allClassNames() {
  std::vector<std::string> names;
  for (const NamedClass& named : namedClasses()) names.push_back(named.name);
  return names;
}

int showWidgets(Call& call, Words words) {
  auto row = [&](auto variable, auto handle, auto parent, auto className, auto status, std::string path) {
    call.print(padded(variable, 15) + padded(handle, 6) + padded(parent, 6) + padded(className, 18) +
               padded(status, 6) + path);
  };
  row("ENV VARIABLE", "HANDLE", "PARENT", "CLASS", "STATUS", "NAME");
  return !!showEach(words, [&](const std::string& word) {
    Widget widget = parseWidget(word);
    const std::string& variable = recordOf(widget).variable;
    std::string status = std::string(XtIsRealized(widget) ? "R" : "") + (XtIsManaged(widget) ? "M" : "") +
                         (XtIsSensitive(widget) ? "S" : "");
    row(variable.empty() ? "none" : variable, handleOf(widget), asHandle(XtParent(widget)).value_or("none"),
        nameOfClass(XtClass(widget)), status, pathOf(widget));
  });
}

WidgetClass classNamedBy(const std::string& word) {
  return findWidget(word) ? XtClass(findWidget(word)) : parseClass(word);
}

void showResources(Call& call, const std::string& word, bool constraints) {
  Widget widget = findWidget(word);
  WidgetClass widgetClass = classNamedBy(word);
  ResourceTable table = constraints ? constraintsOf(widgetClass) : resourcesOf(widgetClass);
  if (Widget parent = widget && !constraints ? constrainingParent(widget) : nullptr) {
    table.merge(ResourceTable(constraintsOf(XtClass(parent))));
  }
  if (table.empty()) return;
  call.print("");
  call.print(std::string(constraints ? "CONSTRAINT " : "") + "RESOURCES FOR " + nameOfClass(widgetClass) +
             (widget ? ' ' + handleOf(widget) : "") + ':');
  auto column = [](const char* text) { return padded(std::string(text).substr(0, 24), 24); };
  for (const auto& [name, resource] : table) {
    call.print('\t' + column(resource.name) + column(resource.className) + resource.typeName);
  }
}

int widgetInfo(Call& call) {
  std::string option = !call.atEnd() && call.peek().starts_with('-') ? call.take() : "";
  Words given = call.takeRest();
  std::vector<std::string> all = option.empty() || option == "-h" ? allHandles() : allClassNames();
  Words words = given.empty() ? all : given;
  if (option.empty()) return showWidgets(call, words);
  if (option == "-r" || option == "-R") {
    return !!showEach(words, [&](const std::string& word) { showResources(call, word, option == "-R"); });
  }
  if (option != "-h" && option != "-c") {
    host::report(option + ": not one of -h -c -r -R");
    return kBadOption;
  }
  return showEach(words, [&](const std::string& word) {
    call.print(given.empty() ? word : option == "-h" ? XtName(parseWidget(word)) : nameOfClass(classNamedBy(word)));
  });
}

/** Motif took these widgets over from CDE. */
const struct {
  std::string_view symbol;
  WidgetClass* equivalent;
} kEquivalents[] = {{"dtComboBoxWidgetClass", &xmComboBoxWidgetClass},
                    {"dtSpinBoxWidgetClass", &xmSimpleSpinBoxWidgetClass}};

/** Searches every loaded library, however it was loaded. */
void* findSymbol(const char* name) {
  std::vector<std::string> paths;
  dl_iterate_phdr(
      [](dl_phdr_info* library, size_t, void* list) {
        static_cast<std::vector<std::string>*>(list)->push_back(library->dlpi_name);
        return 0;
      },
      &paths);
  for (const std::string& path : paths) {
    void* library = dlopen(path.c_str(), RTLD_LAZY | RTLD_NOLOAD);
    if (!library) continue;
    if (void* address = dlsym(library, name)) return address;
    dlclose(library);
  }
  return nullptr;
}

/** Whether a pointer can be read there. A symbol may as well be a function, or a variable of any other type. */
bool isLibraryWord(const void* address) {
  Dl_info library;
  return reinterpret_cast<uintptr_t>(address) % alignof(void*) == 0 && dladdr(address, &library);
}

/** A class record is static data in some library, and its superclasses lead to RectObj. */
bool isWidgetClass(WidgetClass candidate) {
  constexpr int kDeepestHierarchy = 32;
  for (int depth = 0; depth < kDeepestHierarchy && isLibraryWord(candidate); depth++) {
    candidate = candidate->core_class.superclass;
    if (candidate == rectObjClass) return true;
  }
  return false;
}

void loadWidget(const char* className, const char* symbol) {
  auto* variable = static_cast<WidgetClass*>(findSymbol(symbol));
  for (const auto& row : kEquivalents) {
    if (!variable && row.symbol == symbol) variable = row.equivalent;
  }
  if (!variable) fail(symbol, "no loaded library has this symbol");
  if (!isLibraryWord(variable) || !isWidgetClass(*variable)) fail(symbol, "not a widget class");
  addClass(className, *variable);
}

constexpr Command kCommands[] = {
    {"DtWidgetInfo", "[-h|-c|-r|-R] [widget|class ...]",
     "describe widgets; or list their names (-h), classes (-c), resources (-r) or constraints (-R)", widgetInfo},
    action<loadWidget, Text, Text>("DtLoadWidget", "className symbol",
                                   "name a widget class from a library that builtin -f loaded")
        .withoutDisplay(),
};

}  // namespace

extern const CommandGroup kInfoCommands = {"Inspecting and extending", kCommands};

}  // namespace motif
