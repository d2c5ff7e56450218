/* A child of fork uses a catalog while threads that it lacks are in catgets and in iconv_open. */

#include "../c_library/programs/stall.h"

#include <dlfcn.h>
#include <iconv.h>
#include <locale.h>
#include <nl_types.h>

static nl_catd catalog;

static void fetch(void) { catgets(catalog, 1, 2, ""); }
static void open_a_converter(void) { iconv_open("KOI8-R", "UTF-8"); }
static void load_a_library(void) { dlopen("libm.so.6", RTLD_NOW); }

static void close_beside_the_loader(void)
{
    nl_catd packaged = catopen("tools", 0);
    CHECK(packaged != (nl_catd)-1 && stall(load_a_library, 1) && catclose(packaged) == 0);
}

static void use_the_catalog(void)
{
    TEXT(catgets(catalog, 1, 1, ""), "Gr\xF6\xDF" "e");
    CHECK(catclose(catalog) == 0);
    TEXT(catgets(catopen("shop", 0), 1, 2, ""), "\xFC" "ber");
}

int main(void)
{
    setlocale(LC_ALL, "");
    CHECK(passes_in_child(close_beside_the_loader));
    catalog = catopen("shop", 0);
    fork_within("iconv_open", open_a_converter, use_the_catalog);

    /* Each of these threads stays at a later allocation, and some of them with a converter. */
    alarm(120); /* Turns a deadlock between them into a failure. */
    for (int at = 1; stall(fetch, at); at++)
        continue;
    fork_within("catgets and iconv_open", open_a_converter, use_the_catalog);
    return failed;
}
