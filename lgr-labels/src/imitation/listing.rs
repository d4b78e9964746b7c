//! Lists the look-alikes of a label that some tables would let anyone register.
//!
//! For one change, then two and so on, it tries each way to make that many with each member's letters.

use std::collections::{BTreeMap, HashSet};

use lgr::{Doubt, Tables, to_a_label, to_u_label};
use lgr_codegen::Ruleset;
use lgr_tables::{Table, internal::is_registrable};

use super::changes::{Change, Letters};

/// The most letters of a label that one element can stand for.
const MAX_SPAN: usize = 4;

/// The most ways to write one letter as several. Those for two parts are always fewer.
const MAX_SPELLINGS: usize = 100_000;

/// After so many refusals in a row, a member is given up. A label near the length limit has more
/// look-alikes that do not fit than could ever be tried.
const PATIENCE: usize = 200_000;

/// A look-alike that could be registered.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Imitation {
    /// Its Unicode form.
    pub u_label: String,
    /// Its ASCII form.
    pub a_label: String,
    /// The letters that differ, in order.
    pub changes: Vec<Change>,
    /// The members that let it be registered, in order of name.
    pub tables: Vec<&'static str>,
    /// Whether a registration of the label itself would keep it out.
    pub is_blocked: bool,
}

/// The look-alikes of a label under `confusables` that some tables accept, with the fewest changes
/// first. Each is worked out when it is asked for.
///
/// ```
/// let tables = lgr::Tables::open("uk")?;
/// let first = lgr_labels::Imitations::new(&tables, "cop")?.next().unwrap();
/// assert_eq!((&*first.u_label, first.changes.len(), first.is_blocked), ("с0р", 3, false));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Imitations<'a> {
    tables: &'a Tables,
    confusables: Tables,
    label: String,
    spellers: Vec<Speller<'a>>,
    /// The number of changes that is being tried, and the most that will be.
    changes: usize,
    most_changes: usize,
    /// The speller whose turn it is.
    turn: usize,
    /// Several members may accept one.
    listed: HashSet<String>,
}

impl<'a> Imitations<'a> {
    /// Starts on a label in either form. It need not be valid.
    ///
    /// # Errors
    ///
    /// If the text is no label as it stands.
    pub fn new(tables: &'a Tables, label: &str) -> Result<Self, Doubt> {
        if let Some(doubt) = Doubt::of(label) {
            return Err(doubt);
        }
        let label = to_u_label(label).map_err(Doubt::Unreadable)?.to_string();
        let confusables = Tables::confusables_for_collisions();
        let shapes = confusables.as_set().common();
        let letters = Letters::of(shapes, &label);
        let members = tables.rulesets().iter();
        let spellers = members.map(|member| Speller::new(member, shapes, &letters)).collect();
        let most_changes = letters.len();
        let listed = HashSet::from([label.clone()]);
        Ok(Self { tables, confusables, label, spellers, changes: 0, most_changes, turn: 0, listed })
    }

    /// Ends the list before any with more changes than this.
    #[must_use]
    pub fn within(mut self, changes: usize) -> Self {
        self.most_changes = self.most_changes.min(changes);
        self
    }

    /// The members that refused so many look-alikes in a row that the rest were not tried. Unless
    /// there are none, the list may lack some.
    pub fn given_up(&self) -> impl Iterator<Item = &'static str> {
        let impatient = self.spellers.iter().filter(|speller| speller.refusals >= PATIENCE);
        impatient.map(|speller| speller.table.name())
    }

    /// The next label that a member accepts, and that has the number of changes that is being tried.
    fn next_accepted(&mut self) -> Option<String> {
        loop {
            if let Some(speller) = self.spellers.get_mut(self.turn) {
                if let Some(accepted) = speller.next_accepted() {
                    return Some(accepted);
                }
                self.turn += 1;
            } else if self.changes < self.most_changes {
                (self.changes, self.turn) = (self.changes + 1, 0);
                self.spellers.iter_mut().for_each(|speller| speller.start(self.changes));
            } else {
                return None;
            }
        }
    }
}

impl Iterator for Imitations<'_> {
    type Item = Imitation;

    fn next(&mut self) -> Option<Imitation> {
        loop {
            let u_label = self.next_accepted()?;
            let (set, shapes) = (self.tables.as_set(), self.confusables.as_set().common());
            let Ok(a_label) = to_a_label(&u_label) else { continue };
            if !shapes.collides(&u_label, &self.label) || !self.listed.insert(u_label.clone()) {
                continue;
            }
            let accepting = set.accepting(&u_label).filter(|&(_, given)| is_registrable(given));
            return Some(Imitation {
                a_label: a_label.to_string(),
                changes: Change::all(shapes, &u_label, &self.label),
                tables: accepting.map(|(table, _)| table.name()).collect(),
                is_blocked: set.collides(&u_label, &self.label),
                u_label,
            });
        }
    }
}

/// One way to write some letters of the label.
#[derive(Debug)]
struct Piece {
    text: String,
    /// The letter after those.
    end: usize,
    is_change: bool,
}

/// Spells the label with one member's elements.
#[derive(Debug)]
struct Speller<'a> {
    table: &'a Table,
    /// The pieces that start at each letter.
    pieces: Vec<Vec<Piece>>,
    /// For each letter and for the end, a bit for each number of changes that the rest can be spelt with.
    possible: Vec<u128>,
    /// The label from each letter on, and from its end.
    rests: Vec<String>,
    /// The starts that are yet to be gone on with, the next one last.
    starts: Vec<Start>,
    /// How many spellings the table has refused since it last accepted one.
    refusals: usize,
}

/// The start of a spelling.
#[derive(Debug)]
struct Start {
    text: String,
    /// The letter that comes next.
    place: usize,
    changes_left: usize,
}

impl<'a> Speller<'a> {
    fn new(member: &'a Ruleset, shapes: &Table, letters: &Letters<'_>) -> Self {
        let alphabet = Alphabet::of(member, shapes);
        let pieces: Vec<_> = (0..letters.len()).map(|at| alphabet.pieces(letters, at)).collect();
        let mut possible = vec![0; letters.len() + 1];
        possible[letters.len()] = 1;
        for (place, own) in pieces.iter().enumerate().rev() {
            for piece in own {
                let rest = possible[piece.end];
                possible[place] |= if piece.is_change { rest << 1 } else { rest };
            }
        }
        let rest = |place| letters.span(place, letters.len()).0.to_owned();
        let rests = (0..=letters.len()).map(rest).collect();
        Self { table: member.as_table(), pieces, possible, rests, starts: Vec::new(), refusals: 0 }
    }

    /// Starts on the spellings with this many changes.
    fn start(&mut self, changes: usize) {
        self.push(Start { text: String::new(), place: 0, changes_left: changes });
    }

    /// Keeps a start, if it can be finished.
    fn push(&mut self, start: Start) {
        let own_bit = 1 << start.changes_left;
        if self.possible[start.place] & own_bit != 0 {
            self.starts.push(start);
        }
    }

    fn next_accepted(&mut self) -> Option<String> {
        while self.refusals < PATIENCE {
            let Start { mut text, place, changes_left } = self.starts.pop()?;
            if changes_left == 0 {
                text += &self.rests[place];
                if self.table.is_valid(&text) && self.table.check(&text).is_ok_and(is_registrable) {
                    self.refusals = 0;
                    return Some(text);
                }
                self.refusals += 1;
                continue;
            }
            let longer = self.pieces[place].iter().rev().map(|piece| {
                let changes_left = if piece.is_change { changes_left - 1 } else { changes_left };
                Start { text: text.clone() + &piece.text, place: piece.end, changes_left }
            });
            for start in longer.collect::<Vec<_>>() {
                self.push(start);
            }
        }
        None
    }
}

/// A member's code points and sequences, by their keys under `confusables`.
struct Alphabet {
    by_key: BTreeMap<String, Vec<String>>,
    code_points: HashSet<char>,
}

impl Alphabet {
    fn of(member: &Ruleset, shapes: &Table) -> Self {
        let code_points: HashSet<_> = member.as_table().repertoire().collect();
        let mut by_key = BTreeMap::<_, Vec<_>>::new();
        for element in member.elements() {
            if element.chars().all(|c| code_points.contains(&c)) {
                by_key.entry(shapes.bucket_key(&element).to_string()).or_default().push(element);
            }
        }
        Self { by_key, code_points }
    }

    fn with_key(&self, key: &str) -> &[String] {
        self.by_key.get(key).map_or(&[], Vec::as_slice)
    }

    /// The ways to write what starts at a letter. The one that leaves it as it is comes last.
    fn pieces(&self, letters: &Letters<'_>, place: usize) -> Vec<Piece> {
        let mut pieces = Vec::new();
        for end in place + 1..=letters.len().min(place + MAX_SPAN) {
            let (own, key) = letters.span(place, end);
            let others = self.with_key(key).iter().filter(|&other| other != own);
            pieces.extend(others.map(|other| Piece { text: other.clone(), end, is_change: true }));
        }

        let (own, key) = letters.span(place, place + 1);
        let piece = |text: String| Piece { is_change: text != own, text, end: place + 1 };
        pieces.extend(self.spelt_out(key).into_iter().filter(|text| text != own).map(piece));
        if own.chars().all(|c| self.code_points.contains(&c)) {
            // Marks and joiners add nothing to a key.
            pieces.extend(self.with_key("").iter().map(|mark| piece(format!("{own}{mark}"))));
            pieces.push(piece(own.into()));
        }
        pieces
    }

    /// The ways to write a key of several parts with a letter for each, as `rn` and `rñ` for `m`.
    fn spelt_out(&self, key: &str) -> Vec<String> {
        let parts: Vec<_> = key.chars().collect();
        if parts.len() < 2 {
            return Vec::new();
        }
        let mut spellings = vec![String::new()];
        for part in parts {
            let letters = self.with_key(part.encode_utf8(&mut [0; 4]));
            let with_each = |start| letters.iter().map(move |letter| format!("{start}{letter}"));
            spellings = spellings.iter().flat_map(with_each).take(MAX_SPELLINGS).collect();
        }
        spellings
    }
}
