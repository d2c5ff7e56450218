/* Both C and C++. It prints from a constructor, which must already find the table. */
#include <msgd.h>

#include "depot.h"

__attribute__((constructor)) static void report(void)
{
    msgd *messages = msgd_open(NULL, NULL);
    char line[100];
    msgd_format(messages, line, sizeof line, DEP_NOBAY, "B7");
    puts(line);
    msgd_format(messages, line, sizeof line, DEP_CLOSED);
    puts(line);
    msgd_format(messages, line, sizeof line, DEP_LOW, 3);
    puts(line);
    msgd_close(messages);
}

int main(void)
{
    return DEP_BAYS + DEP_UNSET + DEPOT$_FACILITY == 40 - 1 + 2060 ? 0 : 1;
}
