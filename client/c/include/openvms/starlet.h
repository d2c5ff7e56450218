/* The OpenVMS system services for messages. Any thread may call them. See docs/porting-openvms.md. */

#ifndef MSGD_STARLET_H
#define MSGD_STARLET_H

#include "msgd_call.h"

#ifdef __cplusplus
extern "C" {
#endif

/*
 * The elements of msgvec and prmlst are as wide as a pointer: declare them intptr_t, not int.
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

int msgd_sys_getmsg(int count, ...);
int msgd_sys_putmsg(int count, ...);
int msgd_sys_fao(int count, ...);
int msgd_sys_faol(int count, ...);

#ifdef __cplusplus
}
#endif

#define sys$getmsg(...) MSGD_CALL_(msgd_sys_getmsg, __VA_ARGS__)
#define sys$putmsg(...) MSGD_CALL_(msgd_sys_putmsg, __VA_ARGS__)
#define sys$fao(...) MSGD_CALL_(msgd_sys_fao, __VA_ARGS__)
#define sys$faol(...) MSGD_CALL_(msgd_sys_faol, __VA_ARGS__)

#define SYS$GETMSG sys$getmsg
#define SYS$PUTMSG sys$putmsg
#define SYS$FAO sys$fao
#define SYS$FAOL sys$faol

#endif
