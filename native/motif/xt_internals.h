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

/* While the dispatch level is above zero, XtDestroyWidget only marks a widget. */
int xtDispatchLevel(XtAppContext app);
void xtSetDispatchLevel(XtAppContext app, int level);
/* Frees the widgets that were marked at `level` or deeper. */
void xtFinishDestroying(XtAppContext app, int level);
/* Forgets a destruction that was cut short by an error. */
void xtAbandonDestroying(XtAppContext app);

#ifdef __cplusplus
}
#endif
