// Resources that name another widget. Motif takes for granted both what that widget is and that it lives on.
#include <X11/IntrinsicP.h>
#include <Xm/ScrollBar.h>

#include <cstring>
#include <map>

#include "../classes.h"
#include "../widgets.h"
#include "../words.h"
#include "settings.h"

namespace motif {
namespace {

struct Reference {
  /** Null before it is created. */
  Widget holder;
  Widget parent;
  const Resource& resource;
  Widget target;
};

bool isBeside(const Reference& reference) {
  const auto& [holder, parent, resource, target] = reference;
  if (!isInside(target, parent)) return false;
  // A form attaches to whichever of its children holds the target.
  Widget child = target;
  while (XtParent(child) != parent) child = XtParent(child);
  return child != holder && !XtIsShell(child);
}

bool isSibling(const Reference& reference) {
  return XtParent(reference.target) == reference.parent && isBeside(reference);
}

/** For the links of a tree, which must not close into a ring. */
bool isAncestorNode(const Reference& reference) {
  if (!isSibling(reference)) return false;
  Widget node = reference.target;
  while (node && node != reference.holder) node = reinterpret_cast<Widget>(rawValue(node, reference.resource));
  return !node;
}

bool isChild(const Reference& reference) {
  return reference.holder && XtParent(reference.target) == reference.holder && !XtIsShell(reference.target);
}
bool isDescendant(const Reference& reference) {
  return reference.holder && isInside(reference.target, reference.holder) && !XtIsShell(reference.target);
}
bool isOwnScrollBar(const Reference& reference) { return isChild(reference) && XmIsScrollBar(reference.target); }
bool isOtherShell(const Reference& reference) {
  return XtIsShell(reference.target) && reference.target != reference.holder;
}
bool isSubmenu(const Reference& reference) {
  return isRowColumnOfType(reference.target, XmMENU_PULLDOWN) && reference.target != reference.parent;
}
bool isMenuEntry(const Reference& reference) {
  Widget menu = XtParent(reference.target);
  return !XtIsComposite(reference.target) && (menu == reference.holder || isMenuPane(menu));
}

constexpr struct Rule {
  /** Names with a space on either side. */
  std::string_view resources;
  bool (*holds)(const Reference&);
  const char* expected;
  /** Whether Motif itself lets go of a target that is destroyed. */
  bool motifWatches = false;
} kRules[] = {
    {" topWidget bottomWidget leftWidget rightWidget ", isBeside, "another child of the same form", true},
    {" entryParent parentNode ", isAncestorNode, "a sibling outside this widget's own branch", true},
    {" insertBefore ", isSibling, "a sibling", true},
    {" defaultButton cancelButton initialFocus ", isDescendant, "inside this widget"},
    {" workWindow ", isDescendant, "inside this widget", true},
    {" menuBar commandWindow messageWindow menuHelpWidget ", isChild, "a child of this widget"},
    {" horizontalScrollBar verticalScrollBar ", isOwnScrollBar, "a scroll bar that is a child of this widget", true},
    {" transientFor clientLeader ", isOtherShell, "another shell"},
    {" subMenuId ", isSubmenu, "a pull-down menu other than this widget's own", true},
    {" menuHistory ", isMenuEntry, "an entry of a menu"},
};

const Rule* ruleFor(const Resource& resource) {
  for (const Rule& rule : kRules) {
    if (listsName(rule.resources, resource.name)) return &rule;
  }
  return nullptr;
}

using Slot = std::pair<Widget, const Resource*>;
/** The target of each watched resource. */
std::map<Slot, Widget> watched;

void onEitherDestroyed(Widget, XtPointer closure, XtPointer);

void stopWatching(Slot slot) {
  auto found = watched.find(slot);
  if (found == watched.end()) return;
  for (Widget widget : {slot.first, found->second}) {
    XtRemoveCallback(widget, XtNdestroyCallback, onEitherDestroyed, &*found);
  }
  watched.erase(found);
}

void onEitherDestroyed(Widget, XtPointer closure, XtPointer) {
  auto [slot, target] = *static_cast<decltype(watched)::value_type*>(closure);
  auto [holder, resource] = slot;
  stopWatching(slot);
  if (!holder->core.being_destroyed && reinterpret_cast<Widget>(rawValue(holder, *resource)) == target) {
    XtVaSetValues(holder, resource->name, nullptr, nullptr);
  }
}

}  // namespace

void checkReference(Widget holder, Widget parent, const Resource& resource, Widget target) {
  if (!target) return;
  requireLasting(target);
  const Rule* rule = ruleFor(resource);
  if (rule && !rule->holds({holder, parent, resource, target})) {
    fail(handleOf(target), std::string("not ") + rule->expected);
  }
}

void watchReference(Widget holder, const Resource& resource, Widget target) {
  const Rule* rule = ruleFor(resource);
  if ((rule && rule->motifWatches) || holder->core.being_destroyed) return;
  stopWatching({holder, &resource});
  if (!target || target == holder) return;
  auto& entry = *watched.emplace(Slot{holder, &resource}, target).first;
  for (Widget widget : {holder, target}) XtAddCallback(widget, XtNdestroyCallback, onEitherDestroyed, &entry);
}

}  // namespace motif
