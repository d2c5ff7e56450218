/* usage: differ CODESET DOMAIN FILE...
 *
 * Asks the drop-in and glibc for every msgid in the .mo FILEs. The drop-in's domain is bound to nothing,
 * so that only the daemon can answer; glibc finds the installed files under the name "./DOMAIN".
 * Prints each key that differs, after a letter and ended by NUL: E if glibc's text is empty, M if the
 * drop-in gave the msgid, and else D. Last comes the number of lookups that glibc translated. */
#define _GNU_SOURCE
#include <byteswap.h>
#include <dlfcn.h>
#include <fcntl.h>
#include <inttypes.h>
#include <libintl.h>
#include <locale.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static char *(*theirs)(const char *, const char *, const char *, unsigned long, int);
static char reference[300];
static const char *domain, *file;
static long translated;

static uint32_t word(size_t at)
{
    uint32_t value;
    memcpy(&value, file + at, 4);
    return *file == '\xDE' ? value : bswap_32(value);
}

static void compare(const char *key, size_t length)
{
    static const unsigned long counts[] = {1, 0, 2, 3, 5, 11, 21, 22, 100, 101, 112, 1000, 1000000, -1UL};
    const char *plural = strlen(key) < length ? strchr(key, 0) + 1 : NULL;
    for (size_t i = 0; i < (plural ? sizeof counts / sizeof *counts : 1); i++) {
        const char *original = counts[i] == 1 ? key : plural;
        const char *wanted = theirs(reference, key, plural, counts[i], LC_MESSAGES);
        const char *got = plural ? dcngettext(domain, key, plural, counts[i], LC_MESSAGES) : dcgettext(domain, key, LC_MESSAGES);
        translated += wanted != original;
        if (strcmp(got, wanted) || (got == original) != (wanted == original)) {
            printf("%c%s%c", !*wanted ? 'E' : got == original ? 'M' : 'D', key, 0);
            return;
        }
    }
}

/* A key with names such as PRIu64 in it, as this program would pass it. */
static void compare_dependent(size_t at)
{
    static const char *const names[][2] = {{"8", PRIu8}, {"16", PRIu16}, {"32", PRIu32}, {"64", PRIu64}, {"MAX", PRIuMAX}, {"PTR", PRIuPTR}};
    static char key[1 << 16];
    char *end = key;
    for (const char *fixed = file + word(at);; fixed += word(at + 4), at += 8) {
        end = mempcpy(end, fixed, word(at + 4));
        if (word(at + 8) == UINT32_MAX)
            break;
        const char *name = file + word(word(32) + 8 * word(at + 8) + 4);
        for (size_t i = 0; i < sizeof names / sizeof *names; i++)
            if (!strcmp(name + 4, names[i][0]))
                end = mempcpy(end, names[i][1], strlen(names[i][1]) - 1);
        *end++ = name[3];
    }
    compare(key, end - key - 1);
}

int main(int count, char **words)
{
    theirs = dlsym(dlopen("libc.so.6", RTLD_NOW), "dcngettext");
    if (!setlocale(LC_ALL, "") || theirs == dcngettext)
        return 1;
    snprintf(reference, sizeof reference, "./%s", domain = words[2]);
    bindtextdomain(domain, "/nonexistent");
    bind_textdomain_codeset(domain, words[1]);
    bind_textdomain_codeset(reference, words[1]);
    for (int at = 3; at < count; at++) {
        int descriptor = open(words[at], O_RDONLY);
        file = mmap(NULL, lseek(descriptor, 0, SEEK_END), PROT_READ, MAP_PRIVATE, descriptor, 0);
        for (uint32_t row = 0; row < word(8); row++)
            compare(file + word(word(12) + 8 * row + 4), word(word(12) + 8 * row));
        for (uint32_t row = 0; word(4) & 0xFFFF && row < word(36); row++)
            compare_dependent(word(word(40) + 4 * row));
    }
    printf("%ld", translated);
    return 0;
}
