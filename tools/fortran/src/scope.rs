//! What a program unit declares.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use crate::include::Module;
use crate::structure::{Structure, Structures, Width};
use crate::syntax::{after_colons, items, names, split_name, split_type};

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

/// A STRUCTURE or a TYPE whose end is to come.
#[derive(Clone, Default)]
struct Definition {
    name: String,
    /// The members of the enclosing structure that have this type.
    members: String,
    structure: Structure,
}

/// What is known at some point of a program unit.
#[derive(Clone, Default)]
pub struct Scope {
    /// The declared names that have a `$`.
    pub declared: HashSet<String>,
    pub modules: HashSet<Module>,
    /// The names that are an array, a statement function or have an interface.
    pub own: HashSet<String>,
    /// The names that are or may be procedures, as a message's symbol is.
    externals: HashSet<String>,
    /// The keyword of each name's type, where a statement gives it one.
    typed: HashMap<String, &'static str>,
    /// The variables that are records.
    pub records: Structures,
    types: Structures,
    /// The innermost last.
    definitions: Vec<Definition>,
    /// An included file or a module that could not be read, and so may declare anything.
    pub unread: Option<String>,
    /// Whether it includes a module of the system that libmsgd lacks.
    pub lacks_system_module: bool,
    pub has_implicit_none: bool,
}

impl Scope {
    pub fn declare(&mut self, code: &str) {
        let named = names(code).map(|(_, name)| name).filter(|name| name.contains('$'));
        self.declared.extend(named.map(str::to_owned));
    }

    pub fn type_of(&self, name: &str) -> Option<&'static str> {
        self.typed.get(name).copied()
    }

    pub fn may_be_external(&self, name: &str) -> bool {
        self.externals.contains(name) || self.unread.is_some() || self.lacks_system_module
    }

    pub fn include(&mut self, module: Module) {
        self.modules.insert(module);
        self.declared.extend(module.aliases.iter().map(|&alias| alias.to_owned()));
    }

    /// `list` is what follows the module's name in USE.
    fn import(&mut self, module: Self, list: &str) {
        if let Some(only) = list.strip_prefix(",ONLY:") {
            // A routine that is named may bring its interface.
            self.own.extend(names(only).map(|(_, name)| name.to_owned()).filter(|name| {
                let has_interface = name == "LIB$MATCH_COND" && module.type_of(name).is_none();
                has_interface || module.own.contains(name)
            }));
        } else {
            self.declared.extend(module.declared);
            self.modules.extend(module.modules);
            self.typed.extend(module.typed);
            self.own.extend(module.own);
            self.unread = self.unread.take().or(module.unread);
        }
        self.externals.extend(module.externals);
        self.records.extend(module.records);
        self.types.extend(module.types);
        self.lacks_system_module |= module.lacks_system_module;
    }

    fn type_named(&self, name: &str) -> Rc<Structure> {
        self.types.get(name).cloned().unwrap_or_else(|| Structure::opaque(Width::of("", name)))
    }

    pub fn is_in_definition(&self) -> bool {
        !self.definitions.is_empty()
    }

    /// Takes in a statement if it is a declaration, and says so. `modules` are those that USE can name.
    pub fn read_declaration(&mut self, code: &str, modules: &HashMap<String, Self>) -> bool {
        let is_attribute = code.starts_with("PROCEDURE") || code.contains(",EXTERNAL");
        let list = after_colons(code).filter(|_| is_attribute).or(code.strip_prefix("EXTERNAL"));
        self.externals.extend(list.into_iter().flat_map(names).map(|(_, name)| name.to_owned()));
        self.read_type(code) || self.read_other(code, modules)
    }

    /// Takes in any other statement.
    pub fn read_action(&mut self, code: &str) {
        // `TYPE NAME` printed a namelist.
        self.definitions.clear();
        self.note_own(split_name(code));
    }

    /// A name with brackets that is declared or assigned to is an array or a statement function.
    fn note_own(&mut self, (name, rest): (&str, &str)) {
        self.own.extend((name.contains('$') && rest.starts_with('(')).then(|| name.to_owned()));
    }

    /// The first or the last statement of a structure, or one that gives names a type.
    fn read_type(&mut self, code: &str) -> bool {
        if let Some((keyword, kind, rest)) = split_type(code) {
            let list = after_colons(rest).unwrap_or(rest);
            // An attribute such as PARAMETER or EXTERNAL gives a value.
            if rest.starts_with(',') && rest != list {
                self.declare(list);
            }
            match keyword {
                "TYPE" | "CLASS" => {
                    let structure = self.type_named(kind);
                    self.give_type(list, keyword, structure.width(), Some(structure));
                }
                // A name may have a size of its own.
                _ if list.contains("*8") => self.give_type(list, keyword, Width::Unknown, None),
                _ => self.give_type(list, keyword, Width::of(keyword, kind), None),
            }
        } else if let Some(rest) = code.strip_prefix("RECORD/") {
            let mut parts = rest.split('/');
            while let Some((name, list)) = parts.next().zip(parts.next()) {
                let structure = self.type_named(name);
                self.give_type(list, "RECORD", structure.width(), Some(structure));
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
            self.types.insert(name, structure.clone());
            if !members.is_empty() {
                self.give_type(&members, "RECORD", structure.width(), Some(structure));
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
    fn give_type(
        &mut self,
        list: &str,
        keyword: &'static str,
        width: Width,
        structure: Option<Rc<Structure>>,
    ) {
        let entities = || items(list).into_iter().map(|item| split_name(&list[item]));
        let records = match self.definitions.last_mut() {
            Some(Definition { structure, .. }) => {
                structure.add(width);
                &mut structure.members
            }
            None => {
                for (name, rest) in entities() {
                    self.typed.insert(name.to_owned(), keyword);
                    // A type alone gives a system status no value.
                    if !rest.is_empty() || Module::of_status(name).is_none() {
                        self.declare(name);
                    }
                    self.note_own((name, rest));
                }
                &mut self.records
            }
        };
        for (name, _) in entities() {
            match &structure {
                Some(structure) => records.insert(name.to_owned(), structure.clone()),
                None => records.remove(name),
            };
        }
    }

    fn read_other(&mut self, code: &str, modules: &HashMap<String, Self>) -> bool {
        if let Some(rest) = code.strip_prefix("USE") {
            let (name, list) = split_name(after_colons(rest).unwrap_or(rest));
            let is_intrinsic = ["ISO_", "IEEE_", "OMP_"].iter().any(|it| name.starts_with(it));
            match modules.get(name).cloned() {
                Some(module) => self.import(module, list),
                None if is_intrinsic => {}
                None if list.starts_with(",ONLY:") => {
                    self.externals.extend(names(list).map(|(_, name)| name.to_owned()))
                }
                None => self.unread = Some(format!("the module {name}")),
            }
            self.declare(list);
        } else if let Some(rest) = code.strip_prefix("IMPLICIT") {
            self.has_implicit_none = rest.starts_with("NONE");
        } else if let Some(rest) = DECLARING.iter().find_map(|keyword| code.strip_prefix(keyword)) {
            self.declare(rest);
        } else {
            return false;
        }
        true
    }
}
