//! Several files of one domain and language as one source.

use anyhow::{Result, bail};
use msgd_compiler::gettext::{expand, label};
use msgd_format::catalog::msgid::{Definition, MESSAGES, Section};

use super::{Stack, text};

/// The source of the messages among `stacks`, under the header of the package's file. `None` if there
/// are no stacks.
pub fn source(stacks: &[Stack<'_>]) -> Result<Option<String>> {
    let Some(stack) = stacks.iter().min_by_key(|it| it.0[0].category() != MESSAGES) else {
        return Ok(None);
    };
    let has_plurals = |file: &&Section<'_>| file.entries().any(|it| it.plural().is_some());
    let lowest = *stack.0.iter().rfind(has_plurals).or(stack.0.last()).unwrap_or(&stack.0[0]);
    let mut out = expand::heading(lowest);
    for (file, entry) in stack.entries() {
        let mut definition = Definition::from(entry);
        if definition.forms.len() > 1 && file.rule() != lowest.rule() {
            let Some(order) = order_of_forms(file, lowest) else {
                bail!(
                    "{} is from a file whose plural rule tells other counts apart than the package's, \
                     so one source cannot hold both; expand each file",
                    label(text(entry.key()))
                );
            };
            let form =
                |number: usize| *definition.forms.get(number).unwrap_or(&definition.forms[0]);
            definition.forms = order.into_iter().map(form).collect();
        }
        out += &expand::entry(&definition);
    }
    Ok(Some(out))
}

/// For each form of `target`'s rule, the one form that `file`'s rule gives for the same counts.
fn order_of_forms(file: Section<'_>, target: Section<'_>) -> Option<Vec<usize>> {
    let mut order = vec![None; (target.rule().forms as usize).clamp(1, 255)];
    for count in (0..=1000).chain([1_000_000]) {
        let own = file.rule().form(count)?;
        if *order.get_mut(target.rule().form(count)?)?.get_or_insert(own) != own {
            return None;
        }
    }
    Some(order.into_iter().map(Option::unwrap_or_default).collect())
}
