/* A viewer that makes its application and its QGLWidget for itself. It names Qt's methods as C++ would. */
#include "gl.h"

void new_application(void *, int *, char **, int) __asm__("_ZN12QApplicationC1ERiPPci");
void new_widget(void *, void *, void *, int) __asm__("_ZN9QGLWidgetC1EP7QWidgetPKS_6QFlagsIN2Qt10WindowTypeEE");
void make_current(void *) __asm__("_ZN9QGLWidget11makeCurrentEv");

void open_viewer(void) {
    static void *application[32], *widget[32];
    static char *words[] = {"viewer", 0};
    static int count = 1;
    new_application(application, &count, words, 0x50F00);
    new_widget(widget, 0, 0, 0);
    make_current(widget);
    glLineStipple(3, 0x1234);
}
