/* A program that knows nothing of msgd. It runs one command for each line of its input, and
 * answers each with one line. Bytes that are not printable ASCII are shown as <XX>. */
#define _GNU_SOURCE
#include <errno.h>
#include <locale.h>
#include <malloc.h>
#include <nl_types.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static nl_catd catalog = (nl_catd)-1;
static const char *kept = "";
static pthread_t readers[4];
static atomic_int stopping, faults;

static void show(const char *text) {
    for (const unsigned char *at = (const unsigned char *)(text ? text : "NULL"); *at; at++)
        printf(*at < ' ' || *at > '~' ? "<%02X>" : "%c", *at);
}

/* The default is always in the same buffer. Success must leave errno alone. */
static void get(int set, int number, const char *fallback) {
    errno = EDOM;
    const char *text = catgets(catalog, set, number, fallback);
    if (errno != EDOM)
        printf("%s%s", strerrorname_np(errno), text == fallback ? "" : " without the default");
    else
        show(text);
}

/* Message 1.1 reads "N %s N", where N never falls. */
static int reads_soundly(long *last) {
    long first, second;
    const char *text = catgets(catalog, 1, 1, "%s");
    if (sscanf(text, "%ld %%s %ld", &first, &second) != 2 || first != second || first < *last)
        return 0;
    *last = first;
    return 1;
}

static void *read_on(void *unused) {
    for (long last = 0; !stopping; sched_yield())
        faults += !reads_soundly(&last);
    return unused;
}

static int child_reads_soundly(void) {
    int status = 1;
    long last = 0;
    pid_t child = fork();
    if (child == 0)
        _exit(!(reads_soundly(&last) && catclose(catalog) == 0));
    return waitpid(child, &status, 0) == child && status == 0;
}

static int regions_mapped(void) {
    char line[4096];
    int count = 0;
    FILE *maps = fopen("/proc/self/maps", "r");
    while (fgets(line, sizeof line, maps))
        count += strstr(line, "/dev/shm/msgd-") != NULL;
    fclose(maps);
    return count;
}

int main(void) {
    static char line[4096];
    setlocale(LC_ALL, "");
    while (fgets(line, sizeof line, stdin)) {
        int a, b, rest = 0;
        line[strcspn(line, "\n")] = '\0';
        if (sscanf(line, "open %d %n", &a, &rest) == 1) {
            errno = 0;
            catalog = catopen(line + rest, a);
            printf("%s", catalog == (nl_catd)-1 ? strerrorname_np(errno) : "ok");
        } else if (sscanf(line, "get %d %d %n", &a, &b, &rest) == 2) {
            get(a, b, strcmp(line + rest, "NULL") ? line + rest : NULL);
        } else if (sscanf(line, "keep %d %d", &a, &b) == 2) {
            show(kept = catgets(catalog, a, b, ""));
        } else if (!strcmp(line, "kept")) {
            show(kept);
        } else if (!strcmp(line, "close")) {
            printf("%s", catclose(catalog) ? strerrorname_np(errno) : "ok");
        } else if (!strcmp(line, "heap")) {
            printf("%zu", mallinfo2().uordblks);
        } else if (!strcmp(line, "regions")) {
            printf("%d", regions_mapped());
        } else if (!strcmp(line, "fork")) {
            printf("%s", child_reads_soundly() ? "ok" : "fault");
        } else if (!strcmp(line, "start")) {
            for (int i = 0; i < 4; i++)
                pthread_create(&readers[i], NULL, read_on, NULL);
            printf("ok");
        } else if (!strcmp(line, "stop")) {
            stopping = 1;
            for (int i = 0; i < 4; i++)
                pthread_join(readers[i], NULL);
            printf("%d faults", faults);
        }
        putchar('\n');
        fflush(stdout);
    }
    return 0;
}
