/* A viewer for Tcl to load. It links Togl, and so its widgets are made with no Python. */
#include "gl.h"

int Togl_Init(void *);
int Viewer_Init(void *interpreter) { return Togl_Init(interpreter); }
void stipple(void) { glLineStipple(3, 0x1234); }
