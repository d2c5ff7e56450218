#define _POSIX_C_SOURCE 200809L
#include <msgd.h>
#include <unistd.h>

#include "check.h"

static int16_t status[2];
static char buf[100];

#define ENDS(call, error) (status[0] = status[1] = -1, (void)(call), CHECK(status[0] == error && status[1] == 0))
#define READS(error, wanted, ...) \
    do { \
        int length; \
        ENDS(length = CATREAD(__VA_ARGS__), error); \
        BYTES(buf, length, wanted); \
    } while (0)

static void nlappend_adds_a_language_number(void)
{
    char plain[] = "APCAT    ", qualified[] = "AP.PUB.SYS   ", tight[] = "APCAT  ", lengthy[] = "APCATS   ";
    ENDS(NLAPPEND(plain, 99, status), 2);
    ENDS(NLAPPEND(plain, -8, status), 2);
    ENDS(NLAPPEND(plain, 8, status), 0);
    TEXT(plain, "APCAT008 ");
    ENDS(NLAPPEND(qualified, 221, status), 0);
    TEXT(qualified, "AP221.PUB.SYS");
    ENDS(NLAPPEND(lengthy, 8, status), 3);
    ENDS(NLAPPEND(NULL, 8, status), 3);
    ENDS(NLAPPEND(tight, 8, status), 4);
    TEXT(tight, "APCAT  ");
}

static void catopen_finds_a_language_or_says_why_not(void)
{
    int32_t german;
    ENDS(german = CATOPEN("APCAT008.PUB.SYS;", status), 0);
    READS(0, "ANN HÄLT TAPE", german, 2, 2, status, buf, sizeof buf, "ANN", "TAPE");
    READS(0, "LEDGER IS CLOSED", german, 2, 1, status, buf);
    ENDS(CATCLOSE(german, status), 0);
    ENDS(CATCLOSE(german, status), 1);
    READS(1, "", german, 2, 1, status, buf);

    int32_t file = CATOPEN("./ledger.msgc ", NULL);
    CHECK(file > german);
    READS(0, "FROM A FILE", file, 1, 1, status, buf);
    READS(4, "", file, 1, 2, status, buf);
    CATCLOSE(file, NULL);

    ENDS(CHECK(CATOPEN("APCAT012 ", status) == 0), 1);
    ENDS(CATOPEN("NOCAT000", status), 1);
    ENDS(CATOPEN("absent.msgc", status), 1);
    ENDS(CATOPEN(NULL, status), 1);
    ENDS(CATOPEN("DEPOT ", status), 3);
}

static void catread_fills_in_parameters(int32_t index)
{
    READS(0, "A B C D E", index, 2, 4, status, buf, sizeof buf, "A", "B", "C", "D", "E");
    READS(0, "<!2?> IS HELD BY !", index, 2, 2, status, buf, sizeof buf, "!");
    READS(0, "FIRST LINE\r\nTHEN A\nB", index, 2, 3, status, buf, sizeof buf, "A\nB");
}

static void catread_has_a_status_for_each_fault(int32_t index)
{
    READS(3, "", index, 3, 1, status, buf);
    READS(4, "", index, 2, 0, status, buf);
    READS(6, "LEDGER", index, 2, 1, status, buf, 6);
    READS(6, "THIS MESSAGE RUNS ON FOR MORE THAN THE SEVENTY-TWO BYTES THAT A BUFFER H", index, 2, 5, status, buf);
    READS(7, "LEDGER IS CLOSED", index, 2, 1, status, buf, 72, 0, 0, 0, 0, 0, 900);
    READS(14, "", index, 0, 1, status, buf);
    READS(15, "", index, 256, 1, status, buf);
    READS(16, "", index, 2, -1, status, buf);
    READS(17, "", index, 2, 32767, status, buf);
    READS(18, "", index, 2, 1, status, buf, 0);
    READS(19, "", index, 2, 1, status, buf, 72, 0, 0, 0, 0, 0, -2);
}

static void catread_writes_to_its_destination(int32_t index)
{
    int ends[2];
    CHECK(pipe(ends) == 0);
    READS(6, "FIRST", index, 2, 3, status, buf, 5, "MORE", 0, 0, 0, 0, ends[1]);
    ssize_t length = read(ends[0], buf, sizeof buf);
    BYTES(buf, length, "FIRST LINE\nTHEN MORE\n");
    ENDS(CHECK(CATREAD(index, 2, 1, status) == 16), 0);
    ENDS((CATREAD)(index, 2, 2, status, NULL, 0, "ANN", "TAPE", 0, 0, 0, -1), 0);
}

static void an_open_catalog_follows_edits(int32_t index)
{
    msgd *watcher = msgd_open(NULL, NULL);
    uint64_t seen = msgd_version(watcher);
    save("overrides/APCAT000", "$SET 2\n1 LEDGER IS SHUT\n");
    CHECK(msgd_wait(watcher, seen, 60000));
    READS(0, "LEDGER IS SHUT", index, 2, 1, status, buf);
    msgd_close(watcher);
}

int main(void)
{
    int32_t index = CATOPEN("APCAT000 ", status);
    nlappend_adds_a_language_number();
    catread_fills_in_parameters(index);
    catread_has_a_status_for_each_fault(index);
    catread_writes_to_its_destination(index);
    catopen_finds_a_language_or_says_why_not();
    an_open_catalog_follows_edits(index);
    CATCLOSE(index, status);

    setenv("MSGD_RUNTIME_DIR", "nowhere", 1);
    ENDS(CATOPEN("APCAT000", status), 2);
    return failed;
}
