/*
 * Fetches message 1.1, and waits for a line while the test sends it to another region. Then it
 * fetches it again, and is overtaken, just as it reads the region's header, by a call that follows
 * the daemon. A fault on the header's page stands in for the other thread.
 */

#define _GNU_SOURCE
#include <nl_types.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static nl_catd catalog;
static char *page;
static const char *other = "(not overtaken)";

static void overtake(int number)
{
    signal(number, SIG_DFL);
    mprotect(page, getpagesize(), PROT_READ);
    other = catgets(catalog, 1, 2, "");
}

static void find_page(void)
{
    char line[4096];
    FILE *maps = fopen("/proc/self/maps", "r");
    while (fgets(line, sizeof line, maps))
        if (strstr(line, "/dev/shm/msgd-") && sscanf(line, "%p", (void **)&page) == 1)
            return;
    _exit(2);
}

int main(void)
{
    char line[10];
    setlinebuf(stdout);
    catalog = catopen("shop", 0);
    catgets(catalog, 1, 1, "");
    if (fgets(line, sizeof line, stdin))
        puts(catgets(catalog, 1, 1, ""));
    if (!fgets(line, sizeof line, stdin))
        return 2;
    find_page();
    signal(SIGSEGV, overtake);
    mprotect(page, getpagesize(), PROT_NONE);
    const char *text = catgets(catalog, 1, 1, "");
    printf("%s, %s\n", other, text);
    return 0;
}
