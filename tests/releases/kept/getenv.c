/* A preload that adds the name of each variable that a program looks for to the file `asked`. */
#define _GNU_SOURCE
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

char *getenv(const char *name)
{
    char line[256];
    int file = open("asked", O_WRONLY | O_APPEND | O_CREAT | O_CLOEXEC, 0644);
    snprintf(line, sizeof line, "%s\n", name);
    if (write(file, line, strlen(line)) < 0)
        abort();
    close(file);

    size_t length = strlen(name);
    for (char **entry = environ; *entry; entry++)
        if (strncmp(*entry, name, length) == 0 && (*entry)[length] == '=')
            return *entry + length + 1;
    return NULL;
}

char *secure_getenv(const char *name) { return getenv(name); }

/* Some variables are looked for only on a terminal. */
int isatty(int file) { return file == STDOUT_FILENO || file == STDERR_FILENO; }
