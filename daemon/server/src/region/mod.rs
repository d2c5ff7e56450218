//! Publishes versions into the append-only region.

mod annex;
mod file;
mod header;
mod layout;
mod posix;
mod successor;

use std::path::Path;
use std::{io, thread};

use msgd_format::region::{HEADER_SIZE, LINK_NAME, Root};

use crate::blob::Blob;
use crate::capacity::{Capacity, free_space};
use crate::config::Settings;
use crate::home::is_same_file;
use crate::saved::Memory;
use crate::service::Service;
use crate::status::RegionStatus;
use file::{Inherited, RegionFile};
use layout::{Ground, Layout, Plan};
use successor::{Draft, Successor};

/// Offsets have 32 bits.
const MAX_CAPACITY: usize = u32::MAX as usize - HEADER_SIZE - 4095;

/// Room for files to be rounded up to whole pages, and for the status.
const MARGIN: usize = 64 << 10;

/// Fewer bytes are copied to a new region in a few thousandths of a second.
const LARGE: usize = 4 << 20;

/// The region in service.
struct Region {
    file: RegionFile,
    /// `None` once a plan that began with it has come to nothing.
    layout: Option<Layout>,
    end: usize,
    /// The bytes of the current version.
    live: usize,
    /// Whether a successor has been tried.
    has_had_successor: bool,
}

impl Region {
    fn new(file: RegionFile, plan: Plan) -> Self {
        let mut region = Self { file, layout: None, end: 0, live: 0, has_had_successor: false };
        region.conclude(plan);
        region
    }

    fn conclude(&mut self, plan: Plan) {
        (self.end, self.live) = (plan.root.end, plan.live());
        self.layout = Some(plan.conclude(&self.file));
    }
}

#[derive(Default)]
pub(crate) struct Publisher {
    current: Option<Region>,
    successor: Option<Successor>,
    /// In service until this daemon's first version is.
    inherited: Option<Inherited>,
}

impl Publisher {
    /// Takes over from an earlier daemon, and returns what its region held.
    pub fn inherit(&mut self, runtime_dir: &Path) -> Option<Memory> {
        let link = runtime_dir.join(LINK_NAME);
        let memory =
            Inherited::open(&link).and_then(|region| self.inherited.insert(region).memory());
        if let Some(error) =
            memory.as_ref().err().filter(|error| error.kind() != io::ErrorKind::NotFound)
        {
            tracing::warn!(
                "refusing the region at {}: {error}; a new one takes its place",
                link.display()
            );
        }
        memory.ok()
    }

    /// Whether the inherited region may lack what its daemon last wrote to it.
    pub fn is_cut_off(&self) -> bool {
        self.inherited.as_ref().is_some_and(Inherited::is_cut_off)
    }

    /// The room for more catalogs.
    pub fn capacity(&self, settings: &Settings) -> Capacity {
        let directory = file::directory(&settings.runtime_dir, settings.place).to_owned();
        Capacity { directory, live: self.current.as_ref().map_or(0, |region| region.live) }
    }

    /// Makes what `service` offers current. `anew` forces a new region.
    pub fn publish(
        &mut self,
        service: &Service,
        version: u64,
        settings: &Settings,
        anew: bool,
    ) -> io::Result<()> {
        // It may be in the wrong place by now.
        self.successor.take_if(|_| anew);
        let can_move = self.can_move();
        let Some(region) = self.current.as_mut().filter(|_| !anew) else {
            return self.move_on(service, version, settings);
        };
        let offset_of = &|blob: &_| region.file.offset_of(blob);
        let ground = Ground { layout: region.layout.take(), end: region.end, offset_of };
        let plan = Plan::new(ground, service, version);
        let (end, live) = (plan.root.end, plan.live());
        // A new region sheds the old versions, but needs room for a moment beside this one. Once
        // they had filled the file system, nothing could ever be published again.
        let needed = (end - region.end) + 2 * live + MARGIN;
        let is_crowded = || free_space(&region.file.path).is_some_and(|room| room < needed);
        let fits = end <= region.file.capacity;
        if can_move || !fits || end > 2 * live && is_crowded() {
            let moved = self.move_on(service, version, settings);
            if moved.is_ok() || !fits {
                return moved;
            }
        }
        if let Some(region) = &mut self.current {
            plan.carry_out(&region.file)?;
            region.conclude(plan);
        }
        self.start_successor_if_need_be(service, settings);
        Ok(())
    }

    /// Begins once three quarters of the room for old versions is used.
    fn start_successor_if_need_be(&mut self, service: &Service, settings: &Settings) {
        let Some(region) = self.current.as_mut().filter(|it| !it.has_had_successor) else { return };
        let Region { file, end, live, .. } = &*region;
        let is_nearly_full = file.capacity - end < file.capacity.saturating_sub(*live) / 4;
        let has_room = || free_space(&file.path).is_none_or(|room| room > 2 * live);
        if *live >= LARGE && is_nearly_full && has_room() {
            let blobs = service.ledger().blobs().cloned().collect();
            let start = |file| Successor::start(file, blobs);
            self.successor = create(*live, settings).and_then(start).ok();
            region.has_had_successor = true;
        }
    }

    /// Whether the next region is being filled, or has been.
    pub fn is_moving(&self) -> bool {
        self.successor.is_some()
    }

    /// Whether it has been, so that the next publish goes there.
    pub fn can_move(&self) -> bool {
        self.successor.as_ref().is_some_and(Successor::is_finished)
    }

    fn move_on(&mut self, service: &Service, version: u64, settings: &Settings) -> io::Result<()> {
        let draft = self.successor.take().and_then(|mut successor| successor.finish());
        let (file, plan) = match draft.and_then(|draft| complete(draft, service, version)) {
            Some(completed) => completed,
            None => {
                let ground = Ground { layout: None, end: 0, offset_of: &|_| None };
                let plan = Plan::new(ground, service, version);
                (create(plan.root.end, settings)?, plan)
            }
        };
        if let Err(error) = plan.carry_out(&file).and_then(|()| file.link(&settings.runtime_dir)) {
            file.retire();
            return Err(error);
        }
        let path = file.path.clone();
        match self.current.replace(Region::new(file, plan)) {
            Some(old) => {
                old.file.retire();
                // Whoever closes it last waits while the kernel frees its pages.
                let _ = (old.end >= LARGE).then(|| thread::Builder::new().spawn(|| drop(old)));
            }
            None => {
                self.inherited.take().inspect(Inherited::retire);
                file::remove_leftovers(&settings.runtime_dir, &path);
            }
        }
        Ok(())
    }

    /// At a clean stop, lists the blobs so that msgd 0.1.0 can carry on from them too, if there is room.
    pub fn leave(&mut self, version: u64) {
        let Some(Region { file, layout: Some(layout), end, .. }) = &mut self.current else {
            return;
        };
        let Some(index) = layout.unpaged_index(*end, version) else { return };
        if *end + index.len() <= file.capacity && file.write(*end, &index).is_ok() {
            file.header.publish(Root { index: *end as u32, end: (*end + index.len()) as u32 });
        }
    }

    /// Whether a blob could not be read back from the region.
    pub fn is_damaged(&self) -> bool {
        self.current.as_ref().is_some_and(|region| region.file.store.is_damaged())
    }

    /// Whether new clients can still find the region.
    pub fn is_linked(&self, runtime_dir: &Path) -> bool {
        let link = runtime_dir.join(LINK_NAME);
        self.current.as_ref().is_some_and(|region| is_same_file(&region.file.store.file, &link))
    }

    /// Gives the region up to another daemon that has the link.
    pub fn yield_place(&mut self) {
        self.current.take().into_iter().for_each(|region| region.file.retire());
    }

    pub fn status(&self) -> RegionStatus {
        let status = |region: &Region| RegionStatus {
            path: region.file.path.clone(),
            size: HEADER_SIZE + region.file.capacity,
            used: HEADER_SIZE + region.end,
            live: HEADER_SIZE + region.live,
        };
        self.current.as_ref().map(status).unwrap_or_default()
    }
}

/// A new region for a version of `size` bytes, and for those that follow it.
fn create(size: usize, settings: &Settings) -> io::Result<RegionFile> {
    if size > MAX_CAPACITY {
        return Err(io::Error::other("the catalogs are larger than the limit of 4 GiB"));
    }
    let capacity = (2 * size + settings.spare).min(MAX_CAPACITY);
    RegionFile::create(&settings.runtime_dir, settings.place, capacity)
}

/// Plans what `draft` lacks, unless the catalogs have outgrown it since it was begun.
fn complete(draft: Draft, service: &Service, version: u64) -> Option<(RegionFile, Plan)> {
    let Draft { file, offsets, end } = draft;
    let offset_of = &|blob: &Blob| offsets.get(&blob.id()).copied();
    let plan = Plan::new(Ground { layout: None, end, offset_of }, service, version);
    if plan.root.end > file.capacity {
        file.retire();
        return None;
    }
    Some((file, plan))
}
