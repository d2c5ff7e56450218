/* A child of fork calls the library while the C library's locks are held by threads that it lacks. */

#include "stall.h"

#include <descrip.h>
#include <dlfcn.h>
#include <iconv.h>
#include <lib$routines.h>
#include <locale.h>
#include <msgd.h>
#include <starlet.h>

static void read_the_zone(void) { localtime_r(&(time_t){0}, &(struct tm){0}); }
static void open_a_converter(void) { iconv_open("EUC-JP", "UTF-8"); }
static void load_a_library(void) { dlopen("libm.so.6", RTLD_NOW); }
static void set_the_locale(void) { setlocale(LC_ALL, "C.UTF-8"); }
static void set_a_variable(void) { setenv("UNRELATED", "1", 1); }
static void signal_first(void) { lib$signal(DEP_DONE); }

static void call_everything(void)
{
    char buf[100], why[200];
    int16_t status[2];
    unsigned short length;
    $DESCRIPTOR(out, buf);
    $DESCRIPTOR(now, "!%D");
    msgd *all = msgd_open(NULL, NULL);
    msgd_format(all, buf, sizeof buf, DEP_WHEN, msgd_time(1720000800));
    TEXT(buf, "%DEPOT-I-WHEN, at  3-JUL-2024 12:00");
    CHECK(sys$fao(&now, &length, &out, 0) == 1 && length == 23);

    msgd_field using[] = {{"\xC9\xF4", 2, MSGD_KANJI}, {"\xC9\xF4", 2, MSGD_KANJI}};
    msgd_clauses clauses = {.number = 1, .group = "stock-msgs", .language = "ja_JP", .fields = using, .count = 2};
    CHECK(msgd_get_message(all, &clauses, buf, 4, MSGD_KANJI, NULL) == 0);
    BYTES(buf, 4, "\xC9\xF4\xA4\xCF");

    /* The function, unlike the macro, asks the loader whether a COBOL program is running. */
    int size = (CATREAD)(CATOPEN("APCAT000 ", status), 2, 1, status, buf, 72, 0, 0, 0, 0, 0, MSGD_NO_MSGDEST);
    BYTES(buf, size, "LEDGER IS CLOSED");
    CHECK(msgd_set_supplement(all, "./missing.msgc", why, sizeof why) == -1 && strstr(why, "No such file"));
    CHECK(lib$signal(DEP_DONE) == 1 && msgd_print(all, stdout, DEP_DONE) > 0);
}

#define FORK_WITHIN(call) fork_within(#call, call, call_everything)

int main(void)
{
    FORK_WITHIN(read_the_zone);
    FORK_WITHIN(open_a_converter);
    FORK_WITHIN(load_a_library);
    FORK_WITHIN(set_the_locale);
    FORK_WITHIN(set_a_variable);
    FORK_WITHIN(signal_first);
    return failed;
}
