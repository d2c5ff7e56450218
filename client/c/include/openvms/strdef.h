/* The statuses of the STR$ routines.
 * Generated from system.msg. Do not edit. */

#ifndef MSGD_STRDEF_H
#define MSGD_STRDEF_H

#define STR$_TRU 0x248200
#define STR$_NOMATCH 0x248208
#define STR$_NOELEM 0x248218
#define STR$_MATCH 0x248419

#endif
