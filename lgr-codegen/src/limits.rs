//! The limits on input. `docs/input.md` lists them for users.

/// A size that input may not pass.
#[derive(Clone, Copy)]
pub struct Limit {
    pub max: usize,
    what: &'static str,
}

impl Limit {
    /// Fails with a message that gives the value and the limit.
    pub fn check(self, value: usize) -> Result<(), String> {
        if value <= self.max {
            return Ok(());
        }
        Err(format!("too many {}: {value}, and the limit is {}", self.what, self.max))
    }
}

const fn limit(max: usize, what: &'static str) -> Limit {
    Limit { max, what }
}

pub const FILE_SIZE: Limit = limit(64 << 20, "bytes in the file");
pub const XML_LINE: Limit = limit(16 << 20, "bytes in one line");
pub const TEXT_LINE: Limit = limit(64 << 10, "bytes in one line");
pub const ELEMENTS: Limit = limit(2_000_000, "elements, lines or code points");
pub const ATTRIBUTES: Limit = limit(64, "attributes on one element");
pub const NESTING: Limit = limit(128, "levels of nesting");
pub const ENTITY_TEXT: Limit = limit(1 << 20, "bytes of text from entities");
pub const SEQUENCE: Limit = limit(63, "code points in one sequence");
pub const MAPPINGS: Limit = limit(1_000_000, "variant mappings");
pub const VARIANTS: Limit = limit(2048, "variants of one code point or sequence");
pub const VARIANT_TYPES: Limit = limit(126, "variant types");
pub const DEFINITIONS: Limit = limit(10_000, "named rules and classes");
pub const ACTIONS: Limit = limit(1000, "actions");
pub const EXPANSION: Limit =
    limit(100_000, "operators in the rule, with its counts and references expanded");
pub const STATES: Limit = limit(lgr_tables::internal::MAX_STATES, "states in the rule's automaton");
pub const TRANSITIONS: Limit = limit(8_000_000, "transitions in all the rules' automata");
pub const STEPS: Limit = limit(100_000_000, "steps to compile the classes and rules");
pub const CLASSES: Limit = limit(65_000, "kinds of code point that the table tells apart");
pub const POOL: Limit = limit(1 << 24, "code points in all sequences and variant targets");
