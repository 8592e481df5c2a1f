#include "settings.h"

#include <Xm/MenuShell.h>
#include <Xm/RowColumn.h>

#include <algorithm>
#include <cstring>

#include "../handlers/handlers.h"
#include "../host.h"
#include "../toolkit.h"
#include "../widgets.h"
#include "../words.h"

namespace motif {
namespace {

Arg argOf(const Setting& setting) { return {const_cast<char*>(setting.resource->name), setting.value}; }

bool isUserData(const Resource& resource) { return !strcmp(resource.name, XmNuserData); }

/** Widgets copy their text, but not every other string. */
bool mustBeKept(const Resource& resource) {
  return isUserData(resource) || (!strcmp(resource.typeName, XtRString) && strcmp(resource.name, XmNvalue));
}

}  // namespace

void applyArgs(Widget widget, std::vector<Arg>& args) {
  if (args.empty()) return;
  // A row-column evens out the margins of its managed gadgets, and corrupts one that is in the middle of this call.
  auto isMargin = [](const Arg& arg) { return std::string_view(arg.name).starts_with("margin"); };
  bool stepsAside = !XtIsWidget(widget) && std::ranges::any_of(args, isMargin) && XtIsManaged(widget) &&
                    XmIsRowColumn(XtParent(widget));
  if (stepsAside) XtUnmanageChild(widget);
  XtSetValues(widget, args.data(), args.size());
  if (stepsAside) XtManageChild(widget);
}

Settings::Settings(WidgetClass widgetClass, Widget parent, std::span<const std::string> words)
    : class_(widgetClass), parent_(parent), existing_(nullptr) {
  prepare(words);
}

Settings::Settings(Widget widget, std::span<const std::string> words)
    : class_(XtClass(widget)), parent_(constrainingParent(widget)), existing_(widget) {
  prepare(words);
}

void Settings::prepare(std::span<const std::string> words) {
  // Each list may add its count.
  settings_.reserve(words.size() * 2);
  for (const std::string& word : words) read(word);
  for (size_t i = 0, given = settings_.size(); i < given; i++) {
    const Resource* resource = settings_[i].resource;
    if (!resource) continue;
    if (const Resource* count = sibling(resource->countedBy)) matchCount(*resource, *count);
    if (const Resource* list = sibling(resource->counts); list && !find(list->name)) matchCount(*list, *resource);
  }
  dropValuesOfNumericSpinner();
  args_.reserve(settings_.size());
  // A menu shell is realized as it is created, before the size that was held back is applied.
  if (!existing_ && class_ == xmMenuShellWidgetClass) args_ = {{XmNwidth, 1}, {XmNheight, 1}};
  for (const Setting& setting : settings_) {
    if (!setting.resource || setting.resource->isCallbackList || isUserData(*setting.resource)) continue;
    if (!isHeldBack(setting)) args_.push_back(argOf(setting));
  }
}

void Settings::read(const std::string& word) {
  try {
    size_t colon = word.find(':');
    if (colon == word.npos) fail(word, "not of the form resource:value");
    const Resource& resource = parseResource(class_, parent_, std::string_view(word).substr(0, colon));
    if (resource.isReadOnly) fail(resource.name, "the resource can only be read");
    Setting* earlier = find(resource.name);
    Setting& setting = settings_.emplace_back(&resource, word.substr(colon + 1));
    if (listsName(" value title iconName ", resource.name)) setting.text = legible(setting.text);
    Widget context = existing_ ? existing_ : parent_ ? parent_ : XmGetXmDisplay(display());
    bool isUsable = resource.isCallbackList || isHeldBack(setting) || convert(context, setting);
    if (isUsable && earlier) earlier->resource = nullptr;
  } catch (const Failure& failure) {
    host::report(failure.message);
  }
}

bool Settings::convert(Widget context, Setting& setting) {
  const Resource& resource = *setting.resource;
  try {
    resource.type->parse(context, setting);
    if (resource.isWidget) checkReference(existing_, parent_, resource, reinterpret_cast<Widget>(setting.value));
    if (resource.isLimited) checkLimits(class_, parent_, existing_, setting);
    if (listsName(" menuPost windowRole ", resource.name)) {
      // The widget frees this string, even where it has failed to copy it.
      setting.value = reinterpret_cast<XtArgVal>(XtNewString(setting.text.c_str()));
    } else if (mustBeKept(resource)) {
      setting.kept = std::make_unique<std::string>(setting.text);
      setting.value = reinterpret_cast<XtArgVal>(setting.kept->c_str());
    }
    return true;
  } catch (const Failure& failure) {
    host::report(std::string(resource.name) + ": " + failure.message);
    setting.resource = nullptr;
    return false;
  }
}

bool Settings::isHeldBack(const Setting& setting) const {
  Timing timing = setting.resource->type->timing;
  // Given at creation, this would make one shell a part of the other, which may be destroyed first.
  if (!existing_ && !strcmp(setting.resource->name, XtNtransientFor)) return true;
  return timing == Timing::Last || (timing == Timing::OnceCreated && !existing_);
}

Setting* Settings::find(const char* name) {
  for (Setting& setting : settings_) {
    if (setting.resource && setting.resource->name == name) return &setting;
  }
  return nullptr;
}

const Resource* Settings::sibling(const char* name) const {
  return name ? findResource(class_, parent_, name) : nullptr;
}

/** Motif reads as many items as the count says, however many there are. */
void Settings::matchCount(const Resource& list, const Resource& count) {
  Setting* givenList = find(list.name);
  Setting* givenCount = find(count.name);
  long current = existing_ ? static_cast<int>(rawValue(existing_, count)) : 0;
  long available = givenList ? givenList->count : current;
  long claimed = givenCount ? givenCount->value : current;
  if (claimed < 0 || claimed > available) {
    host::report(std::string(count.name) + " is " + std::to_string(claimed) + ", but " + list.name + " holds " +
                 std::to_string(available));
    for (Setting* refused : {givenList, givenCount}) {
      if (refused) refused->resource = nullptr;
    }
    status_ = 1;
  } else if (!givenCount) {
    settings_.emplace_back(&count, "", available);
  }
}

/** A spin box copies its values only for a field of strings, and frees them for either kind. */
void Settings::dropValuesOfNumericSpinner() {
  auto isValues = [](const Setting& each) { return each.resource && !strcmp(each.resource->name, XmNvalues); };
  const Resource* kind = std::ranges::any_of(settings_, isValues) ? sibling(XmNspinBoxChildType) : nullptr;
  if (!kind) return;
  Setting* given = find(kind->name);
  if ((given ? given->value : existing_ ? rawValue(existing_, *kind) : XtArgVal{XmSTRING}) == XmSTRING) return;
  host::report("values: a numeric spin box has no list of values");
  for (Setting& setting : settings_) {
    if (isValues(setting) || (setting.resource && setting.resource->counts)) setting.resource = nullptr;
  }
}

void Settings::adopt(Widget widget) {
  for (Setting& setting : settings_) {
    if (!setting.resource) continue;
    const Resource& resource = *setting.resource;
    if (setting.kept) recordOf(widget).keptValues[resource.name] = std::move(setting.kept);
    if (resource.isWidget && !isHeldBack(setting))
      watchReference(widget, resource, reinterpret_cast<Widget>(setting.value));
    if (!resource.isCallbackList) continue;
    if (!findCallbackList(widget, resource.name)) {
      host::report(unknownCallbackMessage(widget, resource.name));
      continue;
    }
    removeScriptCallbacks(widget, resource.name);
    if (!setting.text.empty()) addCallback(widget, resource.name, setting.text);
  }
}

void Settings::finish(Widget widget) {
  std::vector<Arg> own, constraints;
  bool changesImage = false;
  for (Setting& setting : settings_) {
    if (!setting.resource || !isHeldBack(setting) || !convert(widget, setting)) continue;
    if (setting.resource->isWidget) watchReference(widget, *setting.resource, reinterpret_cast<Widget>(setting.value));
    changesImage |= setting.resource->type->timing == Timing::Last;
    // The constraints given to XmCreateScrolledList belong to its scrolled window.
    bool isWrapped = setting.resource->isConstraint && XtParent(widget) != parent_;
    (isWrapped ? constraints : own).push_back(argOf(setting));
  }
  applyArgs(widget, own);
  applyArgs(XtParent(widget), constraints);
  // A label does not repaint for a new image of the same size.
  if (changesImage && XtIsRealized(widget)) XClearArea(display(), XtWindowOfObject(widget), 0, 0, 0, 0, True);
}

}  // namespace motif
