use std::fmt;
use std::time::{SystemTime, UNIX_EPOCH};

/// An OpenVMS time: 100 ns units of local time since 17 November 1858. A negative one is an
/// interval, and zero stands for now.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Time(pub i64);

/// Gives the local time of a moment, or of now. It is called only for `!%D` and `!%T`.
pub type Clock = fn(Option<SystemTime>) -> Time;

const SECOND: i64 = 10_000_000;
const DAY: u64 = 86_400 * SECOND as u64;
/// From 17 November 1858 to 1 January 1970.
const UNIX_EPOCH_DAYS: i64 = 40_587;
const MONTHS: [&str; 12] =
    ["MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC", "JAN", "FEB"];

impl Time {
    /// `moment` on a clock that is `offset` seconds ahead of UTC.
    pub fn from_moment(moment: SystemTime, offset: i64) -> Self {
        let nanos = match moment.duration_since(UNIX_EPOCH) {
            Ok(after) => after.as_nanos() as i128,
            Err(before) => -(before.duration().as_nanos() as i128),
        };
        let shift = i128::from(UNIX_EPOCH_DAYS * 86_400) + i128::from(offset);
        Self((nanos / 100 + shift * i128::from(SECOND)).clamp(1, i64::MAX.into()) as i64)
    }

    /// `hh:mm:ss.cc`
    pub(super) fn of_day(self) -> impl fmt::Display {
        struct OfDay(u64);
        impl fmt::Display for OfDay {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let (s, hundredths) = (self.0 / 100, self.0 % 100);
                write!(f, "{:02}:{:02}:{:02}.{hundredths:02}", s / 3600, s / 60 % 60, s % 60)
            }
        }
        OfDay(self.0.unsigned_abs() % DAY / (SECOND as u64 / 100))
    }
}

/// `dd-MMM-yyyy hh:mm:ss.cc`, or `dddd hh:mm:ss.cc` for an interval.
impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let days = self.0.unsigned_abs() / DAY;
        if self.0 < 0 {
            return write!(f, "{days:4} {}", self.of_day());
        }
        // Years that begin on 1 March have the leap day last, and repeat every 400.
        let since_year_0 = days + 678_881;
        let (era, day_of_era) = (since_year_0 / 146_097, since_year_0 % 146_097);
        let year =
            (day_of_era - day_of_era / 1460 + day_of_era / 36_524 - day_of_era / 146_096) / 365;
        let day_of_year = day_of_era - (365 * year + year / 4 - year / 100);
        let month = (5 * day_of_year + 2) / 153;
        let day = day_of_year - (153 * month + 2) / 5 + 1;
        let year = 400 * era + year + u64::from(month >= 10);
        let month = MONTHS.get(month as usize).unwrap_or(&"???");
        write!(f, "{day:2}-{month}-{year:04} {}", self.of_day())
    }
}
