// XmList. Positions count from 1, and 0 is the end. Unlike C, the position comes before the items.
#include <Xm/List.h>

#include "kinds.h"

namespace motif {
namespace {

using List = WidgetOf<&xmListWidgetClass>;
using Place = Parsed<parseNonNegative<parseDecimal>>;

int itemCount(Widget list) {
  int count = 0;
  XtVaGetValues(list, XmNitemCount, &count, nullptr);
  return count;
}

template <void (*add)(Widget, XmString*, int, int)>
void atPosition(Widget list, int position, StringTable& items) {
  add(list, items.data(), items.size(), position);
}

template <void (*replace)(Widget, XmString*, int, int)>
void replaceItems(Widget list, int position, StringTable& items) {
  int count = itemCount(list);
  if (position == 0) position = count;
  if (position < 1 || position > count) fail(std::to_string(position), "no item at this position");
  replace(list, items.data(), std::min(items.size(), count - position + 1), position);
}

void deleteItems(Widget list, StringTable& items) { XmListDeleteItems(list, items.data(), items.size()); }
void deleteRange(Widget list, int count, int position) {
  XmListDeleteItemsPos(list, std::min(count, itemCount(list)), position);
}
void deletePositions(Widget list, std::vector<int>& positions) {
  XmListDeletePositions(list, positions.data(), static_cast<int>(positions.size()));
}

template <auto find, typename... Item>
std::optional<std::string> positions(Widget list, Item... item) {
  int* found = nullptr;
  int count = 0;
  if (!find(list, item..., &found, &count)) return std::nullopt;
  std::string text = commaList(found, count, asDecimal);
  XtFree(reinterpret_cast<char*>(found));
  return text;
}
std::optional<std::string> ifAny(std::optional<std::string> text) { return text; }

constexpr Command kCommands[] = {
    action<atPosition<XmListAddItems>, List, Place, Compounds>("XmListAddItem", "list position item", "insert an item"),
    action<atPosition<XmListAddItems>, List, Place, Compounds>("XmListAddItems", "list position item ...",
                                                               "insert items"),
    action<atPosition<XmListAddItemsUnselected>, List, Place, Compounds>(
        "XmListAddItemUnselected", "list position item", "insert an item, unselected even if an equal one is selected"),
    action<atPosition<XmListAddItemsUnselected>, List, Place, Compounds>(
        "XmListAddItemsUnselected", "list position item ...",
        "insert items, unselected even if equal ones are selected"),
    action<replaceItems<XmListReplaceItemsPos>, List, Place, Compounds>(
        "XmListReplaceItemsPos", "list position item ...", "replace items from a position on"),
    action<replaceItems<XmListReplaceItemsPosUnselected>, List, Place, Compounds>(
        "XmListReplaceItemsPosUnselected", "list position item ...", "replace items, leaving them unselected"),
    action<XmListDeleteAllItems, List>("XmListDeleteAllItems", "list", "empty the list"),
    action<XmListDeleteItem, List, Compound>("XmListDeleteItem", "list item", "delete the first item with this text"),
    action<deleteItems, List, Compounds>("XmListDeleteItems", "list item ...", "delete items by their text"),
    action<deleteRange, List, Place, Place>("XmListDeleteItemsPos", "list count position", "delete a run of items"),
    action<XmListDeletePos, List, Place>("XmListDeletePos", "list position", "delete the item at a position"),
    action<deletePositions, List, Each<Place>>("XmListDeletePositions", "list position ...",
                                               "delete items by position"),
    action<XmListSelectItem, List, Compound, Flag>("XmListSelectItem", "list item notify",
                                                   "select an item by its text"),
    action<XmListSelectPos, List, Place, Flag>("XmListSelectPos", "list position notify", "select an item by position"),
    action<XmListDeselectAllItems, List>("XmListDeselectAllItems", "list", "clear the selection"),
    action<XmListDeselectItem, List, Compound>("XmListDeselectItem", "list item", "deselect an item by its text"),
    action<XmListDeselectPos, List, Place>("XmListDeselectPos", "list position", "deselect an item by position"),
    action<XmListUpdateSelectedList, List>("XmListUpdateSelectedList", "list", "bring selectedItems up to date"),
    action<XmListSetAddMode, List, Flag>("XmListSetAddMode", "list boolean", "let the keyboard add to the selection"),
    action<XmListSetItem, List, Compound>("XmListSetItem", "list item", "scroll an item to the top"),
    action<XmListSetPos, List, Place>("XmListSetPos", "list position", "scroll a position to the top"),
    action<XmListSetBottomItem, List, Compound>("XmListSetBottomItem", "list item", "scroll an item to the bottom"),
    action<XmListSetBottomPos, List, Place>("XmListSetBottomPos", "list position", "scroll a position to the bottom"),
    action<XmListSetHorizPos, List, Place>("XmListSetHorizPos", "list position", "scroll sideways"),
    test<XmListSetKbdItemPos, List, Place>("XmListSetKbdItemPos", "list position", "move the location cursor"),
    query<XmListGetKbdItemPos, asDecimal, List>("XmListGetKbdItemPos", "var list",
                                                "get the position of the location cursor"),
    query<XmListItemPos, asDecimal, List, Compound>("XmListItemPos", "var list item", "get an item's position, or 0"),
    query<positions<XmListGetSelectedPos>, ifAny, List>("XmListGetSelectedPos", "var list",
                                                        "get the selected positions, as 2,5,7; status 1 if none"),
    query<positions<XmListGetMatchPos, XmString>, ifAny, List, Compound>(
        "XmListGetMatchPos", "var list item", "get every position of an item; status 1 if none"),
    test<XmListItemExists, List, Compound>("XmListItemExists", "list item", "test whether an item is in the list"),
    test<XmListPosSelected, List, Place>("XmListPosSelected", "list position", "test whether a position is selected"),
    test<XmListPosToBounds, List, Place, Into<Position>, Into<Position>, Into<Dimension>, Into<Dimension>>(
        "XmListPosToBounds", "list position xVar yVar widthVar heightVar",
        "get an item's box; status 1 if not in view"),
};

}  // namespace

extern const CommandGroup kListCommands = {"Lists", kCommands};

}  // namespace motif
