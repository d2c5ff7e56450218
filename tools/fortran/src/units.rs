//! Follows the program units of a source.

use std::collections::{HashMap, HashSet};

use crate::scope::Scope;
use crate::syntax::{after_colons, assigns, split_name, split_type};

const UNITS: [&str; 7] =
    ["SUBROUTINE", "FUNCTION", "PROGRAM", "MODULE", "SUBMODULE", "BLOCKDATA", "PROCEDURE"];

#[derive(Default)]
struct Unit {
    scope: Scope,
    /// Its name, if it is a module.
    module: Option<String>,
    /// Whether it is past its CONTAINS.
    contains: bool,
    is_in_interface: bool,
}

impl Unit {
    fn knowing(scope: &Scope) -> Self {
        Self { scope: scope.clone(), ..Self::default() }
    }
}

/// A main program needs no PROGRAM statement, so any other opens one.
fn innermost<'a>(open: &'a mut Vec<Unit>, preprocessed: &Scope) -> &'a mut Unit {
    if open.is_empty() {
        open.push(Unit::knowing(preprocessed));
    }
    open.last_mut().expect("one is open")
}

#[derive(Default)]
pub struct Units {
    /// The innermost last.
    open: Vec<Unit>,
    modules: HashMap<String, Scope>,
    /// What the preprocessor's lines have declared, for every later unit.
    preprocessed: Scope,
    /// The routines that the source itself defines.
    pub routines: HashSet<String>,
}

impl Units {
    fn unit(&mut self) -> &mut Unit {
        innermost(&mut self.open, &self.preprocessed)
    }

    pub fn scope(&mut self) -> &mut Scope {
        &mut self.unit().scope
    }

    /// Takes in a line for the preprocessor, less its `#`.
    pub fn read_directive(&mut self, text: &str) {
        let (word, rest) = split_name(text.trim_start());
        for scope in self.open.iter_mut().map(|it| &mut it.scope).chain([&mut self.preprocessed]) {
            match word {
                "define" => scope.declare(&split_name(rest.trim_start()).0.to_ascii_uppercase()),
                "include" => scope.unread = Some(rest.trim().to_owned()),
                _ => {}
            }
        }
    }

    /// Takes in a statement. Returns whether it is one that may use names and call routines.
    pub fn read(&mut self, code: &str) -> bool {
        let is_assignment = assigns(code) && after_colons(code).is_none();
        let names_construct = matches!(split_name(code).1.as_bytes(), [b':', b'A'..=b'Z', ..]);
        let may_declare = !is_assignment && !names_construct;
        if may_declare && self.read_heading(code) {
            return false;
        }
        let scope = &mut innermost(&mut self.open, &self.preprocessed).scope;
        // VAX FORTRAN has a form with no brackets.
        let is_declaration = (may_declare || code.starts_with("PARAMETER"))
            && scope.read_declaration(code, &self.modules);
        if !is_declaration {
            scope.read_action(code);
        }
        !is_declaration
    }

    /// The first or the last statement of a unit, or one that says that units may follow.
    fn read_heading(&mut self, code: &str) -> bool {
        let ended = code.strip_prefix("END");
        if ended.is_some_and(|it| it.is_empty() || UNITS.iter().any(|unit| it.starts_with(unit))) {
            if let Some(Unit { scope, module: Some(name), .. }) = self.open.pop() {
                self.modules.insert(name, scope);
            }
        } else if code == "CONTAINS" {
            self.unit().contains |= !self.scope().is_in_definition();
        } else if code.starts_with("ENDINTERFACE") {
            self.unit().is_in_interface = false;
        } else if let Some(name) = code.trim_start_matches("ABSTRACT").strip_prefix("INTERFACE") {
            self.unit().is_in_interface = true;
            self.scope().own.insert(name.to_owned());
        } else if let Some(rest) = code.strip_prefix("ENTRY") {
            self.routines.insert(split_name(rest).0.to_owned());
            self.scope().declare(rest);
        } else {
            return self.open.last().is_none_or(|it| it.contains || it.is_in_interface)
                && self.open_unit(code);
        }
        true
    }

    fn open_unit(&mut self, code: &str) -> bool {
        let mut unit = Unit::knowing(&self.preprocessed);
        if let Some(host) = self.open.last_mut() {
            let separate =
                || code.strip_prefix("MODULEPROCEDURE").filter(|_| !host.is_in_interface);
            let Some(rest) = routine_heading(code).or_else(separate) else { return false };
            let names = if host.is_in_interface { &mut host.scope.own } else { &mut self.routines };
            names.insert(split_name(rest).0.to_owned());
            unit.scope = host.scope.clone();
            unit.scope.declare(rest);
        } else if let Some(name) = code.strip_prefix("MODULE") {
            unit.module = Some(name.to_owned());
        } else if let Some(rest) = routine_heading(code) {
            self.routines.insert(split_name(rest).0.to_owned());
            unit.scope.declare(rest);
        } else if code.starts_with("SUBMODULE") {
            unit.scope.unread = Some("the parent module".to_owned());
        } else if !code.starts_with("PROGRAM") && !code.starts_with("BLOCKDATA") {
            return false;
        }
        self.open.push(unit);
        true
    }
}

/// What follows SUBROUTINE or FUNCTION, in a statement that begins one.
fn routine_heading(mut code: &str) -> Option<&str> {
    const PREFIXES: [&str; 6] =
        ["RECURSIVE", "PURE", "IMPURE", "ELEMENTAL", "MODULE", "NON_RECURSIVE"];
    loop {
        // `INTEGER FUNCTIONS(3)` is an array.
        let has_dummies = |rest: &&str| match split_name(rest).1.as_bytes() {
            [b'(', first, ..] => !first.is_ascii_digit(),
            other => other.starts_with(b"*"),
        };
        let function = || code.strip_prefix("FUNCTION").filter(has_dummies);
        if let Some(rest) = code.strip_prefix("SUBROUTINE").or_else(function) {
            return Some(rest);
        }
        let prefix = PREFIXES.iter().find_map(|prefix| code.strip_prefix(prefix));
        code = prefix.or_else(|| Some(split_type(code)?.2))?;
    }
}
