//! Records and derived types, as far as it takes to tell how wide their slots are.

use std::collections::HashMap;
use std::rc::Rc;

use crate::syntax::{split_brackets, split_name};

#[derive(Clone, Copy, PartialEq)]
pub enum Width {
    /// No member has more than 32 bits.
    Narrow,
    /// Each has 64.
    Wide,
    Mixed,
    Unknown,
}

impl Width {
    /// Of a type, from its keyword and its kind.
    pub fn of(keyword: &str, kind: &str) -> Self {
        match (keyword, kind) {
            ("DOUBLEPRECISION", _) => Self::Wide,
            (_, "" | "1" | "2" | "4" | "INT8" | "INT16" | "INT32") | ("CHARACTER", _) => {
                Self::Narrow
            }
            (_, "C_SHORT" | "C_INT" | "C_INT8_T" | "C_INT16_T" | "C_INT32_T") => Self::Narrow,
            (_, "8" | "INT64" | "C_LONG" | "C_LONG_LONG" | "C_INT64_T") => Self::Wide,
            (_, "C_INTPTR_T" | "C_SIZE_T" | "C_PTR" | "C_FUNPTR") => Self::Wide,
            _ => Self::Unknown,
        }
    }
}

/// Structures by their names, or by those of variables or members.
pub type Structures = HashMap<String, Rc<Structure>>;

#[derive(Clone, Default)]
pub struct Structure {
    /// `None` until it has a member.
    width: Option<Width>,
    /// Those that are structures.
    pub members: Structures,
}

impl Structure {
    /// One whose members cannot be seen.
    pub fn opaque(width: Width) -> Rc<Self> {
        Rc::new(Self { width: Some(width), ..Self::default() })
    }

    pub fn width(&self) -> Width {
        self.width.unwrap_or(Width::Unknown)
    }

    pub fn add(&mut self, member: Width) {
        self.width = Some(match (self.width.unwrap_or(member), member) {
            (Width::Unknown, _) | (_, Width::Unknown) => Width::Unknown,
            (before, member) if before == member => member,
            _ => Width::Mixed,
        });
    }
}

/// The structure that a designator such as `A(I).B%C` stands for, if it stands for one.
pub fn designated<'a>(mut among: &'a Structures, mut code: &str) -> Option<&'a Structure> {
    loop {
        let (name, rest) = split_name(code);
        let structure = among.get(name)?;
        match split_brackets(rest).map_or(rest, |(_, rest)| rest).strip_prefix(['.', '%']) {
            Some(member) => (among, code) = (&structure.members, member),
            None => return Some(structure),
        }
    }
}
