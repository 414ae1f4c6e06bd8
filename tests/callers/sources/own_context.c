/* A toolkit in small: it makes its own context through GLX, and writes with a font of the X server's. */
#include "gl.h"

typedef unsigned long XID;
void *XOpenDisplay(const char *), **glXChooseFBConfig(void *, int, const int *, int *);
void *glXGetVisualFromFBConfig(void *, void *), *glXCreateContext(void *, void *, void *, int);
void *glXCreateNewContext(void *, void *, int, void *, int), *glXGetProcAddressARB(const char *);
XID XLoadFont(void *, const char *), glXCreatePbuffer(void *, void *, const int *), glXGetCurrentDrawable(void);
int glXMakeCurrent(void *, XID, void *);
void glXUseXFont(XID, int, int, int), glXDestroyContext(void *, void *), glXSwapBuffers(void *, XID);
void glRasterPos2f(float, float), glCallLists(int, unsigned, const void *);

enum { DRAWABLE_TYPE = 0x8010, WINDOW_AND_PBUFFER = 5, RED_SIZE = 8, RGBA_TYPE = 0x8014, HEIGHT = 0x8040, WIDTH, BYTES = 0x1401 };
static void *display, *context;

void open_and_write(int way) {
    int count;
    display = display ? display : XOpenDisplay(0);
    void *config = *glXChooseFBConfig(display, 0, (int[]){DRAWABLE_TYPE, WINDOW_AND_PBUFFER, RED_SIZE, 8, 0}, &count);
    void *(*with_attributes)(void *, void *, void *, int, const int *) = glXGetProcAddressARB("glXCreateContextAttribsARB");
    context = way == 0   ? glXCreateContext(display, glXGetVisualFromFBConfig(display, config), 0, 1)
              : way == 1 ? glXCreateNewContext(display, config, RGBA_TYPE, 0, 1)
                         : with_attributes(display, config, 0, 1, (int[]){0});
    glXMakeCurrent(display, glXCreatePbuffer(display, config, (int[]){WIDTH, 64, HEIGHT, 32, 0}), context);
    glXUseXFont(XLoadFont(display, "fixed"), 32, 96, 32);
    glClear(GL_COLOR_BUFFER_BIT);
    glRasterPos2f(-0.75, 0);
    glCallLists(5, BYTES, "Glyph");
}

void swap(void) { glXSwapBuffers(display, glXGetCurrentDrawable()); }

void close_context(void) {
    glXMakeCurrent(display, 0, 0);
    glXDestroyContext(display, context);
}
