//! The listing: each line of the source, with its code beside it, in the columns that OpenVMS uses.
//! The two times in a page's heading are left blank, so that equal sources give equal listings.

use std::collections::HashMap;
use std::fmt::{self, Write};

use msgd_compiler::{Compiled, Diagnostic, Text, printable};

/// The source lines on a page, below its heading.
const PAGE_LENGTH: u32 = 57;

/// The listing of a source with no errors.
pub fn write(out: &mut String, compiled: &Compiled, module: &str) -> fmt::Result {
    let mut values: HashMap<u32, String> = HashMap::new();
    for &(line, number) in &compiled.module.facilities {
        values.insert(line, format!("{number:08X}"));
    }
    for (entry, line) in compiled.units.iter().flat_map(|unit| unit.messages()) {
        let code = entry.code().map(|code| format!("{:08X}", code.0));
        values.entry(line).or_insert(code.unwrap_or_else(|| entry.id().to_string()));
    }
    let mut warnings: HashMap<_, Vec<&Diagnostic>> = HashMap::new();
    for warning in &compiled.diagnostics {
        warnings.entry((&*warning.file, warning.line)).or_default().push(warning);
    }

    let title = Some(&*compiled.module.title).filter(|title| !title.is_empty());
    let mut pages = Pages { module, title: title.unwrap_or("Message definitions"), count: 0 };
    for text in &compiled.texts {
        let mut room = 0;
        for (source, own) in text.as_str().split_terminator('\n').zip(1..) {
            if room == 0 {
                pages.turn(out, text)?;
                room = PAGE_LENGTH;
            }
            let line = text.lines_before + own;
            let value = values.get(&line).map_or("", String::as_str);
            writeln!(out, "{value:>33} {line:>5} {source}")?;
            let here = warnings.remove(&(&*text.name, Some(own)));
            here.into_iter().flatten().try_for_each(|warning| note(out, warning))?;
            room = if compiled.module.pages.binary_search(&line).is_ok() { 0 } else { room - 1 };
        }
    }
    let is_left = |warning: &&Diagnostic| warnings.contains_key(&(&*warning.file, warning.line));
    compiled.diagnostics.iter().filter(is_left).try_for_each(|warning| note(out, warning))?;
    let count = compiled.diagnostics.len();
    writeln!(out, "\nThere were 0 errors, {count} warnings, and 0 informational messages issued.")
}

fn note(out: &mut String, warning: &Diagnostic) -> fmt::Result {
    writeln!(out, "warning: {warning}")
}

struct Pages<'a> {
    module: &'a str,
    title: &'a str,
    count: u32,
}

impl Pages<'_> {
    fn turn(&mut self, out: &mut String, text: &Text) -> fmt::Result {
        if self.count > 0 {
            out.push('\x0C');
        }
        self.count += 1;
        let (module, title) = (printable(self.module), printable(self.title));
        writeln!(out, "{module:31} {title:50} {:33}Page{:>4}", "msgctl compile", self.count)?;
        writeln!(out, "{:83}{}\n ", "", printable(&text.name))
    }
}
