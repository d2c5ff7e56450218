use std::time::{SystemTime, UNIX_EPOCH};

use msgd_format::template::Time;
use nix::time::ClockId;

use crate::zone;

/// The OpenVMS time of `moment`, or of now, in the local time zone. It is the
/// [`Clock`](msgd_format::template::Clock) for expanding a template by hand.
pub fn local_time(moment: Option<SystemTime>) -> Time {
    let moment = moment.unwrap_or_else(SystemTime::now);
    let seconds = match moment.duration_since(UNIX_EPOCH) {
        Ok(after) => after.as_secs() as i64,
        Err(before) => (before.duration().as_secs() as i64).wrapping_neg(),
    };
    Time::from_moment(moment, zone::offset(seconds))
}

/// Milliseconds since boot. The coarse clock is read without a system call on every clock source.
pub(crate) fn coarse_millis() -> u64 {
    let now = ClockId::CLOCK_MONOTONIC_COARSE.now();
    now.map_or(0, |now| now.tv_sec() as u64 * 1000 + now.tv_nsec() as u64 / 1_000_000)
}
