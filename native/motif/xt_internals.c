/* In C, because Xt's internal headers are not valid C++. Only the first members of the application
 * context are used: the place of the later ones depends on how Xt was configured. */
#include "xt_internals.h"

#include <X11/IntrinsicI.h>
#include <limits.h>
#include <sys/time.h>

int xtMillisecondsToNextTimer(XtAppContext app) {
  if (!app->timerQueue) return -1;
  struct timeval now, left;
  gettimeofday(&now, NULL);
  timersub(&app->timerQueue->te_timer_value, &now, &left);
  if (left.tv_sec < 0) return 0;
  if (left.tv_sec >= INT_MAX / 1000 - 1) return INT_MAX;
  return (int)(left.tv_sec * 1000 + (left.tv_usec + 999) / 1000);
}

Boolean xtHasWorkProcedure(XtAppContext app) { return app->workQueue != NULL; }

void xtRunWorkProcedure(XtAppContext app) {
  /* It leaves the queue while it runs, as in XtAppProcessEvent, so that a nested loop cannot enter it again. */
  WorkProcRec* work = app->workQueue;
  app->workQueue = work->next;
  Boolean done = work->proc(work->closure);
  work->next = app->workQueue;
  app->workQueue = work;
  if (done) XtRemoveWorkProc((XtWorkProcId)work);
}

void xtCancelFor(XtAppContext app, XtPointer closure) {
  for (WorkProcRec *work = app->workQueue, *next; work; work = next) {
    next = work->next;
    if (work->closure == closure) XtRemoveWorkProc((XtWorkProcId)work);
  }
  for (TimerEventRec *timer = app->timerQueue, *next; timer; timer = next) {
    next = timer->te_next;
    if (timer->te_closure == closure) XtRemoveTimeOut((XtIntervalId)timer);
  }
}

void xtCancelTransfers(XtAppContext app, Widget widget, Boolean (*isWidget)(XtPointer)) {
  /* A transfer's record is the closure both of its timeout and of the handler that awaits the answer. */
  for (XtEventRec* handler = widget->core.event_table; handler; handler = handler->next) {
    if (handler->closure && !isWidget(handler->closure)) xtCancelFor(app, handler->closure);
  }
}
