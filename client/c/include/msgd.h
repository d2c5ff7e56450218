/*
 * libmsgd: looks messages up in the msgd daemon's shared memory. For C11 and C++11; link with -lmsgd.
 *
 *     msgd *messages = msgd_open(NULL, NULL);
 *     char line[256];
 *     msgd_format(messages, line, sizeof line, ORD_SHORT, "bolts", 12);
 *     msgd_close(messages);
 *
 * Caveats
 *
 * - A text from msgd_text, msgd_text_symbol, msgd_text_number, msgd_gettext or msgd_ngettext is
 *   lent. It stays valid, and never changes, until msgd_release, msgd_set_supplement or msgd_close
 *   on its handle. Each region that has lent stays mapped until then, so a program that runs for
 *   months calls msgd_release now and then. The calls that copy keep nothing mapped.
 * - Threads may share a handle, except for the three calls marked "Exclusive": no other call on
 *   that handle may run at the same time as one of them.
 * - A lent text has its directives left in, and is not checked for printf: even an X/Open text may
 *   have %n. Format it with msgd_format, or fetch it with catgets, which does check.
 * - Lookups take no lock and allocate nothing. They make system calls only when the daemon has
 *   moved to a new region, and at most once a second while no daemon runs.
 * - No call aborts for want of memory. An open handle looks up, formats and prints without any.
 * - A handle works on both sides of a fork. The library starts no thread and keeps no descriptor.
 * - No call is a cancellation point. A thread that may be cancelled gives msgd_wait a time limit.
 *
 * Conventions
 *
 * - Strings are UTF-8 and end in NUL. A pointer is NULL or valid; NULL never crashes.
 * - A call that fails returns -1, NULL or 0, and sets errno: EINVAL for a NULL or malformed
 *   argument, EBADMSG for a damaged file or table, EPERM for a region that others could write,
 *   ENOMEM, or the error of a file. msgd_text and its kin leave errno alone.
 * - A call that takes a buffer and its size works as snprintf does: it returns the length of the
 *   whole text, and terminates what fits. It cuts between characters. With size 0 the buffer may be
 *   NULL. No argument may lie within the buffer.
 * - An unknown message gives the NOMSG line. A missing argument or a NULL string leaves its
 *   directive as <!AS?>, and an argument of the wrong type as <!UL? value>.
 * - A name that ends in _ is private.
 */

#ifndef MSGD_H
#define MSGD_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

/* A jump through the procedure linkage table would cost a tenth of a lookup. */
#ifdef __has_attribute
#if __has_attribute(noplt)
#define MSGD_DIRECT_ __attribute__((noplt))
#endif
#endif
#ifndef MSGD_DIRECT_
#define MSGD_DIRECT_
#endif

/* Begin generated declarations. */

// The character set of an ACMSxp text field: UTF-8, for every language.
#define MSGD_UTF8 0

// Simple Latin, for English.
#define MSGD_SIMPLE_LATIN 1

// ISO Latin-1, for English and the other Western European languages.
#define MSGD_LATIN1 2

// JIS X 0201, for English.
#define MSGD_KATAKANA 3

// JIS X 0208 in EUC-JP, for English and Japanese.
#define MSGD_KANJI 4

// The exception class for an unknown message, language or group.
#define MSGD_NO_OUTPUT_ERROR 9

// The exception class for a statement that cannot be carried out.
#define MSGD_AP_EXECUTION_FAULT -6

// In `msgd_arg.kind`: `length` bytes at `value.text`.
#define MSGD_ARG_TEXT 1

// In `msgd_arg.kind`: `value.integer`.
#define MSGD_ARG_SIGNED 2

// In `msgd_arg.kind`: `value.natural`.
#define MSGD_ARG_UNSIGNED 3

// In `msgd_arg.kind`: `value.real`.
#define MSGD_ARG_REAL 4

// In `msgd_arg.kind`: the Unicode character `value.natural`.
#define MSGD_ARG_CHAR 5

// In `msgd_arg.kind`: `value.integer` seconds and `length` nanoseconds after 1970 began.
#define MSGD_ARG_MOMENT 6

// In `msgd_arg.kind`: the OpenVMS time or interval `value.integer`.
#define MSGD_ARG_VMS_TIME 7

// In `msgd_line.flags`: leaves the directives in and the first letter alone, as $GETMSG does.
#define MSGD_RAW 256

// In `msgd_line.flags`: begins with `-` in place of `%`, as every line after the first does.
#define MSGD_CONTINUED 512

// In `msgd_line.flags`: an unknown message fails with ENOENT, in place of the NOMSG line.
#define MSGD_MUST_EXIST 1024

// In `msgd_options.flags`: lookups never make a system call, for a program that sandboxes itself.
// When the daemon moves to a new region, `msgd_is_stale` says so and `msgd_refresh` follows it.
#define MSGD_FROZEN 1

// In `msgd_options.flags`: a malformed `MSGD_` variable is an error, and is not passed over.
#define MSGD_STRICT 2

// The size of a buffer that holds any list of languages.
#define MSGD_LANGUAGES_SIZE 192

// The text of `%FACILITY-L-IDENT, text`. These bits are the flags of $GETMSG.
#define MSGD_FIELD_TEXT 1

// The ident.
#define MSGD_FIELD_IDENT 2

// The severity letter.
#define MSGD_FIELD_SEVERITY 4

// The facility's name.
#define MSGD_FIELD_FACILITY 8

// The whole line.
#define MSGD_FIELD_ALL 15

// A `msgdest` that is left out.
#define MSGD_NO_MSGDEST -32768

// The `buffersize` when it is left out.
#define MSGD_DEFAULT_BUFFERSIZE 72

// A handle on the served messages, in one list of languages.
typedef struct msgd msgd;

// A USING field. The blanks or NULs that pad it are not part of its text.
typedef struct msgd_field {
  // Its bytes, which need not end in NUL.
  const char *text;
  // How many there are.
  size_t size;
  // `MSGD_UTF8`, `MSGD_KANJI` and so on.
  uint32_t character_set;
} msgd_field;

// The clauses of ACMSxp's GET MESSAGE. One that is NULL is left out.
typedef struct msgd_clauses {
  // NUMBER, unless there is an identifier.
  int32_t number;
  // NUMBER, by the message's identifier.
  const char *identifier;
  // IN: a group's name or UUID. The default is the UUID of all zeros.
  const char *group;
  // SOURCE IS: a field that holds 1 for the application, which is the default, or 0 for the system.
  const int32_t *source;
  // LANGUAGE IS. The default is the handle's.
  const char *language;
  // USING
  const struct msgd_field *fields;
  // How many USING fields there are.
  size_t count;
} msgd_clauses;

// How much text GET MESSAGE had.
typedef struct msgd_received {
  // LENGTH IS: the characters of the full message, whether or not they all fitted.
  size_t length;
  // The bytes of the INTO field that hold text.
  size_t used;
  // The bytes of the full message. It was cut if this is more than `used`.
  size_t needed;
} msgd_received;

// The value of an argument.
typedef union msgd_value {
  // A signed number.
  int64_t integer;
  // An unsigned number.
  uint64_t natural;
  // A floating-point number.
  double real;
  // A string, which need not end in NUL.
  const char *text;
} msgd_value;

// An argument with its type. The macros make these.
typedef struct msgd_arg {
  // One of the `MSGD_ARG_` numbers. Any other makes it a missing argument.
  uint32_t kind;
  // See `kind`.
  size_t length;
  // See `kind`.
  union msgd_value value;
} msgd_arg;

// Names a message in one of three ways. Leave the other members zero.
typedef struct msgd_key {
  // An OpenVMS condition value.
  uint32_t code;
  // With `number`. The handle must name its catalog. An ACMSxp message is in set 0.
  uint32_t set;
  // The number within `set`.
  uint32_t number;
  // A symbol.
  const char *symbol;
} msgd_key;

// A message with its arguments, and how to show it. Members that are zero have no effect.
typedef struct msgd_line {
  // Which message.
  struct msgd_key key;
  // Its arguments. `MSGD_ARGS(...)` gives this member and the next.
  const struct msgd_arg *args;
  // How many arguments there are.
  size_t count;
  // A name to show as the facility.
  const char *facility;
  // `MSGD_FIELD_` bits in place of the process's; `MSGD_RAW`, `MSGD_CONTINUED`, `MSGD_MUST_EXIST`.
  uint32_t flags;
} msgd_line;

// How to open a handle. What is NULL comes from the environment.
typedef struct msgd_options {
  // The only catalog to search, beside the system messages. It need not be served yet.
  const char *catalog;
  // Languages in order of preference, such as "pt_BR:es".
  const char *language;
  // A catalog to search first, as after SET MESSAGE: a served name, or a .msgc file.
  const char *supplement;
  // The daemon's runtime directory.
  const char *runtime_dir;
  // `MSGD_FROZEN`, `MSGD_STRICT`, or 0.
  uint32_t flags;
} msgd_options;

// What is known about a message. What its format lacks is zero or empty.
typedef struct msgd_info {
  // The code that it was asked for by, or else its own.
  uint32_t code;
  // Its set.
  uint32_t set;
  // Its number in the set or the facility.
  uint32_t number;
  // 'S', 'I', 'W', 'E', 'F' or '?'.
  char severity;
  // /FAO_COUNT, as the source gave it.
  uint8_t fao_count;
  // /USER_VALUE.
  uint8_t user_value;
  // The ACMSxp exception class.
  int8_t exception_class;
  // The language that answered; "C" is the base.
  char language[32];
  // The catalog that answered.
  char catalog[256];
  // Its symbol.
  char symbol[256];
  // Its facility's name.
  char facility[256];
  // Its ident.
  char ident[256];
} msgd_info;

// A gettext message, as the program's source has it.
typedef struct msgd_msgid {
  // Its domain. Letter case matters.
  const char *domain;
  // Its msgctxt, or NULL.
  const char *context;
  // Its original text.
  const char *msgid;
  // Its msgid_plural, or NULL.
  const char *plural;
  // With `plural`, the count that chooses the form.
  unsigned long count;
} msgd_msgid;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// ACMSxp's GET MESSAGE. It fills all `size` bytes of `into`, with blanks after the text and no NUL,
// and `received` unless that is NULL. Returns 0, or else an exception class and changes nothing.
// A NULL or malformed argument is `MSGD_AP_EXECUTION_FAULT`.
int msgd_get_message(struct msgd *handle,
                     const struct msgd_clauses *clauses,
                     char *into,
                     size_t size,
                     uint32_t into_character_set,
                     struct msgd_received *received);

// Writes the whole line of a code. This is the function behind `msgd_format`.
int msgd_format_array(struct msgd *handle,
                      char *buf,
                      size_t size,
                      uint32_t code,
                      const struct msgd_arg *args,
                      size_t count);

// Writes a chain of lines, all from one version, with a line feed between each two. `language`,
// unless NULL, replaces the handle's.
int msgd_format_lines(struct msgd *handle,
                      char *buf,
                      size_t size,
                      const char *language,
                      const struct msgd_line *lines,
                      size_t count);

// As `msgd_format_lines`, to a stream in one piece, with a line feed at the end unless the text is
// empty. Returns the number of bytes written.
int msgd_print_lines(struct msgd *handle,
                     FILE *stream,
                     const char *language,
                     const struct msgd_line *lines,
                     size_t count);

// Opens a handle. With NULL and NULL it searches all catalogs in the environment's language.
// It fails only for a malformed name or language or for want of memory, never for want of a daemon.
struct msgd *msgd_open(const char *catalog, const char *language);

// Opens a handle with more settings. If it fails, `why` says what to do; it may be NULL.
struct msgd *msgd_open_with(const struct msgd_options *options, char *why, size_t size);

// Closes a handle, and ends the life of every text that it lent. Exclusive.
void msgd_close(struct msgd *handle);

// Ends the life of every text that the handle lent, so that old regions are unmapped. Exclusive.
void msgd_release(struct msgd *handle);

// Replaces the handle's supplement, or with NULL removes it, as SET MESSAGE does. Unless it fails,
// it also does what `msgd_release` does. Exclusive.
int msgd_set_supplement(struct msgd *handle, const char *name, char *why, size_t size);

// Writes the languages that lookups try, best first, as in "pt_BR:pt:C".
int msgd_languages(struct msgd *handle, char *buf, size_t size);

// Turns the value of an HTTP Accept-Language header, as it came, into a list that every call takes
// as its `language`. A tag that cannot be used is passed over. With none, or NULL, the list is "C".
int msgd_accept_language(const char *header, char *buf, size_t size);

// Counts what the daemon has published. It is 0 until a daemon is found, and never goes back.
uint64_t msgd_version(struct msgd *handle);

// Sleeps until there is a version later than `seen`, and returns it. After `milliseconds`, unless
// that is negative, it returns 0 with ETIMEDOUT.
uint64_t msgd_wait(struct msgd *handle, uint64_t seen, int milliseconds);

// Whether edits are not reaching this handle. Lookups go on answering from what was last served.
bool msgd_is_stale(struct msgd *handle);

// The process ID of the daemon, in its own namespace; or 0 if the handle is stale.
uint32_t msgd_daemon_pid(struct msgd *handle);

// If the handle is stale, looks for a newer region now. Lookups do so themselves once a second.
int msgd_refresh(struct msgd *handle, char *why, size_t size);

// Lends the text of a code, with its directives left in; or NULL if the code is unknown.
MSGD_DIRECT_ const char *msgd_text(struct msgd *handle, uint32_t code);

// As `msgd_text`, by symbol.
MSGD_DIRECT_ const char *msgd_text_symbol(struct msgd *handle, const char *symbol);

// As `msgd_text`, by set and number. The handle must name its catalog.
MSGD_DIRECT_ const char *msgd_text_number(struct msgd *handle, uint32_t set, uint32_t number);

// The code to use for a symbol, or 0 with ENOENT if there is none.
uint32_t msgd_code(struct msgd *handle, const char *symbol);

// Fills `info`, or fails with ENOENT. `language`, unless NULL, replaces the handle's.
int msgd_describe(struct msgd *handle,
                  const struct msgd_key *key,
                  const char *language,
                  struct msgd_info *info);

// Lends a gettext message, with its conversions left in. If nothing that is served translates or
// rewords it, the result is `msgid` itself. `context` may be NULL; and `language`, unless NULL,
// replaces the handle's.
const char *msgd_gettext(struct msgd *handle,
                         const char *domain,
                         const char *context,
                         const char *msgid,
                         const char *language);

// As `msgd_gettext`, in the form for `count`. With no such text it is `msgid` for 1, and else `plural`.
const char *msgd_ngettext(struct msgd *handle,
                          const char *domain,
                          const char *context,
                          const char *msgid,
                          const char *plural,
                          unsigned long count,
                          const char *language);

// Copies what `msgd_ngettext` would lend, and so keeps nothing mapped.
int msgd_translate(struct msgd *handle,
                   char *buf,
                   size_t size,
                   const struct msgd_msgid *message,
                   const char *language);

// The fields that this process shows: those of MSGD_FIELDS, until `msgd_set_fields`.
uint32_t msgd_fields(void);

// Sets the fields for every handle and for the OpenVMS routines, as SET MESSAGE does.
void msgd_set_fields(uint32_t fields);

// Makes a message table part of this process. What `msgctl compile` and `msgctl symbols` write
// calls this as the program starts. The table is copied.
int msgd_link(const void *table, size_t size);

// MPE/iX: opens a catalog such as "APCAT008 " or "APCAT000.PUB.SYS", and returns its index, or 0.
// The name ends at a blank or a NUL. `catstatus` is two words: the error number or 0, and 0.
int32_t CATOPEN(const char *formaldesig, int16_t *catstatus);

// MPE/iX: closes a catalog.
void CATCLOSE(int32_t catindex, int16_t *catstatus);

// MPE/iX: adds a language's number to a catalog's name, in place of the three blanks after it.
void NLAPPEND(char *formaldesig, int langnum, int16_t *error);

// MPE/iX: reads a message, and returns its length in the buffer, where no NUL follows it. In C this
// is a macro, which lets a call leave out any number of the arguments after `catstatus`.
int CATREAD(int32_t catindex,
            int setnum,
            int msgnum,
            int16_t *catstatus,
            char *buffer,
            int buffersize,
            const char *parm1,
            const char *parm2,
            const char *parm3,
            const char *parm4,
            const char *parm5,
            int msgdest);

// The function behind the CATREAD macro.
int msgd_catread(int32_t catindex,
                 int setnum,
                 int msgnum,
                 int16_t *catstatus,
                 char *buffer,
                 int buffersize,
                 const char *parm1,
                 const char *parm2,
                 const char *parm3,
                 const char *parm4,
                 const char *parm5,
                 int msgdest);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

/* End generated declarations. */

/*
 * Gives what ACMS puts in ACMS$PROCESSING_STATUS for a code: its severity letter; 'G' if it is a
 * success or 'B' if not; and its line, blank-padded to `size` bytes with no NUL. Any of the three
 * may be NULL. Returns SS$_NORMAL, SS$_BUFFEROVF or SS$_MSGNOTFND.
 */
#ifdef __cplusplus
extern "C"
#endif
int msgd_acms_status(uint32_t code, char *severity_level, char *status_type, char *message, int size);

/* An argument of `length` bytes, which need not end in NUL. */
static inline msgd_arg msgd_bytes(const void *text, size_t length)
{
    msgd_arg arg;
    arg.kind = MSGD_ARG_TEXT;
    arg.length = length;
    arg.value.text = (const char *)text;
    return arg;
}

static inline msgd_arg msgd_bits_(uint32_t kind, uint64_t bits, size_t length)
{
    msgd_arg arg;
    arg.kind = kind;
    arg.length = length;
    arg.value.natural = bits;
    return arg;
}

/* An argument that is one Unicode character. In C, 'x' alone is a number. */
static inline msgd_arg msgd_char(uint32_t c) { return msgd_bits_(MSGD_ARG_CHAR, c, 0); }

/* An argument for !%D or !%T, shown in local time. A struct timespec needs no wrapping. */
static inline msgd_arg msgd_time(time_t t) { return msgd_bits_(MSGD_ARG_MOMENT, (uint64_t)t, 0); }

/* An argument that is an OpenVMS time, an interval if it is negative, or now if it is 0. */
static inline msgd_arg msgd_vms_time(int64_t t) { return msgd_bits_(MSGD_ARG_VMS_TIME, (uint64_t)t, 0); }

static inline msgd_arg msgd_same_(msgd_arg arg) { return arg; }
static inline msgd_arg msgd_signed_(long long n) { return msgd_bits_(MSGD_ARG_SIGNED, (uint64_t)n, 0); }
static inline msgd_arg msgd_unsigned_(unsigned long long n) { return msgd_bits_(MSGD_ARG_UNSIGNED, n, 0); }
static inline msgd_arg msgd_address_(const void *p) { return msgd_unsigned_((uintptr_t)p); }
static inline msgd_arg msgd_byte_(char c) { return msgd_char(c & 0x80 ? 0xFFFDu : (unsigned char)c); }

static inline msgd_arg msgd_string_(const void *text)
{
    return msgd_bytes(text, text ? strlen((const char *)text) : 0);
}

static inline msgd_arg msgd_real_(long double x)
{
    msgd_arg arg = msgd_bits_(MSGD_ARG_REAL, 0, 0);
    arg.value.real = (double)x;
    return arg;
}

static inline msgd_line msgd_line_(uint32_t code, uint32_t set, uint32_t number, const char *symbol,
                                   const msgd_arg *args, size_t count)
{
    msgd_line line = {{code, set, number, symbol}, args, count, NULL, 0};
    return line;
}

static inline int msgd_format_symbol_(msgd *handle, char *buf, size_t size, const char *symbol,
                                      const msgd_arg *args, size_t count)
{
    msgd_line line = msgd_line_(0, 0, 0, symbol, args, count);
    return msgd_format_lines(handle, buf, size, NULL, symbol ? &line : NULL, 1);
}

static inline int msgd_format_number_(msgd *handle, char *buf, size_t size, uint32_t set,
                                      uint32_t number, const msgd_arg *args, size_t count)
{
    msgd_line line = msgd_line_(0, set, number, NULL, args, count);
    return msgd_format_lines(handle, buf, size, NULL, &line, 1);
}

static inline int msgd_print_(msgd *handle, FILE *stream, uint32_t code, const msgd_arg *args,
                              size_t count)
{
    msgd_line line = msgd_line_(code, 0, 0, NULL, args, count);
    return msgd_print_lines(handle, stream, NULL, &line, 1);
}

/*
 * These take any strings, numbers, characters and times after the key (in C, up to 31), evaluate
 * each once, and record its type:
 *
 *     int msgd_format(msgd *, char *buf, size_t size, uint32_t code, ...);
 *     int msgd_format_symbol(msgd *, char *buf, size_t size, const char *symbol, ...);
 *     int msgd_format_number(msgd *, char *buf, size_t size, uint32_t set, uint32_t number, ...);
 *     int msgd_print(msgd *, FILE *, uint32_t code, ...);
 *
 * MSGD_ARG(x) makes one msgd_arg. In C, MSGD_ARGS(...) initialises `args` and `count` of a
 * msgd_line; their array lives until the end of the enclosing block.
 */

#define MSGD_PICK_(a1, a2, a3, a4, a5, a6, a7, a8, a9, a10, a11, a12, a13, a14, a15, a16, \
    a17, a18, a19, a20, a21, a22, a23, a24, a25, a26, a27, a28, a29, a30, a31, a32, n, ...) n
#define MSGD_COUNT_(...) MSGD_PICK_(__VA_ARGS__, 32, 31, 30, 29, 28, 27, 26, 25, 24, 23, 22, \
    21, 20, 19, 18, 17, 16, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0)
#define MSGD_JOIN_(a, n) a##n##_
#define MSGD_NAMED_(a, n) MSGD_JOIN_(a, n)
#define MSGD_EACH_(f, ...) MSGD_NAMED_(MSGD_EACH, MSGD_COUNT_(__VA_ARGS__))(f, __VA_ARGS__)
#define MSGD_EACH1_(f, a) f(a)
#define MSGD_EACH2_(f, a, ...) f(a), MSGD_EACH1_(f, __VA_ARGS__)
#define MSGD_EACH3_(f, a, ...) f(a), MSGD_EACH2_(f, __VA_ARGS__)
#define MSGD_EACH4_(f, a, ...) f(a), MSGD_EACH3_(f, __VA_ARGS__)
#define MSGD_EACH5_(f, a, ...) f(a), MSGD_EACH4_(f, __VA_ARGS__)
#define MSGD_EACH6_(f, a, ...) f(a), MSGD_EACH5_(f, __VA_ARGS__)
#define MSGD_EACH7_(f, a, ...) f(a), MSGD_EACH6_(f, __VA_ARGS__)
#define MSGD_EACH8_(f, a, ...) f(a), MSGD_EACH7_(f, __VA_ARGS__)
#define MSGD_EACH9_(f, a, ...) f(a), MSGD_EACH8_(f, __VA_ARGS__)
#define MSGD_EACH10_(f, a, ...) f(a), MSGD_EACH9_(f, __VA_ARGS__)
#define MSGD_EACH11_(f, a, ...) f(a), MSGD_EACH10_(f, __VA_ARGS__)
#define MSGD_EACH12_(f, a, ...) f(a), MSGD_EACH11_(f, __VA_ARGS__)
#define MSGD_EACH13_(f, a, ...) f(a), MSGD_EACH12_(f, __VA_ARGS__)
#define MSGD_EACH14_(f, a, ...) f(a), MSGD_EACH13_(f, __VA_ARGS__)
#define MSGD_EACH15_(f, a, ...) f(a), MSGD_EACH14_(f, __VA_ARGS__)
#define MSGD_EACH16_(f, a, ...) f(a), MSGD_EACH15_(f, __VA_ARGS__)
#define MSGD_EACH17_(f, a, ...) f(a), MSGD_EACH16_(f, __VA_ARGS__)
#define MSGD_EACH18_(f, a, ...) f(a), MSGD_EACH17_(f, __VA_ARGS__)
#define MSGD_EACH19_(f, a, ...) f(a), MSGD_EACH18_(f, __VA_ARGS__)
#define MSGD_EACH20_(f, a, ...) f(a), MSGD_EACH19_(f, __VA_ARGS__)
#define MSGD_EACH21_(f, a, ...) f(a), MSGD_EACH20_(f, __VA_ARGS__)
#define MSGD_EACH22_(f, a, ...) f(a), MSGD_EACH21_(f, __VA_ARGS__)
#define MSGD_EACH23_(f, a, ...) f(a), MSGD_EACH22_(f, __VA_ARGS__)
#define MSGD_EACH24_(f, a, ...) f(a), MSGD_EACH23_(f, __VA_ARGS__)
#define MSGD_EACH25_(f, a, ...) f(a), MSGD_EACH24_(f, __VA_ARGS__)
#define MSGD_EACH26_(f, a, ...) f(a), MSGD_EACH25_(f, __VA_ARGS__)
#define MSGD_EACH27_(f, a, ...) f(a), MSGD_EACH26_(f, __VA_ARGS__)
#define MSGD_EACH28_(f, a, ...) f(a), MSGD_EACH27_(f, __VA_ARGS__)
#define MSGD_EACH29_(f, a, ...) f(a), MSGD_EACH28_(f, __VA_ARGS__)
#define MSGD_EACH30_(f, a, ...) f(a), MSGD_EACH29_(f, __VA_ARGS__)
#define MSGD_EACH31_(f, a, ...) f(a), MSGD_EACH30_(f, __VA_ARGS__)
#define MSGD_EACH32_(f, a, ...) f(a), MSGD_EACH31_(f, __VA_ARGS__)

/* CATREAD's defaults, for each number of arguments that a call may have. */
#define CATREAD(...) MSGD_NAMED_(MSGD_CATREAD, MSGD_COUNT_(__VA_ARGS__))(__VA_ARGS__)
#define MSGD_CATREAD4_(...) MSGD_CATREAD5_(__VA_ARGS__, NULL)
#define MSGD_CATREAD5_(...) MSGD_CATREAD6_(__VA_ARGS__, MSGD_DEFAULT_BUFFERSIZE)
#define MSGD_CATREAD6_(...) MSGD_CATREAD7_(__VA_ARGS__, NULL)
#define MSGD_CATREAD7_(...) MSGD_CATREAD8_(__VA_ARGS__, NULL)
#define MSGD_CATREAD8_(...) MSGD_CATREAD9_(__VA_ARGS__, NULL)
#define MSGD_CATREAD9_(...) MSGD_CATREAD10_(__VA_ARGS__, NULL)
#define MSGD_CATREAD10_(...) MSGD_CATREAD11_(__VA_ARGS__, NULL)
#define MSGD_CATREAD11_(...) MSGD_CATREAD12_(__VA_ARGS__, MSGD_NO_MSGDEST)
#define MSGD_CATREAD12_(...) msgd_catread(__VA_ARGS__)

#if defined(__cplusplus) || (defined(__STDC_VERSION__) && __STDC_VERSION__ >= 201112L && defined(TIME_UTC))
static inline msgd_arg msgd_timespec_(struct timespec t)
{
    return msgd_bits_(MSGD_ARG_MOMENT, (uint64_t)t.tv_sec, (size_t)t.tv_nsec);
}
#endif

#ifndef __cplusplus

#define MSGD_ARG(x) _Generic((x), \
    msgd_arg: msgd_same_, \
    char *: msgd_string_, const char *: msgd_string_, \
    unsigned char *: msgd_string_, const unsigned char *: msgd_string_, \
    void *: msgd_address_, const void *: msgd_address_, \
    char: msgd_byte_, \
    unsigned long: msgd_unsigned_, unsigned long long: msgd_unsigned_, \
    float: msgd_real_, double: msgd_real_, long double: msgd_real_, \
    struct timespec: msgd_timespec_, \
    default: msgd_signed_)(x)

#define MSGD_ARRAY_(...) (const msgd_arg[]){MSGD_EACH_(MSGD_ARG, __VA_ARGS__)}
#define MSGD_ARGS(...) .args = MSGD_ARRAY_(__VA_ARGS__), .count = MSGD_COUNT_(__VA_ARGS__)

/* C11 needs something for "...", so the key is counted with the arguments and split off here. */
#define MSGD_KEYED_(...) MSGD_PICK_(__VA_ARGS__, MSGD_MANY_, MSGD_MANY_, MSGD_MANY_, \
    MSGD_MANY_, MSGD_MANY_, MSGD_MANY_, MSGD_MANY_, MSGD_MANY_, MSGD_MANY_, MSGD_MANY_, \
    MSGD_MANY_, MSGD_MANY_, MSGD_MANY_, MSGD_MANY_, MSGD_MANY_, MSGD_MANY_, MSGD_MANY_, \
    MSGD_MANY_, MSGD_MANY_, MSGD_MANY_, MSGD_MANY_, MSGD_MANY_, MSGD_MANY_, MSGD_MANY_, \
    MSGD_MANY_, MSGD_MANY_, MSGD_MANY_, MSGD_MANY_, MSGD_MANY_, MSGD_MANY_, MSGD_MANY_, \
    MSGD_NONE_, 0)(__VA_ARGS__)
#define MSGD_NONE_(key) (key), NULL, 0
#define MSGD_MANY_(key, ...) (key), MSGD_ARRAY_(__VA_ARGS__), MSGD_COUNT_(__VA_ARGS__)

#define msgd_format(handle, buf, size, ...) \
    msgd_format_array(handle, buf, size, MSGD_KEYED_(__VA_ARGS__))
#define msgd_format_symbol(handle, buf, size, ...) \
    msgd_format_symbol_(handle, buf, size, MSGD_KEYED_(__VA_ARGS__))
#define msgd_format_number(handle, buf, size, set, ...) \
    msgd_format_number_(handle, buf, size, set, MSGD_KEYED_(__VA_ARGS__))
#define msgd_print(handle, stream, ...) msgd_print_(handle, stream, MSGD_KEYED_(__VA_ARGS__))

#else

extern "C++" {
#include <type_traits>

inline msgd_arg msgd_arg_(msgd_arg arg) { return arg; }
inline msgd_arg msgd_arg_(const char *text) { return msgd_string_(text); }
inline msgd_arg msgd_arg_(const unsigned char *text) { return msgd_string_(text); }
inline msgd_arg msgd_arg_(decltype(nullptr)) { return msgd_string_(nullptr); }
inline msgd_arg msgd_arg_(const void *p) { return msgd_address_(p); }
inline msgd_arg msgd_arg_(char c) { return msgd_byte_(c); }
inline msgd_arg msgd_arg_(char32_t c) { return msgd_char(c); }
inline msgd_arg msgd_arg_(struct timespec t) { return msgd_timespec_(t); }

template <class T>
typename std::enable_if<std::is_arithmetic<T>::value || std::is_enum<T>::value, msgd_arg>::type
msgd_arg_(T n)
{
    return std::is_floating_point<T>::value ? msgd_real_(static_cast<long double>(n))
           : std::is_unsigned<T>::value     ? msgd_unsigned_(static_cast<unsigned long long>(n))
                                            : msgd_signed_(static_cast<long long>(n));
}

/* std::string, std::string_view and the like. An empty one may have no address. */
template <class T>
auto msgd_arg_(const T &text) -> decltype(static_cast<const char *>(text.data()) + text.size(), msgd_arg())
{
    return msgd_bytes(text.size() ? text.data() : "", text.size());
}

#define MSGD_ARG(x) msgd_arg_(x)

/* Each array has a spare element, since it may not be empty. */
template <class... T> int msgd_format(msgd *handle, char *buf, size_t size, uint32_t code, const T &...x)
{
    const msgd_arg args[] = {msgd_arg_(x)..., msgd_arg()};
    return msgd_format_array(handle, buf, size, code, args, sizeof...(x));
}

template <class... T>
int msgd_format_symbol(msgd *handle, char *buf, size_t size, const char *symbol, const T &...x)
{
    const msgd_arg args[] = {msgd_arg_(x)..., msgd_arg()};
    return msgd_format_symbol_(handle, buf, size, symbol, args, sizeof...(x));
}

template <class... T>
int msgd_format_number(msgd *handle, char *buf, size_t size, uint32_t set, uint32_t number, const T &...x)
{
    const msgd_arg args[] = {msgd_arg_(x)..., msgd_arg()};
    return msgd_format_number_(handle, buf, size, set, number, args, sizeof...(x));
}

template <class... T> int msgd_print(msgd *handle, FILE *stream, uint32_t code, const T &...x)
{
    const msgd_arg args[] = {msgd_arg_(x)..., msgd_arg()};
    return msgd_print_(handle, stream, code, args, sizeof...(x));
}
}

#endif

#endif
