#include "classes.h"

#include <X11/IntrinsicP.h>
#include <Xm/TearOffBP.h>

#include "desktop/help.h"
#include "motif_headers.h"
#include "widgets.h"
#include "words.h"

namespace motif {
namespace {

#define MOTIF_WIDGET(name) {"Xm" #name, xm##name##WidgetClass}
#define MOTIF_GADGET(name) {"Xm" #name "Gadget", xm##name##GadgetClass}

std::vector<NamedClass>& classTable() {
  static std::vector<NamedClass> table = {
      {"ApplicationShell", applicationShellWidgetClass},
      {"DtHelpDialog", helpDialogClass},
      {"DtHelpQuickDialog", quickHelpDialogClass},
      {"OverrideShell", overrideShellWidgetClass},
      {"Shell", shellWidgetClass},
      {"TopLevelShell", topLevelShellWidgetClass},
      {"TransientShell", transientShellWidgetClass},
      {"VendorShell", vendorShellWidgetClass},
      {"WMShell", wmShellWidgetClass},
      MOTIF_WIDGET(ArrowButton),
      MOTIF_GADGET(ArrowButton),
      MOTIF_WIDGET(BulletinBoard),
      MOTIF_WIDGET(ButtonBox),
      MOTIF_WIDGET(CascadeButton),
      MOTIF_GADGET(CascadeButton),
      MOTIF_WIDGET(ColorSelector),
      MOTIF_WIDGET(Column),
      MOTIF_WIDGET(ComboBox),
      MOTIF_WIDGET(Command),
      MOTIF_WIDGET(Container),
      MOTIF_WIDGET(DataField),
      MOTIF_WIDGET(DialogShell),
      MOTIF_WIDGET(DrawingArea),
      MOTIF_WIDGET(DrawnButton),
      MOTIF_WIDGET(DropDown),
      MOTIF_WIDGET(FileSelectionBox),
      MOTIF_WIDGET(FontSelector),
      MOTIF_WIDGET(Form),
      MOTIF_WIDGET(Frame),
      MOTIF_GADGET(Icon),
      MOTIF_WIDGET(IconBox),
      MOTIF_WIDGET(IconButton),
      MOTIF_WIDGET(Label),
      MOTIF_GADGET(Label),
      MOTIF_WIDGET(List),
      MOTIF_WIDGET(MainWindow),
      MOTIF_WIDGET(MenuShell),
      MOTIF_WIDGET(MessageBox),
      MOTIF_WIDGET(MultiList),
      MOTIF_WIDGET(Notebook),
      MOTIF_WIDGET(Outline),
      MOTIF_WIDGET(Paned),
      MOTIF_WIDGET(PanedWindow),
      MOTIF_WIDGET(PushButton),
      MOTIF_GADGET(PushButton),
      MOTIF_WIDGET(RowColumn),
      MOTIF_WIDGET(Scale),
      MOTIF_WIDGET(ScrollBar),
      MOTIF_WIDGET(ScrolledWindow),
      MOTIF_WIDGET(SelectionBox),
      MOTIF_WIDGET(Separator),
      MOTIF_GADGET(Separator),
      MOTIF_WIDGET(SimpleSpinBox),
      MOTIF_WIDGET(SpinBox),
      MOTIF_WIDGET(TabStack),
      MOTIF_WIDGET(TearOffButton),
      MOTIF_WIDGET(Text),
      MOTIF_WIDGET(TextField),
      MOTIF_WIDGET(ToggleButton),
      MOTIF_GADGET(ToggleButton),
      MOTIF_WIDGET(Tree),
  };
  return table;
}

/** Classes whose code takes the class of the parent for granted. */
const struct {
  WidgetClass* child;
  WidgetClass* parent;
} kRequiredParents[] = {
    {&xmGadgetClass, &xmManagerWidgetClass},
    {&xmCascadeButtonWidgetClass, &xmRowColumnWidgetClass},
    {&xmCascadeButtonGadgetClass, &xmRowColumnWidgetClass},
    {&xmTearOffButtonWidgetClass, &xmRowColumnWidgetClass},
};

/** Managers that lay out only the parts they made themselves. */
WidgetClass* const kClosedManagers[] = {&xmComboBoxWidgetClass,      &xmColorSelectorWidgetClass,
                                        &xmFontSelectorWidgetClass,  &xmMultiListWidgetClass,
                                        &xmSimpleSpinBoxWidgetClass, &xmDropDownWidgetClass};

/** Managers whose code takes the class of their children for granted. */
const struct {
  WidgetClass* parent;
  WidgetClass* child;
  const char* problem;
} kRequiredChildren[] = {
    {&xmSpinBoxWidgetClass, &coreWidgetClass, " cannot hold gadgets"},
    {&xmHierarchyWidgetClass, &coreWidgetClass, " cannot hold gadgets"},
    {&xmPanedWidgetClass, &coreWidgetClass, " cannot hold gadgets"},
    {&xmIconBoxWidgetClass, &coreWidgetClass, " cannot hold gadgets"},
    {&xmButtonBoxWidgetClass, &coreWidgetClass, " cannot hold gadgets"},
    {&xmTabStackWidgetClass, &coreWidgetClass, " cannot hold gadgets"},
    {&xmMenuShellWidgetClass, &xmRowColumnWidgetClass, " holds only XmRowColumn"},
    {&xmContainerWidgetClass, &xmIconGadgetClass, " holds only XmIconGadget"},
};

WidgetClass findClass(const std::string& word) {
  // The manual's examples write pushButton for XmPushButton, and topLevelShell for TopLevelShell.
  std::string capitalized = upperCase(word.substr(0, 1)) + word.substr(!word.empty());
  for (const auto& [name, widgetClass] : classTable()) {
    if (name == capitalized) return widgetClass;
  }
  for (const auto& [name, widgetClass] : classTable()) {
    if (word != capitalized && name == "Xm" + capitalized) return widgetClass;
  }
  Widget example = findWidget(word);
  if (!example) return nullptr;
  for (const NamedClass& named : classTable()) {
    if (named.widgetClass == XtClass(example)) return named.widgetClass;
  }
  fail(word, "its class, " + nameOfClass(XtClass(example)) + ", is private to Motif");
}

}  // namespace

const std::vector<NamedClass>& namedClasses() { return classTable(); }

void addClass(std::string name, WidgetClass widgetClass) {
  std::erase_if(classTable(), [&](const NamedClass& named) { return named.name == name; });
  classTable().push_back({std::move(name), widgetClass});
}

WidgetClass classNamed(const std::string& word) { return findClass(word); }

WidgetClass parseClass(const std::string& word) {
  WidgetClass found = findClass(word);
  if (!found) {
    std::vector<std::string_view> names;
    for (const NamedClass& named : classTable()) names.push_back(named.name);
    fail(word, "not a widget class" + suggestion(word, names));
  }
  XtInitializeWidgetClass(found);
  return found;
}

std::string nameOfClass(WidgetClass widgetClass) {
  for (const NamedClass& named : classTable()) {
    if (named.widgetClass == widgetClass) return named.name;
  }
  return widgetClass->core_class.class_name;
}

bool descendsFrom(WidgetClass widgetClass, WidgetClass ancestor) {
  while (widgetClass && widgetClass != ancestor) widgetClass = widgetClass->core_class.superclass;
  return widgetClass;
}

void requireClass(Widget widget, WidgetClass widgetClass) {
  if (XtIsSubclass(widget, widgetClass)) return;
  fail(handleOf(widget), "its class is " + nameOfClass(XtClass(widget)) + ", not " + nameOfClass(widgetClass));
}

void requireParentFor(WidgetClass child, Widget parent) {
  auto refuse = [&](const std::string& reason) { fail(handleOf(parent), nameOfClass(XtClass(parent)) + reason); };
  requireLasting(parent);
  if (descendsFrom(child, shellWidgetClass)) {
    if (!XtIsWidget(parent)) refuse(" is a gadget, and cannot have pop-ups");
    return;
  }
  if (!XtIsComposite(parent)) refuse(" cannot have children");
  for (WidgetClass* closed : kClosedManagers) {
    if (XtIsSubclass(parent, *closed)) refuse(" takes no children but its own");
  }
  if (descendsFrom(child, compositeWidgetClass) && isMenuPane(parent)) refuse(" is a menu, and cannot hold managers");
  for (const auto& rule : kRequiredChildren) {
    if (XtIsSubclass(parent, *rule.parent) && !descendsFrom(child, *rule.child)) refuse(rule.problem);
  }
  for (const auto& rule : kRequiredParents) {
    if (descendsFrom(child, *rule.child) && !XtIsSubclass(parent, *rule.parent)) {
      refuse(" cannot be the parent of " + nameOfClass(child) + ", which needs an " + nameOfClass(*rule.parent));
    }
  }
}

bool isRowColumnOfType(Widget widget, unsigned char type) {
  if (!XtIsSubclass(widget, xmRowColumnWidgetClass)) return false;
  unsigned char actual = XmWORK_AREA;
  XtVaGetValues(widget, XmNrowColumnType, &actual, nullptr);
  return actual == type;
}

bool isMenuPane(Widget widget) {
  return isRowColumnOfType(widget, XmMENU_POPUP) || isRowColumnOfType(widget, XmMENU_PULLDOWN);
}

}  // namespace motif
