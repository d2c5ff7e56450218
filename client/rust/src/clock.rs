use std::mem::MaybeUninit;
use std::time::{SystemTime, UNIX_EPOCH};

use msgd_format::template::Time;
use nix::time::ClockId;

/// The OpenVMS time of `moment`, or of now, in the local time zone. It is the
/// [`Clock`](msgd_format::template::Clock) for expanding a template by hand.
pub fn local_time(moment: Option<SystemTime>) -> Time {
    let moment = moment.unwrap_or_else(SystemTime::now);
    let seconds = match moment.duration_since(UNIX_EPOCH) {
        Ok(after) => after.as_secs() as libc::time_t,
        Err(before) => (before.duration().as_secs() as libc::time_t).wrapping_neg(),
    };
    let mut parts = MaybeUninit::<libc::tm>::zeroed();
    // SAFETY: both pointers are valid, and a zeroed `tm` is valid if the call fails.
    let offset = unsafe {
        libc::localtime_r(&seconds, parts.as_mut_ptr());
        parts.assume_init().tm_gmtoff
    };
    Time::from_moment(moment, offset as _)
}

/// Milliseconds since boot. The coarse clock is read without a system call on every clock source.
pub(crate) fn coarse_millis() -> u64 {
    let now = ClockId::CLOCK_MONOTONIC_COARSE.now();
    now.map_or(0, |now| now.tv_sec() as u64 * 1000 + now.tv_nsec() as u64 / 1_000_000)
}
