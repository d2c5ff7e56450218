/* The run-time library's condition values that LIB$SYS_GETMSG returns. */

#ifndef MSGD_LIBDEF_H
#define MSGD_LIBDEF_H

#define LIB$_STRTRU 0x158011
#define LIB$_INSVIRMEM 0x158214
#define LIB$_INVSTRDES 0x158224

#endif
