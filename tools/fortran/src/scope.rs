//! Follows the program units of a source, and what each of them declares.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use crate::include::Module;
use crate::structure::{Structure, Structures, Width};
use crate::syntax::{self, after_colons, items, names, split_name, split_type};

/// The statements, other than a type's, that declare the names in them.
const DECLARING: [&str; 16] = [
    "PARAMETER",
    "EXTERNAL",
    "COMMON",
    "DATA",
    "EQUIVALENCE",
    "DIMENSION",
    "ENUMERATOR",
    "IMPORT",
    "PUBLIC",
    "PRIVATE",
    "SAVE",
    "VOLATILE",
    "PROCEDURE",
    "GENERIC",
    "FINAL",
    "NAMELIST",
];
const UNITS: [&str; 7] =
    ["SUBROUTINE", "FUNCTION", "PROGRAM", "MODULE", "SUBMODULE", "BLOCKDATA", "PROCEDURE"];

/// What is known at some point of a program unit.
#[derive(Clone, Default)]
pub struct Scope {
    /// The declared names that have a `$`.
    pub declared: HashSet<String>,
    pub modules: HashSet<Module>,
    /// The names that are an array, a statement function or have an interface.
    pub own: HashSet<String>,
    /// The variables that are records.
    pub records: Structures,
    types: Structures,
    /// An included file or a module that could not be read, and so may declare anything.
    pub unread: Option<String>,
    /// Whether it includes a module of the system that libmsgd lacks.
    pub lacks_system_module: bool,
    pub has_implicit_none: bool,
}

impl Scope {
    fn declare(&mut self, code: &str) {
        let named = names(code).map(|(_, name)| name).filter(|name| name.contains('$'));
        self.declared.extend(named.map(str::to_owned));
    }

    pub fn include(&mut self, module: Module) {
        self.modules.insert(module);
        self.declared.extend(module.alias.map(str::to_owned));
    }

    fn import(&mut self, module: Self) {
        self.declared.extend(module.declared);
        self.modules.extend(module.modules);
        self.own.extend(module.own);
        self.records.extend(module.records);
        self.types.extend(module.types);
        self.unread = self.unread.take().or(module.unread);
        self.lacks_system_module |= module.lacks_system_module;
    }

    fn type_named(&self, name: &str) -> Rc<Structure> {
        self.types.get(name).cloned().unwrap_or_else(|| Structure::opaque(Width::of("", name)))
    }
}

#[derive(Clone, Default)]
struct Unit {
    scope: Scope,
    /// Its name, if it is a module.
    module: Option<String>,
    /// Whether it is past its CONTAINS.
    contains: bool,
    is_in_interface: bool,
}

/// A STRUCTURE or a TYPE whose end is to come.
#[derive(Default)]
struct Definition {
    name: String,
    /// The members of the enclosing structure that have this type.
    members: String,
    structure: Structure,
}

#[derive(Default)]
pub struct Units {
    /// The innermost last. A main program needs no PROGRAM statement, so any other opens one.
    open: Vec<Unit>,
    definitions: Vec<Definition>,
    modules: HashMap<String, Scope>,
    /// What the preprocessor's lines have declared, for every later unit.
    preprocessed: Scope,
    /// The routines that the source itself defines.
    pub routines: HashSet<String>,
}

impl Units {
    fn new_unit(&self) -> Unit {
        Unit { scope: self.preprocessed.clone(), ..Unit::default() }
    }

    fn unit(&mut self) -> &mut Unit {
        if self.open.is_empty() {
            self.open.push(self.new_unit());
        }
        self.open.last_mut().expect("one was just opened")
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
        let assigns = syntax::assigns(code) && after_colons(code).is_none();
        let names_construct = matches!(split_name(code).1.as_bytes(), [b':', b'A'..=b'Z', ..]);
        let is_declaration = match assigns {
            _ if names_construct => false,
            // VAX FORTRAN's form has no brackets.
            true => code.strip_prefix("PARAMETER").map(|rest| self.scope().declare(rest)).is_some(),
            false => self.read_heading(code) || self.read_type(code) || self.read_other(code),
        };
        if !is_declaration {
            // `TYPE NAME` printed a namelist.
            self.definitions.clear();
            let (name, rest) = split_name(code);
            if assigns && name.contains('$') && rest.starts_with('(') {
                self.scope().own.insert(name.to_owned());
            }
        }
        !is_declaration
    }

    /// The first or the last statement of a unit, or one that says that units may follow.
    fn read_heading(&mut self, code: &str) -> bool {
        let ended = code.strip_prefix("END");
        if ended.is_some_and(|it| it.is_empty() || UNITS.iter().any(|unit| it.starts_with(unit))) {
            self.definitions.clear();
            if let Some(Unit { scope, module: Some(name), .. }) = self.open.pop() {
                self.modules.insert(name, scope);
            }
        } else if code == "CONTAINS" {
            self.unit().contains |= self.definitions.is_empty();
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
        let mut unit = self.new_unit();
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

    /// The first or the last statement of a structure, or one that gives names a type.
    fn read_type(&mut self, code: &str) -> bool {
        if let Some((keyword, kind, rest)) = split_type(code) {
            let list = after_colons(rest).unwrap_or(rest);
            match keyword {
                "TYPE" | "CLASS" => {
                    let structure = self.scope().type_named(kind);
                    self.give_type(list, structure.width(), Some(structure));
                }
                // A name may have a size of its own.
                _ if list.contains("*8") => self.give_type(list, Width::Unknown, None),
                _ => self.give_type(list, Width::of(keyword, kind), None),
            }
        } else if let Some(rest) = code.strip_prefix("RECORD/") {
            let mut parts = rest.split('/');
            while let Some((name, list)) = parts.next().zip(parts.next()) {
                let structure = self.scope().type_named(name);
                self.give_type(list, structure.width(), Some(structure));
            }
        } else if let Some(rest) = code.strip_prefix("STRUCTURE") {
            let named = rest.strip_prefix('/').and_then(|rest| rest.split_once('/'));
            let (name, members) = named.unwrap_or(("", rest));
            self.begin_definition(name, members);
        } else if let Some(rest) = code.strip_prefix("TYPE") {
            let name = after_colons(rest).unwrap_or(rest);
            if !name.starts_with(|c: char| c.is_ascii_alphabetic())
                || !split_name(name).1.is_empty()
            {
                return false;
            }
            self.begin_definition(name, "");
        } else if code == "ENDSTRUCTURE" || code.starts_with("ENDTYPE") {
            let Definition { name, members, structure } =
                self.definitions.pop().unwrap_or_default();
            let structure = Rc::new(structure);
            self.scope().types.insert(name, structure.clone());
            if !members.is_empty() {
                self.give_type(&members, structure.width(), Some(structure));
            }
        } else {
            return ["UNION", "MAP", "ENDUNION", "ENDMAP", "SEQUENCE"].contains(&code);
        }
        true
    }

    fn begin_definition(&mut self, name: &str, members: &str) {
        let (name, members) = (name.to_owned(), members.to_owned());
        self.definitions.push(Definition { name, members, structure: Structure::default() });
    }

    /// Gives the names in `list` their type, as members if a structure is being defined.
    fn give_type(&mut self, list: &str, width: Width, structure: Option<Rc<Structure>>) {
        let entities = || items(list).into_iter().map(|item| split_name(&list[item]));
        let records = match self.definitions.last_mut() {
            Some(Definition { structure, .. }) => {
                structure.add(width);
                &mut structure.members
            }
            None => {
                let scope = self.scope();
                scope.declare(list);
                let arrays =
                    entities().filter(|(name, rest)| name.contains('$') && rest.starts_with('('));
                scope.own.extend(arrays.map(|(name, _)| name.to_owned()));
                &mut scope.records
            }
        };
        for (name, _) in entities() {
            match &structure {
                Some(structure) => records.insert(name.to_owned(), structure.clone()),
                None => records.remove(name),
            };
        }
    }

    fn read_other(&mut self, code: &str) -> bool {
        if let Some(rest) = code.strip_prefix("USE") {
            let (name, list) = split_name(after_colons(rest).unwrap_or(rest));
            let is_intrinsic = ["ISO_", "IEEE_", "OMP_"].iter().any(|it| name.starts_with(it));
            match self.modules.get(name).cloned() {
                Some(module) => self.scope().import(module),
                None if is_intrinsic || list.starts_with(",ONLY:") => {}
                None => self.scope().unread = Some(format!("the module {name}")),
            }
            self.scope().declare(list);
        } else if let Some(rest) = code.strip_prefix("IMPLICIT") {
            self.scope().has_implicit_none = rest.starts_with("NONE");
        } else if let Some(rest) = DECLARING.iter().find_map(|keyword| code.strip_prefix(keyword)) {
            self.scope().declare(rest);
        } else {
            return false;
        }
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
