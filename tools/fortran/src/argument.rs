//! What can be told of one argument before it is compiled.

use crate::routines::{self, Takes};
use crate::scope::Scope;
use crate::structure::{Width, designated};
use crate::syntax::{assigns, inside, split_brackets, split_name};

/// How a Hollerith constant is spelt.
pub const HOLLERITH: &str = "\0'";

/// What is wrong with an argument, and what to do.
pub type Fault = (String, &'static str);

#[derive(Clone, Copy)]
pub struct Argument<'a> {
    pub code: &'a str,
    /// The same in the source's letter case, which the preprocessor heeds.
    pub spelt: &'a str,
}

impl Argument<'_> {
    /// What is inside, if it is just `word(...)`.
    pub fn inside(self, word: &str) -> Option<Self> {
        let code = inside(word, self.code)?;
        Some(Self { code, spelt: &self.spelt[word.len() + 1..][..code.len()] })
    }

    /// The variable, if it is a whole one or an element of one.
    pub fn variable(&self) -> Option<&str> {
        let bare = ["%VAL", "%REF", "%DESCR"].iter().find_map(|word| inside(word, self.code));
        let (name, rest) = split_name(bare.unwrap_or(self.code));
        let is_whole = rest.is_empty() || split_brackets(rest).is_some_and(|it| it.1.is_empty());
        (is_whole && !name.is_empty()).then_some(name)
    }

    /// The same expression, for an intrinsic that asks about its type.
    fn copy(self) -> Option<String> {
        // A call in it would lack its count.
        if routines::mentioned(self.code.as_bytes()).is_some() {
            return None;
        }
        // `%LOC` means something else as an argument.
        let kept =
            self.spelt.char_indices().filter(|&(at, _)| !self.code[at..].starts_with("%LOC("));
        let copy: String = kept.map(|(_, character)| character).collect();
        // The code lacks what its constants say. `'0'` suits a string and a number in any base.
        // A doubled quote made two constants of one.
        Some(copy.replace(HOLLERITH, "''").replace("''", "'0'").replace("''0", ""))
    }

    pub fn check(self, takes: Takes, scope: &Scope) -> Result<(), Fault> {
        let typed = self.variable().and_then(|name| scope.type_of(name));
        let is_hollerith = self.spelt == HOLLERITH;
        if assigns(self.code) {
            Err(("an argument has a keyword".to_owned(), "pass the arguments by position"))
        } else if self.code.starts_with(['*', '&']) {
            Err(("it has an alternate return".to_owned(), "test the status instead"))
        } else if takes == Takes::String
            && (is_hollerith || typed.is_some_and(|it| it != "CHARACTER"))
        {
            Err((
                format!("{} is no CHARACTER", self.variable().unwrap_or("a Hollerith constant")),
                "pass a CHARACTER in place of a descriptor or of bytes; EQUIVALENCE can lay one over a buffer",
            ))
        } else {
            Ok(())
        }
    }

    /// An expression for the size of what is inside `%VAL`. The compiler leaves the rest of a slot on
    /// the stack as it was.
    pub fn value_bits(self, scope: &Scope) -> String {
        match self.copy() {
            Some(_) if self.code.bytes().all(|byte| byte.is_ascii_digit()) => "32_8".to_owned(),
            // The compiler gives no size for a procedure, whose address fills the slot.
            _ if split_name(self.code).1.is_empty() && scope.may_be_external(self.code) => {
                "64_8".to_owned()
            }
            Some(copy) => format!("STORAGE_SIZE({copy},8)"),
            // It has a routine's status.
            None => "32_8".to_owned(),
        }
    }

    /// An expression for the size of a vector's slots, or 0 if the routine is to work it out.
    pub fn slot_bits(self, takes: Takes, scope: &Scope) -> Result<String, Fault> {
        let located = self.inside("%VAL").and_then(|it| it.inside("%LOC").or(it.inside("LOC")));
        let vector = located.or(self.inside("%REF")).unwrap_or(self);
        let fault = |what: &str, remedy| Err((format!("{} {what}", vector.code), remedy));
        match (designated(&scope.records, vector.code).map(|it| it.width()), vector.copy()) {
            (Some(Width::Narrow), _) => Ok("32".to_owned()),
            (Some(Width::Wide), _) => Ok("64".to_owned()),
            (Some(Width::Mixed), _) => fault(
                "has members of 64 bits beside smaller ones, so its slots have no one size",
                "make every member INTEGER*8, which an address needs; or none of them",
            ),
            (Some(Width::Unknown), _) => fault(
                "is a record whose members' sizes cannot be seen",
                "pass its first member in its place, or give -I for the file that defines it",
            ),
            _ if matches!(vector.code, "" | "%VAL(0)") => Ok("0".to_owned()),
            _ if vector.code.starts_with("%LOC(") => Ok("64".to_owned()),
            (_, Some(copy)) if !vector.code.starts_with('%') => {
                // `BIT_SIZE` takes only an integer, so a record that was not seen does not compile.
                let is_logical =
                    vector.variable().and_then(|it| scope.type_of(it)) == Some("LOGICAL");
                Ok(format!("{}({copy})", if is_logical { "STORAGE_SIZE" } else { "BIT_SIZE" }))
            }
            _ if takes == Takes::Vector => Ok("0".to_owned()),
            _ => fault(
                "does not show whether its slots have 32 bits or 64",
                "pass an INTEGER array, or a record",
            ),
        }
    }
}
