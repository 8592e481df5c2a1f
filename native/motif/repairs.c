/* In C, because PanedP.h is not valid C++. */
#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif
#include "repairs.h"

#include <Xm/PanedP.h>
#include <Xm/RowColumnP.h>
#include <stdio.h>

#include "common/override.h"

static XtInitProc initializePaned;
static XtInitProc initializePane;
static XtSetValuesFunc setPaneValues;
static XtSetValuesFunc setEntryValues;

static XmPanedConstraintsPart* paneOf(Widget child) { return &((XmPanedConstraints)child->core.constraints)->paned; }

/* With such limits XmPaned exits as the pane is created, and later never ends its layout. */
static Boolean hasCrossedLimits(Widget child) {
  const XmPanedConstraintsPart* pane = paneOf(child);
  if (pane->min <= pane->max) return False;
  char message[80];
  snprintf(message, sizeof message, "paneMaximum is %d, but paneMinimum is %d", pane->max, pane->min);
  XtAppWarning(XtWidgetToApplicationContext(child), message);
  return True;
}

static void onInitializePane(Widget request, Widget child, ArgList args, Cardinal* count) {
  if (hasCrossedLimits(child)) paneOf(child)->max = paneOf(child)->min;
  if (initializePane) initializePane(request, child, args, count);
}

static Boolean onSetPaneValues(Widget old, Widget request, Widget child, ArgList args, Cardinal* count) {
  if (hasCrossedLimits(child)) {
    paneOf(child)->min = paneOf(old)->min;
    paneOf(child)->max = paneOf(old)->max;
  }
  return setPaneValues(old, request, child, args, count);
}

/* A script's own word is refused before this, but one from a resource file is not. */
static void onInitializePaned(Widget request, Widget paned, ArgList args, Cardinal* count) {
  if (!XmPaned_allow_unused_space(paned)) {
    XtAppWarning(XtWidgetToApplicationContext(paned), "allowUnusedSpace: XmPaned cannot share out unused space");
    XmPaned_allow_unused_space(paned) = True;
  }
  initializePaned(request, paned, args, count);
}

#define INDEX_OF(child) (((XmRowColumnConstraintRec*)(child)->core.constraints)->row_column.position_index)

/* A row-column leaves a child that it has moved with the wrong index, and at the next move writes outside its list. */
static Boolean onSetEntryValues(Widget old, Widget request, Widget child, ArgList args, Cardinal* count) {
  const Boolean isMoved = INDEX_OF(old) != INDEX_OF(child);
  const Boolean redisplay = setEntryValues(old, request, child, args, count);
  const CompositePart* parent = &((CompositeWidget)XtParent(child))->composite;
  for (Cardinal i = 0; isMoved && i < parent->num_children; i++) INDEX_OF(parent->children[i]) = (short)i;
  return redisplay;
}

void repairClasses(void) {
  setEntryValues = xmRowColumnClassRec.constraint_class.set_values;
  xmRowColumnClassRec.constraint_class.set_values = onSetEntryValues;
  initializePaned = xmPanedWidgetClass->core_class.initialize;
  xmPanedWidgetClass->core_class.initialize = onInitializePaned;
  ConstraintClassPart* paned = &((ConstraintWidgetClass)xmPanedWidgetClass)->constraint_class;
  initializePane = paned->initialize;
  setPaneValues = paned->set_values;
  paned->initialize = onInitializePane;
  paned->set_values = onSetPaneValues;
}

/* To see how far one child of a top-level shell covers another, as it does when the focus moves, Motif translates from
 * the shell's parent. There is none, and the coordinates are the screen's already. */
OVERRIDE void XtTranslateCoords(Widget widget, _XtPosition x, _XtPosition y, Position* rootX, Position* rootY) {
  FIND_ORIGINAL(XtTranslateCoords);
  if (widget) {
    original(widget, x, y, rootX, rootY);
    return;
  }
  if (rootX) *rootX = x;
  if (rootY) *rootY = y;
}
