/* The OpenVMS library routines for messages. Any thread may call them. See docs/porting-openvms.md. */

#ifndef MSGD_LIB_ROUTINES_H
#define MSGD_LIB_ROUTINES_H

#include "msgd_call.h"

#ifdef __cplusplus
extern "C" {
#endif

/*
 * No condition handlers are called: lib$signal prints its messages, and exits with status 4 if the
 * first is fatal. lib$stop makes it fatal.
 *
 * A call by name goes through the macros below, so it may chain messages and leave out optional
 * arguments at the end. A call through a function's address may do neither.
 */
unsigned int lib$signal(unsigned int condition, ...);
unsigned int lib$stop(unsigned int condition, ...) __attribute__((__noreturn__));
unsigned int lib$sys_getmsg(const unsigned int *msgid, unsigned short *msglen, void *destination,
                            const unsigned int *flags, unsigned char outadr[4]);
unsigned int lib$sys_fao(const void *ctrstr, unsigned short *outlen, void *destination, ...);
unsigned int lib$sys_faol(const void *ctrstr, unsigned short *outlen, void *destination, const void *prmlst);
unsigned int lib$put_output(const void *line);
/* Frees what these routines gave a dynamic descriptor. */
unsigned int lib$sfree1_dd(void *descriptor);

unsigned int msgd_lib_signal(int count, ...);
unsigned int msgd_lib_stop(int count, ...) __attribute__((__noreturn__));
unsigned int msgd_lib_sys_getmsg(int count, ...);
unsigned int msgd_lib_sys_fao(int count, ...);
unsigned int msgd_lib_sys_faol_sized(int count_and_bits, ...);
unsigned int msgd_lib_match_cond(int count, ...);

#ifdef __cplusplus
}
#endif

#define lib$signal(...) MSGD_CALL_(msgd_lib_signal, __VA_ARGS__)
#define lib$stop(...) MSGD_CALL_(msgd_lib_stop, __VA_ARGS__)
#define lib$sys_getmsg(...) MSGD_CALL_(msgd_lib_sys_getmsg, __VA_ARGS__)
#define lib$sys_fao(...) MSGD_CALL_(msgd_lib_sys_fao, __VA_ARGS__)
#define lib$sys_faol(...) MSGD_SIZED_(msgd_lib_sys_faol_sized, MSGD_FOURTH_(__VA_ARGS__, 0, 0, 0, 0), __VA_ARGS__)
/* lib$match_cond(&condition, &first, ...) is the position of the first that matches, or 0. */
#define lib$match_cond(...) MSGD_CALL_(msgd_lib_match_cond, __VA_ARGS__)

#define LIB$SIGNAL lib$signal
#define LIB$STOP lib$stop
#define LIB$SYS_GETMSG lib$sys_getmsg
#define LIB$SYS_FAO lib$sys_fao
#define LIB$SYS_FAOL lib$sys_faol
#define LIB$PUT_OUTPUT lib$put_output
#define LIB$SFREE1_DD lib$sfree1_dd
#define LIB$MATCH_COND lib$match_cond

#endif
