//! A name in ASCII form, on the stack wherever the DNS could carry it.

use alloc::string::String;

use arrayvec::ArrayString;

/// The most octets in a name, not counting a final dot.
pub const MAX_NAME: usize = 253;

#[derive(Clone, PartialEq, Eq, Hash)]
#[expect(clippy::large_enum_variant, reason = "the large one is the usual one")]
pub enum Text {
    Short(ArrayString<{ MAX_NAME + 1 }>),
    Long(String),
}

impl Text {
    #[inline]
    pub fn new() -> Self {
        Self::Short(ArrayString::new())
    }

    #[inline]
    pub fn as_str(&self) -> &str {
        match self {
            Self::Short(text) => text,
            Self::Long(text) => text,
        }
    }

    #[inline]
    pub fn as_mut_str(&mut self) -> &mut str {
        match self {
            Self::Short(text) => text,
            Self::Long(text) => text,
        }
    }

    #[inline]
    pub fn push(&mut self, more: &str) {
        if let Self::Short(text) = self
            && text.try_push_str(more).is_ok()
        {
            return;
        }
        self.spill(more);
    }

    #[cold]
    fn spill(&mut self, more: &str) {
        match self {
            Self::Short(text) => *self = Self::Long([text.as_str(), more].concat()),
            Self::Long(text) => text.push_str(more),
        }
    }
}
