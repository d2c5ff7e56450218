//! Finds the calls of libmsgd's routines, and gives them the layout in `docs/format.md`.

use std::ops::Range;

use crate::argument::Argument;
use crate::edits::Edits;
use crate::finding::Finding;
use crate::routines::{self, Routine, Takes};
use crate::scope::Scope;
use crate::statement::Statement;
use crate::syntax::{action_of, assigns, is_member, items, names, split_brackets};

/// Opens and closes the arguments.
const TAG: &str = "%VAL(-7777777777_8)";
/// Follows an argument that is passed by reference. The lengths of these two show whether it has one.
const FENCE: &str = ",'','X'";
const EMPTY: &str = "%VAL(0),%VAL(0_8),%VAL(0)";
/// Goes before the name in a CALL, which gfortran refuses for a name that is declared as a function.
const PREFIX: &str = "MSGD_";
/// Goes before the name of a function, if a module declares it so.
const FUNCTION_PREFIX: &str = "MSGD_F_";

pub struct Call {
    pub routine: &'static Routine,
    /// Where the name is, in the statement's code.
    at: usize,
    is_subroutine: bool,
    prefix: Option<&'static str>,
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
        let routine = routines::named(name)?;
        // A function that the program gives a type keeps it.
        let has_alias = !is_subroutine
            && scope.type_of(name).is_none()
            && scope.declared.contains(&format!("{FUNCTION_PREFIX}{name}"));
        let prefix = match is_subroutine {
            true => (!name.starts_with(PREFIX)).then_some(PREFIX),
            false => has_alias.then_some(FUNCTION_PREFIX),
        };
        let call = Call { routine, at: at + word.len() - name.len(), is_subroutine, prefix };
        (has_alias || !scope.own.contains(name)).then_some(call)
    })
}

impl Call {
    pub fn fault(&self, cause: &str, remedy: &str) -> Finding {
        let cause = format!("cannot follow this call of {}: {cause}", self.routine.name);
        Finding::error(self.at, cause, remedy)
    }

    /// Adds the call's changes. Returns where its brackets are in the source.
    pub fn rewrite(
        &self,
        statement: &Statement,
        scope: &Scope,
        edits: &mut Edits,
    ) -> Result<Range<usize>, Finding> {
        let Statement { code, offsets, .. } = statement;
        let open = self.at + self.routine.name.len();
        if code[open..].strip_prefix('(').is_some_and(|list| list.starts_with(TAG)) {
            return Ok(offsets[open]..offsets[open]);
        }
        edits.insert(offsets[self.at], self.prefix);
        if open == code.len() {
            // Nothing follows to insert before, so the name's last letter becomes the bracket.
            let last = offsets[open - 1];
            edits.insert(last, [&code[open - 1..], "(", TAG, ",%VAL(0),%VAL(0),", TAG]);
            edits.overwrite([last], ")");
            return Ok(last..last);
        }
        let (ranges, mut bits) = (self.arguments(code)?, "0".to_owned());
        let fault = |(cause, remedy): (String, _)| self.fault(&cause, remedy);
        let kinds = self.routine.takes.iter().copied().chain(std::iter::repeat(Takes::Other));
        for (range, takes) in ranges.iter().zip(kinds) {
            statement.argument(range).check(takes, scope).map_err(fault)?;
            if matches!(takes, Takes::Vector | Takes::List) {
                bits = statement.argument(range).slot_bits(takes, scope).map_err(fault)?;
            }
        }

        let heading = format!("{TAG},%VAL({}),%VAL({bits}),", ranges.len());
        edits.insert(offsets[open + 1], words(&heading));
        for range in &ranges {
            let (argument, end) = (statement.argument(range), offsets[range.end]);
            // With `%REF`, gfortran still passes the length, which is all that a descriptor adds.
            if argument.code.starts_with("%DESCR(") {
                edits.overwrite(offsets[range.start + 1..][..5].iter().copied(), "REF");
            }
            match argument.inside("%VAL").map(|value| value.value_bits(scope)) {
                Some(bits) => edits.insert(end, words(&format!(",%VAL({bits}),%VAL(0)"))),
                None => edits.insert(end, [if range.is_empty() { EMPTY } else { FENCE }]),
            }
        }
        let close = offsets[ranges.last().map_or(open + 1, |last| last.end)];
        edits.insert(close, (!ranges.is_empty()).then_some(",").into_iter().chain([TAG]));
        Ok(offsets[open]..close)
    }

    /// Where each argument is in the code.
    fn arguments(&self, code: &str) -> Result<Vec<Range<usize>>, Finding> {
        let open = self.at + self.routine.name.len();
        let (cause, remedy) = match split_brackets(&code[open..]) {
            Some((list, rest)) if rest.is_empty() || !self.is_subroutine => {
                let in_code = |item: Range<usize>| open + 1 + item.start..open + 1 + item.end;
                return Ok(items(list).into_iter().map(in_code).collect());
            }
            None if code[open..].starts_with('(') => (
                "its brackets or quotes are not closed",
                "close them; or give --form or --line-length, if the source is not laid out as its name says",
            ),
            _ => ("something follows it", "end the statement there, or begin a comment with `!`"),
        };
        Err(self.fault(cause, remedy))
    }

    /// Warns of a status that is a LOGICAL, as the call's result or as its first argument.
    pub fn logical_status(&self, statement: &Statement, scope: &Scope) -> Option<Finding> {
        let first = self.arguments(&statement.code).ok()?.first().map(|it| statement.argument(it));
        let status = first.filter(|_| self.routine.takes[0] == Takes::Status);
        let result = (!self.is_subroutine).then_some(self.routine.name);
        let mut names = result.into_iter().chain(status.as_ref().and_then(Argument::variable));
        let name = names.find(|name| scope.type_of(name) == Some("LOGICAL"))?;
        Some(Finding::warning(
            self.at,
            format!("{name} is a LOGICAL, and gfortran does not test a status by its lowest bit"),
            format!("declare it INTEGER, and test for success with BTEST({name}, 0)"),
        ))
    }
}

/// Code in pieces that a line may end after. No name is cut, since it may be a macro.
fn words(code: &str) -> impl Iterator<Item = &str> {
    code.split_inclusive([',', '(', ')', '%', '+', '-', '.'])
}
