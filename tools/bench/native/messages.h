// The messages that msgd-bench has prepared in the working directory.
#pragma once

#include <fmt/args.h>
#include <msgd.h>

#include <cstdlib>
#include <fstream>
#include <map>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

[[noreturn]] inline void fail(const std::string &why)
{
    fprintf(stderr, "%s\n", why.c_str());
    exit(1);
}

// One list of arguments, as each contender takes it.
struct Arguments {
    std::vector<msgd_arg> typed;
    // snprintf is always given eight. x86-64 and AArch64 pass a string or an int as they do a long.
    long plain[8] = {};
    fmt::dynamic_format_arg_store<fmt::format_context> store;

    // A word that begins with a digit is a number.
    explicit Arguments(const char *list)
    {
        std::istringstream words(list);
        for (std::string word; words >> word;) {
            if (isdigit(word[0])) {
                unsigned number = std::stoul(word);
                add(MSGD_ARG(number), number);
                store.push_back(number);
            } else {
                const char *string = strdup(word.c_str());
                add(MSGD_ARG(string), reinterpret_cast<long>(string));
                store.push_back(fmt::string_view(string));
            }
        }
    }

    void add(msgd_arg argument, long word)
    {
        // Only msgd's list can be longer, if its text skips arguments.
        if (typed.size() < std::size(plain))
            plain[typed.size()] = word;
        typed.push_back(argument);
    }
};

// `peers::table` writes these fields.
struct Message {
    uint32_t code, set, number;
    const char *symbol, *msgid, *raw, *line_format, *line, *text_alone;
    // What the half-translated language adds to the text.
    const char *mark;
    const Arguments *arguments, *peer_arguments;
    // Its number in the peers' one set.
    int peer_number;
};

// What it allocates lives until the program ends.
inline std::vector<Message> read_messages()
{
    std::ifstream file("messages", std::ios::ate);
    if (!file)
        fail("there are no messages here; run tools/bench/run");
    size_t size = file.tellg();
    char *at = new char[size], *end = at + size;
    file.seekg(0).read(at, size);

    auto text = [&] { return std::exchange(at, at + strlen(at) + 1); };
    auto number = [&] { return static_cast<uint32_t>(std::stoul(text())); };
    auto arguments = [&] {
        static std::map<std::string, Arguments> known;
        const char *list = text();
        return &known.try_emplace(list, list).first->second;
    };
    std::vector<Message> messages;
    for (int count = 1; at < end; count++) {
        messages.push_back({number(), number(), number(), text(), text(), text(), text(), text(),
                            text(), text(), arguments(), arguments(), count});
    }
    return messages;
}

// A handle for a catalog's keys. One that goes by set and number must name its catalog.
inline msgd *open_handle(const Message &any, const char *language)
{
    return msgd_open(any.code ? nullptr : getenv("BENCH_CATALOG"), language);
}
