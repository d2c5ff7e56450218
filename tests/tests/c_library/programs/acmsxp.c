#include <msgd.h>

#include "check.h"

static msgd *all;
static char into[24];
static msgd_received got;

#define GET(size, set, ...) msgd_get_message(all, &(msgd_clauses){__VA_ARGS__}, into, size, set, &got)
#define USING(array) .fields = array, .count = sizeof array / sizeof *array

static const int32_t from_system = 0, from_application = 1, from_nowhere = 2;
static const msgd_field parts[] = {{"nuts  ", 6, MSGD_UTF8}, {"Oslo", 4, MSGD_UTF8}};

static void each_clause_chooses(void)
{
    CHECK(GET(24, MSGD_SIMPLE_LATIN, .identifier = "SOLD-OUT", .group = "stock-msgs", USING(parts)) == 0);
    BYTES(into, 24, "Oslo has no more nuts   ");
    CHECK(GET(4, MSGD_UTF8, .number = 1, .group = "5D1E7C44-90AB-4C3D-8E2F-0A1B2C3D4E5F",
              .source = &from_application, .language = "ENGLISH", USING(parts)) == 0);
    CHECK(got.length == 21 && got.used == 4 && got.needed == 21);
    CHECK(GET(24, MSGD_UTF8, .number = 1, .group = "stock-msgs", .language = "JAPANESE", USING(parts)) == 0);
    BYTES(into, got.used, "nutsはOsloで品切れ");
    CHECK(got.length == 13);
    CHECK(GET(24, MSGD_UTF8, .number = MSGD_NO_OUTPUT_ERROR, .source = &from_system) == 0);
    BYTES(into, got.used, "No output was produced");
}

static void each_character_set_has_its_own_bytes(void)
{
    CHECK(GET(10, MSGD_LATIN1, .number = 4) == 0);
    BYTES(into, 10, "Caf\xE9 open ");
    CHECK(GET(10, MSGD_KATAKANA, .number = 4) == 0);
    BYTES(into, 10, "Cafe open ");
    CHECK(GET(4, MSGD_KANJI, .number = 4) == 0 && got.length == 9);
    BYTES(into, 4, "\xA3\xC3\xA3\xE1");
}

static void exceptions_change_nothing(void)
{
    const msgd_field latin[] = {{"a", 1, MSGD_LATIN1}, {"b", 1, MSGD_LATIN1}}, absent[] = {{NULL, 1, 0}};
    memcpy(into, "kept", 4);
    CHECK(GET(24, 0, .number = 5) == MSGD_NO_OUTPUT_ERROR);
    CHECK(GET(24, 0, .number = 4, .language = "de_DE") == MSGD_NO_OUTPUT_ERROR);
    CHECK(GET(24, 0, .number = 4, .group = "other\xFF") == MSGD_NO_OUTPUT_ERROR);
    CHECK(GET(24, 0, .number = 4, .source = &from_nowhere) == MSGD_AP_EXECUTION_FAULT);
    CHECK(GET(24, 0, .number = 1, .source = &from_system, .group = "stock-msgs") == MSGD_AP_EXECUTION_FAULT);
    CHECK(GET(24, MSGD_LATIN1, .number = 1, .group = "stock-msgs", .language = "ja_JP") == MSGD_AP_EXECUTION_FAULT);
    CHECK(GET(24, 0, .number = 1, .group = "stock-msgs", .language = "ja_JP", USING(latin)) == MSGD_AP_EXECUTION_FAULT);
    CHECK(GET(24, 99, .number = 4) == MSGD_AP_EXECUTION_FAULT);
    CHECK(GET(24, 0, .number = 4, USING(absent)) == MSGD_AP_EXECUTION_FAULT);
    CHECK(msgd_get_message(all, NULL, into, 24, 0, NULL) == MSGD_AP_EXECUTION_FAULT);
    CHECK(msgd_get_message(NULL, &(msgd_clauses){.number = 4}, into, 24, 0, NULL) == MSGD_AP_EXECUTION_FAULT);
    BYTES(into, 4, "kept");
}

int main(void)
{
    all = msgd_open(NULL, NULL);
    each_clause_chooses();
    each_character_set_has_its_own_bytes();
    exceptions_change_nothing();
    msgd_close(all);
    return failed;
}
