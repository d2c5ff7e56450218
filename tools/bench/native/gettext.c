/* Times the preloaded gettext and glibc's own in turn.
 * usage: gettext DOMAIN KEYS THREADS ROUNDS served|passed
 * KEYS has a msgid and a plural for each message, each ended by NUL. An empty plural means dcgettext. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <libintl.h>
#include <locale.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { CALLS = 1 << 16, MOST_THREADS = 2 };

struct contender {
    const char *name;
    char *(*singular)(const char *, const char *, int);
    char *(*plural)(const char *, const char *, const char *, unsigned long, int);
};

static struct call {
    const char *msgid, *plural;
    unsigned long count;
} calls[CALLS];

static const char *domain;
static pthread_barrier_t barrier;

static void require(int is_so, const char *what)
{
    if (!is_so) {
        fprintf(stderr, "%s\n", what);
        exit(1);
    }
}

static const char *ask(const struct contender *it, const struct call *call)
{
    return *call->plural ? it->plural(domain, call->msgid, call->plural, call->count, LC_MESSAGES)
                         : it->singular(domain, call->msgid, LC_MESSAGES);
}

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return time.tv_sec * 1e9 + time.tv_nsec;
}

struct turn {
    const struct contender *contender;
    size_t sum;
    double time;
};

/* An untimed pass, and then a timed one. */
static void *take_turn(void *argument)
{
    struct turn *turn = argument;
    for (int pass = 0; pass < 2; pass++) {
        size_t sum = 0;
        pthread_barrier_wait(&barrier);
        double start = now();
        for (int i = 0; i < CALLS; i++)
            sum += *ask(turn->contender, &calls[i]);
        turn->time = (now() - start) / CALLS;
        turn->sum = sum;
    }
    return NULL;
}

/* Each message equally often, in random order, with counts up to 2,000. */
static void read_calls(const char *path)
{
    static char keys[1 << 22];
    FILE *file = fopen(path, "r");
    require(file != NULL, "there are no keys");
    const char *end = keys + fread(keys, 1, sizeof keys - 1, file), *at = keys;
    fclose(file);
    for (int i = 0; i < CALLS; i++) {
        const char *plural = strchr(at, 0) + 1;
        int other = rand() % (i + 1);
        calls[i] = calls[other];
        calls[other] = (struct call){at, plural, rand() % 2000};
        at = strchr(plural, 0) + 1;
        at = at < end ? at : keys;
    }
}

int main(int argc, char **argv)
{
    require(argc == 6 && setlocale(LC_ALL, ""), "the arguments or the locale are wrong");
    setlocale(LC_NUMERIC, "C");
    int threads = atoi(argv[3]), rounds = atoi(argv[4]), own = 0;
    domain = argv[1];
    bindtextdomain(domain, getenv("TEXTDOMAINDIR"));
    read_calls(argv[2]);
    void *libc = dlopen("libc.so.6", RTLD_NOW | RTLD_NOLOAD);
    const struct contender both[] = {{"msgd", dcgettext, dcngettext},
                                     {"glibc", dlsym(libc, "dcgettext"), dlsym(libc, "dcngettext")}};
    require(both[0].singular != both[1].singular, "the drop-in is not loaded");

    size_t right_sum = 0;
    for (int i = 0; i < CALLS; i++) {
        const char *ours = ask(&both[0], &calls[i]), *theirs = ask(&both[1], &calls[i]);
        require(!strcmp(ours, theirs), "the two disagree");
        own += ours != theirs;
        right_sum += *theirs;
    }
    require(own == (strcmp(argv[5], "served") ? 0 : CALLS), "the wrong library answered");

    pthread_barrier_init(&barrier, NULL, threads);
    for (int round = 0; round < 2 * rounds; round++) {
        pthread_t started[MOST_THREADS];
        struct turn turns[MOST_THREADS];
        double total = 0;
        for (int i = 0; i < threads; i++) {
            turns[i].contender = &both[round % 2];
            pthread_create(&started[i], NULL, take_turn, &turns[i]);
        }
        for (int i = 0; i < threads; i++) {
            pthread_join(started[i], NULL);
            require(turns[i].sum == right_sum, "a result has changed");
            total += turns[i].time;
        }
        printf("%s %f\n", both[round % 2].name, total / threads);
    }
    return 0;
}
