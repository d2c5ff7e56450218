//! Finds the calls of libmsgd's routines, and gives them the layout in `docs/format.md`.

use std::borrow::Cow;
use std::ops::Range;

use crate::edits::Edits;
use crate::finding::Finding;
use crate::scope::Scope;
use crate::statement::Statement;
use crate::structure::{Structures, Width, designated};
use crate::syntax::{
    action_of, assigns, inside, is_member, items, names, split_brackets, split_name,
};

/// Opens and closes the arguments.
const TAG: &str = "%VAL(-7777777777_8)";
/// Follows an argument that is passed by reference. The lengths of these two show whether it has one.
const FENCE: &str = ",'','X'";
const EMPTY: &str = "%VAL(0),%VAL(0_8),%VAL(0)";
/// Goes before the name in a CALL, which gfortran refuses for a name that is declared as a function.
const PREFIX: &str = "MSGD_";
/// Goes before the name of a function, if a module declares it so.
const FUNCTION_PREFIX: &str = "MSGD_F_";

/// Each routine, and the position of its vector or list.
const ROUTINES: [(&str, Option<usize>); 13] = [
    ("LIB$SIGNAL", None),
    ("LIB$STOP", None),
    ("LIB$MATCH_COND", None),
    ("LIB$PUT_OUTPUT", None),
    ("LIB$SYS_FAO", None),
    ("LIB$SYS_FAOL", Some(3)),
    ("LIB$SYS_GETMSG", None),
    ("SYS$EXIT", None),
    ("SYS$FAO", None),
    ("SYS$FAOL", Some(3)),
    ("SYS$GETMSG", None),
    ("SYS$PUTMSG", Some(0)),
    ("MSGD_ACMS_STATUS", None),
];

pub struct Call {
    pub name: &'static str,
    vector: Option<usize>,
    /// Where the name is, in the statement's code.
    at: usize,
    is_subroutine: bool,
    prefix: Option<&'static str>,
}

pub fn is_routine(name: &str) -> bool {
    ROUTINES.iter().any(|it| it.0 == name)
}

/// The calls in a statement that is no declaration, less those of names that the program has its own
/// idea of.
pub fn calls(code: &str, scope: &Scope) -> impl Iterator<Item = Call> {
    let action = action_of(code);
    names(code).filter_map(move |(at, word)| {
        let is_subroutine = at == action;
        let name = match is_subroutine {
            true => word.strip_prefix("CALL").filter(|_| !assigns(&code[at..]))?,
            false if is_member(code, at) => return None,
            false => code[at + word.len()..].starts_with('(').then_some(word)?,
        };
        let &(name, vector) = ROUTINES.iter().find(|it| it.0 == name)?;
        let has_alias =
            !is_subroutine && scope.declared.contains(&format!("{FUNCTION_PREFIX}{name}"));
        let prefix = match is_subroutine {
            true => (!name.starts_with(PREFIX)).then_some(PREFIX),
            false => has_alias.then_some(FUNCTION_PREFIX),
        };
        let call = Call { name, vector, at: at + word.len() - name.len(), is_subroutine, prefix };
        (has_alias || !scope.own.contains(name)).then_some(call)
    })
}

impl Call {
    pub fn fault(&self, cause: &str, remedy: &str) -> Finding {
        Finding::error(
            self.at,
            format!("cannot follow this call of {}: {cause}", self.name),
            remedy,
        )
    }

    /// Adds the call's changes. Returns where its brackets are in the source.
    pub fn rewrite(
        &self,
        Statement { code, offsets, .. }: &Statement,
        scope: &Scope,
        edits: &mut Edits,
    ) -> Result<Range<usize>, Finding> {
        let open = self.at + self.name.len();
        if open == code.len() {
            // Nothing follows to insert before, so the name's last letter becomes the bracket.
            let last = offsets[open - 1];
            self.prefix.into_iter().for_each(|prefix| edits.insert(offsets[self.at], [prefix]));
            edits.insert(last, [&code[open - 1..], "(", TAG, ",%VAL(0),%VAL(0),", TAG]);
            edits.overwrite([last], ")");
            return Ok(last..last);
        }
        let list = self.list(&code[open..])?;
        let (first, close) = (open + 1, open + 1 + list.len());
        if list.starts_with(TAG) {
            return Ok(offsets[open]..offsets[open]);
        }
        let arguments = items(list);
        arguments.iter().try_for_each(|argument| self.check(&list[argument.clone()]))?;
        let vector = self.vector.and_then(|position| arguments.get(position));
        let bits = vector
            .map_or(Ok("0".to_owned()), |it| self.slot_bits(&list[it.clone()], &scope.records))?;

        self.prefix.into_iter().for_each(|prefix| edits.insert(offsets[self.at], [prefix]));
        let heading = format!("{TAG},%VAL({}),%VAL({bits}),", arguments.len());
        edits.insert(offsets[first], pieces(&heading));
        for argument in &arguments {
            let (start, end) = (first + argument.start, first + argument.end);
            // With `%REF`, gfortran still passes the length, which is all that a descriptor adds.
            if code[start..end].starts_with("%DESCR(") {
                edits.overwrite(offsets[start + 1..start + 6].iter().copied(), "REF");
            }
            match inside("%VAL", &code[start..end]) {
                Some(value) => edits.insert(
                    offsets[end],
                    pieces(&format!(",%VAL({}),%VAL(0)", bits_of(value, scope))),
                ),
                None => edits.insert(offsets[end], [if start == end { EMPTY } else { FENCE }]),
            }
        }
        edits.insert(
            offsets[close],
            (!arguments.is_empty()).then_some(",").into_iter().chain([TAG]),
        );
        Ok(offsets[open]..offsets[close])
    }

    fn list<'a>(&self, after_name: &'a str) -> Result<&'a str, Finding> {
        let (cause, remedy) = match split_brackets(after_name) {
            Some((list, rest)) if rest.is_empty() || !self.is_subroutine => return Ok(list),
            None if after_name.starts_with('(') => (
                "its brackets or quotes are not closed",
                "close them; or give --form or --line-length, if the source is not laid out as its name says",
            ),
            _ => ("something follows it", "end the statement there, or begin a comment with `!`"),
        };
        Err(self.fault(cause, remedy))
    }

    fn check(&self, argument: &str) -> Result<(), Finding> {
        if assigns(argument) {
            Err(self.fault("an argument has a keyword", "pass the arguments by position"))
        } else if argument.starts_with(['*', '&']) {
            Err(self.fault("it has an alternate return", "test the status instead"))
        } else {
            Ok(())
        }
    }

    /// An expression for the size of the vector's slots, or 0 if the routine is to work it out.
    fn slot_bits(&self, argument: &str, records: &Structures) -> Result<String, Finding> {
        let by_value = inside("%VAL", argument);
        let located = by_value.and_then(|it| inside("%LOC", it).or_else(|| inside("LOC", it)));
        let vector = located.or_else(|| inside("%REF", argument)).unwrap_or(argument);
        let fault = |what: &str, remedy| Err(self.fault(&format!("{vector} {what}"), remedy));
        // A copy of it has no strings, and a call in it would lack its count.
        let can_be_copied =
            !vector.starts_with('%') && !vector.contains('\'') && !has_routine(vector);
        match designated(records, vector).map(|structure| structure.width()) {
            Some(Width::Narrow) => Ok("32".to_owned()),
            Some(Width::Wide) => Ok("64".to_owned()),
            Some(Width::Mixed) => fault(
                "has members of 64 bits beside smaller ones, so its slots have no one size",
                "make every member INTEGER*8, which an address needs; or none of them",
            ),
            Some(Width::Unknown) => fault(
                "is a record whose members' sizes cannot be seen",
                "pass its first member in its place, or give -I for the file that defines it",
            ),
            None if vector.is_empty() || vector == "%VAL(0)" => Ok("0".to_owned()),
            // A message vector shows its own width.
            None if vector.starts_with("%VAL(") && self.vector == Some(0) => Ok("0".to_owned()),
            None if vector.starts_with("%LOC(") => Ok("64".to_owned()),
            None if can_be_copied => Ok(format!("BIT_SIZE({vector})")),
            None => fault(
                "does not show whether its slots have 32 bits or 64",
                "pass an INTEGER array, or a record",
            ),
        }
    }
}

/// An expression for the size of a value. The compiler leaves the rest of a slot on the stack as it was.
fn bits_of(value: &str, scope: &Scope) -> String {
    // A copy of a call would lack its count.
    if value.bytes().all(|byte| byte.is_ascii_digit()) || has_routine(value) {
        return "32_8".to_owned();
    }
    // The compiler gives no size for a procedure, whose address fills the slot.
    if split_name(value).1.is_empty() && scope.may_be_external(value) {
        return "64_8".to_owned();
    }
    // `%LOC` means something else as an argument.
    format!("STORAGE_SIZE({},8)", value.replace("%LOC(", "LOC(").replace("''", "'X'"))
}

fn has_routine(code: &str) -> bool {
    names(code).any(|(_, name)| is_routine(name))
}

/// Code in pieces that each fit a line.
fn pieces(code: &str) -> impl Iterator<Item = Cow<'_, str>> {
    code.as_bytes().chunks(20).map(String::from_utf8_lossy)
}
