//! What a [`Service`] has for the region's index.

use std::collections::BTreeSet;

use msgd_format::catalog::Block;
use msgd_format::index::{Claim, Route};
use msgd_format::{Language, Name};

use super::Service;
use super::standing::Standing;
use crate::blob::{Blob, Changes, Ledger};

/// A catalog in service.
#[derive(Clone, Copy)]
pub struct Offer<'a> {
    /// Its name.
    pub name: &'a Name,
    /// The lower, the longer served.
    pub(crate) seniority: u64,
    /// What it had before a longer-served catalog did.
    pub(crate) claims: &'a [Claim],
    standing: &'a Standing,
}

impl<'a> Offer<'a> {
    /// Its blocks, each with the language that it answers for.
    pub fn blocks(self) -> Vec<(Language, Block)> {
        self.standing.blocks().collect()
    }

    /// The same without their bytes, under every name that the index gives them.
    pub(crate) fn blobs(self) -> impl Iterator<Item = (Language, &'a Blob)> {
        self.standing.indexed()
    }

    pub(crate) fn routes(self) -> &'a [Route] {
        &self.standing.routes
    }
}

/// How the offers differ from those that were last published.
#[derive(Default)]
pub(super) struct Revision {
    /// The seniorities of the catalogs that have other blocks.
    pub catalogs: BTreeSet<u64>,
    /// Whether a catalog, a route or a claim has come or gone.
    pub is_rerouted: bool,
}

impl Service {
    /// What to publish, longest served first.
    pub fn offers(&self) -> impl Iterator<Item = Offer<'_>> {
        self.served.values().filter_map(|name| self.offer(name))
    }

    fn offer<'a>(&'a self, name: &'a Name) -> Option<Offer<'a>> {
        let (catalog, claims) = (self.catalogs.get(name)?, self.clashes.claims_of(name));
        Some(Offer { name, seniority: catalog.seniority?, claims, standing: &catalog.standing })
    }

    /// The offers that have other blocks than were last published, if nothing else differs.
    pub(crate) fn revised_offers(&self) -> Option<impl Iterator<Item = Offer<'_>>> {
        let offers =
            self.revision.catalogs.iter().filter_map(|it| self.offer(self.served.get(it)?));
        (!self.revision.is_rerouted).then_some(offers)
    }

    /// Everything that [`Service::restore`] needs, and how it differs from what was last published.
    pub(crate) fn ledger(&self) -> &Ledger {
        &self.ledger
    }

    /// Notes that everything has been published, and returns how that has changed the blobs.
    pub(crate) fn mark_published(&mut self) -> Changes {
        self.revision = Revision::default();
        std::mem::take(&mut self.ledger.changes)
    }
}
