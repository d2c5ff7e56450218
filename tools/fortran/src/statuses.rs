//! Finds statuses that nothing defines. FORTRAN would take each for a variable that was never set.

use msgd_compiler::nearest;

use crate::finding::Finding;
use crate::include::Module;
use crate::scope::Scope;
use crate::syntax::{action_of, is_member, names};

/// Every name in the modules.
const NAMES: &str = include_str!("statuses.txt");

/// Each name is found only once in a scope.
pub fn undefined(code: &str, scope: &mut Scope) -> Vec<Finding> {
    let (action, mut findings) = (action_of(code), Vec::new());
    for (at, name) in names(code).filter(|(_, name)| name.contains("$_")) {
        if is_member(code, at) || code[at + name.len()..].starts_with('(') {
            continue;
        }
        // The first name is assigned to, or has a keyword joined to it.
        if scope.declared.insert(name.to_owned()) && at != action {
            findings.extend(judge(at, name, scope));
        }
    }
    findings
}

fn judge(at: usize, name: &str, scope: &Scope) -> Option<Finding> {
    let module = Module::of_status(name);
    let is_ours = NAMES.lines().any(|known| known == name);
    let own = format!("define it yourself, with PARAMETER ({name} = its value)");
    let remedy = match module {
        Some(module) if is_ours && scope.modules.contains(&module) => return None,
        Some(module) if is_ours => format!("add INCLUDE '{}' to this program unit", module.name),
        Some(module) => match nearest(name, NAMES.lines()).first() {
            Some(near) => {
                format!("msgd's {} lacks it; did you mean {near}? If not, {own}", module.name)
            }
            None => format!("msgd's {} lacks it; {own}", module.name),
        },
        // It may be a variable after all, or in one of the system's many other modules.
        None if scope.unread.is_some() || scope.lacks_system_module => return None,
        None => "declare it EXTERNAL if it is a message's symbol".to_owned(),
    };
    let unset = format!("{name} is not defined, so it would be a variable with no value");
    match &scope.unread {
        // The compiler will say.
        Some(_) if scope.has_implicit_none => None,
        Some(unread) => Some(Finding::warning(
            at,
            format!("{name} is not defined, unless in {unread}, which was not read"),
            format!("give -I for included files, or use IMPLICIT NONE; or else {remedy}"),
        )),
        None if module.is_some() => Some(Finding::error(at, unset, remedy)),
        None => Some(Finding::warning(at, unset, remedy)),
    }
}
