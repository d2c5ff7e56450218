/* Threads hold lent texts, and call the OpenVMS routines, while the daemon moves from region to region. */
#define _POSIX_C_SOURCE 200809L
#include <descrip.h>
#include <msgd.h>
#include <pthread.h>
#include <sched.h>
#include <starlet.h>
#include <stdatomic.h>

#include "check.h"

enum { THREADS = 4, EDITS = 40, CODE = 0x08098008, FILLERS = 40 };

static msgd *shared;
static atomic_int caught_up;

static void publish(int edit)
{
    static char source[FILLERS * 260];
    int at = sprintf(source, ".FACILITY HOLD,9\n.SEVERITY WARNING\nEDIT <%d>\n", edit);
    for (int n = 0; n < FILLERS; n++)
        at += sprintf(source + at, "F%d <%0200d>\n", n, edit);
    save("catalogs/hold.msg", source);
}

static void *reader(void *unused)
{
    const char *held[EDITS + 1];
    char buf[32] = {0};
    $DESCRIPTOR(out, buf);
    for (int edit = 1; edit <= EDITS; edit++) {
        for (;;) {
            uint64_t seen = msgd_version(shared);
            held[edit] = msgd_text(shared, CODE);
            if (held[edit] && atoi(held[edit]) == edit)
                break;
            if (!msgd_wait(shared, seen, 60000))
                abort();
        }
        sys$getmsg(CODE, 0, &out, 1);
        CHECK(atoi(buf) == edit);
        /* The next edit may now be published while this thread reads. */
        caught_up++;
        for (int earlier = 1; earlier <= edit; earlier++) {
            CHECK(atoi(held[earlier]) == earlier);
            msgd_format(shared, buf, sizeof buf, CODE);
            CHECK(atoi(buf + strlen("%HOLD-W-EDIT, ")) >= edit);
        }
        memset(buf, 0, sizeof buf);
    }
    return unused;
}

static int regions_mapped(void)
{
    char line[512];
    int count = 0;
    FILE *maps = fopen("/proc/self/maps", "r");
    while (fgets(line, sizeof line, maps))
        count += strstr(line, "/dev/shm/msgd-") != NULL;
    fclose(maps);
    return count;
}

int main(void)
{
    pthread_t threads[THREADS];
    shared = msgd_open(NULL, NULL);
    for (int n = 0; n < THREADS; n++)
        pthread_create(&threads[n], NULL, reader, NULL);
    for (int edit = 1; edit <= EDITS; edit++) {
        publish(edit);
        while (caught_up < edit * THREADS)
            nanosleep(&(struct timespec){0, 1000000}, NULL);
    }
    for (int n = 0; n < THREADS; n++)
        pthread_join(threads[n], NULL);

    /* The OpenVMS routines lend nothing, so they have one region of their own. */
    CHECK(regions_mapped() > 5);
    msgd_release(shared);
    CHECK(regions_mapped() == 2);
    msgd_close(shared);
    CHECK(regions_mapped() == 1);
    return failed;
}
