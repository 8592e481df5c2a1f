/* A library that an addon loads finds the addon's functions before those of any other library. */
#pragma once

#include <dlfcn.h>

#define OVERRIDE __attribute__((visibility("default")))

/* Declares `original`, the function that was overridden. */
#define FIND_ORIGINAL(name)          \
  static __typeof__(name)* original; \
  if (!original) original = dlsym(RTLD_NEXT, #name)
