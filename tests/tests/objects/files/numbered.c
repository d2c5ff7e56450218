#include <msgd.h>

int main(void)
{
    msgd *messages = msgd_open(NULL, NULL);
    char line[100];
    msgd_format_number(messages, line, sizeof line, 2, 5);
    puts(line);
    msgd_close(messages);
}
