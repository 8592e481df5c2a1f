/* The few things that the loop needs and Xt's public interface does not offer. */
#pragma once
#include <X11/Intrinsic.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Milliseconds until Xt's next timer, rounded up, or -1 if it has none. */
int xtMillisecondsToNextTimer(XtAppContext app);
Boolean xtHasWorkProcedure(XtAppContext app);
void xtRunWorkProcedure(XtAppContext app);
/* Removes the timers and work procedures that were given `closure`. */
void xtCancelFor(XtAppContext app, XtPointer closure);
/* Removes the timeouts of the selection transfers that `widget` has under way. */
void xtCancelTransfers(XtAppContext app, Widget widget, Boolean (*isWidget)(XtPointer));

#ifdef __cplusplus
}
#endif
