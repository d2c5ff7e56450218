/*
 * Times lookups through shared libraries, as a C program makes them.
 *
 *     measure LIBMSGD_NLS ROUNDS [NAME]...
 *
 * It runs in the directory that msgd-bench prepared. Each line of its output is a name and the
 * nanoseconds for each call in one round. The contenders take turns within every round.
 */

#define _GNU_SOURCE
#include <cdb.h>
#include <dlfcn.h>
#include <fcntl.h>
#include <libintl.h>
#include <locale.h>
#include <msgd.h>
#include <nl_types.h>
#include <stdlib.h>
#include <unicode/ures.h>
#include <unicode/ustring.h>

enum { LEAST_KEYS = 65536, OPENS = 200 };

#define REQUIRE(condition) \
    do { \
        if (__builtin_expect(!(condition), 0)) { \
            fprintf(stderr, "measure.c:%d: %s is false\n", __LINE__, #condition); \
            exit(1); \
        } \
    } while (0)

/* What each peer should answer. Only the untimed round compares whole texts. */
struct message {
    uint32_t code, set, number;
    char *symbol, *fao_text, *printf_text, *line;
};

/* A text's first four bytes are its own, so a timed round checks each result by this tag. */
struct by_number {
    uint32_t tag;
    union {
        uint32_t code, index;
        struct {
            uint16_t set, number;
        };
    };
};

struct by_symbol {
    uint32_t tag;
    char symbol[20];
};

struct of_line {
    uint32_t code, tag;
    uint16_t set, number, tag_at, length;
};

static struct message *messages, **order;
static struct by_number *codes, *numbers, *indices;
static struct by_symbol *symbols;
static struct of_line *lines;
static size_t key_count;
static const char **array;
static char facilities[4096][16], idents[4096][16];

static msgd *handle;
static nl_catd texts, whole_lines, served;
static char *(*drop_in_catgets)(nl_catd, int, int, const char *);
static struct cdb database;
static UResourceBundle *bundle;

static uint32_t tag_of(const void *text)
{
    uint32_t tag;
    memcpy(&tag, text, sizeof tag);
    return tag;
}

/* Defines a contender: `call` is made for each `key` of `keys`, and should give `expected`. */
#define LOOKUP(name, keys, call, expected) \
    static size_t name(bool in_full) \
    { \
        const size_t count = key_count; \
        const __typeof__(*keys) *key = keys; \
        for (size_t i = 0; i < count; i++, key++) { \
            const char *text = (call); \
            REQUIRE(text && tag_of(text) == key->tag); \
            REQUIRE(!in_full || strcmp(text, order[i]->expected) == 0); \
        } \
        return count; \
    }

static const char *from_cdb(const char *symbol)
{
    return cdb_find(&database, symbol, strlen(symbol)) > 0 ? cdb_getdata(&database) : NULL;
}

LOOKUP(code_msgd, codes, msgd_text(handle, key->code), fao_text)
LOOKUP(code_catgets, numbers, catgets(texts, key->set, key->number, NULL), printf_text)
LOOKUP(code_array, indices, array[key->index], printf_text)
LOOKUP(drop_in, numbers, drop_in_catgets(served, key->set, key->number, "%s %u"), printf_text)
LOOKUP(symbol_msgd, symbols, msgd_text_symbol(handle, key->symbol), fao_text)
LOOKUP(symbol_tinycdb, symbols, from_cdb(key->symbol), printf_text)
LOOKUP(symbol_dgettext, symbols, dgettext("bench", key->symbol), printf_text)

/* ICU answers in UTF-16, and is spared the conversion. */
static size_t symbol_icu(bool in_full)
{
    for (size_t i = 0; i < key_count; i++) {
        UErrorCode error = U_ZERO_ERROR;
        const UChar *text = ures_getStringByKey(bundle, symbols[i].symbol, NULL, &error);
        char narrow[200];
        REQUIRE(text && tag_of((char[]){text[0], text[1], text[2], text[3]}) == symbols[i].tag);
        REQUIRE(!in_full || strcmp(u_austrcpy(narrow, text), order[i]->printf_text) == 0);
    }
    return key_count;
}

/* Not constants, or the compiler would work the string's length out for msgd. */
const char *volatile ledger = "payroll";
volatile unsigned line_number = 4711;

#define LINE(name, call) \
    static size_t name(bool in_full) \
    { \
        char line[200]; \
        for (size_t i = 0; i < key_count; i++) { \
            const struct of_line *key = &lines[i]; \
            REQUIRE((call) == key->length && tag_of(line + key->tag_at) == key->tag); \
            REQUIRE(!in_full || strcmp(line, order[i]->line) == 0); \
        } \
        return key_count; \
    }

LINE(line_msgd, msgd_format(handle, line, sizeof line, key->code, ledger, line_number))
/* Its catalog has the prefix written into each text, so that it needs only one snprintf. */
LINE(line_snprintf,
     snprintf(line, sizeof line, catgets(whole_lines, key->set, key->number, ""), ledger, line_number))

/* What it takes for the fields of the prefix to be the program's to choose, as they are in msgd. */
static int in_two_parts(char *line, size_t size, const struct of_line *key)
{
    int prefix = snprintf(line, size, "%%%s-%c-%s, ", facilities[key->set], 'E', idents[key->number]);
    const char *text = catgets(texts, key->set, key->number, "");
    return prefix + snprintf(line + prefix, size - prefix, text, ledger, line_number);
}

LINE(line_two_snprintfs, in_two_parts(line, sizeof line, key))

static size_t open_msgd(bool in_full)
{
    for (size_t i = 0; i < OPENS; i++) {
        msgd *own = msgd_open(NULL, NULL);
        const char *text = msgd_text(own, codes[i].code);
        REQUIRE(text && tag_of(text) == codes[i].tag);
        REQUIRE(!in_full || strcmp(text, order[i]->fao_text) == 0);
        msgd_close(own);
    }
    return OPENS;
}

static size_t open_catopen(bool in_full)
{
    for (size_t i = 0; i < OPENS; i++) {
        nl_catd own = catopen("./texts.cat", 0);
        const char *text = catgets(own, numbers[i].set, numbers[i].number, NULL);
        REQUIRE(text && tag_of(text) == numbers[i].tag);
        REQUIRE(!in_full || strcmp(text, order[i]->printf_text) == 0);
        catclose(own);
    }
    return OPENS;
}

#define CONTENDER(name) {#name, name}
static const struct {
    const char *name;
    size_t (*run)(bool in_full);
} contenders[] = {
    CONTENDER(code_msgd),      CONTENDER(code_catgets),    CONTENDER(code_array),
    CONTENDER(drop_in),        CONTENDER(symbol_msgd),     CONTENDER(symbol_tinycdb),
    CONTENDER(symbol_icu),     CONTENDER(symbol_dgettext), CONTENDER(line_msgd),
    CONTENDER(line_snprintf),  CONTENDER(open_msgd),       CONTENDER(open_catopen),
    CONTENDER(line_two_snprintfs),
};

static size_t read_messages(void)
{
    FILE *file = fopen("messages.tsv", "r");
    size_t count;
    REQUIRE(file && fscanf(file, "%zu", &count) == 1);
    REQUIRE((messages = calloc(count, sizeof *messages)) && (array = calloc(count, sizeof *array)));
    for (struct message *m = messages; m < messages + count; m++) {
        REQUIRE(fscanf(file, "%u %u %u %ms %m[^\t] %m[^\t] %m[^\n]", &m->code, &m->set, &m->number,
                       &m->symbol, &m->fao_text, &m->printf_text, &m->line) == 7);
        REQUIRE(sscanf(m->symbol, "%15[^_]_%15s", facilities[m->set], idents[m->number]) == 2);
    }
    for (size_t i = 0; i < count; i++)
        REQUIRE((array[i] = strdup(messages[i].printf_text)));
    fclose(file);
    return count;
}

static void draw_keys(size_t message_count)
{
    key_count = message_count > LEAST_KEYS ? message_count : LEAST_KEYS;
#define ALLOCATE(keys) REQUIRE((keys = calloc(key_count, sizeof *keys)))
    ALLOCATE(order);
    ALLOCATE(codes);
    ALLOCATE(numbers);
    ALLOCATE(indices);
    ALLOCATE(symbols);
    ALLOCATE(lines);
    for (size_t i = 0; i < key_count; i++) {
        struct message *m = order[i] = &messages[random() % message_count];
        uint32_t tag = tag_of(m->printf_text);
        codes[i] = (struct by_number){tag, {.code = m->code}};
        numbers[i] = (struct by_number){tag, {.set = m->set, .number = m->number}};
        indices[i] = (struct by_number){tag, {.index = m - messages}};
        symbols[i].tag = tag;
        REQUIRE(strlen(m->symbol) < sizeof symbols[i].symbol);
        strcpy(symbols[i].symbol, m->symbol);
        size_t tag_at = strchr(m->line, ' ') + 1 - m->line;
        lines[i] = (struct of_line){m->code, tag, m->set, m->number, tag_at, strlen(m->line)};
    }
}

/* A peer whose file could not be built is not asked for, so its failure to open does not matter. */
static void open_all(const char *nls_path)
{
    UErrorCode error = U_ZERO_ERROR;
    handle = msgd_open(NULL, NULL);
    texts = catopen("./texts.cat", 0);
    whole_lines = catopen("./lines.cat", 0);
    cdb_init(&database, open("bench.cdb", O_RDONLY));
    bundle = ures_openDirect("./", "root", &error);
    REQUIRE(bindtextdomain("bench", "."));

    void *nls = dlopen(nls_path, RTLD_NOW);
    REQUIRE(nls);
    drop_in_catgets = dlsym(nls, "catgets");
    served = ((nl_catd (*)(const char *, int))dlsym(nls, "catopen"))("texts", NL_CAT_LOCALE);
}

static void time_round(const char *name, size_t (*run)(bool), int round)
{
    struct timespec start, end;
    /* This also brings the contender's own data back into the caches. */
    run(round == 0);
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &start);
    size_t calls = run(false);
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &end);
    printf("%s %f\n", name, ((end.tv_sec - start.tv_sec) * 1e9 + end.tv_nsec - start.tv_nsec) / calls);
}

static bool is_wanted(const char *name, char **names)
{
    while (*names && strcmp(*names, name) != 0)
        names++;
    return *names;
}

int main(int argc, char **argv)
{
    REQUIRE(argc > 3 && setlocale(LC_ALL, ""));
    draw_keys(read_messages());
    open_all(argv[1]);
    for (int round = 0; round < atoi(argv[2]); round++) {
        for (size_t i = 0; i < sizeof contenders / sizeof *contenders; i++) {
            if (is_wanted(contenders[i].name, argv + 3))
                time_round(contenders[i].name, contenders[i].run, round);
        }
    }
    return 0;
}
