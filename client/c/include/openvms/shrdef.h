/* The shared messages. Add a facility, shifted by 16, and a severity.
 * Generated from system.msg. Do not edit. */

#ifndef MSGD_SHRDEF_H
#define MSGD_SHRDEF_H

#define SHR$_CLOSEIN 0x1050
#define SHR$_CLOSEOUT 0x1058
#define SHR$_CREATED 0x1070
#define SHR$_NEWFILES 0x1090
#define SHR$_OPENIN 0x1098
#define SHR$_OPENOUT 0x10A0
#define SHR$_READERR 0x10B0
#define SHR$_REPLACED 0x10B8
#define SHR$_WRITEERR 0x10D0
#define SHR$_SYNTAX 0x10F8
#define SHR$_BADKEY 0x1108
#define SHR$_BADVALUE 0x1110
#define SHR$_NOWILD 0x1128
#define SHR$_TEXT 0x1130
#define SHR$_VALERR 0x11E8
#define SHR$_SEARCHFAIL 0x1238
#define SHR$_PARSEFAIL 0x1248

#endif
