#include <errno.h>
#include <msgd.h>

#include "check.h"

static msgd *all;
static char buf[256];

/* The call returns the length of what it writes. */
#define LINE(call, wanted) (CHECK((call) == (int)strlen(wanted)), TEXT(buf, wanted))
#define FORMAT(wanted, ...) LINE(msgd_format(all, buf, sizeof buf, __VA_ARGS__), wanted)
#define FAILS(condition, error) (errno = 0, CHECK((condition) && errno == error))

static void texts_are_found_by_every_key(void)
{
    TEXT(msgd_text(all, DEP_SHORT), "only !UL of !AS left");
    TEXT(msgd_text_symbol(all, "dep_closed"), "the depot is closed");
    CHECK(!msgd_text(all, UNKNOWN) && !msgd_text_symbol(all, "DEP_NONE"));
    CHECK(msgd_code(all, "DEP_FIRE") == DEP_FIRE);
    FAILS(msgd_code(all, "DEP_NONE") == 0, ENOENT);
    LINE(msgd_format_symbol(all, buf, sizeof buf, "DEP_FIRE", 4), "%DEPOT-F-FIRE, fire in bay 4");

    msgd *apcat = msgd_open("APCAT", NULL);
    TEXT(msgd_text_number(apcat, 2, 1), "LEDGER IS CLOSED");
    LINE(msgd_format_number(apcat, buf, sizeof buf, 2, 1), "LEDGER IS CLOSED");
    LINE(msgd_format_number(apcat, buf, sizeof buf, 2, 2, "ANN", 1.5), "1.5 IS HELD BY ANN");
    CHECK(!msgd_text(apcat, DEP_SHORT));
    msgd_close(apcat);
}

static void arguments_keep_their_types(void)
{
    char name[] = "nuts", letter = 'z';
    struct { unsigned bits : 3; } packed = {5};
    int once = 0;
    FORMAT("%DEPOT-E-CLOSED, the depot is closed", DEP_CLOSED);
    FORMAT("%DEPOT-E-SHORT, only 5 of nuts left", DEP_SHORT, packed.bits, name);
    FORMAT("%DEPOT-E-SHORT, only 1 of nu left", DEP_SHORT, ++once, msgd_bytes(name, 2));
    CHECK(once == 1);
    FORMAT("%DEPOT-I-NUMBERS, -3 18446744073709551615 -9000000000 FF zé", DEP_NUMBERS, (short)-3,
           UINT64_MAX, -9000000000LL, (unsigned char)255, letter, msgd_char(0xE9));
    FORMAT("%DEPOT-I-WHEN, at  2-JAN-1970 00:00", DEP_WHEN, msgd_time(86400));
    struct timespec before_1970 = {-60, 5};
    FORMAT("%DEPOT-I-WHEN, at 31-DEC-1969 23:59", DEP_WHEN, before_1970);
    FORMAT("%DEPOT-I-WHEN, at 17-NOV-1858 00:01", DEP_WHEN, msgd_vms_time(600000000));
    FORMAT("%DEPOT-I-TWOLINE, first\nsecond", DEP_TWOLINE);
}

static void wrong_arguments_leave_marks(void)
{
    FORMAT("%DEPOT-E-SHORT, only <!UL? nuts> of <!AS? 3> left", DEP_SHORT, "nuts", 3);
    FORMAT("%DEPOT-E-SHORT, only <!UL?> of <!AS?> left", DEP_SHORT);
    FORMAT("%DEPOT-E-SHORT, only 3 of <!AS?> left", DEP_SHORT, 3, (char *)NULL);
    FORMAT("%DEPOT-E-SHORT, only 3 of !AS%s left", DEP_SHORT, 3, "!AS%s");
    FORMAT("%NONAME-E-NOMSG, Message number 0FFF8002", UNKNOWN, 3);
}

static void every_short_buffer_is_cut_between_characters(void)
{
    const char *whole = "%DEPOT-I-WIDE, größe 日本😀";
    CHECK(msgd_format(all, NULL, 0, DEP_WIDE, "日本😀") == (int)strlen(whole));
    for (size_t size = 1; size <= strlen(whole) + 1; size++) {
        char *exact = malloc(size);
        size_t kept = size - 1;
        while ((whole[kept] & 0xC0) == 0x80)
            kept--;
        CHECK(msgd_format(all, exact, size, DEP_WIDE, "日本😀") == (int)strlen(whole));
        CHECK(strlen(exact) == kept && memcmp(exact, whole, kept) == 0);
        free(exact);
    }
}

static void lines_are_chained_and_dressed(void)
{
    msgd_line lines[] = {
        {.key.code = DEP_SHORT, MSGD_ARGS(2, "bolts"), .facility = "APP"},
        {.key.symbol = "DEP_CLOSED", .flags = MSGD_FIELD_IDENT | MSGD_FIELD_TEXT},
        {.key.code = DEP_FIRE, .flags = MSGD_RAW},
    };
    LINE(msgd_format_lines(all, buf, sizeof buf, "de_AT", lines, 3),
         "%APP-E-SHORT, nur noch 2 von bolts\n-CLOSED, the depot is closed\n-DEPOT-F-FIRE, fire in bay !UL");

    msgd_line one = {.key.code = DEP_DONE, .flags = MSGD_CONTINUED | MSGD_MUST_EXIST};
    LINE(msgd_format_lines(all, buf, sizeof buf, NULL, &one, 1), "-DEPOT-S-DONE, all done");
    one.key.code = UNKNOWN;
    FAILS(msgd_format_lines(all, buf, sizeof buf, NULL, &one, 1) == -1, ENOENT);
    TEXT(buf, "");

    CHECK(msgd_fields() == MSGD_FIELD_ALL);
    msgd_set_fields(MSGD_FIELD_TEXT);
    msgd_format_symbol(all, buf, sizeof buf, "SHR$_CREATED", "a.dat");
    TEXT(buf, "a.dat created");
    FORMAT("All done", DEP_DONE);
    CHECK(msgd_print(all, stdout, DEP_FIRE, 2) == (int)strlen("Fire in bay 2\n"));
    msgd_set_fields(0);
    CHECK(msgd_print(all, stdout, DEP_FIRE, 2) == 0);
    LINE(msgd_format_lines(all, buf, sizeof buf, NULL, lines, 3), "%CLOSED, the depot is closed");
    msgd_set_fields(MSGD_FIELD_ALL);
}

static void a_message_says_where_it_is_from(void)
{
    msgd *german = msgd_open(NULL, "de_AT");
    msgd_info info;
    LINE(msgd_languages(german, buf, sizeof buf), "de_AT:de:C");
    LINE(msgd_accept_language("en;q=0.5, ../x, de-AT", buf, MSGD_LANGUAGES_SIZE), "de_AT:de:en:C");
    LINE(msgd_accept_language(NULL, buf, sizeof buf), "C");
    CHECK(msgd_describe(german, &(msgd_key){.code = DEP_SHORT}, NULL, &info) == 0);
    TEXT(info.language, "de");
    CHECK(msgd_describe(german, &(msgd_key){.symbol = "DEP_SHORT"}, "C", &info) == 0);
    TEXT(info.language, "C"), TEXT(info.catalog, "depot"), TEXT(info.symbol, "DEP_SHORT");
    TEXT(info.facility, "DEPOT"), TEXT(info.ident, "SHORT");
    CHECK(info.code == DEP_SHORT && info.number == 1 && info.severity == 'E');
    CHECK(info.fao_count == 2 && info.user_value == 9);
    FAILS(msgd_describe(german, &(msgd_key){.code = UNKNOWN}, NULL, &info) == -1, ENOENT);
    msgd_close(german);
}

static void a_supplement_comes_first(void)
{
    msgd *own = msgd_open_with(&(msgd_options){.supplement = "own.msgc"}, buf, sizeof buf);
    TEXT(msgd_text(own, DEP_CLOSED), "shut");
    FAILS(msgd_set_supplement(own, "absent.msgc", buf, sizeof buf) == -1, ENOENT);
    CHECK(strstr(buf, "absent.msgc"));
    TEXT(msgd_text(own, DEP_CLOSED), "shut");
    CHECK(msgd_set_supplement(own, NULL, NULL, 0) == 0);
    TEXT(msgd_text(own, DEP_CLOSED), "the depot is closed");
    msgd_close(own);
}

static void with_no_daemon_only_system_messages_are_known(void)
{
    msgd *alone = msgd_open_with(&(msgd_options){.runtime_dir = "nowhere", .flags = MSGD_FROZEN}, NULL, 0);
    CHECK(alone && msgd_is_stale(alone) && !msgd_version(alone) && !msgd_daemon_pid(alone));
    CHECK(!msgd_text(alone, DEP_SHORT));
    TEXT(msgd_text(alone, 0x2C), "abort");
    FAILS(msgd_refresh(alone, buf, sizeof buf) == -1, ENOENT);
    CHECK(strstr(buf, "nowhere"));
    msgd_close(alone);
}

static void bad_input_is_refused(void)
{
    msgd_info info;
    msgd_line line = {.key.code = DEP_DONE};
    FAILS(!msgd_open("../depot", NULL), EINVAL);
    FAILS(!msgd_open_with(&(msgd_options){.language = "de/x"}, buf, sizeof buf), EINVAL);
    CHECK(strstr(buf, "de/x"));
    FAILS(!msgd_open_with(&(msgd_options){.flags = 64}, NULL, 0), EINVAL);
    FAILS(msgd_link("not a table at all, only words", 30) == -1, EBADMSG);
    FAILS(msgd_link(NULL, 8) == -1, EINVAL);

    CHECK(!msgd_text(NULL, 1) && !msgd_text_symbol(all, NULL) && !msgd_text_number(NULL, 1, 1));
    strcpy(buf, "stale");
    FAILS(msgd_format(NULL, buf, sizeof buf, 1) == -1, EINVAL);
    TEXT(buf, "");
    FAILS(msgd_format(all, NULL, 9, 1) == -1, EINVAL);
    FAILS(msgd_format_array(all, buf, sizeof buf, 1, NULL, 2) == -1, EINVAL);
    FAILS(msgd_format_symbol(all, buf, sizeof buf, NULL) == -1, EINVAL);
    FAILS(msgd_format_lines(all, buf, sizeof buf, "??", &line, 1) == -1, EINVAL);
    FAILS(msgd_print(all, NULL, 1) == -1, EINVAL);
    FAILS(msgd_describe(all, NULL, NULL, &info) == -1, EINVAL);
    FAILS(msgd_describe(all, &line.key, NULL, NULL) == -1, EINVAL);
    FAILS(!msgd_code(all, NULL) && !msgd_version(NULL) && !msgd_wait(NULL, 0, -1), EINVAL);
    FAILS(msgd_is_stale(NULL) && !msgd_daemon_pid(NULL) && msgd_refresh(NULL, NULL, 0) == -1, EINVAL);
    FAILS(msgd_set_supplement(NULL, NULL, NULL, 0) == -1 && msgd_languages(NULL, buf, 9) == -1, EINVAL);
    msgd_release(NULL);
    msgd_close(NULL);
}

static void an_edit_arrives(void)
{
    uint64_t seen = msgd_version(all);
    CHECK(seen > 0 && !msgd_is_stale(all) && msgd_daemon_pid(all) && msgd_refresh(all, NULL, 0) == 0);
    FAILS(msgd_wait(all, UINT64_MAX, 0) == 0, ETIMEDOUT);
    save("overrides/depot.msg", ".FACILITY DEPOT,7/PREFIX=DEP_\nDONE <finished>/SUCCESS\n");
    CHECK(msgd_wait(all, seen, 60000) > seen);
    TEXT(msgd_text(all, DEP_DONE), "finished");
}

int main(void)
{
    all = msgd_open(NULL, NULL);
    texts_are_found_by_every_key();
    arguments_keep_their_types();
    wrong_arguments_leave_marks();
    every_short_buffer_is_cut_between_characters();
    lines_are_chained_and_dressed();
    a_message_says_where_it_is_from();
    a_supplement_comes_first();
    with_no_daemon_only_system_messages_are_known();
    bad_input_is_refused();
    an_edit_arrives();
    msgd_close(all);
    return failed;
}
