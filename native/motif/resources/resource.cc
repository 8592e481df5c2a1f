#include "resource.h"

#include <X11/IntrinsicP.h>

#include <cstring>

#include "../classes.h"
#include "../handlers/handlers.h"
#include "../widgets.h"
#include "../words.h"

namespace motif {
namespace {

constexpr struct {
  const char* list;
  const char* count;
} kCountedLists[] = {
    {"items", "itemCount"},
    {"selectedItems", "selectedItemCount"},
    {"selectedPositions", "selectedPositionCount"},
    {"listItems", "listItemCount"},
    {"historyItems", "historyItemCount"},
    {"fileListItems", "fileListItemCount"},
    {"dirListItems", "dirListItemCount"},
    {"values", "numValues"},
    {"detail", "detailCount"},
    {"detailColumnHeading", "detailColumnHeadingCount"},
    {"detailOrder", "detailOrderCount"},
    {"selectionArray", "selectionArrayCount"},
    {"children", "numChildren"},
    {"selectedObjects", "selectedObjectCount"},
    {"postFromList", "postFromCount"},
    {"argv", "argc"},
};

/** The toolkit's own book-keeping, which it does not defend. */
constexpr std::string_view kReadOnly[] = {
    "children",
    "numChildren",
    "postFromList",
    "postFromCount",
    "argv",
    "argc",
    "selectionArray",
    "selectionArrayCount",
    "clipWindow",
    "list",
    "textField",
    "tabBoxWidget",
    "depth",
    "visual",
    "extensionType",
    "totalLines",
    "popupShellWidget",
};

const char* lasting(const char* text) { return XrmQuarkToString(XrmStringToQuark(text)); }

void addResources(ResourceTable& table, XtResourceList list, Cardinal count, bool areConstraints) {
  for (const XtResource& entry : std::span(list, count)) {
    std::string_view name = lasting(entry.resource_name);
    bool isPrivate = name.find('.') != name.npos;
    if (isPrivate) continue;
    const char* typeName = lasting(entry.resource_type);
    Resource resource = {name.data(),         lasting(entry.resource_class), typeName,
                         entry.resource_size, &typeOf(name, typeName),       areConstraints};
    for (const auto& pair : kCountedLists) {
      if (name == pair.list) resource.countedBy = pair.count;
      if (name == pair.count) resource.counts = pair.list;
    }
    for (std::string_view readOnly : kReadOnly) resource.isReadOnly |= name == readOnly;
    resource.isCallbackList = !strcmp(typeName, XtRCallback);
    resource.isWidget = !strcmp(typeName, XtRWidget) || !strcmp(typeName, XmRMenuWidget);
    resource.isLimited = hasLimits(resource);
    table.emplace(name, resource);
  }
  XtFree(reinterpret_cast<char*>(list));
}

void addSecondaryResources(ResourceTable& table, WidgetClass widgetClass) {
  XmSecondaryResourceData* blocks = nullptr;
  Cardinal count = XmGetSecondaryResourceData(widgetClass, &blocks);
  for (XmSecondaryResourceData block : std::span(blocks, count)) {
    addResources(table, block->resources, block->num_resources, false);
    XtFree(reinterpret_cast<char*>(block));
  }
  if (count) XtFree(reinterpret_cast<char*>(blocks));
}

const Resource* lookUp(const ResourceTable& table, std::string_view name) {
  auto found = table.find(name);
  return found == table.end() ? nullptr : &found->second;
}

}  // namespace

const ResourceTable& resourcesOf(WidgetClass widgetClass) {
  static std::unordered_map<WidgetClass, ResourceTable> tables;
  auto [entry, isNew] = tables.try_emplace(widgetClass);
  if (isNew) {
    XtResourceList list;
    Cardinal count;
    XtInitializeWidgetClass(widgetClass);
    XtGetResourceList(widgetClass, &list, &count);
    addResources(entry->second, list, count, false);
    addSecondaryResources(entry->second, widgetClass);
  }
  return entry->second;
}

const ResourceTable& constraintsOf(WidgetClass widgetClass) {
  static std::unordered_map<WidgetClass, ResourceTable> tables;
  auto [entry, isNew] = tables.try_emplace(widgetClass);
  if (isNew) {
    XtResourceList list;
    Cardinal count;
    XtInitializeWidgetClass(widgetClass);
    XtGetConstraintResourceList(widgetClass, &list, &count);
    addResources(entry->second, list, count, true);
  }
  return entry->second;
}

const Resource* findResource(WidgetClass widgetClass, Widget parent, std::string_view name) {
  if (name == "waitForWm") name = XtNwaitForWm;
  const Resource* own = lookUp(resourcesOf(widgetClass), name);
  return own || !parent ? own : lookUp(constraintsOf(XtClass(parent)), name);
}

const Resource& parseResource(WidgetClass widgetClass, Widget parent, std::string_view name) {
  if (const Resource* resource = findResource(widgetClass, parent, name)) return *resource;
  std::vector<std::string_view> names;
  for (const auto& entry : resourcesOf(widgetClass)) names.push_back(entry.first);
  if (parent) {
    for (const auto& entry : constraintsOf(XtClass(parent))) names.push_back(entry.first);
  }
  fail(name, "not a resource of " + nameOfClass(widgetClass) + suggestion(name, names));
}

Widget constrainingParent(Widget widget) { return XtIsShell(widget) ? nullptr : XtParent(widget); }

const char* findCallbackList(Widget widget, std::string_view name) {
  const Resource* resource = lookUp(resourcesOf(XtClass(widget)), name);
  // A list among the secondary resources belongs to a hidden object, where Xt cannot reach it.
  bool usable = resource && resource->isCallbackList && XtHasCallbacks(widget, resource->name) != XtCallbackNoList;
  return usable ? resource->name : nullptr;
}

std::string unknownCallbackMessage(Widget widget, std::string_view name) {
  std::vector<std::string_view> names;
  for (const auto& entry : resourcesOf(XtClass(widget))) {
    if (findCallbackList(widget, entry.first)) names.push_back(entry.first);
  }
  return std::string(name) + ": not a callback of " + nameOfClass(XtClass(widget)) + suggestion(name, names);
}

XtArgVal rawValue(Widget widget, const Resource& resource) {
  RawValue value;
  Arg request = {const_cast<char*>(resource.name), reinterpret_cast<XtArgVal>(&value)};
  XtGetValues(widget, &request, 1);
  return value.ofSize(resource.size);
}

std::string readResource(Widget widget, std::string_view name) {
  const Resource& resource = parseResource(XtClass(widget), constrainingParent(widget), name);
  if (resource.isCallbackList) return describeCallbacks(widget, resource.name);
  if (!resource.type->format) fail(name, std::string("a value of type ") + resource.typeName + " has no text form");
  return resource.type->format(widget, resource, rawValue(widget, resource));
}

}  // namespace motif
