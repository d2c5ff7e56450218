/* The calls of libmsgd that go by msgid. native.rs has the catalogs. */

#include "../c_library/programs/check.h"

#include <errno.h>
#include <msgd.h>

int main(void)
{
    msgd *german = msgd_open(NULL, "de_AT");
    const char *unknown = "unknown", *unknowns = "unknowns";
    char buf[32];
    TEXT(msgd_gettext(german, "Shop", NULL, "Open", NULL), "Offen");
    TEXT(msgd_gettext(german, "Shop", "menu", "Open", NULL), "Öffnen");
    TEXT(msgd_gettext(german, "Shop", NULL, "menu\004Open", NULL), "Öffnen");
    TEXT(msgd_gettext(german, "Shop", NULL, "Open", "C"), "We are open");
    TEXT(msgd_ngettext(german, "Shop", NULL, "%d file", "%d files", 22, "ru"), "%d файла");

    errno = EDOM;
    CHECK(msgd_gettext(german, "Shop", NULL, unknown, NULL) == unknown);
    CHECK(msgd_ngettext(german, "Shop", NULL, unknown, unknowns, 1, NULL) == unknown);
    CHECK(msgd_ngettext(german, "Shop", NULL, unknown, unknowns, 0, NULL) == unknowns);
    CHECK(msgd_gettext(NULL, "Shop", NULL, unknown, NULL) == unknown);
    CHECK(msgd_gettext(german, NULL, NULL, unknown, "no/such") == unknown);
    CHECK(!msgd_gettext(german, "Shop", NULL, NULL, NULL) && errno == EDOM);

    msgd_msgid files = {.domain = "Shop", .msgid = "%d file", .plural = "%d files", .count = 5};
    CHECK(msgd_translate(german, buf, sizeof buf, &files, "ru") == 15);
    TEXT(buf, "%d файлов");
    CHECK(msgd_translate(german, buf, 7, &files, "ru") == 15);
    TEXT(buf, "%d ф");
    CHECK(msgd_translate(german, buf, sizeof buf, &files, NULL) == 8);
    TEXT(buf, "%d files");
    CHECK(msgd_translate(german, buf, sizeof buf, &files, "no/such") == -1 && errno == EINVAL);
    CHECK(msgd_translate(german, buf, sizeof buf, NULL, NULL) == -1);
    msgd_close(german);
    return failed;
}
