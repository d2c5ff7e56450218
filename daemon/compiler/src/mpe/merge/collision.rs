//! The changes, by set and message number, that lead from a new source back to the old.

use std::collections::BTreeSet;

use super::form::Row;
use super::outline::{Outline, Part, Set, is_reserved};
use super::{Job, Line};

pub(super) fn between<'a>(old: &Outline<'a>, new: &Outline<'a>, job: &mut Job<'a>) -> Vec<Row<'a>> {
    let mut collision = Collision { rows: Vec::new(), job };
    collision.outline(old, new);
    collision.rows
}

struct Collision<'a, 'j> {
    rows: Vec<Row<'a>>,
    job: &'j mut Job<'a>,
}

fn same(old: &[Line<'_>], new: &[Line<'_>]) -> bool {
    old.len() == new.len() && old.iter().zip(new).all(|(old, new)| new.is(old))
}

fn same_part(old: &Part<'_>, new: &Part<'_>) -> bool {
    same(&old.comments, &new.comments) && same(&old.records, &new.records)
}

impl<'a> Collision<'a, '_> {
    fn say(&mut self, text: impl ToString) {
        self.rows.push(Row::own(text.to_string(), None));
    }

    fn comments(&mut self, comments: &[Line<'a>]) {
        comments.iter().filter(|it| is_reserved(it)).for_each(|it| self.job.unrestorable(it));
        self.rows.extend(comments.iter().copied().map(Row::from));
    }

    fn records(&mut self, records: &[Line<'a>]) {
        if records[0].record.text.bytes().all(|byte| byte.is_ascii_digit()) {
            self.say("$EMPTY");
        }
        self.rows.extend(records.iter().copied().map(Row::from));
    }

    fn outline(&mut self, old: &Outline<'a>, new: &Outline<'a>) {
        let keeps_tail = same(&old.tail, &new.tail);
        if same(&old.head, &new.head) && keeps_tail {
            self.say("$ Collision file");
        } else {
            self.comments(&old.head);
            self.say("$HEAD");
        }
        for number in old.sets.keys().chain(new.sets.keys()).collect::<BTreeSet<_>>() {
            match (old.sets.get(number), new.sets.get(number)) {
                (Some(old), Some(new)) if same_part(&old.opening, &new.opening) => {
                    self.messages(*number, old, new);
                }
                (old, _) => {
                    self.say(format!("$DELSET {number}"));
                    for part in old
                        .iter()
                        .flat_map(|it| [&it.opening].into_iter().chain(it.messages.values()))
                    {
                        self.comments(&part.comments);
                        self.records(&part.records);
                    }
                }
            }
        }
        if !keeps_tail {
            self.comments(&old.tail);
            self.say("$TAIL");
        }
    }

    fn messages(&mut self, set: u32, old: &Set<'a>, new: &Set<'a>) {
        let start = self.rows.len();
        for number in old.messages.keys().chain(new.messages.keys()).collect::<BTreeSet<_>>() {
            match (old.messages.get(number), new.messages.get(number)) {
                (Some(old), Some(new)) if same_part(old, new) => {}
                (Some(old), Some(new)) if same(&old.comments, &new.comments) => {
                    self.records(&old.records);
                }
                (old, new) => {
                    if new.is_some() {
                        self.say(number);
                    }
                    if let Some(old) = old {
                        self.comments(&old.comments);
                        self.records(&old.records);
                    }
                }
            }
        }
        if self.rows.len() > start {
            self.rows.insert(start, Row::own(format!("$SET {set}"), None));
        }
    }
}
