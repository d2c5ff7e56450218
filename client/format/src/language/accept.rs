//! HTTP's `Accept-Language` header.

use arrayvec::ArrayVec;

use super::{Language, Languages};

/// The weight of a tag that gives none, in thousandths.
const FULL: u32 = 1000;

impl Languages {
    /// Reads the value of an `Accept-Language` header as it came. It never fails, and allocates
    /// nothing: a tag that cannot be used is passed over, and so are `*` and a weight of 0.
    ///
    /// ```
    /// use msgd_format::Languages;
    ///
    /// let languages = Languages::accepting("en;q=0.7, de-AT, x-klingon, fr;q=0");
    /// let names: Vec<_> = languages.as_slice().iter().map(|l| l.as_str()).collect();
    /// assert_eq!(names, ["de_AT", "de", "en", "C"]);
    /// ```
    pub fn accepting(header: impl AsRef<[u8]>) -> Self {
        let best = best(header.as_ref());
        // Browsers add `zh` after `zh-TW` by themselves, but it stands for another script.
        let is_cut_short = |at: usize, it: &Language| {
            let is_whole = |(_, whole): &(u32, Language)| {
                whole.code() == it.as_str() && whole.script() != it.script()
            };
            !it.script().is_empty() && best.iter().take(at).any(is_whole)
        };
        let kept = best.iter().enumerate().filter(|(at, (_, it))| !is_cut_short(*at, it));
        // So `de-AT` leads to a catalog's `de_DE`, as it does once the list is written out.
        Self::preferring(kept.map(|(_, &(_, language))| language)).all_named()
    }
}

/// As many languages as a list holds, heaviest first, and otherwise in the header's order.
fn best(header: &[u8]) -> ArrayVec<(u32, Language), { Languages::MOST }> {
    let mut best = ArrayVec::<(u32, Language), _>::new();
    for (weight, language) in header.split(|&byte| byte == b',').filter_map(item) {
        let at = best.partition_point(|&(other, _)| other >= weight);
        if at < best.capacity() && best.iter().take(at).all(|&(_, other)| other != language) {
            best.retain(|(_, other)| *other != language);
            best.truncate(best.capacity() - 1);
            let _ = best.try_insert(at, (weight, language));
        }
    }
    best
}

fn item(item: &[u8]) -> Option<(u32, Language)> {
    let mut parts = item.split(|&byte| byte == b';').map(<[u8]>::trim_ascii);
    let language = Language::new(str::from_utf8(parts.next()?).ok()?)?;
    let given = parts.find_map(|parameter| match parameter {
        [b'q' | b'Q', rest @ ..] => rest.trim_ascii_start().strip_prefix(b"="),
        _ => None,
    });
    let weight = given.map_or(Some(FULL), |number| thousandths(number.trim_ascii()))?;
    (weight > 0 && !language.is_base()).then_some((weight, language))
}

fn thousandths(number: &[u8]) -> Option<u32> {
    let (whole, fraction) = match number {
        [whole @ (b'0' | b'1')] => (*whole, &[][..]),
        [whole @ (b'0' | b'1'), b'.', fraction @ ..] => (*whole, fraction),
        [b'.', fraction @ ..] => (b'0', fraction),
        _ => return None,
    };
    fraction.iter().all(u8::is_ascii_digit).then_some(())?;
    let digits = [&whole].into_iter().chain(fraction).chain(b"000").take(4);
    Some(digits.fold(0, |sum, digit| sum * 10 + u32::from(digit - b'0')).min(FULL))
}
