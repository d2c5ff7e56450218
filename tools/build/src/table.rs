//! The table that a program carries: each message's code, symbol and arguments.

use std::path::Path;
use std::str::FromStr;

use msgd_compiler::{Compiled, printable};
use msgd_format::Name;
use msgd_format::catalog::{Block, Catalog, CatalogWriter, Definition, Identity};
use msgd_format::link::LinkTable;

use crate::Error;

/// Where a program gets live text: a served catalog's name, or the path of a `.msgc` file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pointer(String);

/// A slip here would show only when the program runs, as `NOMSG`, so likely ones are refused.
impl FromStr for Pointer {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let extension = Path::new(text).extension().map(|extension| extension.to_string_lossy());
        let extension = extension.unwrap_or_default().to_ascii_lowercase();
        let is_path = text.contains('/') || extension == "msgc";
        let cause = match &*extension {
            _ if text.contains(['*', '?']) => "has a wildcard",
            _ if text.ends_with('/') => "is a directory",
            _ if text.contains(':') && !text.contains('/') => "names an OpenVMS device",
            "exe" => "names an OpenVMS image",
            "msg" | "m" | "mpe" | "stdl" => "names a source",
            "" if is_path => return Ok(Self(format!("{text}.msgc"))),
            _ if is_path => return Ok(Self(text.to_owned())),
            _ => match text.parse::<Name>() {
                Ok(name) => return Ok(name.into()),
                Err(_) => "is not a catalog's name",
            },
        };
        Err(Error(format!(
            "`{}` {cause}; give a served catalog's name, such as `orders`, or the path of a .msgc file",
            printable(text)
        )))
    }
}

impl From<Name> for Pointer {
    fn from(name: Name) -> Self {
        Self(name.to_string())
    }
}

/// Where a program that carries a table gets its text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Table {
    /// From the table itself.
    Text,
    /// From where the pointer leads.
    Pointer(Pointer),
    /// From where the pointer leads, and from the table when nothing answers there.
    Fallback(Pointer),
}

impl Table {
    /// The table of a source with no errors, as `msgd_link` and `msgd_client::link` take it.
    pub fn to_bytes(&self, compiled: &Compiled) -> Result<Vec<u8>, Error> {
        let (pointer, has_text) = match self {
            Self::Text => (None, true),
            Self::Pointer(pointer) => (Some(&*pointer.0), false),
            Self::Fallback(pointer) => (Some(&*pointer.0), true),
        };
        let name = &compiled.name;
        let mut catalogs = compiled.units.iter().map(|unit| unit.block.catalog());
        let first = catalogs.next().ok_or_else(|| Error(format!("{name} defines no messages")))?;
        if first.msgids().is_some() {
            return Err(Error(format!(
                "{name} is a gettext file, whose program has its text already; ask for it by msgid, with no table"
            )));
        }
        if catalogs.clone().any(|other| other.name() != first.name()) {
            return Err(Error(format!(
                "{name} has several message groups, and a table holds one; \
                 compile it to a .msgc file, or give each group a source of its own"
            )));
        }
        if pointer.is_none() && catalogs.next().is_some() {
            return Err(Error(format!(
                "{name} has several languages, and a table holds one; \
                 reach them all with --file-name, or compile it to a .msgc file"
            )));
        }
        let bare = if has_text { None } else { Some(without_text(first)?) };
        let catalog = bare.as_ref().map_or(first, Block::catalog);
        Ok(LinkTable { catalog, has_text, pointer }.to_bytes())
    }
}

fn without_text(catalog: Catalog<'_>) -> Result<Block, Error> {
    let damaged = || Error(format!("{} is damaged; compile it again", catalog.name()));
    let mut writer = CatalogWriter::new(Identity::of(catalog).ok_or_else(damaged)?);
    catalog.groups().for_each(|(group, name)| writer.declare(group, name));
    for entry in catalog.entries() {
        let message = Definition { template: entry.template().without_text(), ..entry.into() };
        writer.add(message).map_err(|_| damaged())?;
    }
    Ok(writer.finish())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pointer_is_a_name_in_lower_case_or_a_path_with_the_default_type() {
        for (given, stored) in [
            ("ORDERS", "orders"),
            ("orders.v2", "orders.v2"),
            ("Orders.MSGC", "Orders.MSGC"),
            ("/opt/App/Orders", "/opt/App/Orders.msgc"),
            ("./orders.bin", "./orders.bin"),
        ] {
            assert_eq!(given.parse(), Ok(Pointer(stored.into())));
        }
    }

    #[test]
    fn a_pointer_that_could_never_answer_is_refused() {
        for given in ["", "ord*", "orders.msg", "/etc/x.MSG", "VRMSG.EXE", "SYS$MESSAGE:X", "d/"] {
            assert!(given.parse::<Pointer>().is_err(), "{given}");
        }
    }
}
