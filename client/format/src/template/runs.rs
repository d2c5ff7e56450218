use super::{Action, Template};

impl<'a> Template<'a> {
    /// The literal runs that every expansion has, in order. Those that a choice may leave out or a
    /// field may cut are not among them.
    pub fn fixed_runs(self) -> Vec<&'a [u8]> {
        let (mut rest, mut runs) = (self.text, Vec::new());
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
}
