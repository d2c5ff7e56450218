/* Looks a message up on a thread, closes the library that argv[1] names, and then ends the thread. */
#define _POSIX_C_SOURCE 200809L
#include <dlfcn.h>
#include <msgd.h>
#include <pthread.h>

#include "check.h"

static void *library;
static pthread_barrier_t step;

#define FUNCTION(name) (__extension__(__typeof__(name) *) dlsym(library, #name))

static void *look_up(void *unused)
{
    char buf[64];
    msgd *all = FUNCTION(msgd_open)(NULL, NULL);
    TEXT(FUNCTION(msgd_text)(all, DEP_DONE), "all done");
    FUNCTION(msgd_format_array)(all, buf, sizeof buf, DEP_FIRE, (msgd_arg[]){MSGD_ARG(3)}, 1);
    TEXT(buf, "%DEPOT-F-FIRE, fire in bay 3");
    FUNCTION(msgd_close)(all);
    CHECK(FUNCTION(msgd_acms_status)(DEP_DONE, NULL, NULL, buf, sizeof buf) == 1);
    pthread_barrier_wait(&step);
    pthread_barrier_wait(&step);
    return unused;
}

int main(int argc, char **argv)
{
    pthread_t thread;
    if (argc < 2 || !(library = dlopen(argv[1], RTLD_NOW)))
        abort();
    pthread_barrier_init(&step, NULL, 2);
    pthread_create(&thread, NULL, look_up, NULL);
    pthread_barrier_wait(&step);
    CHECK(dlclose(library) == 0);
    puts(dlopen(argv[1], RTLD_NOW | RTLD_NOLOAD) ? "resident" : "unloaded");
    pthread_barrier_wait(&step);
    pthread_join(thread, NULL);
    return failed;
}
