//! A zone as POSIX writes it: `CET-1CEST,M3.5.0,M10.5.0/3`.

const HOUR: i64 = 3600;
const DAY: i64 = 24 * HOUR;
/// For a rule that names a summer time and gives no dates: those of the United States.
const DEFAULT_DATES: &[u8] = b",M3.2.0,M11.1.0";

/// The offset from UTC at `time`, unless `rule` is not a rule.
pub fn offset(rule: &[u8], time: i64) -> Option<i64> {
    let mut text = Text(rule);
    text.name()?;
    let standard = text.offset()?;
    if text.name().is_none() {
        return Some(standard);
    }
    let summer = text.offset().unwrap_or(standard + HOUR);
    if matches!(text.0, b"" | b",") {
        text.0 = DEFAULT_DATES;
    }
    // Far beyond any time that can be shown, and far from overflowing.
    let time = time.clamp(-(1 << 48), 1 << 48);
    let year = year_of(time.div_euclid(DAY));
    let (Some(start), Some(end)) = (text.change(year), text.change(year)) else {
        return Some(standard);
    };
    let (start, end) = (start - standard, end - summer);
    let is_summer =
        if start <= end { (start..end).contains(&time) } else { !(end..start).contains(&time) };
    Some(if is_summer { summer } else { standard })
}

/// The days from 1970 to the first of a month, where 13 is the next January.
fn first_of(year: i64, month: i64) -> i64 {
    // Years that begin in March have the leap day last.
    let (year, month) = if month < 3 { (year - 1, month + 9) } else { (year, month - 3) };
    let leap_days = year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400);
    365 * year + leap_days + (153 * month + 2) / 5 - 719_468
}

fn year_of(day: i64) -> i64 {
    let near = 1970 + (day * 400).div_euclid(146_097);
    near - i64::from(day < first_of(near, 1)) + i64::from(day >= first_of(near, 13))
}

/// What is left to read.
struct Text<'a>(&'a [u8]);

impl<'a> Text<'a> {
    fn eat(&mut self, byte: u8) -> Option<()> {
        self.0.strip_prefix(&[byte]).map(|rest| self.0 = rest)
    }

    fn run(&mut self, belongs: impl Fn(&u8) -> bool) -> &'a [u8] {
        let len = self.0.iter().take_while(|byte| belongs(byte)).count();
        self.0.split_off(..len).unwrap_or_default()
    }

    /// `CET` or `<+03>`
    fn name(&mut self) -> Option<()> {
        if self.eat(b'<').is_none() {
            return (self.run(u8::is_ascii_alphabetic).len() >= 3).then_some(());
        }
        self.run(|&byte| byte != b'>');
        self.eat(b'>')
    }

    fn number(&mut self) -> Option<i64> {
        str::from_utf8(self.run(u8::is_ascii_digit)).ok()?.parse::<u16>().ok().map(i64::from)
    }

    /// `[+-]hh[:mm[:ss]]`, in seconds.
    fn duration(&mut self) -> Option<i64> {
        let sign = if self.run(|byte| b"+-".contains(byte)) == b"-" { -1 } else { 1 };
        let hours = self.number()?;
        let mut part = || self.eat(b':').and_then(|()| self.number()).unwrap_or(0);
        Some(sign * (hours * HOUR + part() * 60 + part()))
    }

    /// How far ahead of UTC a zone is. A rule says how far behind.
    fn offset(&mut self) -> Option<i64> {
        let behind = self.duration()?;
        Some(-behind.signum() * ((behind.abs() / HOUR).min(24) * HOUR + behind.abs() % HOUR))
    }

    /// `,date[/time]`: when the clocks change in `year`, in local seconds after 1970 began.
    fn change(&mut self, year: i64) -> Option<i64> {
        self.eat(b',')?;
        let day = if self.eat(b'M').is_some() {
            let month = self.number().filter(|month| (1..=12).contains(month))?;
            let mut part = || self.eat(b'.').and_then(|()| self.number());
            let (week, weekday) = (part()?, part()?);
            // 1970 began on a Thursday. The fifth week stands for the last.
            let first = first_of(year, month);
            let day = first + (weekday - first - 4).rem_euclid(7) + 7 * (week - 1);
            if day < first_of(year, month + 1) { day } else { day - 7 }
        } else if self.eat(b'J').is_some() {
            // These count from 1, and never count 29 February.
            match self.number()? {
                day @ ..60 => first_of(year, 1) + day - 1,
                day => first_of(year, 3) + day - 60,
            }
        } else {
            first_of(year, 1) + self.number()?
        };
        let time = if self.eat(b'/').is_some() { self.duration()? } else { 2 * HOUR };
        Some(day * DAY + time)
    }
}
