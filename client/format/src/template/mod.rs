//! A message's text, parsed into literal runs and typed arguments.
//!
//! A front end fills a [`TemplateBuilder`] when it compiles. At lookup, [`Template::expand`] only
//! runs the stored operations.

mod argument;
mod builder;
pub mod fao;
mod machine;
mod number;
mod op;
mod output;
pub mod printf;
mod quick;
mod runs;
mod signature;
mod time;

pub use argument::{Arg, Arguments};
pub use builder::{TemplateBuilder, TooManyArguments};
pub use op::{Action, Op, Radix};
pub use output::{MAX_OUTPUT, Sink};
pub(crate) use quick::Piece;
pub use quick::Scratch;
pub use signature::{Kind, Signature};
pub use time::{Clock, Time};

/// A text and what to do with its directives.
#[derive(Clone, Copy, Debug)]
pub struct Template<'a> {
    pub(crate) text: &'a [u8],
    pub(crate) ops: &'a [Op],
    pub(crate) signature: Signature<'a>,
    /// Whether every operation [`Op::is_simple`].
    pub(crate) simple: bool,
}

impl<'a> Template<'a> {
    /// A text with no directives.
    pub fn literal(text: &'a str) -> Self {
        Self { text: text.as_bytes(), ops: &[], signature: Signature::default(), simple: true }
    }

    /// The same arguments with no text, for a table that only says what a program passes.
    pub fn without_text(self) -> Self {
        Self { signature: self.signature, ..Self::literal("") }
    }

    /// The text with its directives left in.
    #[inline]
    pub fn text(self) -> &'a [u8] {
        self.text
    }

    /// The arguments that it takes.
    pub fn signature(self) -> Signature<'a> {
        self.signature
    }

    /// Writes the text with `arguments` filled in, and says whether they all fitted.
    ///
    /// An argument is never expanded again. One that is missing leaves its directive as `<!AS?>`,
    /// and one of the wrong type as `<!UL? value>`.
    pub fn expand<A, S>(self, arguments: &A, clock: Clock, sink: &mut S) -> bool
    where
        A: Arguments + ?Sized,
        S: Sink + ?Sized,
    {
        let [prefix, text] = [b"", self.text].map(|bytes| Piece { bytes, len: bytes.len() });
        let scratch = &mut Scratch::default();
        match self.simple.then(|| scratch.fill(prefix, text, self.ops, arguments)).flatten() {
            Some(text) => {
                sink.put(text);
                true
            }
            None => machine::run(self, &arguments, clock, &mut &mut *sink),
        }
    }

    /// Whether the first character that [`Template::expand`] would write comes from an argument.
    #[doc(hidden)]
    #[inline]
    pub fn begins_with_argument(self, arguments: &dyn Arguments) -> bool {
        let Some(first) = self.ops.first().filter(|op| op.literal.get() == 0) else { return false };
        // A plain number or string settles it, unless the string is empty.
        let shows = |kind| first.is(Action::Number) || arguments.text(0, kind) != Some(b"");
        first.is_simple() && first.kind().is_some_and(shows)
            || machine::begins_with_argument(self, arguments)
    }

    /// Whether the operations cut the text between characters, and read no argument that the
    /// signature leaves out.
    pub(crate) fn is_sound(self) -> bool {
        let mut rest = self.text;
        let whole = |part: &[u8]| str::from_utf8(part).is_ok();
        self.ops.iter().all(|op| {
            op.split(&mut rest).is_some_and(|(literal, written)| whole(literal) && whole(written))
                && (op.is_simple() || !self.simple)
                && op.kind().is_none_or(|kind| self.signature.allows(kind))
        })
    }
}
