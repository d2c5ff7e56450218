/* The library's calls beside pthread_cancel and fork. */

#define _POSIX_C_SOURCE 200809L
#include <lib$routines.h>
#include <msgd.h>
#include <pthread.h>
#include <stdatomic.h>
#include <sys/wait.h>
#include <unistd.h>

#include "check.h"

static int returned;

static void *call_with_a_request_pending(void *unused)
{
    msgd_options nowhere = {.runtime_dir = "missing"}, file = {.supplement = "./missing.msgc"};
    msgd *handle;
    pthread_cancel(pthread_self());
    msgd_close(msgd_open(NULL, NULL));
    msgd_close(msgd_open_with(&file, NULL, 0));
    handle = msgd_open_with(&nowhere, NULL, 0);
    msgd_wait(handle, 0, 1);
    msgd_close(handle);
    lib$signal(DEP_DONE);
    returned = 1;
    pthread_testcancel();
    return unused;
}

static void a_cancellation_waits_for_the_call_to_return(void)
{
    pthread_t thread;
    void *result;
    pthread_create(&thread, NULL, call_with_a_request_pending, NULL);
    pthread_join(thread, &result);
    CHECK(returned && result == PTHREAD_CANCELED);
}

static _Atomic int32_t shared;
static atomic_int is_over, misread;

static void *read_until_over(void *unused)
{
    while (!is_over) {
        int16_t status[2];
        char buf[72];
        int length = CATREAD(shared, 2, 1, status, buf);
        /* The other thread may just have closed it. */
        if (status[0] != 1 && (length != 16 || memcmp(buf, "LEDGER IS CLOSED", 16) != 0))
            misread = 1;
    }
    return unused;
}

static void a_child_opens_and_closes_whatever_other_threads_were_reading(void)
{
    int16_t status[2];
    pthread_t threads[3];
    shared = CATOPEN("APCAT000 ", status);
    for (int at = 0; at < 3; at++)
        pthread_create(&threads[at], NULL, read_until_over, NULL);
    for (int round = 0; round < 200 && !failed; round++) {
        int outcome;
        pid_t child = fork();
        if (child == 0) {
            alarm(20); /* Turns a deadlock into a failure. */
            CATCLOSE(CATOPEN("APCAT000 ", status), status);
            _exit(status[0]);
        }
        CHECK(waitpid(child, &outcome, 0) == child && outcome == 0);
        CATCLOSE(atomic_exchange(&shared, CATOPEN("APCAT000 ", status)), status);
        CHECK(status[0] == 0);
    }
    is_over = 1;
    for (int at = 0; at < 3; at++)
        pthread_join(threads[at], NULL);
    CHECK(!misread);
}

int main(int count, char **words)
{
    if (count > 1 && strcmp(words[1], "fork") == 0)
        a_child_opens_and_closes_whatever_other_threads_were_reading();
    else
        a_cancellation_waits_for_the_call_to_return();
    return failed;
}
