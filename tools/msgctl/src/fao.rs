use std::ffi::OsString;
use std::process::ExitCode;

use anyhow::{Result, bail};
use msgd_format::template::{TemplateBuilder, fao};

use crate::terminal::{print, warn};
use crate::words::Words;

/// Format an FAO control string, as F$FAO does
#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// The text and its directives, such as '!UL file!%S'
    control: String,
    /// Strings, and numbers in decimal or after 0x, %X or %O; `now` or 0 for a time
    #[arg(value_name = "ARG", allow_hyphen_values = true)]
    words: Vec<OsString>,
}

pub fn run(Arguments { control, words }: &Arguments) -> Result<ExitCode> {
    let (mut builder, mut faults) = (TemplateBuilder::default(), Vec::new());
    fao::parse(control, &mut builder, |fault| faults.push(fault));
    if let Some(fao::Malformed { span, cause, remedy }) = faults.into_iter().next() {
        let column = control[..span.start].chars().count() + 1;
        bail!("`{}`, in column {column}: {cause}; {remedy}", &control[span]);
    }
    let (template, mut line) = (builder.template(control), Vec::new());
    if !template.expand(&Words(words), msgd_client::local_time, &mut line) {
        warn(format!("the control string takes {}", template.signature()));
    }
    line.push(b'\n');
    print(|out| out.write_all(&line))?;
    Ok(ExitCode::SUCCESS)
}
