//! A file's plural rule, as steps that work on one value and a small stack.

use zerocopy::little_endian::U64;

use crate::layout::{byte_enum, stored};

byte_enum! {
    /// What a [`Step`] does. Those from `Add` on take the value on their left.
    pub enum Operator {
        /// The value becomes the count.
        Count = 0,
        /// It becomes the operand.
        Number = 1,
        /// It goes on the stack, to be the left side of a later step.
        Push = 2,
        /// `!`
        Not = 3,
        /// Passes over as many steps as the operand says.
        Skip = 4,
        /// The same, if the value is 0.
        SkipIfZero = 5,
        /// The same, unless the value is 0.
        SkipUnlessZero = 6,
        /// `+`
        Add = 7,
        /// `-`
        Subtract = 8,
        /// `*`
        Multiply = 9,
        /// `/`
        Divide = 10,
        /// `%`
        Remainder = 11,
        /// `==`
        Equal = 12,
        /// `!=`
        Unequal = 13,
        /// `<`
        Less = 14,
        /// `<=`
        AtMost = 15,
        /// `>`
        Greater = 16,
        /// `>=`
        AtLeast = 17,
    }
}

stored! {
    /// One step of a [`Rule`].
    pub struct Step {
        operator: u8,
        /// If not 0, the left side is taken off the stack, and the value is the right side.
        is_stacked: u8,
        operand: U64,
    }
}

impl Step {
    /// A step whose right side, if it has one, is `operand`.
    pub fn new(operator: Operator, operand: u64) -> Self {
        Self { operator: operator as u8, is_stacked: 0, operand: operand.into() }
    }

    /// A step that combines the last value that was pushed with the present one.
    pub fn stacked(operator: Operator) -> Self {
        Self { is_stacked: 1, ..Self::new(operator, 0) }
    }
}

/// Gives the form for a count. No step leads backwards, so it ends whatever its bytes are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rule<'a> {
    /// The expression.
    pub steps: &'a [Step],
    /// `nplurals`.
    pub forms: u32,
}

impl Rule<'_> {
    /// How many values may wait on the stack.
    pub const MAX_STACK: usize = 8;

    /// Whether, from 100 on, only a count's last two digits matter. So it is with nearly every language.
    pub fn goes_by_last_digits(self) -> bool {
        let is = |step: &Step, operator| step.operator == operator as u8 && step.is_stacked == 0;
        let follows = self.steps.iter().skip(1).map(Some).chain([None]);
        self.steps.iter().zip(follows).filter(|(step, _)| is(step, Operator::Count)).all(
            |(_, next)| {
                next.is_some_and(|next| {
                    match Operator::from_byte(next.operator).filter(|&it| is(next, it)) {
                        Some(Operator::Remainder) => 100_u64.is_multiple_of(next.operand.get()),
                        Some(operator) => {
                            operator as u8 >= Operator::Equal as u8 && next.operand.get() < 100
                        }
                        None => false,
                    }
                })
            },
        )
    }

    /// The number of a form. `None` if the rule would divide by zero, or is damaged.
    #[inline]
    pub fn form(self, count: u64) -> Option<usize> {
        let (mut value, mut stack, mut depth) = (0, [0; Self::MAX_STACK], 0_usize);
        let mut rest = self.steps;
        while let Some(step) = rest.split_off_first() {
            let mut right = step.operand.get();
            if step.is_stacked != 0 {
                depth = depth.checked_sub(1)?;
                (value, right) = (*stack.get(depth)?, value);
            }
            let mut skip_if = |is_due: bool| {
                rest = rest.get(if is_due { usize::try_from(right).ok()? } else { 0 }..)?;
                Some(value)
            };
            value = match Operator::from_byte(step.operator)? {
                Operator::Count => count,
                Operator::Number => right,
                Operator::Push => {
                    *stack.get_mut(depth)? = value;
                    depth += 1;
                    value
                }
                Operator::Not => (value == 0).into(),
                Operator::Skip => skip_if(true)?,
                Operator::SkipIfZero => skip_if(value == 0)?,
                Operator::SkipUnlessZero => skip_if(value != 0)?,
                Operator::Add => value.wrapping_add(right),
                Operator::Subtract => value.wrapping_sub(right),
                Operator::Multiply => value.wrapping_mul(right),
                Operator::Divide => value.checked_div(right)?,
                Operator::Remainder => value.checked_rem(right)?,
                Operator::Equal => (value == right).into(),
                Operator::Unequal => (value != right).into(),
                Operator::Less => (value < right).into(),
                Operator::AtMost => (value <= right).into(),
                Operator::Greater => (value > right).into(),
                Operator::AtLeast => (value >= right).into(),
            };
        }
        Some(if value < self.forms.into() { value as usize } else { 0 })
    }
}
