/* The system's condition values that msgd has messages for. */

#ifndef MSGD_SSDEF_H
#define MSGD_SSDEF_H

#define SS$_NORMAL 0x1
#define SS$_ACCVIO 0xC
#define SS$_BADPARAM 0x14
#define SS$_ABORT 0x2C
#define SS$_INSFARG 0x114
#define SS$_BUFFEROVF 0x601
#define SS$_MSGNOTFND 0x621

#endif
