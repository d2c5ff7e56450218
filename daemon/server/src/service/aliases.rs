//! The further names that the index gives to a catalog's blocks.

use msgd_format::catalog::Block;
use msgd_format::{Language, Languages};

/// Each with its block's checksum. A base answers for the language that it is written in. And since
/// clients of msgd 0.1.0 know no equivalents, each block answers for the names that they would miss it by.
pub(super) fn of(blocks: &[(Language, Block)]) -> Box<[(Language, u64)]> {
    // gettext's files come last, and those clients do not read them.
    let blocks = &blocks[..blocks.partition_point(|(_, it)| it.catalog().msgids().is_none())];
    let mut rows: Vec<_> =
        blocks.iter().map(|(it, block)| (*it, block.catalog().checksum())).collect();
    let base = blocks.iter().find(|(language, _)| language.is_base());
    if let Some(base) = base.map(|(_, block)| block.catalog()) {
        // In ACMSxp no language stands in for another.
        if base.uuid().is_some() {
            return Box::default();
        }
        for language in base.spoken_as_base() {
            let row = (language, base.checksum());
            rows.extend((!rows.contains(&row)).then_some(row));
        }
    }
    let own = rows.clone();
    let spoken = own.iter().map(|(language, _)| language).filter(|language| !language.is_base());
    for name in spoken.flat_map(Language::locale_names) {
        let forms = Languages::from(name).without_base();
        let best = forms.choose(own.iter().map(|row| (row.0, row))).next();
        let is_missed = |(found, _): &&(Language, u64)| {
            found.names_its_script() || !forms.as_slice().contains(found)
        };
        if let Some(&(_, block)) = best.filter(is_missed)
            && rows.iter().all(|(language, _)| *language != name)
        {
            rows.push((name, block));
        }
    }
    rows.split_off(blocks.len()).into()
}
