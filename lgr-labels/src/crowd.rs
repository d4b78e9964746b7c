//! Finds the labels that collide with a new one among many that share its key, without testing each.
//!
//! The labels form a trie by the ways that mappings can spell each of their places, so the variants
//! of one label mostly share a path. A search follows the new label's own spellings through it, and
//! reaches only labels that can be spelt alike. That narrows the field and decides nothing:
//! [`Judges::collides`] has the last word.

use std::{
    cmp::Reverse,
    collections::{BTreeSet, BinaryHeap},
    hash::BuildHasher,
};

use foldhash::{HashMap, HashSet, fast::FixedState};
use lgr_tables::internal::{Judges, Mappings};

use crate::sketch::Sketch;

/// Labels collide only if one of these pairs of mappings spells them alike: either is a variant of
/// the other, or both are lowered to one text, as to an index label.
const WAYS: [[Mappings; 2]; 3] = [
    [Mappings::InContext, Mappings::None],
    [Mappings::None, Mappings::InContext],
    [Mappings::Lowering, Mappings::Lowering],
];

/// The way in which the crowd's labels have all their spellings.
const FULLEST: usize = 1;

/// Labels in either form, numbered as they come.
#[derive(Debug, Default)]
pub struct Crowd {
    labels: Vec<String>,
    /// The root is first. It holds the labels up to `indexed`, less those that are no text to spell.
    nodes: Vec<Node>,
    unspelt: Vec<usize>,
    indexed: usize,
}

#[derive(Debug, Default)]
struct Node {
    /// The labels that start so, and those that end here.
    below: Vec<usize>,
    here: Vec<usize>,
    /// By a hash of the next place's spellings. Two that were equal by chance would only widen a search.
    children: Vec<(u64, usize)>,
    /// For each way, a spelling of what follows, and the node after that.
    edges: [Vec<(Vec<char>, usize)>; WAYS.len()],
}

/// What earlier searches have learnt: for each list in the trie, how many of its first labels were
/// passed over together.
///
/// Searches may share one as long as labels that were passed over together stay together.
#[derive(Debug, Default)]
pub struct Memo(HashMap<(usize, bool), usize>);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Step {
    Test(usize),
    /// Tests the labels that end at a node, from this one on.
    Visit {
        node: usize,
        from: usize,
    },
    Follow {
        node: usize,
        way: usize,
        state: usize,
    },
}

/// A search under way.
pub struct Search<'a> {
    crowd: &'a Crowd,
    judges: Judges<'a>,
    label: &'a str,
    sketches: Vec<Sketch>,
    /// Each step with the oldest label that it can lead to.
    queue: BinaryHeap<Reverse<(usize, Step)>>,
    seen: HashSet<Step>,
}

/// Each way to write a span of a label in any of a set's tables: its start, its end, and the text.
fn spellings(judges: Judges<'_>, label: &str, by: Mappings) -> Vec<(usize, usize, Vec<char>)> {
    let mut all = BTreeSet::new();
    // With no mappings, every table spells a label alike.
    let wanted = if by == Mappings::None { 1 } else { usize::MAX };
    for table in judges.tables().take(wanted) {
        table.each_spelling(label, by, |span, text| {
            all.insert((span.start, span.end, text.to_vec()));
        });
    }
    all.into_iter().collect()
}

impl Crowd {
    /// Up to this many labels are simply tested.
    pub const FEW: usize = 8;

    /// Adds a label.
    pub fn push(&mut self, label: String) {
        self.labels.push(label);
    }

    /// The labels, by number.
    #[must_use]
    pub fn labels(&self) -> &[String] {
        &self.labels
    }

    /// Starts looking for those that collide with a label. Every search must have the same set.
    pub fn search<'a>(&'a mut self, set: impl Into<Judges<'a>>, label: &'a str) -> Search<'a> {
        let judges = set.into();
        let mut sketches = Vec::new();
        if self.labels.len() > Self::FEW {
            self.index(judges);
            sketches.extend(WAYS.map(|[ours, _]| Sketch::of(spellings(judges, label, ours))));
        }
        let is_guided = sketches.first().is_some_and(|sketch| !sketch.edges(0).is_empty());
        let (queue, seen) = Default::default();
        let mut search = Search { crowd: self, judges, label, sketches, queue, seen };
        if is_guided {
            (0..WAYS.len()).for_each(|way| search.add(Step::Follow { node: 0, way, state: 0 }));
            self.unspelt.iter().for_each(|&number| search.add(Step::Test(number)));
        } else {
            (0..self.labels.len()).for_each(|number| search.add(Step::Test(number)));
        }
        search
    }

    fn index(&mut self, judges: Judges<'_>) {
        let Self { labels, nodes, unspelt, indexed } = self;
        nodes.resize_with(nodes.len().max(1), Node::default);
        for (number, label) in labels.iter().enumerate().skip(*indexed) {
            let (mut path, each) =
                (vec![0], WAYS.map(|[_, theirs]| spellings(judges, label, theirs)));
            for place in each[FULLEST].chunk_by(|a, b| a.0 == b.0) {
                let hash = FixedState::default().hash_one(place);
                let (new, children) = (nodes.len(), &mut nodes[path[path.len() - 1]].children);
                let known = children.iter().find(|child| child.0 == hash).map(|child| child.1);
                if known.is_none() {
                    children.push((hash, new));
                    nodes.push(Node::default());
                }
                path.push(known.unwrap_or(new));
            }
            let [_, .., last] = path[..] else {
                unspelt.push(number);
                continue;
            };
            for &node in &path {
                nodes[node].below.push(number);
            }
            nodes[last].here.push(number);
            for (way, spellings) in each.into_iter().enumerate() {
                for (start, end, text) in spellings {
                    let (edges, edge) = (&mut nodes[path[start]].edges[way], (text, path[end]));
                    if !edges.contains(&edge) {
                        edges.push(edge);
                    }
                }
            }
        }
        *indexed = labels.len();
    }
}

impl Search<'_> {
    /// The number of the next label that collides, oldest first, of those that are not passed over.
    ///
    /// # Errors
    ///
    /// The first that `is_passed` gives.
    pub fn next<E>(
        &mut self,
        memo: &mut Memo,
        mut is_passed: impl FnMut(usize) -> Result<bool, E>,
    ) -> Result<Option<usize>, E> {
        let Crowd { labels, nodes, .. } = self.crowd;
        while let Some(Reverse((_, step))) = self.queue.pop() {
            match step {
                Step::Test(number) => {
                    if !is_passed(number)? && self.judges.collides(self.label, &labels[number]) {
                        return Ok(Some(number));
                    }
                }
                Step::Visit { node, from } => {
                    let here = &nodes[node].here;
                    let from = from.max(memo.passed((node, true), here, &mut is_passed)?);
                    if let Some(&number) = here.get(from) {
                        self.add(Step::Test(number));
                        self.add(Step::Visit { node, from: from + 1 });
                    }
                }
                Step::Follow { node, way, state } => {
                    let below = &nodes[node].below;
                    if memo.passed((node, false), below, &mut is_passed)? < below.len() {
                        self.follow(node, way, state);
                    }
                }
            }
        }
        Ok(None)
    }

    fn follow(&mut self, at: usize, way: usize, state: usize) {
        let node = &self.crowd.nodes[at];
        let ends =
            |sketch: &Sketch| sketch.after(state, &[]).into_iter().any(|end| sketch.ends_at(end));
        if !node.here.is_empty() && ends(&self.sketches[way]) {
            self.add(Step::Visit { node: at, from: 0 });
        }
        for &(ref text, node) in &node.edges[way] {
            for state in self.sketches[way].after(state, text) {
                self.add(Step::Follow { node, way, state });
            }
        }
    }

    fn add(&mut self, step: Step) {
        let oldest = match step {
            Step::Test(number) => Some(number),
            Step::Visit { node, from } => self.crowd.nodes[node].here.get(from).copied(),
            Step::Follow { node, .. } => self.crowd.nodes[node].below.first().copied(),
        };
        self.queue.extend(oldest.filter(|_| self.seen.insert(step)).map(|at| Reverse((at, step))));
    }
}

impl Memo {
    /// How many labels at the start of a list are passed over.
    fn passed<E>(
        &mut self,
        place: (usize, bool),
        list: &[usize],
        mut is_passed: impl FnMut(usize) -> Result<bool, E>,
    ) -> Result<usize, E> {
        if !is_passed(list[0])? {
            return Ok(0);
        }
        let together = self.0.entry(place).or_insert(1);
        while *together < list.len() && is_passed(list[*together])? {
            *together += 1;
        }
        Ok(*together)
    }
}
