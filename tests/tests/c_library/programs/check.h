/* What the C test programs share. Each prints its failed checks, and exits with 1 if there are any. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* catalogs/depot.msg */
enum {
    DEP_SHORT = 0x0807800A,
    DEP_CLOSED = 0x08078012,
    DEP_MOVE = 0x0807801A,
    DEP_DONE = 0x08078021,
    DEP_FIRE = 0x0807802C,
    DEP_WIDE = 0x08078033,
    DEP_WHEN = 0x0807803B,
    DEP_NUMBERS = 0x08078043,
    DEP_TWOLINE = 0x0807804B,
    DEP_MANY = 0x08078053,
    UNKNOWN = 0x0FFF8002
};

static int failed;

static inline void check(int holds, const char *what, int line)
{
    if (!holds) {
        fprintf(stderr, "line %d: %s\n", line, what);
        failed = 1;
    }
}

static inline void check_bytes(const char *got, size_t length, const char *wanted, int line)
{
    if (!got || length != strlen(wanted) || memcmp(got, wanted, length) != 0) {
        fprintf(stderr, "line %d: \"%.*s\", not \"%s\"\n", line, (int)length, got ? got : "", wanted);
        failed = 1;
    }
}

static inline void check_text(const char *got, const char *wanted, int line)
{
    check_bytes(got, got ? strlen(got) : 0, wanted, line);
}

/* Saves a source as an editor would. */
static inline void save(const char *path, const char *content)
{
    FILE *file = fopen("draft", "w");
    if (!file || fputs(content, file) < 0 || fclose(file) != 0 || rename("draft", path) != 0)
        abort();
}

#define CHECK(condition) check(!!(condition), #condition, __LINE__)
#define TEXT(got, wanted) check_text(got, wanted, __LINE__)
#define BYTES(got, length, wanted) check_bytes(got, (size_t)(length), wanted, __LINE__)
