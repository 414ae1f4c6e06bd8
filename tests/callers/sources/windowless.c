/* An off-screen renderer in small: it makes its own context, through OSMesa or else EGL, and draws two squares. */
#include "gl.h"

void glRectf(float, float, float, float), glColor3f(float, float, float);
void glReadPixels(int, int, int, int, unsigned, unsigned, void *);
enum { SIZE = 16, DEPTH_TEST = 0xB71, DEPTH_BUFFER_BIT = 0x100, RGBA = 0x1908, BYTES = 0x1401 };
void open_context(int);

#if defined DRAWING_ONLY
#elif defined OSMESA
void *OSMesaCreateContext(unsigned, void *), *OSMesaCreateContextExt(unsigned, int, int, int, void *);
void *OSMesaCreateContextAttribs(const int *, void *), OSMesaDestroyContext(void *);
unsigned char OSMesaMakeCurrent(void *, void *, unsigned, int, int);
enum { DEPTH_BITS = 0x30 };
static void *context;

void open_context(int way) {
    static char memory[4 * SIZE * SIZE];
    context = way == 0   ? OSMesaCreateContext(RGBA, 0)
              : way == 1 ? OSMesaCreateContextExt(RGBA, 24, 8, 0, 0)
                         : OSMesaCreateContextAttribs((int[]){DEPTH_BITS, 16, 0}, 0);
    OSMesaMakeCurrent(context, memory, BYTES, SIZE, SIZE);
}

void close_context(void) { OSMesaDestroyContext(context); }
#else
void *eglGetDisplay(void *), *eglCreatePbufferSurface(void *, void *, const int *);
void *eglCreateContext(void *, void *, void *, const int *);
unsigned eglInitialize(void *, int *, int *), eglChooseConfig(void *, const int *, void **, int, int *);
unsigned eglDestroyContext(void *, void *);
enum { RED_SIZE = 0x3024, DEPTH_SIZE, SURFACE_TYPE = 0x3033, NONE = 0x3038, HEIGHT = 0x3056, WIDTH };
enum { PBUFFER = 1, DESKTOP = 0x30A2, MAJOR = 0x3098, MINOR = 0x30FB, PROFILE = 0x30FD, COMPATIBILITY = 2 };
static void *display, *context;

void open_context(int way) {
    int count, wishes[][7] = {{MAJOR, 2, MINOR, 1, NONE}, {MAJOR, 3, MINOR, 3, PROFILE, COMPATIBILITY, NONE}};
    void *config;
    eglInitialize(display = eglGetDisplay(0), 0, 0);
    eglChooseConfig(display, (int[]){SURFACE_TYPE, PBUFFER, RED_SIZE, 8, DEPTH_SIZE, 24, NONE}, &config, 1, &count);
    eglBindAPI(DESKTOP);
    void *surface = eglCreatePbufferSurface(display, config, (int[]){WIDTH, SIZE, HEIGHT, SIZE, NONE});
    context = eglCreateContext(display, config, 0, way ? wishes[way - 1] : 0);
    eglMakeCurrent(display, surface, surface, context);
}

void close_context(void) {
    eglMakeCurrent(display, 0, 0, 0);
    eglDestroyContext(display, context);
}
#endif

#ifndef CONTEXT_ONLY
void open_and_draw(int way, void *pixels) {
    open_context(way);
    glClear(GL_COLOR_BUFFER_BIT | DEPTH_BUFFER_BIT);
    glEnable(DEPTH_TEST);
    glColor3f(1, 0, 0);
    glRectf(-1, -1, 0, 0);
    glColor3f(0, 1, 0);
    glRectf(-0.5, -0.5, 0.5, 0.5);
    glReadPixels(0, 0, SIZE, SIZE, RGBA, BYTES, pixels);
}
#endif
