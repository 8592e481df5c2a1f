// Widget classes by name, and where an instance of each may be put.
#pragma once
#include <X11/Intrinsic.h>

#include <string>
#include <vector>

namespace motif {

struct NamedClass {
  std::string name;
  WidgetClass widgetClass;
};

const std::vector<NamedClass>& namedClasses();
/** Makes a class usable in the XtCreate commands. */
void addClass(std::string name, WidgetClass widgetClass);

/** Null where `parseClass` would fail. */
WidgetClass classNamed(const std::string& word);
/** A class name, or a handle standing for its widget's class. The class comes back initialized. */
WidgetClass parseClass(const std::string& word);
std::string nameOfClass(WidgetClass widgetClass);
bool descendsFrom(WidgetClass widgetClass, WidgetClass ancestor);

/** Fails unless the widget is of the class or of a subclass. */
void requireClass(Widget widget, WidgetClass widgetClass);
/** Fails unless `parent` can take a child of the class; a shell is taken as a pop-up. */
void requireParentFor(WidgetClass child, Widget parent);
/** Whether it is a row-column of the given rowColumnType. */
bool isRowColumnOfType(Widget widget, unsigned char type);
/** Whether it is a pop-up or pull-down menu. */
bool isMenuPane(Widget widget);

}  // namespace motif
