// Keywords that both commands and callback structures use.
#pragma once
#include <Xm/Xm.h>

#include "words.h"

namespace motif {

inline constexpr Keyword kGrabKinds[] = {
    {"GrabNone", XtGrabNone}, {"GrabNonexclusive", XtGrabNonexclusive}, {"GrabExclusive", XtGrabExclusive}};

inline constexpr Keyword kTraversalDirections[] = {
    XM_KEYWORD(TRAVERSE_CURRENT),
    XM_KEYWORD(TRAVERSE_NEXT),
    XM_KEYWORD(TRAVERSE_PREV),
    XM_KEYWORD(TRAVERSE_HOME),
    XM_KEYWORD(TRAVERSE_UP),
    XM_KEYWORD(TRAVERSE_DOWN),
    XM_KEYWORD(TRAVERSE_LEFT),
    XM_KEYWORD(TRAVERSE_RIGHT),
    XM_KEYWORD(TRAVERSE_NEXT_TAB_GROUP),
    XM_KEYWORD(TRAVERSE_PREV_TAB_GROUP),
    XM_KEYWORD(TRAVERSE_GLOBALLY_FORWARD),
    XM_KEYWORD(TRAVERSE_GLOBALLY_BACKWARD),
};

}  // namespace motif
