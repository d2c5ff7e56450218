#include <string>

#include <descrip.h>
#include <lib$routines.h>
#include <msgd.h>
#include <starlet.h>

#include "check.h"

enum class Bay : unsigned char { north = 3 };

int main()
{
    msgd *all = msgd_open(nullptr, nullptr);
    char buf[128], name[] = "nuts";
    msgd_format(all, buf, sizeof buf, DEP_CLOSED);
    TEXT(buf, "%DEPOT-E-CLOSED, the depot is closed");
    msgd_format(all, buf, sizeof buf, DEP_MOVE, std::string("bolts"), name, "the yard");
    TEXT(buf, "%DEPOT-E-MOVE, moved bolts from nuts to the yard");
    msgd_format(all, buf, sizeof buf, DEP_NUMBERS, -3, UINT64_MAX, -9000000000LL, true, 'z', U'é');
    TEXT(buf, "%DEPOT-I-NUMBERS, -3 18446744073709551615 -9000000000 01 zé");
    msgd_format_symbol(all, buf, sizeof buf, "DEP_SHORT", Bay::north, std::string());
    TEXT(buf, "%DEPOT-E-SHORT, only 3 of  left");
    msgd_format(all, buf, sizeof buf, DEP_SHORT, 2.5, nullptr);
    TEXT(buf, "%DEPOT-E-SHORT, only <!UL? 2.5> of <!AS?> left");
    msgd_print(all, stdout, DEP_FIRE, 1);
    msgd_close(all);

    msgd *apcat = msgd_open("apcat", "de");
    msgd_format_number(apcat, buf, sizeof buf, 2, 2, "ANN", 7);
    TEXT(buf, "ANN HÄLT 7");
    msgd_close(apcat);

    $DESCRIPTOR(bolts, "bolts");
    lib$signal(DEP_SHORT, 2, 4, &bolts);
    return failed;
}
