//! What a table's authors say of the rules and actions that can reject a label.

use crate::Reason;

/// A table's comments. Generated code has them only with the feature `explain`.
#[derive(Clone, Copy)]
pub struct Comments<'a> {
    /// By the rule's name.
    pub rules: &'a [(&'a str, &'a str)],
    /// By the action's number.
    pub actions: &'a [(u16, &'a str)],
}

impl<'a> Comments<'a> {
    pub(crate) const NONE: Self = Self { rules: &[], actions: &[] };

    /// The comment on the rule that a label fails, or else that on the action.
    #[must_use]
    pub fn on(self, reason: Reason) -> Option<&'a str> {
        let (rule, action) = match reason {
            Reason::Context { rule, .. } => (Some(rule), None),
            Reason::Action { rule, number, .. } => (rule, number),
            _ => return None,
        };
        let on_rule = self.rules.iter().find(|&&(name, _)| Some(name) == rule);
        let on_action = self.actions.iter().find(|&&(number, _)| Some(number) == action);
        on_rule.map(|&(_, comment)| comment).or(on_action.map(|&(_, comment)| comment))
    }
}
