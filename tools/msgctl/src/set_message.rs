use std::path::{self, Path};
use std::process::ExitCode;

use anyhow::{Result, bail};
use msgd_client::{Client, Fields, Supplement};

use crate::daemon;
use crate::terminal::{print, quoted, warn, wrong_call};

/// Print shell lines that do what SET MESSAGE does
///
/// Use it as: eval "$(msgctl set-message /NOFACILITY)". Fields that are not named keep their state.
#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// A served catalog or a .msgc file to search first; /DELETE to drop it; /[NO]FACILITY,
    /// /[NO]SEVERITY, /[NO]IDENTIFICATION and /[NO]TEXT, which may be shortened
    #[arg(value_name = "CATALOG|QUALIFIER")]
    words: Vec<String>,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode> {
    let (mut fields, mut catalogs, mut deletes) = (msgd_client::fields(), Vec::new(), false);
    for word in &arguments.words {
        let (catalog, qualifiers) = split(word);
        catalogs.extend(Some(catalog).filter(|catalog| !catalog.is_empty()));
        for qualifier in qualifiers.split('/').skip(1) {
            match is_delete(qualifier) {
                true => deletes = true,
                false => fields = fields.apply(&format!("/{qualifier}")).map_err(wrong_call)?,
            }
        }
    }
    let catalog_line = match (&catalogs[..], deletes) {
        ([], false) => String::new(),
        ([], true) => "unset MSGD_CATALOG\n".to_owned(),
        ([catalog], false) => format!("export MSGD_CATALOG={}\n", quoted(&resolve(catalog)?)),
        _ => return Err(wrong_call("a process has one catalog of its own; name one, or /DELETE")),
    };
    print(|out| writeln!(out, "{catalog_line}export MSGD_FIELDS={}", quoted(&fields.to_string())))?;
    Ok(ExitCode::SUCCESS)
}

fn is_delete(qualifier: &str) -> bool {
    !qualifier.is_empty() && "DELETE".starts_with(&qualifier.to_ascii_uppercase())
}

/// The catalog and the qualifiers in a word. DCL joins them, and a path has slashes of its own.
fn split(word: &str) -> (&str, &str) {
    let after_file = word.to_ascii_lowercase().rfind(".msgc").map(|at| at + ".msgc".len());
    let only_qualifiers = |rest: &str| {
        let is_qualifier = |it| is_delete(it) || Fields::ALL.apply(&format!("/{it}")).is_ok();
        rest.split('/').skip(1).all(is_qualifier)
    };
    match (after_file, word.find('/')) {
        (Some(end), _) if word[end..].starts_with('/') => word.split_at(end),
        (None, Some(at)) if only_qualifiers(&word[at..]) => word.split_at(at),
        (None, Some(at)) if !word.contains('.') && !Path::new(word).exists() => word.split_at(at),
        _ => (word, ""),
    }
}

/// The value of `MSGD_CATALOG`, which must hold in any working directory.
fn resolve(catalog: &str) -> Result<String> {
    match Supplement::open(catalog) {
        Ok(Supplement::Served(name)) if !Path::new(catalog).is_file() => {
            let client = Client::open();
            if let Some(Err(error)) = client.pin().index().map(|it| daemon::catalog(it, &name)) {
                warn(error);
            }
            Ok(name.to_string())
        }
        Ok(Supplement::Loaded(_)) => Ok(path::absolute(catalog)?.to_string_lossy().into_owned()),
        Ok(_) | Err(msgd_client::Error::Content(_, msgd_format::BadBytes::Foreign)) => bail!(
            "{catalog} is not a compiled catalog; make one with `msgctl compile -o NAME.msgc`, \
             or name a served catalog"
        ),
        Err(error) => Err(error.into()),
    }
}
