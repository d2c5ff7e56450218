/* The shared messages that msgd has. Add a facility number, shifted by 16, and a severity. */

#ifndef MSGD_SHRDEF_H
#define MSGD_SHRDEF_H

#define SHR$_CLOSEIN 0x1050
#define SHR$_CLOSEOUT 0x1058
#define SHR$_CREATED 0x1070
#define SHR$_OPENIN 0x1098
#define SHR$_OPENOUT 0x10A0
#define SHR$_READERR 0x10B0
#define SHR$_WRITEERR 0x10D0
#define SHR$_SYNTAX 0x10F8
#define SHR$_BADKEY 0x1108
#define SHR$_BADVALUE 0x1110
#define SHR$_NOWILD 0x1128
#define SHR$_TEXT 0x1130
#define SHR$_SEARCHFAIL 0x1238

#endif
