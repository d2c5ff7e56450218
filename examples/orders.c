/*
 * Prints two messages of catalogs/orders.msg. From the root of a checkout that has been built:
 *
 *     cc examples/orders.c -Iclient/c/include -Ltarget/release -lmsgd -Wl,-rpath,"$PWD/target/release" -o orders
 *     target/release/msgctl run examples/catalogs -- ./orders
 */

#include <msgd.h>

int main(void)
{
    msgd *messages = msgd_open("orders", NULL);
    const char *banner = msgd_text_symbol(messages, "ORD_BANNER");
    puts(banner ? banner : "no daemon serves the catalog `orders`");

    char line[256];
    msgd_format_symbol(messages, line, sizeof line, "ORD_LOWSTOCK", 3, "rope");
    puts(line);

    msgd_close(messages);
    return 0;
}
