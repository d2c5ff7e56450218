/*
 * usage: program reserve|none EXPORT...
 *
 * Calls each of the gettext family for the first time as memory fails, and fails for an export that
 * it has no trial for. With `none` the library's own reserve is used up first, and mmap fails too.
 */

#include "../c_library/programs/starve.h"

#include <langinfo.h>
#include <libintl.h>
#include <locale.h>

static void check_gives(const char *text, bool is_plural)
{
    const char *own = strcmp(nl_langinfo(CODESET), "UTF-8") ? "Gr\xF6\xDF" "e" : "Größe";
    /* The C library opens converters with no reserve. */
    bool may_fail = is_starved() || (famine.refusals > 0 && own[2] == '\xF6');
    CHECK(errno == EDOM);
    if (!may_fail || strcmp(text, is_plural ? "sizes" : "size"))
        CHECK(!strncmp(text, own, strlen(own)) && !strcmp(text + strlen(own), is_plural ? "n" : ""));
}

#define LOOKUP(name, is_plural, ...) \
    static void try_##name(void) \
    { \
        begin_famine(); \
        errno = EDOM; \
        check_gives(name(__VA_ARGS__), is_plural); \
    }

LOOKUP(gettext, false, "size")
LOOKUP(dgettext, false, "shop", "size")
LOOKUP(__dgettext, false, "shop", "size")
LOOKUP(dcgettext, false, "shop", "size", LC_MESSAGES)
LOOKUP(__dcgettext, false, "shop", "size", LC_MESSAGES)
LOOKUP(ngettext, true, "size", "sizes", 2)
LOOKUP(dngettext, true, "shop", "size", "sizes", 2)
LOOKUP(dcngettext, true, "shop", "size", "sizes", 2, LC_MESSAGES)

#define SETTER(name, ...) \
    static void try_##name(void) \
    { \
        begin_famine(); \
        const char *result = name(__VA_ARGS__); \
        CHECK(result ? !strcmp(result, "new") : famine.refusals > 0); \
    }

SETTER(textdomain, "new")
SETTER(bindtextdomain, "till", "new")
SETTER(bind_textdomain_codeset, "till", "new")

#define TRIAL(name) {#name, try_##name}

int main(int count, char **words)
{
    const struct { const char *name; void (*run)(void); } trials[] = {
        TRIAL(gettext), TRIAL(dgettext), TRIAL(__dgettext), TRIAL(dcgettext), TRIAL(__dcgettext), TRIAL(ngettext),
        TRIAL(dngettext), TRIAL(dcngettext), TRIAL(textdomain), TRIAL(bindtextdomain), TRIAL(bind_textdomain_codeset)};
    setlocale(LC_ALL, "");
    bindtextdomain("shop", "installed");
    textdomain("shop");
    if (strcmp(words[1], "none") == 0) {
        /* The library keeps each name before the C library refuses it. */
        famine.is_on = famine.is_total = true, famine.first = 1, famine.last = FOR_EVER;
        for (int number = 0; number < 1100; number++) {
            char name[16];
            snprintf(name, sizeof name, "%d", number);
            CHECK(!bindtextdomain("shop", name));
        }
        famine.is_on = false;
    }
    for (int at = 2; at < count; at++) {
        long refusals = 0;
        for (size_t which = 0; which < sizeof trials / sizeof *trials; which++)
            refusals += strcmp(trials[which].name, words[at]) ? 0 : sweep(words[at], trials[which].run);
        CHECK(refusals > 0);
    }
    return failed;
}
