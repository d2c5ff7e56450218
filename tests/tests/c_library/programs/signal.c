/* In the style of old code, and with only the OpenVMS headers. */
#include <descrip.h>
#include <lib$routines.h>
#include <ssdef.h>
#include <starlet.h>
#include <stsdef.h>

#include "check.h"

static int only_later_lines(struct dsc$descriptor_s *line) { return line->dsc$a_pointer[0] == '-'; }

int main(int argc, char **argv)
{
    $DESCRIPTOR(nuts, "nuts");
    long vector[] = {3, DEP_CLOSED, 0, SS$_BADPARAM};
    printf("before\n");
    LIB$SIGNAL(DEP_DONE);
    lib$signal(DEP_SHORT, 2, 3, &nuts, SS$_ABORT);
    lib$signal(DEP_CLOSED | STS$M_INHIB_MSG);
    (lib$signal)(DEP_SHORT, 2, 4, &nuts);
    lib$signal(DEP_TWOLINE);
    sys$putmsg(vector, only_later_lines);
    if (argc > 1 && strcmp(argv[1], "stop") == 0)
        lib$stop(DEP_CLOSED);
    lib$signal(DEP_FIRE, 1, 9);
    printf("not reached\n");
    return failed;
}
