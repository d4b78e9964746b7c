//! What a new version of a table does, as one row of a summary.

use crate::model::Notation;

/// A kind of effect. Lost protection comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum EffectKind {
    /// Labels that blocked each other no longer do.
    StopColliding,
    /// Labels come to block each other.
    StartColliding,
    /// Labels are no longer accepted.
    BecomeInvalid,
    /// Labels come to be accepted.
    BecomeValid,
    /// An accepted label, or a variant of it that is not blocked, gets another disposition.
    Variants,
    /// Bucket keys change.
    Keys,
    /// What the tables say of themselves changes.
    Metadata,
}

impl EffectKind {
    /// Its name in a row.
    #[must_use]
    pub const fn as_str(self) -> &'static str {
        match self {
            Self::StopColliding => "stop-colliding",
            Self::StartColliding => "start-colliding",
            Self::BecomeInvalid => "become-invalid",
            Self::BecomeValid => "become-valid",
            Self::Variants => "variants",
            Self::Keys => "keys",
            Self::Metadata => "metadata",
        }
    }

    /// What labels with it would do, to follow "would".
    #[must_use]
    pub const fn outcome(self) -> &'static str {
        match self {
            Self::StopColliding => "no longer collide with another",
            Self::StartColliding => "come to collide with another",
            Self::BecomeInvalid => "no longer be valid",
            Self::BecomeValid => "come to be valid",
            Self::Variants => "get another disposition, or other variants that are not blocked",
            Self::Keys => "get another bucket key, so stored keys must be worked out again",
            Self::Metadata => "stay as they are",
        }
    }
}

/// One effect of a new version.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Effect {
    /// Which it is.
    pub kind: EffectKind,
    /// How many things have it. The sentence says what they are.
    pub count: usize,
    /// A label that shows it, two for a collision, or the name of a field.
    pub example: Vec<String>,
    /// What it means, in plain sentences.
    pub detail: String,
}

impl Effect {
    /// The effect as one line of text.
    #[must_use]
    pub fn line(&self) -> String {
        let start = format!("{}: {}", self.kind.as_str(), self.detail);
        match (self.kind, &self.example[..]) {
            (EffectKind::Metadata, _) | (_, []) => start,
            (_, [label]) => format!("{start} Example: `{label}`."),
            (_, [a, b, ..]) => {
                // The two may look the same, so say where they differ.
                let Some((own, other)) = a.chars().zip(b.chars()).find(|(a, b)| a != b) else {
                    return format!("{start} Example: `{a}` and `{b}`.");
                };
                let are_letters = a.chars().count() == 1 && b.chars().count() == 1;
                let place = if are_letters { "" } else { "they first differ in " };
                let [own, other] = [own, other].map(|c| Notation(&[c]).to_string());
                format!("{start} Example: `{a}` and `{b}` ({place}{own} and {other}).")
            }
        }
    }
}
