//! Publishes versions into the append-only region.

mod file;
mod header;
mod posix;

use std::io;
use std::path::Path;

use foldhash::HashMap;
use msgd_format::Span;
use msgd_format::index::{IndexWriter, Placed};
use msgd_format::region::{HEADER_SIZE, LINK_NAME, Root};

use crate::capacity::{Capacity, free_space};
use crate::config::Settings;
use crate::home::is_same_file;
use crate::saved::Memory;
use crate::service::{Blob, Offer};
use crate::status::RegionStatus;
use file::{Inherited, RegionFile};

/// Offsets have 32 bits.
const MAX_CAPACITY: usize = u32::MAX as usize - HEADER_SIZE - 4095;

/// Room for files to be rounded up to whole pages, and for the status.
const MARGIN: usize = 64 << 10;

/// Where things are in a region, or would be in a new one.
#[derive(Default)]
struct Layout {
    /// The offset of each blob of the current version, by ID.
    offsets: HashMap<u64, usize>,
    end: usize,
    /// The bytes of the current version.
    live: usize,
}

/// What to append for one version.
struct Plan<'a> {
    layout: Layout,
    blobs: Vec<(usize, &'a Blob)>,
    index: Vec<u8>,
}

impl Layout {
    fn plan<'a>(&self, offers: &[Offer<'_>], memory: &'a Memory) -> Plan<'a> {
        let mut next = Self { end: self.end, ..Self::default() };
        let (mut blobs, mut annex) = (Vec::new(), Vec::new());
        for blob in &memory.blobs {
            let len = blob.as_bytes().len();
            let offset = self.offsets.get(&blob.id()).copied().unwrap_or_else(|| {
                let offset = next.end.next_multiple_of(8);
                blobs.push((offset, blob));
                next.end = offset + len;
                offset
            });
            next.offsets.insert(blob.id(), offset);
            next.live += len;
            annex.push(Span::new(offset, len));
        }
        let mut writer = IndexWriter::new(next.end);
        for offer in offers {
            let placed = offer.blocks.iter().filter_map(|(language, block)| {
                let catalog = block.catalog();
                Some(Placed {
                    language: *language,
                    offset: *next.offsets.get(&catalog.checksum())?,
                    catalog,
                })
            });
            writer.add(offer.name, &placed.collect::<Vec<_>>(), offer.claims.iter().copied());
        }
        let index = writer.finish(memory.version, &annex);
        (next.end, next.live) = (next.end + index.len(), next.live + index.len());
        Plan { layout: next, blobs, index }
    }
}

impl Plan<'_> {
    /// If it fails, or the daemon dies, the last root is still there and still whole.
    fn carry_out(self, region: &RegionFile) -> io::Result<Layout> {
        self.blobs.iter().try_for_each(|(offset, blob)| region.write(*offset, blob.as_bytes()))?;
        let start = self.layout.end - self.index.len();
        region.write(start, &self.index)?;
        region.header.publish(Root { index: start as u32, end: self.layout.end as u32 });
        region.header.wake();
        Ok(self.layout)
    }
}

#[derive(Default)]
pub(crate) struct Publisher {
    current: Option<(RegionFile, Layout)>,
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
        Capacity { directory, live: self.current.as_ref().map_or(0, |(_, layout)| layout.live) }
    }

    /// Makes `offers` current. Their blocks are among `memory`'s blobs. `anew` forces a new region.
    pub fn publish(
        &mut self,
        offers: &[Offer<'_>],
        memory: &Memory,
        settings: &Settings,
        anew: bool,
    ) -> io::Result<()> {
        let Some((region, layout)) = self.current.as_ref().filter(|_| !anew) else {
            return self.move_on(offers, memory, settings);
        };
        let plan = layout.plan(offers, memory);
        let Layout { end, live, .. } = plan.layout;
        // A new region sheds the old versions, but needs room for a moment beside this one. Once
        // they had filled the file system, nothing could ever be published again.
        let needed = (end - layout.end) + 2 * live + MARGIN;
        let is_crowded =
            end > 2 * live && free_space(&region.path).is_some_and(|room| room < needed);
        let fits = end <= region.capacity;
        if is_crowded || !fits {
            let moved = self.move_on(offers, memory, settings);
            if moved.is_ok() || !fits {
                return moved;
            }
        }
        if let Some((region, layout)) = &mut self.current {
            *layout = plan.carry_out(region)?;
        }
        Ok(())
    }

    fn move_on(
        &mut self,
        offers: &[Offer<'_>],
        memory: &Memory,
        settings: &Settings,
    ) -> io::Result<()> {
        let plan = Layout::default().plan(offers, memory);
        if plan.layout.end > MAX_CAPACITY {
            return Err(io::Error::other("the catalogs are larger than the limit of 4 GiB"));
        }
        let capacity = (2 * plan.layout.end + settings.spare).min(MAX_CAPACITY);
        let region = RegionFile::create(&settings.runtime_dir, settings.place, capacity)?;
        let layout = match plan
            .carry_out(&region)
            .and_then(|layout| region.link(&settings.runtime_dir).map(|()| layout))
        {
            Ok(layout) => layout,
            Err(error) => {
                region.retire();
                return Err(error);
            }
        };
        let path = region.path.clone();
        match self.current.replace((region, layout)) {
            Some((old, _)) => old.retire(),
            None => {
                self.inherited.take().inspect(Inherited::retire);
                file::remove_leftovers(&settings.runtime_dir, &path);
            }
        }
        Ok(())
    }

    /// Whether new clients can still find the region.
    pub fn is_linked(&self, runtime_dir: &Path) -> bool {
        self.current
            .as_ref()
            .is_some_and(|(region, _)| is_same_file(&region.file, &runtime_dir.join(LINK_NAME)))
    }

    /// Gives the region up to another daemon that has the link.
    pub fn yield_place(&mut self) {
        self.current.take().into_iter().for_each(|(region, _)| region.retire());
    }

    pub fn status(&self) -> RegionStatus {
        let status = |(region, layout): &(RegionFile, Layout)| RegionStatus {
            path: region.path.clone(),
            size: HEADER_SIZE + region.capacity,
            used: HEADER_SIZE + layout.end,
            live: HEADER_SIZE + layout.live,
        };
        self.current.as_ref().map(status).unwrap_or_default()
    }
}
