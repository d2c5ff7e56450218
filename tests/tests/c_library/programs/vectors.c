/* Message vectors and lists, with slots of 32 bits and of 64. */
#include <descrip.h>
#include <lib$routines.h>
#include <libdef.h>
#include <ssdef.h>
#include <starlet.h>

#include "check.h"

static char buf[40], lines[600];
static unsigned short length;
static $DESCRIPTOR(out, buf);
static $DESCRIPTOR(nuts, "nuts");

static int collect(void *given, intptr_t unused)
{
    struct dsc$descriptor_s *line = given;
    snprintf(lines + strlen(lines), 300, "%.*s|", line->dsc$w_length, line->dsc$a_pointer);
    return (int)unused;
}

/* Through the macro, which goes by the type, and without it, where the content must tell. */
#define PUTS(vector, wanted) \
    do { \
        lines[0] = 0; \
        CHECK(sys$putmsg(vector, collect) == SS$_NORMAL); \
        TEXT(lines, wanted); \
        lines[0] = 0; \
        CHECK((sys$putmsg)(vector, collect, NULL, 0) == SS$_NORMAL); \
        TEXT(lines, wanted); \
    } while (0)

static void a_vector_is_an_array_or_a_structure_of_either_width(void)
{
    unsigned narrow[] = {6, DEP_FIRE, 1, 9, 0x18292, SS$_ABORT, 0}, unknown[] = {3, UNKNOWN, 1, 20};
    unsigned *pointer = narrow;
    const int system[] = {3, SS$_ABORT, 0x18292, 0}, reused[] = {1, SS$_ABORT, DEP_CLOSED};
    struct { unsigned short count, flags; unsigned code; short fao_count, more_flags; int bay; } record = {3, 1, DEP_FIRE, 1, 0, 7};
    long wide[] = {4, DEP_SHORT, 2, 3, (long)&nuts};
    struct { intptr_t count, code, fao_count, number; void *text; } wide_record = {4, DEP_SHORT, 2, 5, &nuts};
    const char *chain = "%DEPOT-F-FIRE, fire in bay 9|-RMS-E-FNF, file not found|-SYSTEM-F-ABORT, abort|";
    PUTS(narrow, chain);
    PUTS(&narrow, chain);
    PUTS(pointer, chain);
    PUTS(unknown, "%NONAME-E-NOMSG, Message number 0FFF8002|");
    PUTS(system, "%SYSTEM-F-ABORT, abort|-RMS-E-FNF, file not found|");
    PUTS(reused, "%SYSTEM-F-ABORT, abort|");
    PUTS(&record, "Fire in bay 7|");
    PUTS(wide, "%DEPOT-E-SHORT, only 3 of nuts left|");
    PUTS((unsigned *)wide, "%DEPOT-E-SHORT, only 3 of nuts left|");
    PUTS(&wide_record, "%DEPOT-E-SHORT, only 5 of nuts left|");
}

/* `unsigned long` has 32 bits on OpenVMS. Here it leaves a gap after the first two members. */
static void padding_in_a_wide_vector_is_not_taken_for_a_code(void)
{
    const unsigned leftovers[] = {0, 1, 0x7FFC, 0x55D6, 0xAAAAAAAA};
    for (size_t at = 0; at < sizeof leftovers / sizeof *leftovers; at++) {
        struct { unsigned short count, flags; unsigned gap; unsigned long code; } vector = {1, 0, leftovers[at], DEP_CLOSED};
        lines[0] = 0;
        (sys$putmsg)(&vector, collect, NULL, 0);
        TEXT(lines, "%DEPOT-E-CLOSED, the depot is closed|");
    }
}

/* Without -pie these addresses are whole, and still they are not followed. */
static void an_address_in_32_bits_leaves_a_mark(void)
{
    unsigned address = (unsigned)(intptr_t)&nuts, vector[] = {6, DEP_SHORT, 2, 3, address, DEP_CLOSED, 0};
    int list[] = {(int)address, (int)(intptr_t) "zero", (int)address, 4};
    $DESCRIPTOR(control, "!AS !AZ !@UL !UL");
    PUTS(vector, "%DEPOT-E-SHORT, only 3 of <!AS?> left|-DEPOT-E-CLOSED, the depot is closed|");
    CHECK(sys$faol(&control, &length, &out, list) == SS$_ACCVIO);
    BYTES(buf, length, "<!AS?> <!AZ?> <!@UL?> 4");
}

static void a_list_has_either_width(void)
{
    int narrow[] = {1, -2, 3};
    struct { int a, b, c; } record = {4, -5, 6};
    intptr_t wide[] = {7, -5000000000, 9};
    $DESCRIPTOR(control, "!UL !SQ !UL");
    CHECK(sys$faol(&control, &length, &out, narrow) == SS$_NORMAL);
    BYTES(buf, length, "1 -2 3");
    CHECK(lib$sys_faol(&control, &length, &out, &record) == SS$_NORMAL);
    BYTES(buf, length, "4 -5 6");
    CHECK(SYS$FAOL(&control, &length, &out, wide) == SS$_NORMAL);
    BYTES(buf, length, "7 -5000000000 9");
    CHECK(sys$faol(&nuts, &length, &out) == SS$_NORMAL && lib$sys_faol(&nuts, &length, &out, NULL) == SS$_NORMAL);
}

static void the_library_routines_take_each_class_of_string(void)
{
    struct dsc$descriptor_s fixed = {8, DSC$K_DTYPE_T, DSC$K_CLASS_S, buf};
    struct dsc$descriptor_d dynamic = {0, DSC$K_DTYPE_T, DSC$K_CLASS_D, NULL};
    struct { unsigned short length; char body[10]; } string;
    struct dsc$descriptor_vs varying = {10, DSC$K_DTYPE_VT, DSC$K_CLASS_VS, (char *)&string};
    $DESCRIPTOR(control, "!UL !AS");
    $DESCRIPTOR(longer, "!AS!/!700*-");
    CHECK(lib$sys_fao(&control, &length, &fixed, 3, &nuts) == SS$_NORMAL && length == 6);
    BYTES(buf, 8, "3 nuts  ");
    CHECK(LIB$SYS_FAO(&control, &length, &fixed, 12345, &nuts) == LIB$_STRTRU && length == 8);
    CHECK(lib$sys_fao(&control, 0, &dynamic, 4, &nuts) == SS$_NORMAL);
    CHECK(lib$sys_fao(&longer, 0, &dynamic, &dynamic) == SS$_NORMAL && dynamic.dsc$w_length == 708);
    CHECK(lib$put_output(&dynamic) == SS$_NORMAL && lib$sfree1_dd(&dynamic) == SS$_NORMAL);
    CHECK(lib$put_output(&dynamic) == SS$_NORMAL);
    CHECK(lib$sys_fao(&control, 0, &varying, 5, &nuts) == SS$_NORMAL && LIB$PUT_OUTPUT(&varying) == SS$_NORMAL);
    CHECK(lib$sys_fao(&control, 0, NULL, 5, &nuts) == LIB$_INVSTRDES && lib$put_output(NULL) == LIB$_INVSTRDES);
}

int main(void)
{
    a_vector_is_an_array_or_a_structure_of_either_width();
    padding_in_a_wide_vector_is_not_taken_for_a_code();
    an_address_in_32_bits_leaves_a_mark();
    a_list_has_either_width();
    the_library_routines_take_each_class_of_string();
    sys$exit(failed ? SS$_ABORT : SS$_NORMAL);
}
