/*
 * A program that declares the routines itself, and leaves arguments off. What it passes after those
 * that it means stands for the registers that an earlier call left.
 */
#define _GNU_SOURCE
#include <descrip.h>
#include <errno.h>
#include <stdint.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include "check.h"

int lib$signal(unsigned, ...), sys$putmsg(void *, ...), sys$getmsg(unsigned, ...), lib$sys_getmsg(unsigned *, ...);
int sys$faol(void *, ...);

int main(int count, char **words)
{
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    char *first = mmap(NULL, 2 * page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0), *bad = first + page;
    char buf[40];
    unsigned short length;
    unsigned code = 44, vector[] = {1, DEP_CLOSED};
    intptr_t list[] = {(intptr_t)bad};
    struct dsc$descriptor_s leads_nowhere = {4, 0, 0, bad}, runs_over = {4, 0, 0, bad - 2};
    $DESCRIPTOR(out, buf);
    $DESCRIPTOR(nuts, "nuts");
    $DESCRIPTOR(control, "!AZ");
    int has_descriptors = count == 1 || strcmp(words[1], "no-descriptors") != 0;
    memset(first, 'x', page);
    /* The first call opens the daemon's region. */
    sys$getmsg(code, &length, &out, 1, NULL);
    if (has_descriptors)
        CHECK(mprotect(bad, page, PROT_NONE) == 0);
    else
        CHECK(munmap(bad, page) == 0 && setrlimit(RLIMIT_NOFILE, &(struct rlimit){3, 3}) == 0);

    lib$signal(DEP_SHORT, 2, 3, &nuts);
    lib$signal(DEP_SHORT, 2, 3, bad);
    lib$signal(DEP_SHORT, 2, 3, bad - 8);
    lib$signal(DEP_SHORT, 2, 3, &leads_nowhere);
    lib$signal(DEP_SHORT, 2, 3, &runs_over);
    lib$signal(DEP_SHORT, 2, 3, UINTPTR_MAX);
    sys$putmsg(vector, bad, &nuts);
    sys$putmsg(vector, NULL, bad);
    errno = EDOM;
    CHECK(sys$getmsg(code, &length, &out, 1, bad) == 1 && errno == EDOM);
    CHECK(lib$sys_getmsg(&code, &length, &out, bad, bad) == 1);
    BYTES(buf, length, "%SYSTEM-F-ABORT, abort");
    CHECK(sys$faol(&control, &length, &out, list) == 12);
    list[0] -= 9;
    CHECK(sys$faol(&control, &length, &out, list) == 12);
    if (has_descriptors) {
        sys$putmsg(vector, vector, &nuts);
        CHECK(sys$getmsg(code, &length, &out, 1, "constant") == 1);
    }
    return failed;
}
