// Prints the bytes of private memory that a handle takes to read every message, by key and by symbol.

#include <malloc.h>

#include "messages.h"

static long private_bytes()
{
    // Or the handle could reuse pages that are free and still resident, and seem to cost nothing.
    malloc_trim(0);
    // Unlike /proc/self/status, this counts every page.
    std::ifstream file("/proc/self/smaps_rollup");
    for (std::string word; file >> word;) {
        if (long kib; word == "Anonymous:" && file >> kib)
            return kib * 1024;
    }
    fail("the kernel does not say how much memory is anonymous");
}

int main()
{
    const std::vector<Message> messages = read_messages();
    // The first call itself touches pages.
    private_bytes();
    long before = private_bytes();
    msgd *handle = open_handle(messages[0], "C");
    for (const Message &m : messages) {
        auto is_right = [&](const char *text) { return text && strcmp(text, m.raw) == 0; };
        if (!is_right(m.code ? msgd_text(handle, m.code) : msgd_text_number(handle, m.set, m.number)) ||
            (*m.symbol && !is_right(msgd_text_symbol(handle, m.symbol))))
            fail(std::string("msgd did not give \"") + m.raw + "\"");
    }
    printf("client_bytes %ld\n", private_bytes() - before);
}
