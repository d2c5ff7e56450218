/*
 * Replaces the C library's allocator and mmap with ones that fail on demand, and runs a trial in a
 * child for each way that they can fail. Include it first, and link with -rdynamic.
 */

#define _GNU_SOURCE
#include <errno.h>
#include <malloc.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdbool.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "check.h"

/* The requests from `first` to `last`, counted from 1, fail. */
static struct {
    bool is_on;
    long first, last;
    /* Whether mmap counts and fails too, and cannot stand in for a malloc that has failed. */
    bool is_total;
    long requests, mallocs, refusals;
    bool just_refused;
} famine;

enum { FOR_EVER = 1 << 30 };

static bool refuses(bool is_malloc, bool is_anonymous)
{
    if (!famine.is_on || !(is_malloc || famine.is_total))
        return false;
    famine.mallocs += is_malloc;
    bool stands_in = is_anonymous && famine.just_refused;
    famine.requests += !stands_in;
    bool refused = stands_in || (famine.requests >= famine.first && famine.requests <= famine.last);
    famine.just_refused = refused && is_malloc;
    famine.refusals += refused;
    if (refused)
        errno = ENOMEM;
    return refused;
}

/* Whether the library has had to do without memory, so that it may give an error. */
static bool is_starved(void) { return famine.is_total && famine.refusals > 0; }

void *__libc_malloc(size_t), *__libc_calloc(size_t, size_t), *__libc_realloc(void *, size_t),
    *__libc_memalign(size_t, size_t);

void *malloc(size_t size) { return refuses(true, false) ? NULL : __libc_malloc(size); }
void *calloc(size_t n, size_t size) { return refuses(true, false) ? NULL : __libc_calloc(n, size); }
void *realloc(void *old, size_t size) { return refuses(true, false) ? NULL : __libc_realloc(old, size); }

int posix_memalign(void **result, size_t alignment, size_t size)
{
    return !refuses(true, false) && (*result = __libc_memalign(alignment, size)) ? 0 : ENOMEM;
}

void *mmap(void *at, size_t size, int access, int flags, int file, off_t offset)
{
    if (refuses(false, flags & MAP_ANONYMOUS))
        return MAP_FAILED;
    return (void *)syscall(SYS_mmap, at, size, access, flags, file, offset);
}

void *mmap64(void *at, size_t size, int access, int flags, int file, off64_t offset)
{
    return mmap(at, size, access, flags, file, offset);
}

void *mremap(void *old, size_t old_size, size_t size, int flags, ...)
{
    va_list rest;
    va_start(rest, flags);
    void *at = flags & MREMAP_FIXED ? va_arg(rest, void *) : NULL;
    va_end(rest);
    return refuses(false, false) ? MAP_FAILED : (void *)syscall(SYS_mremap, old, old_size, size, flags, at);
}

/* Whether memory really runs out, at the limit on the address space. */
static bool is_real;

/* A trial calls this once it is prepared. */
static void begin_famine(void)
{
    if (!is_real) {
        famine.is_on = true;
        return;
    }
    CHECK(setrlimit(RLIMIT_AS, &(struct rlimit){1, 1}) == 0);
    /* Where the limit is ignored, as by qemu-user, the loop would take all of the machine's memory. */
    if (mmap(NULL, 1, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) != MAP_FAILED) {
        fputs("this system does not enforce RLIMIT_AS\n", stderr);
        _exit(1);
    }
    for (size_t size = 1 << 16; size > 0; size = size > 1024 ? size / 2 : size - 8)
        while (__libc_malloc(size))
            continue;
}

static void end_trial(void) { _exit(failed ? 1 : famine.refusals > 0 ? 2 : 0); }

static void *run_trial(void *trial)
{
    (*(void (**)(void))trial)();
    end_trial();
    return NULL;
}

/* Runs a trial on a new thread of a new process, and says whether any request was refused. */
static bool try_once(const char *name, void (*trial)(void), long first, long last)
{
    int status;
    pid_t child = fork();
    if (child == 0) {
        pthread_t thread;
        failed = 0;
        famine.first = first, famine.last = last;
        famine.requests = famine.mallocs = famine.refusals = 0;
        mallopt(M_ARENA_MAX, 1);
        pthread_create(&thread, NULL, run_trial, &trial);
        pthread_join(thread, NULL);
    }
    waitpid(child, &status, 0);
    if (WIFEXITED(status) && (WEXITSTATUS(status) == 0 || WEXITSTATUS(status) == 2))
        return WEXITSTATUS(status) == 2;
    fprintf(stderr, "%s: status %#x when requests %ld to %ld fail\n", name, status, first, last);
    failed = 1;
    return false;
}

/* For each N, fails the Nth request alone, and then the Nth and all after it. Returns the last N. */
static long sweep(const char *name, void (*trial)(void))
{
    long n = 0;
    while (try_once(name, trial, n + 1, n + 1)) {
        n++;
        try_once(name, trial, n, FOR_EVER);
    }
    return n;
}

/* Rewrites a source, with `%d` for a number that rises, until the daemon moves to a new region. */
static inline void fill_region(const char *path, const char *format)
{
    static int edit;
    char before[256] = "", now[256] = "", source[3000];
    CHECK(readlink("run/region", before, sizeof before - 1) > 0);
    do {
        snprintf(source, sizeof source, format, ++edit);
        save(path, source);
        usleep(2000);
    } while (readlink("run/region", now, sizeof now - 1) > 0 && strcmp(before, now) == 0);
}
