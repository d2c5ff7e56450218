/* Prints how many minutes "now" is ahead of UTC in the zone that argv[1] names, to the nearest half hour. */

#define _POSIX_C_SOURCE 200809L
#include <descrip.h>
#include <starlet.h>
#include <time.h>

#include "check.h"

int main(int count, char **words)
{
    char buf[8] = "";
    int hours, minutes;
    $DESCRIPTOR(control, "!5%T");
    $DESCRIPTOR(out, buf);
    CHECK(count == 2 && setenv("TZ", words[1], 1) == 0);
    sys$fao(&control, 0, &out, 0);
    CHECK(sscanf(buf, "%d:%d", &hours, &minutes) == 2);
    printf("%d", (hours * 60 + minutes - (int)(time(NULL) / 60 % 1440) + 1440 + 15) % 1440 / 30 * 30);
    return failed;
}
