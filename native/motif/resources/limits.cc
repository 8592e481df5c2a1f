// Values that Motif accepts and then crashes on, or answers with exit().
#include <X11/IntrinsicP.h>

#include <algorithm>

#include "../classes.h"
#include "../motif_headers.h"
#include "../words.h"
#include "settings.h"

namespace motif {
namespace {

struct Subject {
  const Setting& setting;
  Widget parent;
  /** Null before it is created. */
  Widget widget;
};

bool beforeCreation(const Subject& subject) { return !subject.widget; }
bool nonEmpty(const Subject& subject) { return !subject.setting.text.empty(); }
/** Motif parses these in a small buffer. */
bool shortEvent(const Subject& subject) { return subject.setting.text.size() < 100; }
bool coreFont(const Subject& subject) { return !subject.setting.text.starts_with("xft:"); }

template <long type>
bool only(const Subject& subject) {
  return subject.setting.value == type;
}

bool fitsParent(const Subject& subject) {
  bool isPane = subject.setting.value == XmMENU_POPUP || subject.setting.value == XmMENU_PULLDOWN;
  return isPane == XmIsMenuShell(subject.parent);
}

bool positive(const Subject& subject) { return subject.setting.value > 0; }

/** These classes hand whatever is set on to their parts. */
bool keepsItToItself(const Subject& subject) {
  auto is = [&](WidgetClass widgetClass) { return subject.widget && XtIsSubclass(subject.widget, widgetClass); };
  return !is(xmColorSelectorWidgetClass) && !is(xmFontSelectorWidgetClass) && !is(xmDropDownWidgetClass) &&
         !is(xmMultiListWidgetClass);
}

bool amongSiblings(const Subject& subject) {
  long siblings = reinterpret_cast<CompositeWidget>(subject.parent)->composite.num_children;
  return subject.widget || (subject.setting.value >= XmLAST_POSITION && subject.setting.value <= siblings);
}

const struct {
  /** The widget's class; for a constraint, its parent's. */
  WidgetClass* widgetClass;
  /** Names with a space on either side. The empty list stands for every resource of `type`. */
  std::string_view resources;
  bool (*allows)(const Subject&);
  const char* problem;
  std::string_view type = "";
} kLimits[] = {
    {&objectClass, " layoutDirection ", beforeCreation, "can only be set at creation"},
    {&xmRowColumnWidgetClass, " positionIndex ", amongSiblings, "beyond the last child"},
    {&xmFileSelectionBoxWidgetClass, " dialogType ", only<XmDIALOG_FILE_SELECTION>, "not for this class"},
    {&xmCommandWidgetClass, " dialogType ", only<XmDIALOG_COMMAND>, "not for this class"},
    {&objectClass, " menuPost accelerator menuAccelerator ", shortEvent, "too long for an event description"},
    {&xmRowColumnWidgetClass, " rowColumnType ", fitsParent, "a menu pane, and nothing else, goes in a menu shell"},
    {&xmRowColumnWidgetClass, " positionIndex ", keepsItToItself, "can only be set at creation for this class"},
    {&shellWidgetClass, " width height ", positive, "a shell cannot be empty"},
    {&xmPanedWidgetClass, " allowUnusedSpace ", only<True>, "XmPaned cannot share out unused space"},
    {&xmMenuShellWidgetClass, " defaultFontList ", beforeCreation, "can only be set at creation"},
    {&xmTabStackWidgetClass, " fontList renderTable ", beforeCreation, "can only be set at creation"},
    {&xmMultiListWidgetClass, " fontList renderTable ", coreFont, "this class takes only X core fonts"},
    {&xmFontSelectorWidgetClass, "", nonEmpty, "cannot be empty", "XmString"},
};

bool concerns(const auto& limit, const Resource& resource) {
  return listsName(limit.resources, resource.name) || limit.type == resource.typeName;
}

}  // namespace

bool hasLimits(const Resource& resource) {
  return std::ranges::any_of(kLimits, [&](const auto& limit) { return concerns(limit, resource); });
}

void checkLimits(WidgetClass widgetClass, Widget parent, Widget widget, const Setting& setting) {
  const Resource& resource = *setting.resource;
  for (const auto& limit : kLimits) {
    if (!concerns(limit, resource)) continue;
    bool applies = descendsFrom(resource.isConstraint ? XtClass(parent) : widgetClass, *limit.widgetClass);
    if (applies && !limit.allows({setting, parent, widget})) fail(setting.text, limit.problem);
  }
}

}  // namespace motif
