/*
 * usage: program LIBRARY SETTING WORD SUPPLY EXPORT...
 *
 * Calls each export as memory fails, and fails for one that it has no trial for. The text of
 * DEP_SHORT must begin with WORD.
 *
 * SETTING  first    the call is the process's first
 *          linked   the file `table` is linked
 *          moved    the handles are open, and have yet to follow the daemon to a new region
 * SUPPLY   reserve  only malloc fails, so every call must give its full result
 *          none     mmap fails too, and the library's reserve has been used up
 *          real     the address space is full
 */

#include "starve.h"

#include <descrip.h>
#include <dlfcn.h>
#include <libdef.h>
#include <msgd.h>
#include <ssdef.h>

#define OF(text) (&(struct dsc$descriptor_s){sizeof(text) - 1, DSC$K_DTYPE_T, DSC$K_CLASS_S, (char *)(text)})
#define LIB(name) (__extension__(__typeof__(name) *) dlsym(library, #name))
/* The export that is on trial, as the function `name`. */
#define AS(name) (__extension__(__typeof__(name) *) routine)
#define SLOT(x) ((intptr_t)(x))

static void *library, *routine;
static const char *name, *word;
static bool is_moved;
static msgd *handle;
static int32_t apcat;
static char buf[2000], why[200];
static unsigned short length;
static int16_t status[2];
static const msgd_arg nuts[] = {{MSGD_ARG_SIGNED, 0, {.integer = 3}}, {MSGD_ARG_TEXT, 4, {.text = "nuts"}}};

static bool equals(const char *got, size_t size, const char *format, const char *first)
{
    char wanted[200];
    snprintf(wanted, sizeof wanted, format, first);
    return got && size == strlen(wanted) && memcmp(got, wanted, size) == 0;
}

/* A handle that cannot map the new region stays with the old one. */
static bool is_right(const char *got, size_t size, const char *format)
{
    return equals(got, size, format, word) || (is_moved && is_starved() && equals(got, size, format, "only"));
}

#define RAW "%%DEPOT-E-SHORT, %s !UL of !AS left"
#define WHOLE "%%DEPOT-E-SHORT, %s 3 of nuts left"

/* With no client or no region, a routine that takes no handle answers as with no daemon. */
static void check_vendor(int result, const char *got, size_t size, const char *format, const char *after)
{
    bool is_unknown = equals(got, size, "%%NONAME-E-NOMSG, Message number 0807800A%s", after)
                      || equals(got, size, "%%DEPOT-E-NOMSG, Message number 0807800A%s", after);
    bool is_excused = is_starved() && (result == LIB$_INSVIRMEM || (result == SS$_NORMAL && *after) || result == SS$_MSGNOTFND);
    if (is_right(got, size, format))
        CHECK(result == SS$_NORMAL || is_excused);
    else if (!is_unknown || !is_excused)
        BYTES(got, size, format);
}

static bool is_excused(bool has_failed) { return has_failed && is_starved() && errno == ENOMEM; }

static int screen, kept[2];

static void capture(void)
{
    screen = memfd_create("screen", 0);
    for (int at = 0; at < 2; at++) {
        kept[at] = dup(at + 1);
        dup2(screen, at + 1);
    }
}

static size_t captured(void)
{
    fflush(stdout);
    for (int at = 0; at < 2; at++)
        dup2(kept[at], at + 1);
    return (size_t)pread(screen, buf, sizeof buf, 0);
}

/* The native API. */

static void with_handle(void)
{
    if (!handle)
        handle = LIB(msgd_open)(NULL, NULL);
    begin_famine();
}

static void check_opened(msgd *opened)
{
    famine.is_on = false;
    if (is_excused(!opened))
        return;
    int size = LIB(msgd_format_array)(opened, buf, sizeof buf, DEP_SHORT, nuts, 2);
    CHECK(is_right(buf, (size_t)size, WHOLE) || (is_starved() && LIB(msgd_is_stale)(opened) && strstr(buf, "NOMSG")));
}

static void open_plainly(void)
{
    begin_famine();
    CHECK(!AS(msgd_open)("a/b", NULL) && (errno == EINVAL || is_excused(true)));
    CHECK(!AS(msgd_open)("D\xFFPOT", "\xFF") && (errno == EINVAL || is_excused(true)));
    check_opened(AS(msgd_open)(NULL, NULL));
}

static void check_refusal(bool has_failed, int error, const char *words)
{
    CHECK(is_excused(has_failed) ? strstr(why, "not enough memory") != NULL : has_failed && errno == error && strstr(why, words));
}

static void open_with_options(void)
{
    char long_way[1000] = "./";
    strcat(memset(long_way + 1, '/', 900), "run");
    msgd_options strict = {.flags = MSGD_STRICT}, missing = {.supplement = "./missing.msgc"};
    msgd_options whole = {.runtime_dir = long_way, .flags = MSGD_STRICT | MSGD_FROZEN};
    setenv("MSGD_FIELDS", "texts", 1);
    begin_famine();
    check_refusal(!AS(msgd_open_with)(&strict, why, sizeof why), EINVAL, "is not a message field");
    check_refusal(!AS(msgd_open_with)(&missing, why, sizeof why), ENOENT, "./missing.msgc: No such file");
    unsetenv("MSGD_FIELDS");
    check_opened(AS(msgd_open_with)(&whole, why, sizeof why));
}

static void set_supplement(void)
{
    with_handle();
    check_refusal(AS(msgd_set_supplement)(handle, "./catalogs", why, sizeof why), EINVAL, "not a regular file");
    check_refusal(AS(msgd_set_supplement)(handle, "./msgd.toml", why, sizeof why), EBADMSG, "not written by msgd");
    CHECK(AS(msgd_set_supplement)(handle, "Served", why, sizeof why) == 0 || is_excused(true));
    if (!is_excused(AS(msgd_set_supplement)(handle, "./ledger.msgc", why, sizeof why)))
        TEXT(LIB(msgd_text_number)(handle, 1, 1), "FROM A FILE");
}

static size_t read_table(const char *path)
{
    FILE *file = fopen(path, "r");
    size_t size = fread(buf, 1, sizeof buf, file);
    fclose(file);
    return size;
}

static void link_table(void)
{
    size_t size = read_table("other-table");
    with_handle();
    CHECK(AS(msgd_link)(buf, 3) == -1 && (errno == EBADMSG || is_excused(true)));
    if (!is_excused(AS(msgd_link)(buf, size)))
        TEXT(LIB(msgd_text_symbol)(handle, "OTHER_ONE"), "from its file");
}

/* Only message objects call it, so the header does not declare it. */
void msgd_check_symbols(const void *inside, int64_t probe);

static void check_symbols(void)
{
    int ends[2];
    CHECK(pipe(ends) == 0 && dup2(ends[1], 2) == 2);
    begin_famine();
    AS(msgd_check_symbols)(&library, 0);
    CHECK(write(2, "", 1) == 1 && read(ends[0], buf, sizeof buf) > 0 && strstr(buf, "codes may be wrong"));
}

static void refresh(void)
{
    msgd *lost = LIB(msgd_open_with)(&(msgd_options){.runtime_dir = "missing"}, NULL, 0);
    with_handle();
    CHECK(AS(msgd_refresh)(handle, why, sizeof why) == 0 || is_excused(true));
    check_refusal(AS(msgd_refresh)(lost, why, sizeof why), ENOENT, "missing/region: No such file");
}

static void print_lines(void)
{
    msgd_line lines[] = {{.key.code = DEP_SHORT, .args = nuts, .count = 2}, {.key.code = SS$_ABORT},
                         {.key.code = UNKNOWN, .flags = MSGD_MUST_EXIST}};
    capture();
    with_handle();
    bool is_refused = AS(msgd_print_lines)(handle, stdout, NULL, lines, 3) == -1 && errno == ENOENT;
    int size = AS(msgd_print_lines)(handle, stdout, NULL, lines, 2);
    CHECK(captured() == (size_t)size && is_refused && is_right(buf, (size_t)size, WHOLE "\n-SYSTEM-F-ABORT, abort\n"));
}

/* These must not so much as ask malloc. */
#define LOOKUP(trial, condition) \
    static void trial(void) \
    { \
        with_handle(); \
        CHECK(condition); \
        CHECK(famine.mallocs == 0); \
    }

static bool is_text(const char *text) { return text && is_right(text, strlen(text), "%s !UL of !AS left"); }
static msgd_info info;
static const msgd_line line = {.key.symbol = "DEP_SHORT", .args = nuts, .count = 2};

LOOKUP(text_by_code, is_text(AS(msgd_text)(handle, DEP_SHORT)))
LOOKUP(text_by_symbol, is_text(AS(msgd_text_symbol)(handle, "DEP_SHORT")))
LOOKUP(text_by_number, !AS(msgd_text_number)(handle, 200, 1))
LOOKUP(by_msgid, !strcmp(AS(msgd_gettext)(handle, "Shop", "menu", "Open", "de"), "Open"))
LOOKUP(by_count, !strcmp(AS(msgd_ngettext)(handle, "Shop", NULL, "nut", "nuts", 2, NULL), "nuts"))
LOOKUP(translate, AS(msgd_translate)(handle, buf, sizeof buf, &(msgd_msgid){.domain = "Shop", .msgid = "nut"}, "de") == 3)
LOOKUP(code, AS(msgd_code)(handle, "DEP_SHORT") == DEP_SHORT)
LOOKUP(describe, AS(msgd_describe)(handle, &line.key, "pt_BR:es", &info) == 0 && info.code == DEP_SHORT)
LOOKUP(format_array, is_right(buf, (size_t)AS(msgd_format_array)(handle, buf, sizeof buf, DEP_SHORT, nuts, 2), WHOLE))
LOOKUP(format_lines, AS(msgd_format_lines)(handle, buf, sizeof buf, "no/such", &line, 1) == -1
                     && is_right(buf, (size_t)AS(msgd_format_lines)(handle, buf, sizeof buf, NULL, &line, 1), WHOLE))
LOOKUP(accept_language, AS(msgd_accept_language)("de-AT;q=0.9,*", buf, sizeof buf) == 10)
LOOKUP(languages, AS(msgd_languages)(handle, buf, sizeof buf) > 0 && strchr(buf, 'C'))
LOOKUP(version, AS(msgd_version)(handle) > 0)
LOOKUP(await, AS(msgd_wait)(handle, 0, 0) > 0 && AS(msgd_wait)(handle, UINT64_MAX, 1) == 0)
LOOKUP(is_stale, !AS(msgd_is_stale)(handle) || is_starved())
LOOKUP(daemon_pid, AS(msgd_daemon_pid)(handle) > 0 || is_starved())
LOOKUP(release, (AS(msgd_release)(handle), is_text(LIB(msgd_text)(handle, DEP_SHORT))))
LOOKUP(close_handle, (AS(msgd_close)(handle), famine.requests == 0))
LOOKUP(set_fields, (AS(msgd_set_fields)(5), LIB(msgd_fields)() == 5))

static const msgd_field using[] = {{"\xC9\xF4", 2, MSGD_KANJI}, {"\xE9\x83\xA8", 3, MSGD_UTF8}};
static const msgd_clauses clauses = {.number = 1, .group = "stock-msgs", .language = "JAPANESE", .fields = using, .count = 2};
LOOKUP(get_message, AS(msgd_get_message)(handle, &clauses, buf, 8, MSGD_KANJI, NULL) == 0
                    && memcmp(buf, "\xC9\xF4\xA4\xCF\xC9\xF4\xA4\xC7", 8) == 0)

static void fields(void)
{
    setenv("MSGD_FIELDS", "/nofac/NoId", 1);
    begin_famine();
    /* An earlier call has read the variable, unless this is the first. */
    CHECK(AS(msgd_fields)() == (handle || famine.is_total ? 15 : 5));
}

/* MPE/iX */

static void catopen_trial(void)
{
    const char *names[] = {"APCAT008.PUB ", "./ledger.msgc "}, *texts[] = {"LEDGER IS CLOSED", "FROM A FILE"};
    begin_famine();
    for (int at = 0; at < 2; at++) {
        int32_t index = AS(CATOPEN)(names[at], status);
        if (index == 0 && is_starved() && (status[0] == 100 || status[0] == 2))
            continue;
        int size = LIB(msgd_catread)(index, 2 - at, 1, status, buf, 72, 0, 0, 0, 0, 0, MSGD_NO_MSGDEST);
        BYTES(buf, size, texts[at]);
    }
}

static void with_apcat(void)
{
    if (!apcat)
        apcat = LIB(CATOPEN)("APCAT000 ", status);
    begin_famine();
}

static void catread(void)
{
    char field[1000], parameter[700] = "";
    memset(parameter, 'x', sizeof parameter - 1);
    capture();
    with_apcat();
    int size = AS(msgd_catread)(apcat, 2, 3, status, field, 72, "MORE", 0, 0, 0, 0, 0);
    BYTES(buf, captured(), "FIRST LINE\nTHEN MORE\n");
    BYTES(field, size, "FIRST LINE\r\nTHEN MORE");
    CHECK(status[0] == 0);
    size = AS(msgd_catread)(apcat, 2, 3, status, field, sizeof field, parameter, 0, 0, 0, 0, MSGD_NO_MSGDEST);
    CHECK(status[0] == 0 ? size == 17 + 699 && field[size - 1] == 'x' : is_starved() && status[0] == 100 && size == 0);
}

static void catclose_trial(void)
{
    with_apcat();
    AS(CATCLOSE)(apcat, status);
    CHECK(status[0] == 0);
}

static void nlappend(void)
{
    char designator[] = "APCAT    ";
    begin_famine();
    AS(NLAPPEND)(designator, 8, status);
    TEXT(designator, "APCAT008 ");
}

/* OpenVMS. The form of an export's name says which language calls it. */

static bool is_fortran(void) { return name[strlen(name) - 1] == '_' || strstr(name, "fortran"); }
static bool is_counted(void) { return !strncmp(name, "msgd_sys_", 9) || !strncmp(name, "msgd_lib_", 9); }

static intptr_t string(struct dsc$descriptor_s *it) { return is_fortran() ? SLOT(it->dsc$a_pointer) : SLOT(it); }

/* FORTRAN's hidden lengths follow the `count` arguments. */
static int call(int count, const intptr_t *a)
{
    int (*any)(intptr_t, ...) = __extension__(int (*)(intptr_t, ...)) routine;
    return is_counted() ? any(count, a[0], a[1], a[2], a[3], a[4], a[5], a[6])
                        : any(a[0], a[1], a[2], a[3], a[4], a[5], a[6], a[7]);
}

#define CALL(count, ...) call(count, (intptr_t[8]){__VA_ARGS__})

static void sys_getmsg(void)
{
    begin_famine();
    int result = CALL(5, DEP_SHORT, SLOT(&length), string(OF(buf)), 15, 0, 256);
    check_vendor(result, buf, length, RAW, "");
}

static void lib_sys_getmsg(void)
{
    struct dsc$descriptor_d dynamic = {0, DSC$K_DTYPE_T, DSC$K_CLASS_D, NULL};
    unsigned short_code = DEP_SHORT;
    begin_famine();
    int result = CALL(5, SLOT(&short_code), SLOT(&length), string(OF(buf)), 0, 0, 256);
    check_vendor(result, buf, length, RAW, "");
    if (is_fortran() || strstr(name, "_24"))
        return;
    /* A dynamic string is the program's to free, so it can only come from malloc. */
    result = CALL(5, SLOT(&short_code), 0, SLOT(&dynamic));
    if (dynamic.dsc$a_pointer)
        check_vendor(result, dynamic.dsc$a_pointer, dynamic.dsc$w_length, RAW, "");
    else
        CHECK(result == LIB$_INSVIRMEM && (is_real || famine.refusals > 0));
}

static void sfree1_dd(void)
{
    struct dsc$descriptor_d dynamic = {1, DSC$K_DTYPE_T, DSC$K_CLASS_D, malloc(1)};
    begin_famine();
    CHECK(CALL(1, SLOT(&dynamic)) == SS$_NORMAL && !dynamic.dsc$a_pointer);
}

static void putmsg(void)
{
    intptr_t vector[] = {5, DEP_SHORT, 2, 3, SLOT(OF("nuts")), SS$_ABORT};
    capture();
    begin_famine();
    int result = CALL(4, SLOT(vector));
    check_vendor(result, buf, captured(), WHOLE "\n-SYSTEM-F-ABORT, abort\n", "\n-SYSTEM-F-ABORT, abort\n");
}

static int signal_short(void) { return CALL(4, DEP_SHORT, 2, 3, string(OF("nuts")), 4); }

static void lib_signal(void)
{
    capture();
    begin_famine();
    int result = signal_short();
    check_vendor(result, buf, captured(), WHOLE "\n", "\n");
}

/* It prints what LIB$SIGNAL does, but as fatal. */
static void after_stop(int code, void *unused)
{
    size_t size = captured();
    char *letter = strstr(buf, "-F-"), *number = strstr(buf, "0807800C");
    CHECK(code == 4 && letter && !unused);
    if (letter)
        letter[1] = 'E';
    if (number)
        number[7] = 'A';
    check_vendor(SS$_NORMAL, buf, size, WHOLE "\n", "\n");
    end_trial();
}

static void lib_stop(void)
{
    on_exit(after_stop, NULL);
    capture();
    begin_famine();
    signal_short();
    abort();
}

/* The control string is not UTF-8, and the text is too long for the stack. */
static void fao(void)
{
    static const char control[] = "\xE9!600*-!UL!-!UL";
    intptr_t list[] = {7};
    begin_famine();
    int result = strstr(name, "faol") || strstr(name, "FAOL")
                     ? CALL(4, string(OF(control)), SLOT(&length), string(OF(buf)), SLOT(list), sizeof control - 1, 1000)
                     : CALL(4, string(OF(control)), SLOT(&length), string(OF(buf)), 7, sizeof control, 1000);
    CHECK(result == SS$_NORMAL ? length == 603 && buf[0] == '\xE9' && !memcmp(buf + 600, "-77", 3)
                               : result == LIB$_INSVIRMEM && is_starved());
}

static void match_cond(void)
{
    unsigned wanted = DEP_SHORT;
    begin_famine();
    /* With no COBOL program running, nothing says that there is a value to compare with. */
    CHECK(CALL(2, SLOT(&wanted), SLOT(&wanted)) == !strstr(name, "_24"));
}

static void acms_status(void)
{
    size_t size = 80;
    begin_famine();
    int result = CALL(5, DEP_SHORT, 0, 0, SLOT(buf), 80);
    while (size > 0 && buf[size - 1] == ' ')
        size--;
    check_vendor(result, buf, size, RAW, "");
}

static void time_in_a_new_zone(void)
{
    msgd_arg noon = msgd_time(1720000800);
    if (!handle)
        handle = LIB(msgd_open)(NULL, "C");
    setenv("TZ", "Asia/Kolkata", 1);
    begin_famine();
    LIB(msgd_format_array)(handle, buf, sizeof buf, DEP_WHEN, &noon, 1);
    TEXT(buf, "%DEPOT-I-WHEN, at  3-JUL-2024 15:30");
}

LOOKUP(unknown_slots, CALL(0, 0) == SS$_NORMAL)

static void put_output(void)
{
    capture();
    begin_famine();
    int result = CALL(1, string(OF("a\r\nb")), 4);
    BYTES(buf, captured(), "a\nb\n");
    CHECK(result == SS$_NORMAL);
}

static void after_exit(int code, void *unused)
{
    BYTES(buf, captured(), "%SYSTEM-F-ABORT, abort\n");
    CHECK(code == 4 && !unused);
    end_trial();
}

static void sys_exit(void)
{
    on_exit(after_exit, NULL);
    capture();
    begin_famine();
    CALL(1, SS$_ABORT);
    abort();
}

#define EVERY_LANGUAGE(kind, KIND, routine, ROUTINE) \
    " msgd_" kind "_" routine " msgd_" kind "_" routine "_sized " kind "$" routine " " KIND "$" ROUTINE " " \
    kind "$" routine "_ msgd_" kind "$" routine "_ msgd_f_" kind "$" routine "_ " \
    kind "_24" routine " " KIND "_24" ROUTINE " "

static const struct { const char *names; void (*run)(void); } trials[] = {
    {" msgd_open ", open_plainly},
    {" msgd_open_with ", open_with_options},
    {" msgd_set_supplement ", set_supplement},
    {" msgd_link ", link_table},
    {" msgd_check_symbols ", check_symbols},
    {" msgd_refresh ", refresh},
    {" msgd_print_lines ", print_lines},
    {" msgd_text ", text_by_code},
    {" msgd_text_symbol ", text_by_symbol},
    {" msgd_text_number ", text_by_number},
    {" msgd_gettext ", by_msgid},
    {" msgd_ngettext ", by_count},
    {" msgd_translate ", translate},
    {" msgd_code ", code},
    {" msgd_describe ", describe},
    {" msgd_format_array ", format_array},
    {" msgd_format_array ", time_in_a_new_zone},
    {" msgd_format_lines ", format_lines},
    {" msgd_accept_language ", accept_language},
    {" msgd_languages ", languages},
    {" msgd_version ", version},
    {" msgd_wait ", await},
    {" msgd_is_stale ", is_stale},
    {" msgd_daemon_pid ", daemon_pid},
    {" msgd_release ", release},
    {" msgd_close ", close_handle},
    {" msgd_fields ", fields},
    {" msgd_set_fields ", set_fields},
    {" msgd_get_message ", get_message},
    {" CATOPEN ", catopen_trial},
    {" CATREAD msgd_catread ", catread},
    {" CATCLOSE ", catclose_trial},
    {" NLAPPEND ", nlappend},
    {EVERY_LANGUAGE("sys", "SYS", "getmsg", "GETMSG"), sys_getmsg},
    {EVERY_LANGUAGE("lib", "LIB", "sys_getmsg", "SYS_GETMSG"), lib_sys_getmsg},
    {EVERY_LANGUAGE("sys", "SYS", "putmsg", "PUTMSG"), putmsg},
    {EVERY_LANGUAGE("sys", "SYS", "fao", "FAO"), fao},
    {EVERY_LANGUAGE("sys", "SYS", "faol", "FAOL"), fao},
    {EVERY_LANGUAGE("lib", "LIB", "sys_fao", "SYS_FAO"), fao},
    {EVERY_LANGUAGE("lib", "LIB", "sys_faol", "SYS_FAOL"), fao},
    {EVERY_LANGUAGE("lib", "LIB", "put_output", "PUT_OUTPUT"), put_output},
    {EVERY_LANGUAGE("sys", "SYS", "exit", "EXIT"), sys_exit},
    {EVERY_LANGUAGE("lib", "LIB", "signal", "SIGNAL"), lib_signal},
    {EVERY_LANGUAGE("lib", "LIB", "stop", "STOP"), lib_stop},
    {" msgd_unknown_slots_ ", unknown_slots},
    {" lib$sfree1_dd LIB$SFREE1_DD ", sfree1_dd},
    {EVERY_LANGUAGE("lib", "LIB", "match_cond", "MATCH_COND") "msgd_fortran_match_cond ", match_cond},
    {" msgd_acms_status msgd_acms_status_ ", acms_status},
};

/* Opens handles with no other memory until there is none; then names take its last small pieces. */
static void use_up_the_reserve(void)
{
    static msgd *handles[10000];
    msgd_options nowhere = {.runtime_dir = "/missing", .catalog = "none"};
    size_t count = 0;
    LIB(msgd_close)(LIB(msgd_open_with)(&nowhere, NULL, 0));
    famine.is_on = famine.is_total = true, famine.first = 1, famine.last = FOR_EVER;
    while (count < 10000 && (handles[count] = LIB(msgd_open_with)(&nowhere, NULL, 0)))
        count++;
    while (count > 0 && LIB(msgd_set_supplement)(handles[count - 1], "x", NULL, 0) == 0)
        count--;
    CHECK(count > 0 && errno == ENOMEM);
    famine.is_on = false;
}

static void open_everything(void)
{
    handle = LIB(msgd_open)(NULL, NULL);
    apcat = LIB(CATOPEN)("APCAT000 ", status);
    LIB(msgd_acms_status)(SS$_ABORT, NULL, NULL, buf, 80);
}

/* The handle has lent from two regions, so that following the daemon takes it a third slot. */
static void fall_behind(void)
{
    const char *filler = ".FACILITY FILLER,99\nF <%0250d>/ERROR\n";
    msgd *watcher = LIB(msgd_open)(NULL, NULL);
    open_everything();
    LIB(msgd_text)(handle, DEP_SHORT);
    fill_region("catalogs/filler.msg", filler);
    LIB(msgd_text)(handle, DEP_SHORT);
    fill_region("catalogs/filler.msg", filler);
    save("overrides/depot.msg", ".FACILITY DEPOT,7/PREFIX=DEP_\nSHORT <newer !UL of !AS left>/ERROR\n");
    for (uint64_t seen = 0; !is_text(LIB(msgd_text)(watcher, DEP_SHORT));)
        if (!(seen = LIB(msgd_wait)(watcher, seen, 60000)))
            abort();
    is_moved = true;
}

int main(int count, char **words)
{
    long refusals = 0;
    if (count < 6 || !(library = dlopen(words[1], RTLD_NOW)))
        abort();
    word = words[3];
    if (strcmp(words[2], "linked") == 0)
        CHECK(LIB(msgd_link)(buf, read_table("table")) == 0);
    if (strcmp(words[2], "moved") == 0)
        fall_behind();
    if (strcmp(words[4], "none") == 0)
        use_up_the_reserve();
    if ((is_real = strcmp(words[4], "real") == 0))
        open_everything();
    for (int at = 5; at < count; at++) {
        bool is_tried = false;
        char spaced[100];
        snprintf(spaced, sizeof spaced, " %s ", name = words[at]);
        routine = dlsym(library, name);
        for (size_t which = 0; routine && which < sizeof trials / sizeof *trials; which++) {
            if (strstr(trials[which].names, spaced)) {
                refusals += sweep(name, trials[which].run);
                is_tried = true;
            }
        }
        if (!is_tried) {
            fprintf(stderr, "%s has no trial\n", name);
            failed = 1;
        }
    }
    CHECK(is_real || refusals > 0);
    return failed;
}
