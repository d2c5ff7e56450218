//! The readers of stored bytes. Each is tried on every input.

use std::hint::black_box;

use msgd_compiler::xopen::gencat;
use msgd_compiler::{Options, Unit, expand};
use msgd_format::catalog::msgid::{Key, Section};
use msgd_format::catalog::{Block, Catalog, Entry};
use msgd_format::index::{Index, Query, Route};
use msgd_format::link::LinkTable;
use msgd_format::region::Root;
use msgd_format::template::{Arg, Draft, Output};
use msgd_format::{Code, Fields, Id, Languages, Uuid, checksum};

use crate::source::{check_diagnostic, check_pair};
use crate::templates::expanded;
use crate::{compile, input, origin};

/// A damaged count can name the same bytes over and over.
const MOST: usize = 32;

pub fn check(bytes: &[u8]) {
    if let Ok(catalog) = Catalog::open(bytes) {
        read(catalog);
        check_verified(&with_checksum_repaired(catalog));
    }
    if let Ok(table) = LinkTable::open(bytes) {
        read(table.catalog);
        if Catalog::verified(table.catalog.as_bytes()).is_ok() {
            assert_eq!(LinkTable::open(&table.to_bytes()).unwrap().pointer, table.pointer);
        }
    }
    if gencat::is_cat(bytes) {
        check_cat(bytes);
    }
    // A region's data, with the root's offset in its last four bytes.
    if let Some((data, &index)) = bytes.split_last_chunk() {
        let root = Root { index: u32::from_le_bytes(index), end: data.len() as u32 };
        Index::open(data, root).into_iter().for_each(read_index);
    }
}

fn with_checksum_repaired(catalog: Catalog<'_>) -> Vec<u8> {
    let mut bytes = catalog.as_bytes().to_vec();
    if let Some((head, rest)) = bytes.split_first_chunk_mut::<16>() {
        head[8..].copy_from_slice(&checksum(rest).to_le_bytes());
    }
    bytes
}

/// All that a client does with a catalog, which it never verifies.
fn read(catalog: Catalog<'_>) {
    black_box((format!("{catalog:?}"), catalog.uuid(), catalog.language().code()));
    black_box((catalog.facility_name(42), Route::all_to(catalog).count()));
    for (group, _) in catalog.groups().take(MOST) {
        catalog.get(Id { group, number: 2 }).into_iter().for_each(read_entry);
    }
    for entry in catalog.entries().take(MOST) {
        read_entry(entry);
        black_box((catalog.get(entry.id()), catalog.get_symbol(entry.symbol_bytes())));
    }
    catalog.msgids().into_iter().for_each(read_msgids);
}

fn read_msgids(file: Section<'_>) {
    black_box((file.domain(), file.header(), file.rule().goes_by_last_digits()));
    black_box((file.hashes().take(MOST).count(), file.get(Key::whole(b"absent")).is_some()));
    for entry in file.entries().take(MOST) {
        black_box((entry.name(), entry.flags(), file.get(Key::whole(entry.key())).is_some()));
        for count in [None, Some(0), Some(21), Some(u64::MAX)] {
            black_box(file.form_for(entry, count, || entry.plural()));
        }
    }
}

fn read_entry(entry: Entry<'_>) {
    black_box((entry.code(), entry.c_text(), entry.facility(), entry.ident()));
    black_box((entry.details(), entry.label(), entry.signature().to_string()));
    black_box(entry.template().fixed_runs());
    let mut line = Vec::new();
    for fields in [Fields::ALL, Fields::ALL - Fields::SEVERITY] {
        let out: &mut Output<'_> = &mut Draft::new(&mut line);
        entry.parts().inspect(|(prefix, _)| prefix.put(None, Code(2), b'%', fields, out));
        out.finish();
    }
    expanded(entry.template(), &[Arg::from(3), Arg::from("é"), Arg::from(-1), Arg::from(0.5)]);
}

/// All that the daemon and msgctl do with a `.msgc` file, which they trust once it is verified.
fn check_verified(bytes: &[u8]) {
    let compiled = compile(bytes, None);
    compiled.diagnostics.iter().for_each(check_diagnostic);
    let Ok(block) = Block::verified(bytes) else {
        // Cut very short, the bytes are read as a source.
        return assert!(compiled.has_errors() || !compiled.texts.is_empty());
    };
    black_box(expand(block.catalog()));
    let renamed = &compiled.units[0];
    Catalog::verified(renamed.block.as_bytes()).unwrap();
    check_pair(&Unit::without_lines(block), renamed);
}

fn read_index(index: Index<'_>) {
    black_box((index.version(), index.annex().count(), index.with_uuid(Uuid::default())));
    let languages = Languages::preferring("de_DE".parse());
    for served in index.catalogs().take(MOST) {
        black_box(index.named(served.name()));
        for (_, catalog) in served.blocks().take(4) {
            black_box(catalog.uuid().map(|uuid| index.with_uuid(uuid)));
            for entry in catalog.entries().take(4) {
                for query in [Query::Id(entry.id()), Query::Symbol(entry.symbol_bytes())] {
                    index.find(query, &languages).into_iter().for_each(|(_, it)| read_entry(it));
                }
            }
        }
    }
}

/// What `expand` makes of a `.cat` file is a source, and gencat can merge into the file.
fn check_cat(bytes: &[u8]) {
    let expand = |bytes: &[u8]| gencat::expand(input(bytes), &origin(), &Options::default());
    let merged = gencat::generate(&[(input(b"$ no change\n"), origin())], Some(input(bytes)));
    match expand(bytes) {
        Err(error) => {
            check_diagnostic(&error);
            assert!(merged.catalog.is_none());
        }
        Ok((source, _)) => {
            assert_eq!(expand(&merged.catalog.unwrap()).unwrap().0, source);
            let again = gencat::generate(&[(input(source.as_bytes()), origin())], None);
            // catgets can reach a set 0, though no source can define it.
            let has_set_0 = source.contains("\n$set 0\n");
            assert!(again.catalog.is_some() || has_set_0, "{source:?}: {:#?}", again.diagnostics);
        }
    }
}
