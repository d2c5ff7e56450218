// Checks contenders, and times them in turn.
#pragma once

#include <unicode/ustring.h>

#include <algorithm>
#include <functional>
#include <random>

#include "messages.h"

using Order = std::vector<const Message *>;

// Where a contender writes a line.
inline char buffer[4096];

// A result is a lent text, or the length of what is in the buffer. `digest` is cheap enough to time.
inline size_t digest(const char *text) { return text ? *text : 0; }
inline size_t digest(const UChar *text) { return *text; }
inline size_t digest(int length) { return length; }
inline std::string whole(const char *text) { return text ? text : "(none)"; }
inline std::string whole(int length) { return std::string(buffer, length); }

inline std::string whole(const UChar *text)
{
    UErrorCode error = U_ZERO_ERROR;
    return whole(text ? u_strToUTF8(buffer, sizeof buffer, nullptr, text, -1, &error) : nullptr);
}

// Each message equally often, and `least` or more in all, in random order.
inline Order shuffled(const Order &messages, size_t least)
{
    Order order = messages;
    while (!order.empty() && order.size() < least)
        order.insert(order.end(), messages.begin(), messages.end());
    std::shuffle(order.begin(), order.end(), std::mt19937(1));
    return order;
}

class Race {
public:
    // What comes before a contender's timed pass. It is given a function that makes an untimed one.
    using Preparation = std::function<void(const std::function<void()> &pass)>;

    static void warm_up(const std::function<void()> &pass) { pass(); }

    // Only the contenders with these names take part; all, if there are none.
    explicit Race(std::vector<std::string> names) : names(std::move(names)) {}

    // Enters a contender, once `call(key_of(message))` has given `expected(message)` throughout `order`.
    template <class KeyOf, class Call, class Expected>
    void add(const std::string &name, const Order &order, KeyOf key_of, Call call, Expected expected,
             Preparation prepare = warm_up)
    {
        if (order.empty() || (!names.empty() && !std::count(names.begin(), names.end(), name)))
            return;
        // Untimed calls have an order of their own. Or what a contender stores at a key's first use
        // would lie in the very order in which it is timed.
        Order other = order;
        std::shuffle(other.begin(), other.end(), std::mt19937(2));
        auto keys_of = [&](const Order &messages) {
            std::vector<decltype(key_of(*order[0]))> keys;
            for (const Message *message : messages)
                keys.push_back(key_of(*message));
            return keys;
        };
        auto timed = keys_of(order), untimed = keys_of(other);

        size_t right_sum = 0;
        prepare([] {});
        for (size_t i = 0; i < other.size(); i++) {
            auto result = call(untimed[i]);
            std::string got = whole(result), wanted = std::invoke(expected, *other[i]);
            if (got != wanted)
                fail(name + " gave \"" + got + "\" in place of \"" + wanted + "\"");
            right_sum += digest(result);
        }
        auto pass = [&](auto keys) {
            return [name, keys = std::move(keys), call, right_sum] {
                size_t sum = 0;
                for (const auto &key : keys)
                    sum += digest(call(key));
                if (sum != right_sum)
                    fail(name + " gave other results than when it was checked");
            };
        };
        contenders.push_back({name, order.size(), prepare, pass(timed), pass(untimed)});
        msgd_set_fields(MSGD_FIELD_ALL);
    }

    // Prints each contender's name and its nanoseconds for a call, once for each round.
    void run(int rounds) const
    {
        for (int round = 0; round < rounds; round++) {
            for (const Contender &it : contenders) {
                it.prepare(it.untimed);
                double start = now();
                it.timed();
                printf("%s %f\n", it.name.c_str(), (now() - start) / it.calls);
                msgd_set_fields(MSGD_FIELD_ALL);
            }
        }
    }

private:
    struct Contender {
        std::string name;
        size_t calls;
        Preparation prepare;
        std::function<void()> timed, untimed;
    };

    static double now()
    {
        timespec time;
        clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
        return time.tv_sec * 1e9 + time.tv_nsec;
    }

    std::vector<std::string> names;
    std::vector<Contender> contenders;
};
