/* The soak's C reader. reader.rs states the protocol, and text.rs the rule for the texts. */
#include <inttypes.h>
#include <msgd.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { FACILITIES = 4, MESSAGES = 20 };

static void check(uint32_t code, const char *found, const char *argument, uint64_t *newest)
{
    uint64_t generation = found ? strtoull(found, NULL, 10) : 0;
    uint64_t seed = generation * 7 + code;
    char filler[97] = "", expected[256];
    for (uint64_t at = 0; at < seed % 97; at++)
        filler[at] = (char)('a' + (seed + at) % 26);
    snprintf(expected, sizeof expected, "%" PRIu64 " %" PRIu32 " %s %s", generation, code, filler,
             argument);
    if (!found || strcmp(found, expected) != 0 || generation < *newest) {
        fprintf(stderr, "after generation %" PRIu64 ", %" PRIu32 " reads: %s\n", *newest, code,
                found ? found : "(missing)");
        exit(1);
    }
    *newest = generation;
}

int main(void)
{
    msgd *handle = msgd_open(NULL, NULL);
    uint64_t newest[FACILITIES] = {0}, lookups = 0;
    for (;;) {
        int is_asked = poll(&(struct pollfd){.fd = 0, .events = POLLIN}, 1, 1) > 0;
        uint64_t sum = 0;
        char line[256];
        for (uint32_t facility = 0; facility < FACILITIES; facility++) {
            for (uint32_t message = 1; message <= MESSAGES; message++) {
                uint32_t code = 0x08008002 | (facility + 1) << 16 | message << 3;
                check(code, msgd_text(handle, code), "!UL", &newest[facility]);
                msgd_format(handle, line, sizeof line, code, 42);
                const char *space = strchr(line, ' ');
                check(code, space ? space + 1 : NULL, "42", &newest[facility]);
                lookups += 2;
            }
            sum += newest[facility];
        }
        msgd_release(handle);
        if (is_asked) {
            if (read(0, line, 1) != 1)
                return 0;
            printf("%" PRIu64 " %" PRIu64 "\n", lookups, sum);
            fflush(stdout);
        }
    }
}
