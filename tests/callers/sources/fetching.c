/* A library that imports no fixed function. It finds glBegin with FIND, or if that is not defined, only clears. */
#include <dlfcn.h>

#include "gl.h"

#ifdef FIND
#define dlsym(name) dlsym(0, name)
void *ownGetProcAddress(const char *name) { return 0; }
void *begin(void) { return FIND("glBegin"); }
void *find(const char *name) { void *volatile found = FIND(name); return found; }
const char *complaint(const char *name) { return find(name) ? 0 : dlerror(); }
#else
void *clear(void) { return glClear; }
#endif
