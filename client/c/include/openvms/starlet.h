/* The OpenVMS system services for messages. Any thread may call them. See docs/porting-openvms.md. */

#ifndef MSGD_STARLET_H
#define MSGD_STARLET_H

#include "msgd_call.h"

#ifdef __cplusplus
extern "C" {
#endif

/*
 * The slots of msgvec and prmlst have 32 bits or 64, and the macros tell which from the pointer's type.
 * An address fits only 64: declare a vector that has strings intptr_t.
 *
 * A call by name goes through the macros below, so it may leave out optional arguments at the end.
 * A call through a function's address must pass them all.
 */
int sys$getmsg(unsigned int msgid, unsigned short *msglen, void *bufadr, unsigned int flags,
               unsigned char outadr[4]);
int sys$putmsg(const void *msgvec, int (*actrtn)(void *line, intptr_t actprm), const void *facnam,
               intptr_t actprm);
int sys$fao(const void *ctrstr, unsigned short *outlen, void *outbuf, ...);
int sys$faol(const void *ctrstr, unsigned short *outlen, void *outbuf, const void *prmlst);
/* Exits with 0 for a success. For a failure it prints the message, and exits with 1, 2 or 4. */
int sys$exit(unsigned int code) __attribute__((__noreturn__));

int msgd_sys_getmsg(int count, ...);
int msgd_sys_putmsg(int count, ...);
int msgd_sys_fao(int count, ...);
int msgd_sys_faol(int count, ...);
int msgd_sys_putmsg_sized(int count_and_bits, ...);
int msgd_sys_faol_sized(int count_and_bits, ...);

#ifdef __cplusplus
}
#endif

#define sys$getmsg(...) MSGD_CALL_(msgd_sys_getmsg, __VA_ARGS__)
#define sys$putmsg(...) MSGD_SIZED_(msgd_sys_putmsg_sized, MSGD_FIRST_(__VA_ARGS__, 0), __VA_ARGS__)
#define sys$fao(...) MSGD_CALL_(msgd_sys_fao, __VA_ARGS__)
#define sys$faol(...) MSGD_SIZED_(msgd_sys_faol_sized, MSGD_FOURTH_(__VA_ARGS__, 0, 0, 0, 0), __VA_ARGS__)

#define SYS$GETMSG sys$getmsg
#define SYS$PUTMSG sys$putmsg
#define SYS$FAO sys$fao
#define SYS$FAOL sys$faol
#define SYS$EXIT sys$exit

#endif
