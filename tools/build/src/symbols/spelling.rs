//! Turns symbols into identifiers that a language accepts, and that differ from one another.

use std::collections::{HashMap, HashSet};

use msgd_format::checksum;

/// What a language allows in an identifier, beyond letters, digits and `_`.
pub(super) struct Spelling<'a> {
    pub keeps_dollars: bool,
    /// Set for languages that ignore case, and for those whose constants are in capitals.
    pub upper_case: bool,
    pub max_len: usize,
    /// Gives a legal form of a name that begins with a letter and is otherwise in order.
    pub avoid: &'a dyn Fn(&mut String),
}

impl Spelling<'_> {
    /// An identifier for each name. One that is legal as it stands is never changed. Where changed
    /// ones clash or are too long, they end in a hash of the name, so that the order of the source
    /// has no say in which is which.
    pub fn apply<'n>(&self, names: impl Iterator<Item = &'n str>) -> Vec<String> {
        let (names, mut identifiers): (Vec<_>, Vec<_>) =
            names.map(|name| (name, self.legal(name))).unzip();
        let mut uses: HashMap<&str, u32> = HashMap::new();
        identifiers.iter().for_each(|identifier| *uses.entry(identifier).or_default() += 1);
        let mut claimed = HashSet::new();
        let unfit: Vec<usize> = (0..names.len())
            .filter(|&at| {
                let identifier = &*identifiers[at];
                let is_own =
                    uses[identifier] == 1 || identifier == names[at] && claimed.insert(identifier);
                !is_own || identifier.len() > self.max_len
            })
            .collect();
        if unfit.is_empty() {
            return identifiers;
        }
        let mut taken: HashSet<String> = identifiers.iter().cloned().collect();
        for at in unfit {
            let stem = &identifiers[at];
            let stem = &stem[..stem.len().min(self.max_len - 9)];
            let mut hash = checksum(names[at].as_bytes()) as u32;
            while !taken.insert(format!("{stem}_{hash:08X}")) {
                hash = hash.wrapping_add(1);
            }
            identifiers[at] = format!("{stem}_{hash:08X}");
        }
        identifiers
    }

    fn legal(&self, name: &str) -> String {
        let name = if self.keeps_dollars { name.to_owned() } else { name.replace("$_", "_") };
        let mut identifier: String = (name.chars())
            .map(|c| match c {
                '$' if self.keeps_dollars => c,
                _ if !c.is_ascii_alphanumeric() => '_',
                _ if self.upper_case => c.to_ascii_uppercase(),
                _ => c,
            })
            .collect();
        // Where a leading `_` is allowed at all, it marks a name as private or as the compiler's.
        if !identifier.starts_with(|c: char| c.is_ascii_alphabetic()) {
            identifier.insert_str(0, if identifier.starts_with('_') { "M" } else { "M_" });
        }
        (self.avoid)(&mut identifier);
        identifier
    }
}

/// Puts `_` after each of `words`, which are parted by white space.
pub(super) fn escaping(words: &'static str) -> impl Fn(&mut String) {
    let words: HashSet<&str> = words.split_whitespace().collect();
    move |identifier| {
        if words.contains(identifier.as_str()) {
            identifier.push('_');
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spell(names: &[&str]) -> Vec<String> {
        let avoid = &escaping("IF");
        Spelling { keeps_dollars: false, upper_case: true, max_len: 16, avoid }
            .apply(names.iter().copied())
    }

    #[test]
    fn illegal_names_are_mended() {
        let names = ["SS$_NORMAL", "A$B", "9LIVES", "_X", "$", "if", "caf\u{e9}-1"];
        assert_eq!(spell(&names), ["SS_NORMAL", "A_B", "M_9LIVES", "M_X", "M_", "IF_", "CAF__1"]);
    }

    #[test]
    fn a_legal_name_keeps_its_spelling_and_clashes_do_not_depend_on_order() {
        let mut names = ["A$B", "A$_B", "A_B", "SEVENTEEN_LETTERS", "SEVENTEEN_LETTERZ"];
        let mut forward = spell(&names);
        assert_eq!(forward[2], "A_B");
        assert_eq!(forward.iter().collect::<HashSet<_>>().len(), names.len());
        assert!(forward.iter().all(|identifier| identifier.len() <= 16));
        names.reverse();
        forward.reverse();
        assert_eq!(spell(&names), forward);
    }

    #[test]
    fn a_name_given_twice_gets_two_identifiers() {
        assert_eq!(spell(&["A", "A", "A"]).iter().collect::<HashSet<_>>().len(), 3);
    }
}
