/*
 * usage: program SETTING SUPPLY TEXT EXPORT...
 *
 * Calls the drop-in's exports as memory fails, and fails for one that it has no trial for. Message
 * 1.1 of `shop` must read TEXT, and 1.2 "packaged". SETTING is `first` or `moved`, and SUPPLY is as
 * in c_library/programs/starve.c.
 */

#include "../c_library/programs/starve.h"

#include <locale.h>
#include <nl_types.h>

static nl_catd catalog;
static const char *wanted;

static void check_gives(int number, const char *text)
{
    /* It is not a literal, so the library keeps a copy. */
    char fallback[] = "default %s";
    errno = 0;
    const char *got = catgets(catalog, 1, number, fallback);
    /* With no room for the region, the C library answers alone, or the old region does. */
    bool is_behind = strcmp(got, "old %s") == 0 || (got == fallback && errno == ENOMSG && number == 1);
    if (!is_starved() || !(is_behind || (got == fallback && errno == ENOMEM)))
        TEXT(got, text);
}

static void get(void)
{
    if (!catalog)
        catalog = catopen("shop", 0);
    begin_famine();
    for (int round = 0; round < 2; round++) {
        check_gives(1, wanted);
        check_gives(2, "packaged");
    }
}

static void open_packaged_too(void)
{
    begin_famine();
    catalog = catopen("shop", 0);
    famine.is_on = false;
    /* The C library's own catopen has no reserve. */
    if (catalog == (nl_catd)-1) {
        CHECK(errno == ENOMEM && famine.refusals > 0);
        return;
    }
    check_gives(2, "packaged");
}

static void open_served_alone(void)
{
    begin_famine();
    catalog = catopen("Plain.cat", 0);
    if (catalog == (nl_catd)-1)
        CHECK(is_starved() && (errno == ENOMEM || errno == ENOENT));
    else
        check_gives(1, "plain %s");
}

static void close_trial(void)
{
    catalog = catopen("shop", 0);
    check_gives(1, wanted);
    begin_famine();
    CHECK(catclose(catalog) == 0);
}

/* Fetches texts with no other memory until there is none; then defaults take its last pieces. */
static void use_up_the_reserve(void)
{
    char fallback[] = "%d";
    int number = 1;
    nl_catd many = catopen("many", 0);
    catgets(many, 1, 1, "");
    famine.is_on = famine.is_total = true, famine.first = 1, famine.last = FOR_EVER;
    while (*catgets(many, 1, number, ""))
        number++;
    CHECK(errno == ENOMEM && number > 100);
    while (--number > 0)
        CHECK(catgets(many, 1, number, fallback) != fallback);
    famine.is_on = false;
}

static void fall_behind(void)
{
    nl_catd watcher = catopen("shop", 0);
    catalog = catopen("shop", 0);
    TEXT(catgets(catalog, 1, 1, "%s"), "old %s");
    fill_region("catalogs/filler.msg", "1 %02000d\n");
    CHECK(rename("next", "catalogs/de/shop.msg") == 0);
    for (alarm(60); strcmp(catgets(watcher, 1, 1, "%s"), wanted) != 0;)
        usleep(2000);
    alarm(0);
}

int main(int count, char **words)
{
    const struct { const char *name; void (*run)(void); } trials[] = {
        {"catopen", open_packaged_too}, {"catopen", open_served_alone}, {"catgets", get}, {"catclose", close_trial}};
    long refusals = 0;
    setlocale(LC_ALL, "");
    wanted = words[3];
    if (strcmp(words[1], "moved") == 0)
        fall_behind();
    if (strcmp(words[2], "none") == 0)
        use_up_the_reserve();
    is_real = strcmp(words[2], "real") == 0;
    for (int at = 4; at < count; at++) {
        bool is_tried = false;
        for (size_t which = 0; which < sizeof trials / sizeof *trials; which++) {
            if (strcmp(trials[which].name, words[at]) == 0) {
                refusals += sweep(words[at], trials[which].run);
                is_tried = true;
            }
        }
        CHECK(is_tried);
    }
    CHECK(is_real || refusals > 0);
    return failed;
}
