//! What a daemon carries on from: the newer of the region and the saved state.

use crate::config::Settings;
use crate::region::Publisher;
use crate::saved::{Memory, Saved};

/// Returns it, and whether it is what the region holds.
pub(super) fn recover(publisher: &mut Publisher, settings: &Settings) -> (Memory, bool) {
    let saved = Saved::open(&settings.state_dir);
    let Some(region) = publisher.inherit(&settings.runtime_dir) else {
        return (saved.load().0, false);
    };
    // A version is saved after it is published. But a region on a disk is never flushed, so a power
    // cut can leave an older one, or one that lacks what was remembered since its last version.
    let is_behind = region.version < saved.version()
        || region.version == saved.version() && publisher.is_cut_off();
    match is_behind.then(|| saved.load()) {
        Some((memory, true)) => (memory, false),
        _ => (Memory { version: region.version.max(saved.version()), ..region }, true),
    }
}
