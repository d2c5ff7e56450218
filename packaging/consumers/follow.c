/* Prints a message whenever a version is published. packaging/install-test runs it. */

#include <msgd.h>

int main(void)
{
    msgd *messages = msgd_open(NULL, NULL);
    for (uint64_t seen = msgd_version(messages); seen; seen = msgd_wait(messages, seen, -1)) {
        char line[80];
        msgd_format_symbol(messages, line, sizeof line, "ORD_LATE", 7);
        puts(line);
        fflush(stdout);
    }
    msgd_close(messages);
    return 1;
}
