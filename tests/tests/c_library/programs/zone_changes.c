/* In a program with threads, !%D follows tzset and otherwise leaves the environment alone. */

#define _GNU_SOURCE
#include <msgd.h>
#include <pthread.h>
#include <unistd.h>

#include "check.h"

static msgd *all;

static void *idle(void *nothing)
{
    pause();
    return nothing;
}

static const char *ten_in_utc(void)
{
    static char buf[64];
    msgd_format(all, buf, sizeof buf, DEP_WHEN, msgd_time(1720000800));
    return buf + strlen(buf) - 5;
}

static const char *in_zone(const char *zone)
{
    setenv("TZ", zone, 1);
    tzset();
    return ten_in_utc();
}

/* A zone with one type of local time, and one transition, in 1970, to the type `number`. */
static const char *written(char number, char hours)
{
    const int offset = hours * 3600;
    const char file[] = {'T', 'Z', 'i', 'f', [35] = 1, [39] = 1, [43] = 6, [48] = number,
                         0, (char)(offset >> 16), (char)(offset >> 8), (char)offset, [57] = 7, [60] = 0};
    static char path[4200];
    sprintf(strchr(getcwd(path, 4096), 0), "/zone-%d-%d", number, hours);
    FILE *out = fopen(path, "w");
    CHECK(fwrite(file, sizeof file, 1, out) == 1 && fclose(out) == 0);
    return path;
}

int main(void)
{
    all = msgd_open(NULL, NULL);
    /* These two look alike in tzname and timezone. */
    TEXT(in_zone("America/Denver"), "04:00");
    TEXT(in_zone("America/Phoenix"), "03:00");
    TEXT(in_zone("CET-1CEST,"), "12:00");
    TEXT(in_zone(written(0, 3)), "13:00");
    TEXT(in_zone(written(1, 3)), "10:00");
    TEXT(in_zone(written(0, 27)), "10:00");

    pthread_t thread;
    pthread_create(&thread, NULL, idle, NULL);
    TEXT(in_zone("Asia/Kolkata"), "15:30");
    TEXT(in_zone("Europe/Berlin"), "12:00");
    /* As if another thread's setenv had just freed it. */
    char **sound = environ;
    environ = (char **)sizeof environ;
    const char *shown = ten_in_utc();
    environ = sound;
    TEXT(shown, "12:00");
    CHECK(pthread_cancel(thread) == 0 && pthread_join(thread, NULL) == 0);
    return failed;
}
