/* libepoxy's header turns each GL function into a variable that points to it. */
#include "gl.h"

extern void (*epoxy_glBegin)(unsigned), (*epoxy_glEnd)(void), (*epoxy_glEnable)(unsigned);
extern void (*epoxy_glLineStipple)(int, unsigned short), (*epoxy_glVertex2dv)(const double *);

void dashes(const double *points, int count) {
    epoxy_glEnable(GL_LINE_STIPPLE);
    epoxy_glLineStipple(2, 0x3C4F);
    epoxy_glBegin(GL_LINE_STRIP);
    for (int i = 0; i < count; i++) epoxy_glVertex2dv(points + 2 * i);
    epoxy_glEnd();
}
