/* Compares statuses with the symbols, from the earliest constructor on. Needs -O2 -fPIC. */
#include <msgd.h>

extern const char DEP_NOBAY[], DEP_LOW[], DEP_BAYS[], DEP_UNSET[];

static volatile intptr_t nobay = 0x080C800A, low = 0x080C8018, bays = 40, unset = -1;
static const char *volatile stored = DEP_LOW;
static int is_right;

__attribute__((constructor(101))) static void compare(void)
{
    is_right = nobay == (intptr_t)DEP_NOBAY && low == (intptr_t)stored;
#ifndef NO_LITERALS
    is_right &= bays == (intptr_t)DEP_BAYS && unset == (intptr_t)DEP_UNSET;
#endif
}

int main(void)
{
    msgd_close(msgd_open(NULL, NULL));
    return puts(is_right ? "equal" : "unequal") < 0;
}
