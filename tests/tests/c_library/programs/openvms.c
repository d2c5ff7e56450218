#include <descrip.h>
#include <lib$routines.h>
#include <libdef.h>
#include <msgd.h>
#include <shrdef.h>
#include <ssdef.h>
#include <starlet.h>
#include <stsdef.h>

#include "check.h"

#define RMS$_FNF 0x18292
#define OF(text) {sizeof(text) - 1, DSC$K_DTYPE_T, DSC$K_CLASS_S, (char *)(text)}

static char buf[400], lines[2000];
static unsigned short length;
static struct dsc$descriptor_s out = OF(buf), nuts = OF("nuts");

#define GIVES(call, status, wanted) (CHECK((call) == (status)), BYTES(buf, length, wanted))
#define FAO(status, wanted, control, ...) \
    GIVES(sys$fao((&(struct dsc$descriptor_s)OF(control)), &length, __VA_ARGS__), status, wanted)

static void getmsg_gives_the_fields_that_its_flags_name(void)
{
    unsigned char details[4] = {9, 9, 9, 9};
    GIVES(sys$getmsg(DEP_SHORT, &length, &out, 15, details), SS$_NORMAL, "%DEPOT-E-SHORT, only !UL of !AS left");
    CHECK(memcmp(details, "\0\2\11\0", 4) == 0);
    GIVES(SYS$GETMSG(SS$_ABORT, &length, &out, 1, 0), SS$_NORMAL, "abort");
    GIVES((sys$getmsg)(SS$_ABORT, &length, &out, 11, NULL), SS$_NORMAL, "%SYSTEM-ABORT, abort");
    msgd_set_fields(6);
    GIVES(sys$getmsg(SS$_ABORT, &length, &out, 0), SS$_NORMAL, "%F-ABORT");
    GIVES(sys$getmsg(SS$_ABORT, &length, &out, 16 + 3), SS$_NORMAL, "%ABORT");
    GIVES(sys$getmsg(SS$_ABORT, &length, &out), SS$_NORMAL, "%SYSTEM-F-ABORT, abort");
    msgd_set_fields(15);
    GIVES(sys$getmsg(UNKNOWN, &length, &out), SS$_MSGNOTFND, "%NONAME-E-NOMSG, Message number 0FFF8002");
    struct dsc$descriptor_s small = {3, 0, 0, buf};
    GIVES(sys$getmsg(DEP_WIDE, &length, &small, 1), SS$_BUFFEROVF, "gr");
    CHECK(sys$getmsg(SS$_ABORT, &length, NULL) == SS$_ACCVIO && sys$getmsg(SS$_ABORT) == SS$_INSFARG);
}

static void lib_sys_getmsg_fills_each_class_of_string(void)
{
    unsigned code = SS$_ABORT, text_only = 1;
    struct dsc$descriptor_s fixed = {8, DSC$K_DTYPE_T, DSC$K_CLASS_S, buf};
    GIVES(lib$sys_getmsg(&code, &length, &fixed, &text_only), SS$_NORMAL, "abort");
    BYTES(buf, 8, "abort   ");
    GIVES(lib$sys_getmsg(&code, &length, &fixed), LIB$_STRTRU, "%SYSTEM-");

    struct dsc$descriptor_d dynamic = {0, DSC$K_DTYPE_T, DSC$K_CLASS_D, NULL};
    CHECK(lib$sys_getmsg(&code, 0, &dynamic, &text_only) == SS$_NORMAL);
    CHECK(lib$sys_getmsg(&code, 0, &dynamic) == SS$_NORMAL);
    BYTES(dynamic.dsc$a_pointer, dynamic.dsc$w_length, "%SYSTEM-F-ABORT, abort");
    CHECK(lib$sfree1_dd(&dynamic) == SS$_NORMAL && !dynamic.dsc$a_pointer);
    CHECK(lib$sfree1_dd(&fixed) == LIB$_INVSTRDES);

    struct { unsigned short length; char body[10]; } string;
    struct dsc$descriptor_vs varying = {10, DSC$K_DTYPE_VT, DSC$K_CLASS_VS, (char *)&string};
    CHECK(lib$sys_getmsg(&code, 0, &varying, &text_only) == SS$_NORMAL);
    BYTES(string.body, string.length, "abort");
}

static void fao_reads_each_kind_of_argument(void)
{
    int64_t big = -5000000000, minute = 600000000;
    FAO(SS$_NORMAL, "nuts|ab|zero|da|a.b", "!AS|!AC|!AZ|!AD|!AF", &out, &nuts, "\2abc", "zero", 2, "data", 3, "a\tb");
    FAO(SS$_NORMAL, "-1 4294967295 FF -1 -5000000000", "!SL !UL !XB !SQ !@SQ", &out, -1, -1, -1, -1, &big);
    FAO(SS$_NORMAL, "  1  2 2 files", "!#(3UL) !-!UL file!%S", &out, 2, 1, 2);
    FAO(SS$_NORMAL, "17-NOV-1858 00:01:00.00", "!%D", &out, &minute);
    FAO(SS$_NORMAL, "a\r\nb", "a!/b", &out);
    FAO(SS$_NORMAL, "caf\xE9 \xB7\xB7 7", "caf\xE9 !2*\xB7 !UL", &out, 7);
    FAO(SS$_NORMAL, "123456789101112", "!12(UL)", &out, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12);
    FAO(SS$_NORMAL, "<1234>", "<!AD>", &out, 4, buf);

    $DESCRIPTOR(control, "!7(UL) !AS");
    GIVES((sys$fao)(&control, &length, &out, 1, 2, 3, 4, 5, 6, 7, &nuts), SS$_NORMAL, "1234567 nuts");
    intptr_t list[] = {7, 6, 5, 4, 3, 2, 1, (intptr_t)&nuts};
    GIVES(sys$faol(&control, &length, &out, list), SS$_NORMAL, "7654321 nuts");
}

static void fao_reports_what_is_wrong(void)
{
    struct dsc$descriptor_s small = {3, 0, 0, buf};
    FAO(SS$_BUFFEROVF, "123", "!UL", &small, 12345);
    FAO(SS$_BADPARAM, "123", "!Q", &out);
    FAO(SS$_INSFARG, "1 <!AS?>", "!UL !AS", &out, 1);
    FAO(SS$_ACCVIO, "<!AS?> <!AZ?>", "!AS !AZ", &out, 0, 17);
    CHECK(sys$fao(NULL, &length, &out) == SS$_ACCVIO);
}

static int collect(struct dsc$descriptor_s *line, int verdict)
{
    snprintf(lines + strlen(lines), 300, "%.*s|", line->dsc$w_length, line->dsc$a_pointer);
    return verdict;
}

#define PUTS(wanted, flags, facility, ...) \
    do { \
        intptr_t vector[] = {MSGD_COUNT_(__VA_ARGS__) | (flags) << 16, MSGD_EACH_(MSGD_SLOT_, __VA_ARGS__)}; \
        lines[0] = 0; \
        CHECK(sys$putmsg(vector, collect, facility, 0) == SS$_NORMAL); \
        TEXT(lines, wanted); \
    } while (0)

static void putmsg_walks_its_vector(void)
{
    $DESCRIPTOR(app, "APP");
    PUTS("%APP-E-SHORT, only 3 of nuts left|-RMS-E-FNF, file not found|-SYSTEM-F-ABORT, abort|"
         "-DEPOT-E-CLOSED, the depot is closed|",
         0, &app, DEP_SHORT, 2, 3, &nuts, RMS$_FNF, SS$_ABORT, DEP_CLOSED);
    PUTS("%SYSTEM-W-TEXT, nuts|-DEPOT-E-OPENIN, error opening nuts as input|", 0, 0, SHR$_TEXT, &nuts,
         0x0807 << 16 | SHR$_OPENIN | STS$K_ERROR, 1, &nuts, 0);
    PUTS("Abort|Only !UL of !AS left|-CLOSED|-ABORT|", 1, 0, SS$_ABORT, DEP_SHORT, 0, DEP_CLOSED, 2 << 16, SS$_ABORT);
    PUTS("%DEPOT-E-SHORT, only 3 of <!AS?> left|", 0, 0, DEP_SHORT, 200, 3);
    PUTS("%NONAME-E-NOMSG, Message number 0FFF8002|-SYSTEM-F-ABORT, abort|", 0, 0, UNKNOWN, 1, 5, SS$_ABORT);
    PUTS("First\r\nsecond|", 1, 0, DEP_TWOLINE);
    $DESCRIPTOR(accented, "élan");
    PUTS("Nuts created|Élan|", 1, 0, SHR$_CREATED, &nuts, SHR$_TEXT, &accented);

    char wanted[257] = {0};
    memset(buf, 'X', sizeof buf);
    memset(wanted, 'X', 255);
    wanted[255] = '|';
    PUTS(wanted, 1, 0, SHR$_TEXT, &out);
    CHECK(sys$putmsg(NULL) == SS$_ACCVIO);
}

static void conditions_match_whatever_their_severity(void)
{
    unsigned fatal = (DEP_SHORT & ~STS$M_SEVERITY) | STS$K_SEVERE | STS$M_INHIB_MSG, closed = DEP_CLOSED,
             same = DEP_SHORT, elsewhere = DEP_SHORT + (1 << 16), shared = SHR$_TEXT, typed = 149 << 16 | SHR$_TEXT;
    CHECK(lib$match_cond(&fatal, &closed, &elsewhere, &closed, &closed, &closed, &same, &same) == 6);
    CHECK(lib$match_cond(&fatal, &closed) == 0 && lib$match_cond(&typed, &closed, &shared) == 2);
    CHECK($VMS_STATUS_FAC_NO(fatal) == 0x807 && $VMS_STATUS_CODE(fatal) == 1 && !$VMS_STATUS_SUCCESS(fatal));
}

static void acms_status_has_a_letter_a_type_and_a_padded_message(void)
{
    char level, type;
    CHECK(msgd_acms_status(DEP_DONE, &level, &type, buf, 26) == SS$_NORMAL && level == 'S' && type == 'G');
    BYTES(buf, 26, "%DEPOT-S-DONE, all done   ");
    CHECK(msgd_acms_status(DEP_CLOSED & ~7, &level, &type, buf, 9) == SS$_BUFFEROVF && level == 'W' && type == 'B');
    BYTES(buf, 10, "%DEPOT-W-D");
    CHECK(msgd_acms_status(UNKNOWN, NULL, NULL, buf, 80) == SS$_MSGNOTFND);
}

/* The operator accepts a text that would take this program's number for a descriptor's address. */
static void a_text_with_other_arguments_is_not_expanded(void)
{
    msgd *all = msgd_open(NULL, NULL);
    uint64_t seen = msgd_version(all);
    PUTS("Fire in bay 70000|", 1, 0, DEP_FIRE, 1, 70000);
    save("catalogs/depot.msg", ".FACILITY DEPOT,7/PREFIX=DEP_\nSHORT <!UL !AS to go>/ERROR\n"
                               ".BASE 5\nFIRE <fire in !AS>/FATAL/FAO=1\n");
    CHECK(msgd_wait(all, seen, 60000));
    PUTS("Fire in !AS|3 nuts to go|", 1, 0, DEP_FIRE, 1, 70000, DEP_SHORT, 2, 3, &nuts);

    CHECK(sys$getmsg(DEP_FIRE, &length, &out, 1) == SS$_NORMAL);
    struct dsc$descriptor_s control = {length, 0, 0, buf};
    GIVES(sys$fao(&control, &length, &out, 70000), SS$_NORMAL, "fire in !AS");
    msgd_close(all);
}

int main(void)
{
    getmsg_gives_the_fields_that_its_flags_name();
    lib_sys_getmsg_fills_each_class_of_string();
    fao_reads_each_kind_of_argument();
    fao_reports_what_is_wrong();
    putmsg_walks_its_vector();
    conditions_match_whatever_their_severity();
    acms_status_has_a_letter_a_type_and_a_padded_message();
    a_text_with_other_arguments_is_not_expanded();
    return failed;
}
