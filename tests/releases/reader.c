/*
 * A program that stays running. For each line "ROUTE CATALOG LANGUAGE KEY" of its input it prints
 * that message with the arguments "Ada" and 3. What it opens stays open, and so follows the daemon.
 *
 * The route is `named` for a handle on the catalog, `any` for a handle on all, or `catgets`.
 */
#define _POSIX_C_SOURCE 200809L
#include <locale.h>
#include <msgd.h>
#include <nl_types.h>
#include <stdlib.h>

enum { MOST = 1000 };

static struct opened {
    char name[400];
    msgd *handle;
    nl_catd descriptor;
} opened[MOST];

static struct opened *find(const char *route, const char *catalog, const char *language)
{
    char name[sizeof opened->name];
    snprintf(name, sizeof name, "%s %s %s", route, catalog, language);
    for (struct opened *it = opened; it < opened + MOST; it++) {
        if (strcmp(it->name, name) == 0)
            return it;
        if (*it->name)
            continue;
        strcpy(it->name, name);
        if (strcmp(route, "catgets") == 0) {
            setenv("LANG", language, 1);
            it->descriptor = catopen(catalog, 0);
        } else {
            it->handle = msgd_open(strcmp(route, "any") == 0 ? NULL : catalog, language);
        }
        return it;
    }
    abort();
}

int main(void)
{
    char route[100], catalog[100], language[100], key[100];
    setlocale(LC_ALL, "");
    while (scanf("%99s %99s %99s %99s", route, catalog, language, key) == 4) {
        const struct opened *it = find(route, catalog, language);
        char line[400] = "";
        unsigned set = 0, number = 0, code;
        int is_numbered = sscanf(key, "%u.%u", &set, &number) == 2;
        if (strcmp(route, "catgets") == 0) {
            const char *text = catgets(it->descriptor, (int)set, (int)number, "default %s %d");
            snprintf(line, sizeof line, text, "Ada", 3);
        } else if (is_numbered) {
            msgd_format_number(it->handle, line, sizeof line, set, number, "Ada", 3);
        } else if (sscanf(key, "0x%x", &code) == 1) {
            msgd_format(it->handle, line, sizeof line, code, "Ada", 3);
        } else {
            msgd_format_symbol(it->handle, line, sizeof line, key, "Ada", 3);
        }
        puts(line);
        fflush(stdout);
    }
    return 0;
}
