// The `resource:value` words of one command, converted and checked.
#pragma once
#include <span>

#include "resource.h"

namespace motif {

/** A word that cannot be used is reported and left out. */
class Settings {
 public:
  /** For a widget that is about to be created. `parent` is null for a root shell. */
  Settings(WidgetClass widgetClass, Widget parent, std::span<const std::string> words);
  Settings(Widget widget, std::span<const std::string> words);

  /** The values that go into the creation, or into the first XtSetValues. */
  std::vector<Arg>& args() { return args_; }
  /** After `args` were applied: attaches callbacks, and gives the widget what must last as long as it does. */
  void adopt(Widget widget);
  /** Applies the values that were held back. */
  void finish(Widget widget);
  /** 1 if a list and its count disagreed; other bad words leave the status at 0. */
  int status() const { return status_; }

 private:
  void read(const std::string& word);
  bool convert(Widget context, Setting& setting);
  bool isHeldBack(const Setting& setting) const;
  Setting* find(const char* name);
  const Resource* sibling(const char* name) const;
  void matchCount(const Resource& list, const Resource& count);
  void dropValuesOfNumericSpinner();
  void prepare(std::span<const std::string> words);

  WidgetClass class_;
  Widget parent_;
  Widget existing_;
  /** Never grows past its reserved size, as values point into it. A refused setting has no resource. */
  std::vector<Setting> settings_;
  std::vector<Arg> args_;
  int status_ = 0;
};

/** XtSetValues. */
void applyArgs(Widget widget, std::vector<Arg>& args);

// limits.cc
/** Fails if Motif would not survive the converted value. `widget` is null before it is created. */
void checkLimits(WidgetClass widgetClass, Widget parent, Widget widget, const Setting& setting);

// references.cc
/** Fails unless `target` is a widget that the resource may name. `holder` is null before it is created. */
void checkReference(Widget holder, Widget parent, const Resource& resource, Widget target);
/** Clears the resource if its target is destroyed first, where Motif would go on using it. */
void watchReference(Widget holder, const Resource& resource, Widget target);

}  // namespace motif
