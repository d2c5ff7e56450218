use super::{Action, Op, Piece, Signature};

/// A text and what to do with its directives.
#[derive(Clone, Copy, Debug)]
pub struct Template<'a> {
    pub(crate) text: Piece<'a>,
    pub(crate) ops: &'a [Op],
    pub(crate) signature: Signature<'a>,
}

impl<'a> Template<'a> {
    /// A text with no directives.
    pub fn literal(text: &'a str) -> Self {
        Self { text: Piece::whole(text.as_bytes()), ops: &[], signature: Signature::default() }
    }

    /// The same arguments with no text, for a table that only says what a program passes.
    pub fn without_text(self) -> Self {
        Self { signature: self.signature, ..Self::literal("") }
    }

    /// The same, for a caller that passes the arguments of `signature`. It leaves the last unused.
    #[doc(hidden)]
    pub fn given(self, signature: Signature<'a>) -> Self {
        Self { signature, ..self }
    }

    /// The same with no directives, so that it prints as it is written.
    #[doc(hidden)]
    pub fn as_written(self) -> Self {
        Self { ops: &[], ..self }
    }

    /// As [`Template::as_written`], and marked as not for printf.
    #[doc(hidden)]
    pub fn marked(self) -> Self {
        Self { ops: &[Op::NOT_FOR_PRINTF], ..self }
    }

    /// Whether a comment says that it is not for printf.
    #[doc(hidden)]
    pub fn is_marked(self) -> bool {
        self.ops == [Op::NOT_FOR_PRINTF]
    }

    /// The text with its directives left in.
    #[inline]
    pub fn text(self) -> &'a [u8] {
        self.text.as_bytes()
    }

    /// The arguments that it takes.
    pub fn signature(self) -> Signature<'a> {
        self.signature
    }

    /// The literal runs that every expansion has, in order. Those that a choice may leave out or a
    /// field may cut are not among them.
    pub fn fixed_runs(self) -> Vec<&'a [u8]> {
        let (mut rest, mut runs) = (self.text(), Vec::new());
        let (mut in_choice, mut in_field) = (false, false);
        for op in self.ops {
            let Some((literal, _)) = op.split(&mut rest) else { break };
            runs.extend((!in_choice && !in_field).then_some(literal));
            match op.action() {
                Some(Action::Case | Action::Otherwise) => in_choice = true,
                Some(Action::EndChoice) => in_choice = false,
                Some(Action::Field) => in_field = true,
                Some(Action::EndField) => in_field = false,
                _ => {}
            }
        }
        runs.extend((!in_choice && !in_field).then_some(rest));
        runs
    }

    /// Whether the operations cut the text between characters, and read no argument that the
    /// signature leaves out.
    pub(crate) fn is_sound(self) -> bool {
        let mut rest = self.text();
        let whole = |part: &[u8]| str::from_utf8(part).is_ok();
        self.ops.iter().all(|op| {
            op.split(&mut rest).is_some_and(|(literal, written)| whole(literal) && whole(written))
                && op.kind().is_none_or(|kind| self.signature.allows(kind))
        })
    }

    /// Whether it has only plain strings and plain decimal numbers. Clients of msgd 0.1 take a
    /// catalog's word for this.
    pub(crate) fn is_simple(self) -> bool {
        self.ops.iter().all(|op| op.is_simple())
    }
}
