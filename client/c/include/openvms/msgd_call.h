/*
 * How starlet.h and lib$routines.h call a routine. Linux passes no argument count, so a macro puts
 * one first; and it widens each argument, of up to 32, to a whole slot.
 *
 * This directory needs no other on the include path, so the counting macros of msgd.h are repeated.
 */

#ifndef MSGD_CALL_H
#define MSGD_CALL_H

#include <stdint.h>

#include "msgd_slots.h"

#define MSGD_PICK_(a1, a2, a3, a4, a5, a6, a7, a8, a9, a10, a11, a12, a13, a14, a15, a16, \
    a17, a18, a19, a20, a21, a22, a23, a24, a25, a26, a27, a28, a29, a30, a31, a32, n, ...) n
#define MSGD_COUNT_(...) MSGD_PICK_(__VA_ARGS__, 32, 31, 30, 29, 28, 27, 26, 25, 24, 23, 22, \
    21, 20, 19, 18, 17, 16, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0)
#define MSGD_JOIN_(a, n) a##n##_
#define MSGD_NAMED_(a, n) MSGD_JOIN_(a, n)
#define MSGD_EACH_(f, ...) MSGD_NAMED_(MSGD_EACH, MSGD_COUNT_(__VA_ARGS__))(f, __VA_ARGS__)
#define MSGD_EACH1_(f, a) f(a)
#define MSGD_EACH2_(f, a, ...) f(a), MSGD_EACH1_(f, __VA_ARGS__)
#define MSGD_EACH3_(f, a, ...) f(a), MSGD_EACH2_(f, __VA_ARGS__)
#define MSGD_EACH4_(f, a, ...) f(a), MSGD_EACH3_(f, __VA_ARGS__)
#define MSGD_EACH5_(f, a, ...) f(a), MSGD_EACH4_(f, __VA_ARGS__)
#define MSGD_EACH6_(f, a, ...) f(a), MSGD_EACH5_(f, __VA_ARGS__)
#define MSGD_EACH7_(f, a, ...) f(a), MSGD_EACH6_(f, __VA_ARGS__)
#define MSGD_EACH8_(f, a, ...) f(a), MSGD_EACH7_(f, __VA_ARGS__)
#define MSGD_EACH9_(f, a, ...) f(a), MSGD_EACH8_(f, __VA_ARGS__)
#define MSGD_EACH10_(f, a, ...) f(a), MSGD_EACH9_(f, __VA_ARGS__)
#define MSGD_EACH11_(f, a, ...) f(a), MSGD_EACH10_(f, __VA_ARGS__)
#define MSGD_EACH12_(f, a, ...) f(a), MSGD_EACH11_(f, __VA_ARGS__)
#define MSGD_EACH13_(f, a, ...) f(a), MSGD_EACH12_(f, __VA_ARGS__)
#define MSGD_EACH14_(f, a, ...) f(a), MSGD_EACH13_(f, __VA_ARGS__)
#define MSGD_EACH15_(f, a, ...) f(a), MSGD_EACH14_(f, __VA_ARGS__)
#define MSGD_EACH16_(f, a, ...) f(a), MSGD_EACH15_(f, __VA_ARGS__)
#define MSGD_EACH17_(f, a, ...) f(a), MSGD_EACH16_(f, __VA_ARGS__)
#define MSGD_EACH18_(f, a, ...) f(a), MSGD_EACH17_(f, __VA_ARGS__)
#define MSGD_EACH19_(f, a, ...) f(a), MSGD_EACH18_(f, __VA_ARGS__)
#define MSGD_EACH20_(f, a, ...) f(a), MSGD_EACH19_(f, __VA_ARGS__)
#define MSGD_EACH21_(f, a, ...) f(a), MSGD_EACH20_(f, __VA_ARGS__)
#define MSGD_EACH22_(f, a, ...) f(a), MSGD_EACH21_(f, __VA_ARGS__)
#define MSGD_EACH23_(f, a, ...) f(a), MSGD_EACH22_(f, __VA_ARGS__)
#define MSGD_EACH24_(f, a, ...) f(a), MSGD_EACH23_(f, __VA_ARGS__)
#define MSGD_EACH25_(f, a, ...) f(a), MSGD_EACH24_(f, __VA_ARGS__)
#define MSGD_EACH26_(f, a, ...) f(a), MSGD_EACH25_(f, __VA_ARGS__)
#define MSGD_EACH27_(f, a, ...) f(a), MSGD_EACH26_(f, __VA_ARGS__)
#define MSGD_EACH28_(f, a, ...) f(a), MSGD_EACH27_(f, __VA_ARGS__)
#define MSGD_EACH29_(f, a, ...) f(a), MSGD_EACH28_(f, __VA_ARGS__)
#define MSGD_EACH30_(f, a, ...) f(a), MSGD_EACH29_(f, __VA_ARGS__)
#define MSGD_EACH31_(f, a, ...) f(a), MSGD_EACH30_(f, __VA_ARGS__)
#define MSGD_EACH32_(f, a, ...) f(a), MSGD_EACH31_(f, __VA_ARGS__)

#define MSGD_SLOT_(x) (intptr_t)(x)
#define MSGD_CALL_(routine, ...) routine(MSGD_COUNT_(__VA_ARGS__), MSGD_EACH_(MSGD_SLOT_, __VA_ARGS__))

/* A routine that takes a vector gets the bits of a slot in the upper half of the count, or 0. */
#define MSGD_FIRST_(a, ...) a
#define MSGD_FOURTH_(a, b, c, d, ...) d
#define MSGD_SIZED_(routine, vector, ...) \
    routine(MSGD_COUNT_(__VA_ARGS__) | MSGD_SLOT_BITS_(vector) << 16, MSGD_EACH_(MSGD_SLOT_, __VA_ARGS__))

#endif
