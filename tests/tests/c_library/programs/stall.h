/*
 * Stops a thread inside a call, at one of its allocations and with whatever locks it holds there.
 * Include it first, and link with -rdynamic.
 */

#define _GNU_SOURCE
#include <pthread.h>
#include <semaphore.h>
#include <stdbool.h>
#include <sys/wait.h>
#include <unistd.h>

#include "check.h"

static _Thread_local int countdown;
static sem_t settled;
static bool has_stalled;

void *__libc_malloc(size_t);

void *malloc(size_t size)
{
    if (countdown > 0 && --countdown == 0) {
        has_stalled = true;
        sem_post(&settled);
        for (;;)
            pause();
    }
    return __libc_malloc(size);
}

struct stall {
    void (*call)(void);
    int at;
};

static void *run_until_stalled(void *stall)
{
    countdown = ((struct stall *)stall)->at;
    ((struct stall *)stall)->call();
    countdown = 0;
    sem_post(&settled);
    return NULL;
}

/* Leaves a new thread at the `at`th allocation of `call`. False if it makes fewer. */
static bool stall(void (*call)(void), int at)
{
    pthread_t thread;
    struct stall request = {call, at};
    has_stalled = false;
    sem_init(&settled, 0, 0);
    pthread_create(&thread, NULL, run_until_stalled, &request);
    sem_wait(&settled);
    return has_stalled;
}

/* Runs `job` in a child of fork, and says whether it passed. */
static bool passes_in_child(void (*job)(void))
{
    int status;
    pid_t child = fork();
    if (child == 0) {
        alarm(20); /* Turns a deadlock into a failure. */
        failed = 0;
        job();
        _exit(failed);
    }
    return waitpid(child, &status, 0) == child && status == 0;
}

/* For each allocation that `call` makes, stalls a thread there and runs `job` in a child. */
static void fork_within(const char *name, void (*call)(void), void (*job)(void))
{
    for (int at = 1;; at++) {
        int status;
        /* Each round has a process of its own, in which the call is the first. */
        pid_t round = fork();
        if (round == 0)
            _exit(!stall(call, at) ? 2 : !passes_in_child(job));
        waitpid(round, &status, 0);
        if (status == 0)
            continue;
        if (status != 2 << 8 || at == 1) {
            fprintf(stderr, "%s, allocation %d: status %#x\n", name, at, status);
            failed = 1;
        }
        return;
    }
}
