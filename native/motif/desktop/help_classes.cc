// The resources and methods of DtHelpDialog and DtHelpQuickDialog.
#include <Xm/RepType.h>

#include <algorithm>
#include <cstring>
#include <utility>
#include <vector>

#include "../words.h"
#include "help.h"

namespace motif {
namespace {

constexpr const char* kTypeNames[] = {"help_type_topic", "help_type_string", "help_type_man_page", "help_type_file",
                                      "help_type_dynamic_string"};
constexpr auto kHelpType = "DtHelpType";
constexpr auto kContentResources = " helpType helpVolume locationId stringData helpFile manPage topicTitle ";
constexpr String HelpPart::* kStrings[] = {&HelpPart::helpVolume,       &HelpPart::locationId, &HelpPart::stringData,
                                           &HelpPart::helpFile,         &HelpPart::manPage,    &HelpPart::topicTitle,
                                           &HelpPart::helpOnHelpVolume, &HelpPart::helpPrint,  &HelpPart::printer};

XtResource resource(const char* name, const char* type, size_t size, size_t offset, auto initial) {
  String className = XrmQuarkToString(XrmStringToQuark((upperCase({name, 1}) + (name + 1)).c_str()));
  return {const_cast<String>(name),     className,
          const_cast<String>(type),     static_cast<Cardinal>(size),
          static_cast<Cardinal>(offset), const_cast<String>(XtRImmediate),
          (XtPointer)(XtArgVal)initial};
}
#define RESOURCE(name, type, initial) resource(#name, type, sizeof HelpPart::name, offsetof(HelpRec, help.name), initial)

std::vector<XtResource> resourcesFor(bool isQuick) {
  std::vector<XtResource> all = {
      RESOURCE(helpType, kHelpType, 0),
      RESOURCE(helpVolume, XtRString, 0),
      RESOURCE(locationId, XtRString, "_HOMETOPIC"),
      RESOURCE(stringData, XtRString, 0),
      RESOURCE(helpFile, XtRString, 0),
      RESOURCE(manPage, XtRString, 0),
      RESOURCE(topicTitle, XtRString, 0),
      RESOURCE(helpOnHelpVolume, XtRString, "Help4Help"),
      RESOURCE(helpPrint, XtRString, 0),
      RESOURCE(printer, XtRString, 0),
      RESOURCE(rows, XtRShort, isQuick ? 15 : 25),
      RESOURCE(columns, XtRShort, isQuick ? 50 : 70),
      RESOURCE(scrollBarPolicy, XtRUnsignedChar, 2),
      RESOURCE(executionPolicy, XtRUnsignedChar, 2),
      RESOURCE(paperSize, XtRUnsignedChar, 0),
      RESOURCE(closeCallback, XtRCallback, 0),
      RESOURCE(hyperLinkCallback, XtRCallback, 0),
  };
  std::vector<XtResource> quick = {
      RESOURCE(minimizeButtons, XtRBoolean, False), RESOURCE(closeLabelString, XmRXmString, 0),
      RESOURCE(moreLabelString, XmRXmString, 0),    RESOURCE(backLabelString, XmRXmString, 0),
      RESOURCE(printLabelString, XmRXmString, 0),   RESOURCE(helpLabelString, XmRXmString, 0),
  };
  std::vector<XtResource> general = {
      RESOURCE(visiblePathCount, XtRInt, 7),
      RESOURCE(showNewWindowButton, XtRBoolean, False),
      RESOURCE(showTopLevelButton, XtRBoolean, False),
  };
  std::ranges::copy(isQuick ? quick : general, std::back_inserter(all));
  return all;
}

bool isHelpDialog(Widget widget) {
  return XtClass(widget) == helpDialogClass || XtClass(widget) == quickHelpDialogClass;
}

// The shell fills a dialog from these hooks, which run when Xt has finished with the widget.
void onCreated(Widget, XtPointer, XtPointer callData) {
  Widget widget = static_cast<XtCreateHookData>(callData)->widget;
  if (isHelpDialog(widget)) requestOf(widget, "show");
}

void onChanged(Widget, XtPointer, XtPointer callData) {
  const auto& change = *static_cast<XtChangeHookData>(callData);
  if (!isHelpDialog(change.widget) || strcmp(change.type, XtHsetValues)) return;
  const auto& given = *static_cast<XtChangeHookSetValuesData>(change.event_data);
  std::span args(given.args, given.num_args);
  HelpPart& help = helpOf(change.widget);
  if (std::ranges::any_of(args, [](Arg arg) { return listsName(" rows columns ", arg.name); })) {
    XtVaSetValues(help.text, XmNrows, XtArgVal{help.rows}, XmNcolumns, XtArgVal{help.columns}, nullptr);
  }
  if (std::ranges::any_of(args, [](Arg arg) { return listsName(kContentResources, arg.name); })) {
    requestOf(change.widget, "show");
  }
}

/** A label is kept by its button alone, which hands out copies as a bulletin board is expected to. */
void passLabelsOn(Widget dialog) {
  for (const HelpButton& button : kHelpButtons) {
    XmString label = std::exchange(helpOf(dialog).*button.labelResource, nullptr);
    if (label) XtVaSetValues(XtNameToWidget(dialog, button.name), XmNlabelString, label, nullptr);
  }
}

void getLabels(Widget dialog, ArgList args, Cardinal* count) {
  for (const Arg& arg : std::span(args, *count)) {
    std::string_view name = arg.name;
    if (XtClass(dialog) != quickHelpDialogClass || !name.ends_with("LabelString")) continue;
    Widget button = XtNameToWidget(dialog, (std::string(name.substr(0, name.rfind('L'))) + "Button").c_str());
    if (button) XtVaGetValues(button, XmNlabelString, arg.value, nullptr);
  }
}

void keepWithinLimits(Widget dialog) {
  constexpr short kMostCells = 500;
  HelpPart& help = helpOf(dialog);
  for (short* cells : {&help.rows, &help.columns}) *cells = std::clamp<short>(*cells, 1, kMostCells);
  help.visiblePathCount = std::clamp<int>(help.visiblePathCount, 1, kMostCells);
  reinterpret_cast<HelpRec*>(dialog)->bulletin_board.auto_unmanage = False;
}

void initialize(Widget, Widget dialog, ArgList, Cardinal*) {
  static bool hooked;
  if (!std::exchange(hooked, true)) {
    XtAddCallback(XtHooksOfDisplay(XtDisplay(dialog)), XtNcreateHook, onCreated, nullptr);
    XtAddCallback(XtHooksOfDisplay(XtDisplay(dialog)), XtNchangeHook, onChanged, nullptr);
  }
  HelpPart& help = helpOf(dialog);
  for (auto member : kStrings) help.*member = XtNewString(help.*member);
  if (XtClass(dialog) != quickHelpDialogClass) {
    for (const HelpButton& button : kHelpButtons) help.*button.labelResource = nullptr;
    help.minimizeButtons = False;
  }
  keepWithinLimits(dialog);
  createHelpParts(dialog);
  passLabelsOn(dialog);
}

Boolean setValues(Widget old, Widget, Widget dialog, ArgList, Cardinal*) {
  HelpPart& help = helpOf(dialog);
  for (auto member : kStrings) {
    if (help.*member == helpOf(old).*member) continue;
    help.*member = XtNewString(help.*member);
    XtFree(helpOf(old).*member);
  }
  keepWithinLimits(dialog);
  passLabelsOn(dialog);
  return False;
}

void destroy(Widget dialog) {
  for (auto member : kStrings) XtFree(helpOf(dialog).*member);
}

void resize(Widget dialog) {
  xmBulletinBoardClassRec.core_class.resize(dialog);
  layOutHelp(dialog);
}

void registerHelpType() {
  if (XmRepTypeGetId(const_cast<String>(kHelpType)) != XmREP_TYPE_INVALID) return;
  XmRepTypeRegister(const_cast<String>(kHelpType), const_cast<String*>(kTypeNames), nullptr, std::size(kTypeNames));
}

template <bool isQuick>
WidgetClass defineClass(const char* name) {
  static std::vector<XtResource> resources = resourcesFor(isQuick);
  static XmBulletinBoardClassRec record;
  CoreClassPart& core = record.core_class;
  core.superclass = xmBulletinBoardWidgetClass;
  core.class_name = const_cast<String>(name);
  core.widget_size = sizeof(HelpRec);
  core.class_initialize = registerHelpType;
  core.initialize = initialize;
  core.realize = XtInheritRealize;
  core.resources = resources.data();
  core.num_resources = resources.size();
  core.compress_motion = True;
  core.compress_exposure = XtExposeCompressMaximal;
  core.destroy = destroy;
  core.resize = resize;
  core.expose = XtInheritExpose;
  core.set_values = setValues;
  core.set_values_almost = XtInheritSetValuesAlmost;
  core.get_values_hook = getLabels;
  core.version = XtVersion;
  core.tm_table = XtInheritTranslations;
  core.query_geometry = onHelpQuery;
  record.composite_class = {onHelpChildRequest, onHelpChildrenChanged, XtInheritInsertChild, XtInheritDeleteChild,
                            nullptr};
  record.constraint_class.constraint_size = xmBulletinBoardClassRec.constraint_class.constraint_size;
  record.manager_class.translations = XtInheritTranslations;
  record.manager_class.parent_process = XmInheritParentProcess;
  record.bulletin_board_class.always_install_accelerators = True;
  record.bulletin_board_class.focus_moved_proc = XmInheritFocusMovedProc;
  return reinterpret_cast<WidgetClass>(&record);
}

}  // namespace

WidgetClass helpDialogClass = defineClass<false>("DtHelpDialog");
WidgetClass quickHelpDialogClass = defineClass<true>("DtHelpQuickDialog");

}  // namespace motif
