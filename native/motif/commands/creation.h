// The steps that every creating command shares.
#pragma once
#include <X11/Intrinsic.h>

#include "command.h"

namespace motif {

using Creator = Widget (*)(Widget parent, char* name, ArgList args, Cardinal count);

/** A convenience function, which may put a shell or a scrolled window between the parent and its widget. */
struct Recipe {
  Creator create;
  WidgetClass* widgetClass;
  /** The class that becomes the parent's own child, where that is another. */
  WidgetClass* wrapper = nullptr;
};

/** Runs a command of the form `widgetVar parent name [resource:value ...]`. */
int createFromRecipe(Call& call, const Recipe& recipe);

template <Creator create, WidgetClass* widgetClass, WidgetClass* wrapper = nullptr>
constexpr Command creator(const char* name, const char* summary) {
  return {name, "widgetVar parent name [resource:value ...]", summary,
          [](Call& call) { return createFromRecipe(call, {create, widgetClass, wrapper}); }};
}

}  // namespace motif
