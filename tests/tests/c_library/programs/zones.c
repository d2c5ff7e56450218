/* In each zone that the arguments name, !%D agrees with localtime_r on both sides of every change. */

#define _DEFAULT_SOURCE
#include <msgd.h>

#include "check.h"

static msgd *all;

static long offset(time_t moment) { return localtime(&moment)->tm_gmtoff; }

static void compare(time_t moment)
{
    char ours[64], theirs[64];
    msgd_format(all, ours, sizeof ours, DEP_WHEN, msgd_time(moment));
    strftime(theirs, sizeof theirs, "%%DEPOT-I-WHEN, at %e-%b-%Y %H:%M", localtime(&moment));
    if (strcasecmp(ours, theirs) != 0 && !failed++)
        fprintf(stderr, "TZ=%s at %lld: \"%s\", not \"%s\"\n", getenv("TZ"), (long long)moment, ours, theirs);
}

int main(int count, char **words)
{
    const time_t step = 20 * 86400, end = 4200000000;
    all = msgd_open(NULL, NULL);
    for (int at = 1; at < count; at++) {
        /* glibc applies no rule before 1970. */
        time_t start = strchr(words[at], ',') ? 0 : -2500000000;
        setenv("TZ", words[at], 1);
        compare(start);
        for (; start < end; start += step) {
            time_t before = start, after = start + step;
            if (offset(before) == offset(after))
                continue;
            while (after - before > 1) {
                time_t middle = before + (after - before) / 2;
                *(offset(middle) == offset(before) ? &before : &after) = middle;
            }
            compare(before);
            compare(after);
        }
    }
    unsetenv("TZ");
    compare(1720000800);
    return failed != 0;
}
