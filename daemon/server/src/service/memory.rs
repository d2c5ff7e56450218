//! What a [`Service`] remembers across a restart, as a set of blobs. The same blobs go into the
//! region and into the state directory, and an edit changes only those of its own catalog.

use msgd_format::index::Claim;
use msgd_format::{Language, Name};

use super::Service;
use super::edition::{Edition, Piece};
use super::record::{CatalogRecord, Record, SourceRecord};
use super::shelf::Shelf;
use super::source::{Good, Location, Source};
use super::standing::Standing;
use crate::blob::Content;

impl Service {
    /// Brings a catalog's record up to date.
    pub(super) fn record_catalog(&mut self, name: &Name) {
        let Some(catalog) = self.catalogs.get_mut(name) else { return };
        let record = Record::Catalog(CatalogRecord {
            name: name.to_string(),
            standing: catalog.standing.record.clone(),
            seniority: catalog.seniority,
            changed: catalog.changed,
        });
        self.ledger.replace(&mut catalog.record, Some(record.seal()));
    }

    pub(super) fn record_claims(&mut self) {
        let claims = (self.clashes.claims.iter())
            .map(|(name, claims)| (name.to_string(), claims.iter().map(|it| it.0).collect()));
        self.ledger.replace(&mut self.claims_record, Some(Record::Claims(claims.collect()).seal()));
    }

    pub(super) fn record_identities(&mut self) {
        let record = Record::Directories(self.identities.clone());
        self.ledger.replace(&mut self.identities_record, Some(record.seal()));
    }

    /// Carries on from an earlier daemon. A record that lacks one of its blobs is passed over.
    pub(crate) fn restore(blobs: Vec<Content>) -> Self {
        let records: Vec<Record> = blobs.iter().filter_map(Record::read).collect();
        let shelf = Shelf(blobs.into_iter().map(|content| (content.id(), content)).collect());
        let (mut service, mut catalogs) = (Self::default(), Vec::new());
        for record in records {
            match record {
                Record::Source(record) => {
                    source(&shelf, record).into_iter().for_each(|source| service.insert(source))
                }
                Record::Catalog(record) => catalogs.push(record),
                Record::Directories(identities) => service.identities = identities,
                Record::Claims(claims) => {
                    let read = |(name, claims): (String, Vec<u64>)| {
                        Some((name.parse().ok()?, claims.into_iter().map(Claim).collect()))
                    };
                    service.clashes.claims = claims.into_iter().filter_map(read).collect();
                }
            }
        }
        for CatalogRecord { name, standing: record, seniority, changed } in catalogs {
            let Ok(name) = name.parse::<Name>() else { continue };
            let (mut edition, stagger) = (shelf.edition(&record), shelf.stagger(&record.stagger));
            if record.layers.is_none() {
                let chosen = record.chosen.iter().filter_map(|key| service.source(key));
                edition.layers = last_good_layers(&name, chosen, &shelf, &edition);
            }
            service.install(&name, Standing::of(edition, stagger, record.chosen));
            service.catalogs.entry(name.clone()).or_default().changed = changed;
            seniority.into_iter().for_each(|seniority| service.enlist(&name, seniority));
            service.record_catalog(&name);
            service.unsettled.insert(name);
        }
        service.record_claims();
        service.record_identities();
        service
    }
}

fn source(shelf: &Shelf, record: SourceRecord) -> Option<Source> {
    let SourceRecord { key, path, root, digest, warnings, units } = record;
    let units = units.into_iter().map(|(block, lines)| shelf.unit(block, lines));
    let good = Good::new(digest, &units.collect::<Option<Vec<_>>>()?, warnings);
    Some(Source::new(Location { key, path, root }, Some(good), None))
}

/// What the `chosen` sources, lowest priority first, have for a catalog apart from the file of each of its bases.
fn last_good_layers<'a>(
    name: &Name,
    chosen: impl Iterator<Item = &'a Source>,
    shelf: &Shelf,
    edition: &Edition,
) -> Vec<Piece> {
    let mut layers: Vec<Piece> = Vec::new();
    for source in chosen {
        let Location { root, path, .. } = &source.location;
        let units = source.units().iter().filter(|unit| unit.name == *name);
        for unit in units.filter_map(|unit| unit.on(shelf)) {
            // A file of message groups is listed once for each of its languages.
            if !layers.iter().any(|it| it.path == *path && it.unit.block == unit.block) {
                layers.push(Piece { root: root.clone(), path: path.clone(), unit });
            }
        }
    }
    let mut bases: Vec<Language> = edition.bases.values().map(|it| it.piece.language()).collect();
    layers.retain(|layer| bases.extract_if(.., |it| *it == layer.language()).count() == 0);
    layers
}
