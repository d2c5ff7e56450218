/*
 * How starlet.h and lib$routines.h tell a vector of 32-bit slots from one of 64-bit slots.
 *
 * MSGD_SLOT_BITS_ goes by what the pointer leads to. It is 32 for shorts, ints and structures of them,
 * and 64 for longs, pointers and structures with nothing else. For void, for bytes and for a structure
 * with both sizes it is 0, and draws a warning.
 */

#ifndef MSGD_SLOTS_H
#define MSGD_SLOTS_H

#include <stdint.h>

#ifdef __cplusplus
extern "C"
#endif
void msgd_unknown_slots_(void) __attribute__((__warning__(
    "msgd cannot tell whether the slots of this vector have 32 bits or 64. Cast its address to (int *) if they "
    "have 32, or to (intptr_t *) if they have 64. A vector that holds an address needs 64 bits in every slot")));

#define MSGD_IS_NULL_(x) (__builtin_constant_p((intptr_t)(x)) ? !(intptr_t)(x) : 0)
#define MSGD_OR_WARN_(bits, vector) ((bits) != 0 ? (int)(bits) : MSGD_IS_NULL_(vector) ? 0 : (msgd_unknown_slots_(), 0))
#define MSGD_BY_ALIGNMENT_(type, is_all_wide) \
    (__alignof__(type) == 1 ? 0 : __alignof__(type) < 8 ? 32 : (is_all_wide) ? 64 : 0)

#ifdef __cplusplus

/* In C++ a structure's members cannot be counted. */
extern "C++" {
template <class T>
char (&msgd_bits_(const volatile T *))[1 + MSGD_BY_ALIGNMENT_(T, !__is_class(T) && !__is_union(T))];
char (&msgd_bits_(const volatile void *))[1];
char (&msgd_bits_(...))[1];
}
#define MSGD_SLOT_BITS_(vector) MSGD_OR_WARN_(sizeof msgd_bits_(vector) - 1, vector)

#else

#define MSGD_IF_ __builtin_choose_expr
#define MSGD_IS_POINTER_(x) (__builtin_classify_type(x) == 5)
#define MSGD_IS_RECORD_(x) (__builtin_classify_type(x) == 12 || __builtin_classify_type(x) == 13)
#define MSGD_MAY_MIX_(type) (MSGD_IS_RECORD_(*(type *)0) && __alignof__(type) >= 8)

/*
 * Each member of an array of structures takes one of 1,024 zeros. So the array has 8,192 bytes only if
 * each member has 8 to itself. Past 31 slots, the rounding of the last structure could hide one.
 */
#define MSGD_FOUR_(...) __VA_ARGS__,__VA_ARGS__,__VA_ARGS__,__VA_ARGS__
#define MSGD_ZEROS_ MSGD_FOUR_(MSGD_FOUR_(MSGD_FOUR_(MSGD_FOUR_(MSGD_FOUR_(0)))))
#define MSGD_IS_ALL_WIDE_(type) (sizeof(type) <= 8 * 31 && sizeof((type[]){MSGD_ZEROS_}) >= 8192)

/* Each step puts a harmless type in the place of one that the next could not take. */
#define MSGD_SLOT_BITS_(vector) __extension__({ \
    _Pragma("GCC diagnostic push") \
    _Pragma("GCC diagnostic ignored \"-Wmissing-braces\"") \
    _Pragma("GCC diagnostic ignored \"-Wstrict-aliasing\"") \
    _Pragma("GCC diagnostic ignored \"-Wmissing-field-initializers\"") \
    typedef __typeof__(*MSGD_IF_(MSGD_IS_POINTER_((vector)), (vector), "")) msgd_any_; \
    typedef __typeof__(*MSGD_IF_(!__builtin_types_compatible_p(msgd_any_, void), (msgd_any_ *)0, "")) msgd_item_; \
    typedef __typeof__(*MSGD_IF_(MSGD_MAY_MIX_(msgd_item_), (msgd_item_ *)0, (intptr_t *)0)) msgd_mixed_; \
    enum { msgd_bits_ = MSGD_BY_ALIGNMENT_(msgd_item_, MSGD_IS_ALL_WIDE_(msgd_mixed_)) }; \
    _Pragma("GCC diagnostic pop") \
    MSGD_OR_WARN_(msgd_bits_, vector); \
})

#endif

#endif
