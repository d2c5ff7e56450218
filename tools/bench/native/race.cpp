// Times msgd and its peers through their shared libraries, as a C program calls them.
//
//     race LIBMSGD_NLS ROUNDS [CONTENDER]...
//
// It runs in the directory that msgd-bench prepared. A peer whose file is not there is left out.

#include "race.h"

#include <cdb.h>
#include <dlfcn.h>
#include <fcntl.h>
#include <libintl.h>
#include <nl_types.h>
#include <unicode/ures.h>
#include <unistd.h>

#include <clocale>

extern "C" const char default_texts[];

namespace {

constexpr size_t LEAST_KEYS = 65536, OPENS = 200;
// Its own directory is `de`, so every lookup falls back at least once.
constexpr const char *LANGUAGE = "de_AT";

std::vector<Message> messages;
std::vector<const char *> defaults;
// Every message once; every message many times; and a few.
Order once, often, few;
msgd *base, *translated;

bool exists(const char *path) { return access(path, R_OK) == 0; }
std::string translated_raw(const Message &m) { return m.raw + std::string(m.mark); }
std::string translated_line(const Message &m) { return m.line + std::string(m.mark); }
std::string none(const Message &) { return whole(static_cast<const char *>(nullptr)); }
const char *default_text(const Message &m) { return defaults[m.peer_number - 1]; }
int peer_number(const Message &m) { return m.peer_number; }

// Has the daemon publish a version, by an edit to another catalog. No untimed pass follows it.
void publish(const std::function<void()> &)
{
    static msgd *watcher = msgd_open(nullptr, "C");
    static int edits;
    uint64_t seen = msgd_version(watcher);
    std::ofstream("tick") << "$ format=xopen\n1 " << getpid() << ' ' << ++edits << '\n';
    if (rename("tick", "catalogs/tick.msg") != 0 || !msgd_wait(watcher, seen, 60000))
        fail("the daemon did not publish");
}

void text_only(const std::function<void()> &pass)
{
    msgd_set_fields(MSGD_FIELD_TEXT);
    pass();
}

// The key of an OpenVMS message.
struct Code {
    uint32_t code;

    static Code of(const Message &m) { return {m.code}; }
    // The same facility, while its 4,096 numbers last.
    Code other() const { return {code + (2048 << 3)}; }
    msgd_key key() const { return {code, 0, 0, nullptr}; }
    const char *text(msgd *handle) const { return msgd_text(handle, code); }
    int line(msgd *handle, const msgd_arg *args, size_t count) const
    {
        return msgd_format_array(handle, buffer, sizeof buffer, code, args, count);
    }
};

// The key of a message in any other format.
struct Number {
    uint32_t set, number;

    static Number of(const Message &m) { return {m.set, m.number}; }
    Number other() const { return {set, number + 20000}; }
    msgd_key key() const { return {0, set, number, nullptr}; }
    const char *text(msgd *handle) const { return msgd_text_number(handle, set, number); }
    int line(msgd *handle, const msgd_arg *args, size_t count) const
    {
        msgd_line one = {key(), args, count, nullptr, 0};
        return msgd_format_lines(handle, buffer, sizeof buffer, nullptr, &one, 1);
    }
};

template <class Key> void add_texts(Race &race)
{
    auto text = [](Key key) { return key.text(base); };
    race.add("code", often, Key::of, text, &Message::raw);
    race.add("code_first", once, Key::of, text, &Message::raw, publish);
    auto open = [](Key key) {
        msgd *own = open_handle(messages[0], "C");
        int length = stpcpy(buffer, key.text(own)) - buffer;
        msgd_close(own);
        return length;
    };
    race.add("open", few, Key::of, open, &Message::raw);
    if (!exists("catalogs/de"))
        return;
    race.add("code_half", often, Key::of, [](Key key) { return key.text(translated); }, translated_raw);
    auto unknown = [](const Message &m) {
        Key key = Key::of(m).other();
        while (key.text(base))
            key = key.other();
        return key;
    };
    race.add("code_unknown", often, unknown, text, none);
}

template <class Key> void add_lines(Race &race)
{
    struct Call {
        Key key;
        uint32_t count;
        const msgd_arg *args;
    };
    auto call_of = [](const Message &m) {
        const auto &args = m.arguments->typed;
        return Call{Key::of(m), static_cast<uint32_t>(args.size()), args.data()};
    };
    auto line = [](const Call &it) { return it.key.line(base, it.args, it.count); };
    race.add("line", often, call_of, line, &Message::line);
    race.add("line_first", once, call_of, line, &Message::line, publish);
    if (exists("alone.cat"))
        race.add("line_alone", often, call_of, line, &Message::text_alone, text_only);
    if (!exists("catalogs/de"))
        return;
    auto in_handle = [](const Call &it) { return it.key.line(translated, it.args, it.count); };
    auto in_call = [](const Call &it) {
        msgd_line one = {it.key.key(), it.args, it.count, nullptr, 0};
        return msgd_format_lines(base, buffer, sizeof buffer, LANGUAGE, &one, 1);
    };
    race.add("line_half", often, call_of, in_handle, translated_line);
    race.add("line_per_call", often, call_of, in_call, translated_line);
}

void add_peer_texts(Race &race)
{
    auto from_array = [](int number) { return defaults[number - 1]; };
    race.add("array", often, peer_number, from_array, default_text);
    if (!exists("texts.cat"))
        return;
    auto text = [texts = catopen("./texts.cat", 0)](int number) { return catgets(texts, 1, number, nullptr); };
    auto unknown = [](const Message &m) { return static_cast<int>(m.peer_number + messages.size() + 1); };
    auto open = [](int number) {
        nl_catd own = catopen("./texts.cat", 0);
        int length = stpcpy(buffer, catgets(own, 1, number, "")) - buffer;
        catclose(own);
        return length;
    };
    race.add("catgets", often, peer_number, text, default_text);
    race.add("catgets_first", once, peer_number, text, default_text, publish);
    race.add("catgets_unknown", often, unknown, text, none);
    race.add("catopen", few, peer_number, open, default_text);
}

// Their catalogs have each prefix written into the format, so that a line takes only one call.
void add_peer_lines(Race &race)
{
    if (!exists("lines.cat"))
        return;
    using Call = std::pair<int, const Arguments *>;
    auto call_of = [](const Message &m) { return Call{m.peer_number, m.peer_arguments}; };
    auto printf_from = [](const char *path) {
        return [formats = catopen(path, 0)](const Call &it) {
            const long *a = it.second->plain;
            return snprintf(buffer, sizeof buffer, catgets(formats, 1, it.first, ""), a[0], a[1], a[2],
                            a[3], a[4], a[5], a[6], a[7]);
        };
    };
    auto with_fmt = [formats = catopen("./braces.cat", 0)](const Call &it) {
        const char *format = catgets(formats, 1, it.first, "");
        return static_cast<int>(fmt::vformat_to_n(buffer, sizeof buffer, format, it.second->store).size);
    };
    race.add("snprintf", often, call_of, printf_from("./lines.cat"), &Message::line);
    race.add("snprintf_first", once, call_of, printf_from("./lines.cat"), &Message::line, publish);
    race.add("snprintf_half", often, call_of, printf_from("./half.cat"), translated_line);
    if (exists("alone.cat"))
        race.add("snprintf_alone", often, call_of, printf_from("./alone.cat"), &Message::text_alone);
    race.add("fmt", often, call_of, with_fmt, &Message::line);
}

void add_drop_in(Race &race, const char *path)
{
    void *library = dlopen(path, RTLD_NOW);
    if (!library)
        fail(dlerror());
    auto open = reinterpret_cast<decltype(&catopen)>(dlsym(library, "catopen"));
    auto get = reinterpret_cast<decltype(&catgets)>(dlsym(library, "catgets"));
    using Call = std::pair<int, const char *>;
    auto call_of = [](const Message &m) { return Call{m.peer_number, default_text(m)}; };
    // The default reads the same as the served text, so only its address gives a failure away.
    auto text = [get, served = open("texts", NL_CAT_LOCALE)](const Call &it) -> const char * {
        const char *found = get(served, 1, it.first, it.second);
        return found == it.second ? nullptr : found;
    };
    race.add("drop_in", often, call_of, text, default_text);
}

// Gives keys that lie side by side in the order of their first use, as a program's literals might.
auto packed(const char *Message::*field)
{
    return [field, copies = std::vector<const char *>(messages.size())](const Message &m) mutable {
        const char *&copy = copies[m.peer_number - 1];
        return copy ? copy : copy = strdup(m.*field);
    };
}

void add_symbols(Race &race)
{
    Order named;
    std::copy_if(once.begin(), once.end(), back_inserter(named), [](auto m) { return *m->symbol; });
    named = shuffled(named, LEAST_KEYS);

    static cdb database;
    cdb_init(&database, open("bench.cdb", O_RDONLY));
    bindtextdomain("bench", ".");
    auto from_msgd = [](const char *symbol) { return msgd_text_symbol(base, symbol); };
    auto from_cdb = [](const char *symbol) {
        bool is_found = cdb_find(&database, symbol, strlen(symbol)) > 0;
        return static_cast<const char *>(is_found ? cdb_getdata(&database) : nullptr);
    };
    auto from_gettext = [](const char *msgid) { return dgettext("bench", msgid); };
    race.add("symbol", named, packed(&Message::symbol), from_msgd, &Message::raw);
    race.add("tinycdb", named, packed(&Message::symbol), from_cdb, &Message::raw);
    race.add("dgettext", named, packed(&Message::msgid), from_gettext, &Message::line_format);
    if (!exists("root.res"))
        return;
    UErrorCode error = U_ZERO_ERROR;
    // It answers in UTF-16, and is spared the conversion.
    auto from_icu = [bundle = ures_openDirect("./", "root", &error)](const char *symbol) {
        UErrorCode error = U_ZERO_ERROR;
        return ures_getStringByKey(bundle, symbol, nullptr, &error);
    };
    race.add("icu", named, packed(&Message::symbol), from_icu, &Message::raw);
}

} // namespace

int main(int argc, char **argv)
{
    if (argc < 3 || !setlocale(LC_ALL, ""))
        fail("usage: race LIBMSGD_NLS ROUNDS [CONTENDER]..., in a locale that exists");
    messages = read_messages();
    const char *text = default_texts;
    for (const Message &message : messages) {
        once.push_back(&message);
        defaults.push_back(std::exchange(text, text + strlen(text) + 1));
    }
    once = shuffled(once, 0);
    few = often = shuffled(once, LEAST_KEYS);
    few.resize(OPENS);
    base = open_handle(messages[0], "C");
    translated = open_handle(messages[0], LANGUAGE);

    Race race({argv + 3, argv + argc});
    bool has_codes = messages[0].code;
    has_codes ? add_texts<Code>(race) : add_texts<Number>(race);
    add_peer_texts(race);
    add_drop_in(race, argv[1]);
    has_codes ? add_lines<Code>(race) : add_lines<Number>(race);
    add_peer_lines(race);
    add_symbols(race);
    race.run(atoi(argv[2]));
}
