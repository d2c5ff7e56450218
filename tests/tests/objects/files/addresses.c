/* With no header, a symbol's address is its value. This needs -fPIC. */
#include <msgd.h>

extern const char DEP_NOBAY[], DEP_CLOSED[], DEP_LOW[], DEP_UNSET[];

#define VALUE(symbol) ((uint32_t)(uintptr_t)(symbol))

int main(void)
{
    msgd *messages = msgd_open(NULL, NULL);
    msgd_print(messages, stdout, VALUE(DEP_NOBAY), "B7");
    msgd_print(messages, stdout, VALUE(DEP_CLOSED));
    msgd_print(messages, stdout, VALUE(DEP_LOW), 3);
    msgd_close(messages);
    return VALUE(DEP_UNSET) == UINT32_MAX ? 0 : 1;
}
