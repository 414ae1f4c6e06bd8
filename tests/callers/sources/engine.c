/* An engine in small. It calls no GL itself: its renderer is a plug-in, which finds GLU while it runs. */
#include <dlfcn.h>

#include "gl.h"

#ifdef PLUGIN
void draw(void) {
    void *glu = dlopen("libGLU.so.1", RTLD_NOW);
    void *(*new_quadric)(void) = dlsym(glu, "gluNewQuadric");
    void (*disk)(void *, double, double, int, int) = dlsym(glu, "gluDisk");
    glBegin(GL_LINES);
    glVertex2f(-1, -0.89);
    glVertex2f(1, -0.89);
    glEnd();
    disk(new_quadric(), 0.3, 0.8, 12, 1);
}
#else
const char *run(const char *renderer) {
    void *plugin = dlopen(renderer, RTLD_NOW);
    if (!plugin) return dlerror();
    ((void (*)(void))dlsym(plugin, "draw"))();
    return 0;
}
#endif
