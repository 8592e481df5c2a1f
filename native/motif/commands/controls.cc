// Toggles, scales, scroll bars, keyboard traversal and colours.
#include <X11/IntrinsicP.h>

#include "../keywords.h"
#include "../motif_headers.h"
#include "../resources/resource.h"
#include "kinds.h"

namespace motif {
namespace {

Widget parseToggle(const std::string& word) {
  Widget widget = parseWidget(word);
  if (!XmIsToggleButtonGadget(widget)) requireClass(widget, xmToggleButtonWidgetClass);
  return widget;
}
using Toggle = Parsed<parseToggle>;
using Scale = WidgetOf<&xmScaleWidgetClass>;
using ScrollBar = WidgetOf<&xmScrollBarWidgetClass>;

constexpr Keyword kVisibilities[] = {XM_KEYWORD(VISIBILITY_UNOBSCURED), XM_KEYWORD(VISIBILITY_PARTIALLY_OBSCURED),
                                     XM_KEYWORD(VISIBILITY_FULLY_OBSCURED)};
std::string asVisibility(XmVisibility visibility) { return formatKeyword(kVisibilities, visibility); }

void scrollVisible(Widget window, Widget widget, int sideMargin, int endMargin) {
  Widget clip = nullptr;
  XtVaGetValues(window, XmNclipWindow, &clip, nullptr);
  if (!clip || !isInside(widget, clip)) fail(handleOf(widget), "not inside the window's automatically scrolled area");
  XmScrollVisible(window, widget, sideMargin, endMargin);
}

void deriveColors(Widget widget, const char* background, Pixel* foreground, Pixel* top, Pixel* bottom, Pixel* select) {
  Widget windowed = windowedWidget(widget);
  XmGetColors(XtScreen(windowed), windowed->core.colormap, parsePixel(windowed, background), foreground, top, bottom,
              select);
}
using IntoPixel = Into<Pixel, formatHex>;

void updateDisplay(Widget widget) { XmUpdateDisplay(windowedWidget(widget)); }

constexpr Command kCommands[] = {
    test<XmToggleButtonGetState, Toggle>("XmToggleButtonGetState", "toggle", "test whether a toggle is set")
        .also("XmToggleButtonGadgetGetState"),
    action<XmToggleButtonSetState, Toggle, Flag, Flag>("XmToggleButtonSetState", "toggle state notify",
                                                       "set or clear a toggle")
        .also("XmToggleButtonGadgetSetState"),
    action<XmScaleGetValue, Scale, Into<int>>("XmScaleGetValue", "scale valueVar", "get a scale's value"),
    action<XmScaleSetValue, Scale, Integer>("XmScaleSetValue", "scale value", "move a scale's slider"),
    action<XmScrollBarGetValues, ScrollBar, Into<int>, Into<int>, Into<int>, Into<int>>(
        "XmScrollBarGetValues", "scrollBar valueVar sliderSizeVar incrementVar pageIncrementVar",
        "get a scroll bar's values"),
    action<XmScrollBarSetValues, ScrollBar, Integer, Integer, Integer, Integer, Flag>(
        "XmScrollBarSetValues", "scrollBar value sliderSize increment pageIncrement notify",
        "set a scroll bar's values"),
    action<scrollVisible, WidgetOf<&xmScrolledWindowWidgetClass>, AnyWidget, Count, Count>(
        "XmScrollVisible", "scrolledWindow widget leftRightMargin topBottomMargin", "scroll a widget into view"),
    test<XmProcessTraversal, AnyWidget, OneOf<XmTraversalDirection, kTraversalDirections>>(
        "XmProcessTraversal", "widget direction", "move the keyboard focus; TRAVERSE_CURRENT gives it to the widget"),
    test<XmIsTraversable, AnyWidget>("XmIsTraversable", "widget", "test whether a widget can take the focus")
        .failingWith(255),
    query<XmGetFocusWidget, asHandle, AnyWidget>("XmGetFocusWidget", "var widget",
                                                 "get the widget with its window's focus"),
    query<XmGetTabGroup, asHandle, AnyWidget>("XmGetTabGroup", "var widget", "get a widget's tab group"),
    query<XmGetVisibility, asVisibility, AnyWidget>("XmGetVisibility", "var widget",
                                                    "get how much of a widget is in view"),
    action<deriveColors, AnyWidget, Text, IntoPixel, IntoPixel, IntoPixel, IntoPixel>(
        "XmGetColors", "widget background foregroundVar topShadowVar bottomShadowVar selectVar",
        "get the colours that go with a background"),
    action<updateDisplay, AnyWidget>("XmUpdateDisplay", "widget", "repaint now what has been exposed"),
};

}  // namespace

extern const CommandGroup kControlCommands = {"Controls and keyboard focus", kCommands};

}  // namespace motif
