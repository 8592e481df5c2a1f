// Functions of the widgets that came with Motif 2, which CDE's dtksh does not have.
#include "../motif_headers.h"
#include "kinds.h"

namespace motif {
namespace {

using ComboBox = WidgetOf<&xmComboBoxWidgetClass>;
using SpinBox = WidgetOf<&xmSimpleSpinBoxWidgetClass>;
using TabStack = WidgetOf<&xmTabStackWidgetClass>;
using Container = WidgetOf<&xmContainerWidgetClass>;

void addChoice(Widget box, int position, XmString item) { XmComboBoxAddItem(box, item, position, False); }
void addSpinValue(Widget box, int position, XmString item) { XmSimpleSpinBoxAddItem(box, item, position); }

void deleteSpinValue(Widget box, int position) {
  int count = 0;
  XtVaGetValues(box, XmNnumValues, &count, nullptr);
  if (count == 0 || position > count) fail(std::to_string(position), "no value at this position");
  XmSimpleSpinBoxDeletePos(box, position);
}

void selectTab(Widget page, bool notify) {
  if (!XtIsManaged(requireLasting(page)) || !recordOf(page).ownedByScript) fail(handleOf(page), "not a managed page");
  requireClass(XtParent(page), xmTabStackWidgetClass);
  XmTabStackSelectTab(page, notify);
}

bool pageInfo(Widget notebook, int number, Widget* page, Widget* statusArea, Widget* majorTab, Widget* minorTab) {
  XmNotebookPageInfo info = {};
  bool found = XmNotebookGetPageInfo(notebook, number, &info) == XmPAGE_FOUND;
  *page = info.page_widget, *statusArea = info.status_area_widget;
  *majorTab = info.major_tab_widget, *minorTab = info.minor_tab_widget;
  return found;
}
using IntoHandle = Into<Widget, handleOf>;

std::string itemChildren(Widget container, Widget item) {
  if (item && (XtParent(item) != container || XtIsShell(item))) fail(handleOf(item), "not a child of the container");
  WidgetList children = nullptr;
  int count = XmContainerGetItemChildren(container, item, &children);
  std::string text = commaList(children, count, handleOf);
  if (count) XtFree(reinterpret_cast<char*>(children));
  return text;
}

constexpr Command kCommands[] = {
    action<addChoice, ComboBox, Count, Compound>("XmComboBoxAddItem", "comboBox position item", "insert a choice"),
    action<XmComboBoxDeletePos, ComboBox, Count>("XmComboBoxDeletePos", "comboBox position", "delete a choice"),
    action<XmComboBoxSelectItem, ComboBox, Compound>("XmComboBoxSelectItem", "comboBox item", "select a choice"),
    action<addSpinValue, SpinBox, Count, Compound>("XmSimpleSpinBoxAddItem", "spinBox position item", "insert a value"),
    action<deleteSpinValue, SpinBox, Count>("XmSimpleSpinBoxDeletePos", "spinBox position", "delete a value"),
    action<XmSimpleSpinBoxSetItem, SpinBox, Compound>("XmSimpleSpinBoxSetItem", "spinBox item", "show a value"),
    action<selectTab, AnyWidget, Flag>("XmTabStackSelectTab", "page notify",
                                       "bring a page of a tab stack to the front"),
    query<XmTabStackGetSelectedTab, asHandle, TabStack>("XmTabStackGetSelectedTab", "var tabStack",
                                                        "get the page in front"),
    test<pageInfo, WidgetOf<&xmNotebookWidgetClass>, Integer, IntoHandle, IntoHandle, IntoHandle, IntoHandle>(
        "XmNotebookGetPageInfo", "notebook number pageVar statusAreaVar majorTabVar minorTabVar",
        "get the widgets of a page; status 1 if there is none"),
    query<itemChildren, asText, Container, OptionalWidget>("XmContainerGetItemChildren", "var container item",
                                                           "get the entries under an item, or under NULL"),
    action<XmContainerRelayout, Container>("XmContainerRelayout", "container", "lay out the icons afresh"),
};

}  // namespace

extern const CommandGroup kMotif2Commands = {"Motif 2 widgets", kCommands};

}  // namespace motif
