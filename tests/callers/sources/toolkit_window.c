/* A viewer that opens its own window, through glfw, SDL 2 or GLUT, and asks for the context of its day. */
#include "gl.h"

void glReadPixels(int, int, int, int, unsigned, unsigned, void *);

#if defined(GLFW)
int glfwInit(void);
void glfwWindowHint(int, int), *glfwCreateWindow(int, int, const char *, void *, void *);
void glfwMakeContextCurrent(void *), glfwSwapBuffers(void *);
enum { CLIENT_API = 0x22001, MAJOR_VERSION, ES_API = 0x30002 };
static void *window;

static void open_window(int es) {
    glfwInit();
    glfwWindowHint(MAJOR_VERSION, 2 + es);
    if (es) glfwWindowHint(CLIENT_API, ES_API);
    glfwMakeContextCurrent(window = glfwCreateWindow(64, 64, "Viewer", 0, 0));
}

void swap(void) { glfwSwapBuffers(window); }
#elif defined(SDL)
int SDL_Init(unsigned), SDL_GL_SetAttribute(int, int);
void *SDL_CreateWindow(const char *, int, int, int, int, unsigned), *SDL_GL_CreateContext(void *);
void SDL_GL_SwapWindow(void *);
enum { VIDEO = 0x20, OPENGL = 2, MAJOR_VERSION = 17, MINOR_VERSION, PROFILE = 21, ES_PROFILE = 4 };
static void *window;

static void open_window(int es) {
    SDL_Init(VIDEO);
    SDL_GL_SetAttribute(MAJOR_VERSION, 2 + es);
    SDL_GL_SetAttribute(MINOR_VERSION, 0);
    if (es) SDL_GL_SetAttribute(PROFILE, ES_PROFILE);
    SDL_GL_CreateContext(window = SDL_CreateWindow("Viewer", 0, 0, 64, 64, OPENGL));
}

void swap(void) { SDL_GL_SwapWindow(window); }
#else
void glutInit(int *, char **), glutInitDisplayMode(unsigned), glutInitWindowSize(int, int), glutSwapBuffers(void);
int glutCreateWindow(const char *);
enum { DOUBLE = 2 };

static void open_window(int es) {
    glutInit(&(int){1}, (char *[]){"viewer", 0});
    glutInitDisplayMode(DOUBLE);
    glutInitWindowSize(64, 64);
    glutCreateWindow("Viewer");
}

void swap(void) { glutSwapBuffers(); }
#endif

void open_and_draw(int es, void *pixels) {
    enum { RGBA = 0x1908, BYTES = 0x1401 };
    open_window(es);
    glClear(GL_COLOR_BUFFER_BIT);
    glEnable(GL_LINE_STIPPLE);
    glLineStipple(2, 0x0F0F);
    glBegin(GL_LINES);
    glVertex2f(-1, 0.01);
    glVertex2f(1, 0.01);
    glEnd();
    glReadPixels(0, 32, 64, 1, RGBA, BYTES, pixels);
}
