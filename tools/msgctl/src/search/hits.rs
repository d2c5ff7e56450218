//! Finds the served messages that fit a line best.

use std::collections::{BTreeMap, BTreeSet};

use msgd_format::catalog::{Catalog, Entry, Format};
use msgd_format::index::{Index, Query, Route, Served};

use super::line::{Fit, Line};

pub type Hit<'a> = (Served<'a>, Entry<'a>);

/// Each in the language that fits best. A message that the line names fits better than any other,
/// so the texts of the rest are read only if it names none.
pub fn best<'a>(line: &Line<'_>, index: Index<'a>) -> Vec<Hit<'a>> {
    let named = best_of(line, named(line, index));
    if named.is_empty() {
        best_of(line, messages(index.catalogs(), Catalog::entries))
    } else {
        named
    }
}

fn best_of<'a>(line: &Line<'_>, all: impl Iterator<Item = Hit<'a>>) -> Vec<Hit<'a>> {
    let (mut best, mut hits) = (Fit::default(), BTreeMap::new());
    for (served, entry) in all {
        let fit = line.fit(entry);
        if fit > best {
            (best, hits) = (fit, BTreeMap::new());
        }
        if fit == best && fit != Fit::default() {
            hits.entry((served.name(), entry.id())).or_insert((served, entry));
        }
    }
    hits.into_values().collect()
}

/// What `pick` takes from each language of `catalogs`.
fn messages<'a, I: Iterator<Item = Entry<'a>>>(
    catalogs: impl Iterator<Item = Served<'a>>,
    pick: impl Fn(Catalog<'a>) -> I + Copy,
) -> impl Iterator<Item = Hit<'a>> {
    catalogs.flat_map(move |served| {
        served.blocks().flat_map(move |(_, catalog)| pick(catalog)).map(move |it| (served, it))
    })
}

/// Every message that the line names. One may come twice.
fn named<'a>(line: &Line<'_>, index: Index<'a>) -> impl Iterator<Item = Hit<'a>> {
    let symbols = line.symbols.iter().map(|symbol| Query::Symbol(symbol.as_bytes()));
    let queries: Vec<Query<'_>> = symbols.chain(line.ids().map(Query::Id)).collect();
    // No route leads to an ident or to a set.
    let is_routed = line.prefixes.is_empty() && line.ids().all(|id| id.group.as_set().is_none());
    let routed = queries.iter().flat_map(|query| index.candidates(Route::group(query.group())));
    let routed: BTreeSet<&str> = routed.map(Served::name).collect();
    let catalogs = index.catalogs().filter(|served| !is_routed || routed.contains(served.name()));

    let pick = |catalog: Catalog<'a>| {
        let has_stem = |query: &Query<'_>| {
            matches!(query, Query::Symbol(_)) && catalog.table_offset(query.group()).is_some()
        };
        // Nor does a table lead to an ident, or to an X/Open symbol in another letter case.
        let needs_scan = !line.prefixes.is_empty()
            || catalog.format() == Some(Format::XOpen) && queries.iter().any(has_stem);
        let scanned = needs_scan.then(|| catalog.entries()).into_iter().flatten();
        let found = queries.iter().filter_map(move |query| query.find(catalog));
        scanned.chain(found).filter(|entry| line.names(*entry))
    };
    messages(catalogs, pick).collect::<Vec<_>>().into_iter()
}
