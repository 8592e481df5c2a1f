/* Mends faults of Motif's that a user's keys or resource files can set off too, where no check of a command helps. */
#pragma once

#ifdef __cplusplus
extern "C" {
#endif

/* To be called once, before any widget is created. */
void repairClasses(void);

#ifdef __cplusplus
}
#endif
