//! The data of the hot path: the scan, and the kernels' tests that come before it.

use super::Trie;

/// What a scan concludes. The outcome of several is the least of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Outcome {
    Reject = 0,
    /// Only the full evaluation can tell.
    Unsure = 1,
    Accept = 2,
}

/// The whole of `is_valid` but the length limit, as automata that run side by side.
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
    pub plain: Plain<'a>,
    pub quick: Quick<'a>,
    /// The test for code points that [`Plain`] has no room for.
    pub pages: Option<&'a Pages>,
}

/// The test that the vector kernels try before the scan.
#[derive(Clone, Copy)]
pub enum Quick<'a> {
    None,
    /// That of [`Plain`]. This has tables like its `low`, `high` and `lead`, for at least the bytes
    /// that fail there though their code points may stand in some label.
    Plain(&'a [[u8; 32]; 3]),
    /// The same, where all those bytes have one of two values, as in an alphabet with a hyphen.
    Alphabet([u8; 2]),
    Window(&'a Window),
    /// That of [`Scan::pages`], with the same tables as `Plain` for the labels that fail it.
    Pages(&'a [[u8; 32]; 3]),
    /// The scan itself, on up to four three-byte code points.
    Four,
    Walk(&'a Walk<'a>),
}

/// Code points that make a valid label in any order.
///
/// The vector kernels know those of one and two bytes. A byte passes if one bit is set in `low`,
/// `high` and `lead` alike.
pub struct Plain<'a> {
    /// A bit for each column of the scan that has such code points.
    pub columns: [u64; 4],
    /// The most bytes in a label that the scalar kernel takes.
    pub max_len: u8,
    /// By a byte's low nibble, twice over.
    pub low: [u8; 32],
    /// By its high nibble, twice over.
    pub high: [u8; 32],
    /// By the low five bits of the byte before it.
    pub lead: [u8; 32],
    /// For the scalar kernel: by lead byte, a bit for each two-byte code point.
    pub pairs: Option<&'a [u64; 256]>,
}

/// A script within 128 three-byte code points, and the neighbours that are safe anywhere in it.
///
/// A label is valid if each code point may follow the one before. Its two edges count as one too.
#[derive(Clone, Copy)]
pub struct Window {
    /// The first two bytes of the first code point, and zero, over and over.
    pub prefixes: [u8; 64],
    /// By the last byte: the kind in the first 64 code points, and in the high nibble the rest.
    pub kinds: [u8; 64],
    /// The kinds by which `followers` is looked up, if they differ from those.
    pub leading_kinds: Option<[u8; 64]>,
    /// By kind: a bit for each of the first eight kinds that may follow it, and for the others.
    pub followers: [[u8; 16]; 2],
    /// A kind that needs the scan where it comes again after one other code point, as a virama may.
    pub spaced: Option<u8>,
    /// As [`Scan::short`], for labels within the window.
    pub short: u8,
    /// By a byte's high nibble: 255 if no valid label has such a byte.
    pub foreign: [u8; 16],
}

impl Window {
    /// The kind before the first code point and after the last.
    pub const EDGE: u8 = 0;
    /// The kind of code points that no valid label has.
    pub const INVALID: u8 = 1;
    /// The kind of code points that need the scan.
    pub const DOUBTFUL: u8 = 2;
}

/// One small automaton for labels within 128 three-byte code points. It starts in state 0.
pub struct Walk<'a> {
    /// The first two bytes of the first of those code points.
    pub prefix: [u8; 2],
    /// As [`Scan::short`], for such labels.
    pub short: u8,
    /// By a code point's low seven bits, where its row of `next` begins.
    pub rows: [u16; 128],
    /// Rows with a cell for each state: first its [`Outcome`], then the state that follows it.
    pub next: &'a [u8],
}

/// Code points of up to three bytes that are valid in any order, unless a label has two rivals.
///
/// One passes if, at its last byte, a bit is set in `last` and in all four tables of `page`.
#[derive(Clone, Copy)]
pub struct Pages {
    /// By the low nibble two bytes back, the low and high nibbles one back, and its own high nibble.
    pub page: [[u8; 16]; 4],
    /// By its low six bits.
    pub last: [u8; 64],
    /// Whether the code points of [`Plain`] pass too, and are left out here.
    pub extends_plain: bool,
    /// Two sides, each by a byte's low and high nibbles and the low nibble one back. A label passes
    /// only if no bit is set by both, at whichever bytes.
    pub rivals: Option<[[[u8; 16]; 3]; 2]>,
}
