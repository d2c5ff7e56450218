//! The same messages, in each contender's source format.

use std::fmt::Write;

/// The arguments of every message. `measure.c` has the same.
pub const ARGUMENTS: (&str, u32) = ("payroll", 4711);

/// Around the string and the number. Lengths differ, as those of real texts do.
const WORDINGS: [[&str; 3]; 7] = [
    ["cannot post to the ledger ", " at line ", ""],
    ["the file ", " has a damaged record at offset ", ""],
    ["", " did not answer within ", " seconds; try again"],
    ["the queue ", " already holds ", " waiting jobs"],
    ["no room is left in ", " for ", " more entries"],
    ["the lock on ", " is held by process ", " for now"],
    ["checked ", " and found ", " accounts out of balance"],
];

pub struct Message {
    pub code: u32,
    pub symbol: String,
    set: usize,
    number: usize,
    facility: String,
    ident: String,
    /// Four characters that no other text begins with.
    pub tag: String,
    wording: [&'static str; 3],
}

impl Message {
    fn text(&self, string: &str, number: &str) -> String {
        let [before, between, after] = self.wording;
        format!("{} {before}{string}{between}{number}{after}", self.tag)
    }

    pub fn fao_text(&self) -> String {
        self.text("!AZ", "!UL")
    }

    fn printf_text(&self) -> String {
        self.text("%s", "%u")
    }

    fn prefix(&self) -> String {
        format!("%{}-E-{}, ", self.facility, self.ident)
    }

    pub fn line(&self) -> String {
        self.prefix() + &self.text(ARGUMENTS.0, &ARGUMENTS.1.to_string())
    }
}

pub struct Messages(pub Vec<Message>);

impl Messages {
    /// `count` messages, `group` to each facility from `first` on, whose names begin with `stem`.
    pub fn new(stem: &str, first: usize, count: usize, group: usize) -> Self {
        let message = |index: usize| {
            let (set, number) = (first + index / group, 1 + index % group);
            let (facility, ident) = (format!("{stem}{set:03}"), format!("MSG{number:04}"));
            let digit = |place| char::from_digit((index / 36_usize.pow(place) % 36) as u32, 36);
            Message {
                code: (0x0800_8002 | set << 16 | number << 3) as u32,
                symbol: format!("{facility}_{ident}"),
                tag: (0..4).filter_map(digit).collect(),
                wording: WORDINGS[index % WORDINGS.len()],
                set,
                number,
                facility,
                ident,
            }
        };
        Self((0..count).map(message).collect())
    }

    /// At least 65,536 of them, in an order that no processor can learn.
    pub fn drawn(&self) -> impl Iterator<Item = &Message> {
        (0..self.0.len().max(1 << 16)).map(|turn| {
            &self.0[msgd_client::format::checksum(&turn.to_le_bytes()) as usize % self.0.len()]
        })
    }

    fn source(
        &self,
        heading: impl Fn(&Message) -> String,
        line: impl Fn(&Message) -> String,
    ) -> String {
        self.0.iter().fold(String::new(), |mut out, message| {
            let heading = if message.number == 1 { heading(message) } else { String::new() };
            let _ = writeln!(out, "{heading}{}", line(message));
            out
        })
    }

    pub fn openvms(&self) -> String {
        self.source(
            |it| format!(".FACILITY {},{}\n.SEVERITY ERROR\n", it.facility, it.set),
            |it| format!("{} <{}>", it.ident, it.fao_text()),
        )
    }

    pub fn gencat(&self, with_prefix: bool) -> String {
        let prefix =
            |it: &Message| if with_prefix { format!("%{}", it.prefix()) } else { String::new() };
        self.source(
            |it| format!("$set {}\n", it.set),
            |it| format!("{} {}{}", it.number, prefix(it), it.printf_text()),
        )
    }

    pub fn gettext(&self) -> String {
        let header = "msgid \"\"\nmsgstr \"Content-Type: text/plain; charset=UTF-8\\n\"\n";
        let entry =
            |it: &Message| format!("msgid \"{}\"\nmsgstr \"{}\"", it.symbol, it.printf_text());
        header.to_owned() + &self.source(|_| String::new(), entry)
    }

    pub fn icu(&self) -> String {
        let entry = |it: &Message| format!("{} {{\"{}\"}}", it.symbol, it.printf_text());
        format!("root {{\n{}}}\n", self.source(|_| String::new(), entry))
    }

    /// Each text has a NUL, so that it can be used in place.
    pub fn cdb(&self) -> String {
        let entry = |it: &Message| {
            let (key, text) = (&it.symbol, it.printf_text());
            format!("+{},{}:{key}->{text}\0", key.len(), text.len() + 1)
        };
        self.source(|_| String::new(), entry) + "\n"
    }

    /// What `measure.c` reads.
    pub fn table(&self) -> String {
        let row = |it: &Message| {
            let texts = [it.fao_text(), it.printf_text(), it.line()].join("\t");
            format!("{} {} {} {} {texts}", it.code, it.set, it.number, it.symbol)
        };
        format!("{}\n{}", self.0.len(), self.source(|_| String::new(), row))
    }
}
