//! A front end that is yet to be written.

pub(crate) mod expand;

use crate::Text;
use crate::context::Context;

pub(crate) fn parse(texts: &[Text], context: &mut Context<'_>) {
    context.error(&texts[0], 0..0, "this release does not read this format", "use a later release");
}
