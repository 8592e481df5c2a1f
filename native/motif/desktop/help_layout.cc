// A help dialog is a stack: a menu bar, the topics, the text, which takes the spare room, and a row of buttons.
#include <algorithm>
#include <climits>
#include <vector>

#include "../motif_headers.h"
#include "help.h"

namespace motif {
namespace {

constexpr int kGap = 8;

struct Size {
  int width = 0;
  int height = 0;
};

Size preferredSize(Widget child) {
  XtWidgetGeometry geometry;
  XtQueryGeometry(child, nullptr, &geometry);
  return {geometry.width, geometry.height};
}

struct Stack {
  std::vector<Widget> bands, buttons;
  Size button, whole;

  explicit Stack(Widget dialog) {
    const CompositePart& composite = reinterpret_cast<HelpRec*>(dialog)->composite;
    for (Widget child : std::span(composite.children, composite.num_children)) {
      if (!XtIsManaged(child)) continue;
      const bool isButton = XmIsPushButtonGadget(child) || XmIsPushButton(child);
      const Size size = XmIsSeparatorGadget(child) ? Size{1, 2} : preferredSize(child);
      Size& bound = isButton ? button : whole;
      (isButton ? buttons : bands).push_back(child);
      bound.width = std::max(bound.width, size.width);
      bound.height = isButton ? std::max(bound.height, size.height) : bound.height + size.height + kGap;
    }
    whole.width = std::max<int>(whole.width + kGap, (button.width + kGap) * buttons.size()) + kGap;
    whole.height += (buttons.empty() ? 0 : button.height + kGap) + (startsWithMenu() ? 0 : kGap);
  }

  bool startsWithMenu() const { return !bands.empty() && XmIsRowColumn(bands.front()); }
};

Dimension asDimension(int pixels) { return std::clamp(pixels, 1, SHRT_MAX); }

void place(Widget child, int x, int y, int width, int height) {
  XmeConfigureObject(child, x, y, asDimension(width), asDimension(height), 0);
}

/** A dialog that is showing keeps its size. */
void fitToChildren(Widget dialog) {
  if (!XtIsRealized(dialog) || !XtIsManaged(dialog)) {
    const Size size = Stack(dialog).whole;
    XtMakeResizeRequest(dialog, asDimension(size.width), asDimension(size.height), nullptr, nullptr);
  }
  layOutHelp(dialog);
}

}  // namespace

void layOutHelp(Widget dialog) {
  const Stack stack(dialog);
  const int width = XtWidth(dialog);
  int y = stack.startsWithMenu() ? 0 : kGap;
  for (Widget band : stack.bands) {
    const int margin = XmIsRowColumn(band) || XmIsSeparatorGadget(band) ? 0 : kGap;
    const int spare = band == XtParent(helpOf(dialog).text) ? XtHeight(dialog) - stack.whole.height : 0;
    place(band, margin, y, width - 2 * margin, (XmIsSeparatorGadget(band) ? 2 : preferredSize(band).height) + spare);
    y += XtHeight(band) + kGap;
  }
  const int count = static_cast<int>(stack.buttons.size());
  for (int index = 0; index < count; index++) {
    Widget button = stack.buttons[index];
    const int share = (width - kGap) / count;
    const int own = std::min(share, helpOf(dialog).minimizeButtons ? preferredSize(button).width : stack.button.width);
    place(button, kGap / 2 + share * index + (share - own) / 2, y, own, stack.button.height);
  }
}

void onHelpChildrenChanged(Widget dialog) {
  fitToChildren(dialog);
  XmeNavigChangeManaged(dialog);
}

XtGeometryResult onHelpChildRequest(Widget child, XtWidgetGeometry* request, XtWidgetGeometry*) {
  if (!(request->request_mode & (CWWidth | CWHeight))) return XtGeometryNo;
  if (request->request_mode & XtCWQueryOnly) return XtGeometryYes;
  fitToChildren(XtParent(child));
  return XtGeometryDone;
}

XtGeometryResult onHelpQuery(Widget dialog, XtWidgetGeometry* intended, XtWidgetGeometry* preferred) {
  const Size size = Stack(dialog).whole;
  preferred->width = asDimension(size.width);
  preferred->height = asDimension(size.height);
  return XmeReplyToQueryGeometry(dialog, intended, preferred);
}

}  // namespace motif
