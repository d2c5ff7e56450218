/* A program that knows nothing of msgd. It runs one command for each line of its input, whose words
 * are parted by commas, and answers with one line. Every msgid is passed in the same buffer. An answer
 * that is the caller's own pointer begins with `=`. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <libintl.h>
#include <linux/seccomp.h>
#include <locale.h>
#include <malloc.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

extern int _nl_msg_cat_cntr;

static char msgid[1 << 14];
static char *word[5];
static const char *kept = "";
static pthread_t readers[4];
static atomic_int stopping, faults;

static void show(const char *text)
{
    const char *mark = errno != EDOM ? "errno has changed: " : text == msgid || text == word[2] ? "=" : "";
    printf("%s", mark);
    for (text = text ? text : "NULL"; *text; text++)
        putchar(*text == '\n' ? '~' : *text);
}

/* It reads "N %s N", where N never falls, and ends as the thread's language has it. */
static int reads_soundly(long *last, const char *ending)
{
    long first, second;
    char end[16];
    const char *text = gettext("round %s");
    int is_sound = sscanf(text, "%ld %%s %ld %15s", &first, &second, end) == 3 && first == second;
    is_sound = is_sound && first >= *last && !strcmp(end, ending);
    *last = first;
    return is_sound;
}

static void *read_on(void *is_russian)
{
    locale_t own = newlocale(LC_ALL_MASK, is_russian ? "ru_RU.UTF-8" : "de_DE.ISO-8859-1", NULL);
    uselocale(own);
    for (long last = 0; !stopping; sched_yield())
        faults += !reads_soundly(&last, is_russian ? "ru" : "d\xE9");
    uselocale(LC_GLOBAL_LOCALE);
    freelocale(own);
    return NULL;
}

static int child_reads_soundly(void)
{
    int status = 1;
    long last = 0;
    pid_t child = fork();
    if (child == 0) {
        alarm(60);
        _exit(!reads_soundly(&last, "dé"));
    }
    return waitpid(child, &status, 0) == child && status == 0;
}

/* A new locale is likely to get the memory of the last. */
static void use_locale(const char *name)
{
    locale_t old = uselocale(LC_GLOBAL_LOCALE);
    if (old != LC_GLOBAL_LOCALE)
        freelocale(old);
    if (*name)
        uselocale(newlocale(LC_ALL_MASK, name, NULL));
}

static int is(const char *command) { return !strcmp(word[0], command); }

static void look_up(void)
{
    errno = EDOM;
    if (is("get"))
        show(gettext(msgid));
    else if (is("in"))
        show(dcgettext(word[2], msgid, word[3] ? atoi(word[3]) : LC_MESSAGES));
    else if (is("count"))
        show(ngettext(msgid, word[2], strtoul(word[3], NULL, 10)));
    else if (is("keep"))
        show(kept = gettext(msgid));
    else if (is("kept"))
        printf("%s%s", kept, kept == gettext(msgid) ? ", as ever" : "");
    else if (is("null"))
        show(gettext(word[4]) || ngettext(word[4], "many", 2) ? "not null" : NULL);
    else if (is("noplural"))
        printf("%s", ngettext(msgid, word[4], 2) ? "not null" : "NULL");
    else if (is("every"))
        printf("%s %s %s %s %s %s %s %s", gettext(msgid), dgettext("shop", msgid), __dgettext(NULL, msgid),
               dcgettext("shop", msgid, LC_MESSAGES), __dcgettext(NULL, msgid, LC_MESSAGES), ngettext(msgid, "s", 2),
               dngettext("shop", msgid, "s", 2), dcngettext(NULL, msgid, "s", 2, LC_MESSAGES));
    else if (is("dlerror"))
        printf("%s", !dlopen("/nonexistent", RTLD_NOW) && ngettext("a", "b", 2) && dlerror() ? "kept" : "lost");
    else if (is("heap"))
        printf("%zu", mallinfo2().uordblks);
    else if (is("fork"))
        printf("%s", child_reads_soundly() ? "ok" : "fault");
}

static void set(void)
{
    if (is("setenv"))
        setenv(word[1], word[2], 1);
    else if (is("raise"))
        _nl_msg_cat_cntr++;
    else if (is("setlocale"))
        setlocale(word[2] ? atoi(word[2]) : LC_ALL, word[1]);
    else if (is("uselocale"))
        use_locale(word[1]);
    else if (is("textdomain"))
        printf("%s", textdomain(word[1]));
    else if (is("bypass"))
        ((char *(*)(const char *))dlsym(dlopen("libc.so.6", RTLD_NOW), "textdomain"))(word[1]);
    else if (is("chdir"))
        printf("%s", chdir(word[1]) ? "failed" : "");
    else if (is("clearenv"))
        clearenv();
    else if (is("sandbox"))
        printf("%s", prctl(PR_SET_SECCOMP, SECCOMP_MODE_STRICT) ? "failed" : "");
    else if (is("codeset"))
        printf("%s", bind_textdomain_codeset("shop", word[1]));
    for (size_t i = 0; i < 4 && is("start"); i++)
        pthread_create(&readers[i], NULL, read_on, (void *)(i % 2));
    stopping = is("stop");
    for (int i = 0; i < 4 && stopping; i++)
        pthread_join(readers[i], NULL);
    if (stopping)
        printf("%d faults", faults);
}

int main(int count, char **arguments)
{
    static char line[sizeof msgid];
    setlocale(LC_ALL, "");
    bindtextdomain("shop", arguments[count - 1]);
    textdomain("shop");
    while (fgets(line, sizeof line, stdin)) {
        char *rest = line;
        line[strcspn(line, "\n")] = '\0';
        for (int i = 0; i < 5; i++)
            word[i] = strsep(&rest, ",");
        strcpy(msgid, word[1] ? word[1] : "");
        look_up();
        set();
        putchar('\n');
        fflush(stdout);
    }
    return 0;
}
