//! The data of the hot path: the scan, and the tests that come before it.

use super::Trie;

/// What a scan concludes. The outcome of several is the least of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Outcome {
    Reject = 0,
    /// Only the full evaluation can tell.
    Unsure = 1,
    Accept = 2,
}

impl Outcome {
    /// The outcome that a lane holds in its column for them.
    #[inline]
    pub(crate) const fn from_cell(cell: u16) -> Self {
        match cell {
            0 => Self::Reject,
            1 => Self::Unsure,
            _ => Self::Accept,
        }
    }
}

/// The whole of `is_valid` but the length limit, as automata that run side by side.
#[derive(Clone, Copy)]
pub struct Scan<'a> {
    /// The column of each code point from U+0000, as far as the table goes in the first plane.
    /// Two entries follow: that of unknown code points, and one that changes no state.
    pub columns: &'a [u8],
    /// The columns of later code points.
    pub more_columns: Trie<'a, u8>,
    /// The column in which a state's row holds its [`Outcome`].
    pub outcome_column: u8,
    /// Up to four automata. States are row offsets, and each starts at 0.
    pub lanes: &'a [&'a [u16]],
    /// No label of this many UTF-8 bytes or fewer has an A-label over 63 octets.
    pub short: u8,
    /// The code points that most labels stay within. It affects only speed.
    pub usual_length: u8,
    /// A bit for each column whose code points make a valid label in any order.
    pub free: [u64; 4],
    pub quick: Quick<'a>,
    /// Present unless there is a sieve, or no lane.
    pub walk: Option<&'a Walk<'a>>,
}

/// The test that a kernel tries first.
#[derive(Clone, Copy)]
pub enum Quick<'a> {
    /// A sieve with one plane, whose patterns have at most two bytes.
    Alphabet(&'a Sieve),
    /// A sieve with no rivals.
    Wide(&'a Sieve),
    /// A sieve whose patterns have at most two bytes.
    Rivals(&'a Sieve),
    Window(&'a Window),
    /// [`Scan::walk`], which a kernel also takes in place of a test that it lacks.
    Walk,
    Gather(&'a Gather),
}

/// One small automaton that stands for all the lanes. It starts in state 0, and may be unsure of
/// some labels that they settle.
#[derive(Clone, Copy)]
pub struct Walk<'a> {
    /// By column and state: the next state. Column 0 is for code points that no valid label has.
    pub rows: &'a [[u8; 256]],
    /// Each state's [`Outcome`].
    pub outcomes: [u8; 256],
    /// The code points from this one on are left to the scan.
    pub end: u16,
    /// No label of this many code points or fewer, all below that, has an A-label over 63 octets.
    pub few: u8,
}

/// Patterns of up to three bytes, such that a label with none of them is valid.
///
/// A label is read with zeros on either side. It is in doubt if a doubtful pattern ends within it
/// or at the first zero after it. Otherwise it is invalid if any other pattern ends within it.
#[derive(Clone, Copy)]
pub struct Sieve {
    pub first: Plane,
    /// Only patterns that end beyond ASCII.
    pub second: Option<Plane>,
    /// A label is in doubt too if it has a code point on each side, and those have the same bit.
    pub rivals: [Side; 2],
    /// The same for the scalar kernel, with the bits of the planes and the sides in a row. By a
    /// byte: fields for the last place in a pattern, the one before and so on, from the low bits up.
    /// They have 16 bits if the sieve is wide, or else 32. A bit is clear if the byte fits there.
    pub misfits: [u64; 256],
    /// The doubtful patterns in a field.
    pub doubtful: u16,
    /// As [`Scan::short`], for the labels that pass.
    pub short: u8,
    /// The same in code points, for those whose bytes are all below `far`.
    pub few: u8,
    pub far: u8,
}

/// Eight sets of two-byte code points: by the lead's low nibble, and the last byte's high and low.
pub type Side = [[u8; 16]; 3];

/// Eight patterns. One ends at a byte if its bit is set in all five tables.
#[derive(Clone, Copy)]
#[repr(align(16))]
pub struct Plane {
    /// By the low nibble two bytes back, the low and high nibbles one back, and its own high nibble.
    pub page: [[u8; 16]; 4],
    /// By its low six bits.
    pub last: [u8; 64],
    /// The doubtful patterns have the highest bits. Adding this carries any of them to the top one.
    pub lift: u8,
}

/// A script within 128 three-byte code points, and the neighbours that are safe anywhere in it.
/// The hyphen and the ASCII digits count as part of it.
///
/// A label is valid if each code point may follow the one before. Its two edges count as one too.
#[derive(Clone, Copy)]
pub struct Window {
    /// The first two bytes of the first code point.
    pub prefix: [u8; 2],
    pub kinds: Kinds,
    /// The kinds by which `followers` is looked up, if they differ from those.
    pub leading_kinds: Option<Kinds>,
    /// By kind: a bit for each of the first eight kinds that may follow it, and for the others.
    pub followers: [[u8; 16]; 2],
    /// A kind that needs the scan where it comes again after one other code point, as a virama may.
    pub spaced: Option<u8>,
    /// As [`Walk::few`], for labels within the window.
    pub few: u8,
    /// By a byte's high nibble: 255 if no valid label has such a byte.
    pub foreign: [u8; 16],
}

/// Which neighbours are safe and which never are, in a script with too many letters for a window.
///
/// The kind of a three-byte code point is its column plus one. Those of two or four bytes are invalid,
/// or have no kind.
#[derive(Clone, Copy)]
#[repr(align(16))]
pub struct Gather {
    /// By the high nibble of any other code point's first byte: the kind of its row.
    pub ascii_kinds: [u8; 16],
    /// By the low nibble: a bit for each row in which that code point has the row's kind.
    pub ascii_rows: [u8; 16],
    /// As [`Window::followers`].
    pub safe: [[u8; 16]; 2],
    /// The same for the pairs that some valid label may have.
    pub possible: [[u8; 16]; 2],
}

/// Sorts a window's code points into sixteen kinds.
#[derive(Clone, Copy)]
#[repr(align(16))]
pub struct Kinds {
    /// By the last byte: the kind in the first 64 code points, and in the high nibble the rest.
    pub block: [u8; 64],
    /// By the distance from the hyphen. The last entry is for all that are further.
    pub ascii: [u8; 16],
}

impl Kinds {
    /// The kind before the first code point and after the last, and of those that need the scan.
    pub const EDGE: u8 = 0;
    /// The kind of code points that no valid label has.
    pub const INVALID: u8 = 1;
}
