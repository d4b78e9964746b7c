//! Hopcroft's minimization. A counted rule is a long chain of states, on which the simpler
//! round-by-round refinement would take quadratic time.

use super::dfa::Dfa;
use crate::lower::numbering::narrow;

/// States in blocks. Each block is a range of `states`, with its marked states first.
struct Partition {
    states: Vec<usize>,
    position: Vec<usize>,
    block_of: Vec<usize>,
    blocks: Vec<Block>,
}

#[derive(Clone, Copy)]
struct Block {
    start: usize,
    marked: usize,
    end: usize,
}

impl Partition {
    fn new(len: usize) -> Self {
        let blocks = vec![Block { start: 0, marked: 0, end: len }];
        Self {
            states: (0..len).collect(),
            position: (0..len).collect(),
            block_of: vec![0; len],
            blocks,
        }
    }

    /// Splits each block into the given states, which are distinct, and the others. The smaller
    /// part becomes a new block at the end.
    fn split(&mut self, by: impl Iterator<Item = usize>) {
        let mut touched = Vec::new();
        for state in by {
            let block = &mut self.blocks[self.block_of[state]];
            if block.marked == 0 {
                touched.push(self.block_of[state]);
            }
            let (from, to) = (self.position[state], block.start + block.marked);
            block.marked += 1;
            self.states.swap(from, to);
            self.position.swap(self.states[from], state);
        }
        for index in touched {
            let Block { start, marked, end } = self.blocks[index];
            let mut parts = [(start, start + marked), (start + marked, end)]
                .map(|(start, end)| Block { start, marked: 0, end });
            parts.sort_by_key(|part| part.end - part.start);
            let [smaller, larger] = parts;
            self.blocks[index] = larger;
            if smaller.start < smaller.end {
                for &state in &self.states[smaller.start..smaller.end] {
                    self.block_of[state] = self.blocks.len();
                }
                self.blocks.push(smaller);
            }
        }
    }
}

pub fn minimize(dfa: &Dfa) -> Dfa {
    let mut incoming = vec![Vec::new(); dfa.states()];
    for (index, &to) in dfa.next.iter().enumerate() {
        incoming[to as usize].push(narrow::<u32>(index));
    }
    let mut partition = Partition::new(dfa.states());
    for output in 1..=dfa.outputs.iter().copied().max().unwrap_or(0) {
        partition.split((0..dfa.states()).filter(|&state| dfa.outputs[state] == output));
    }

    // Every block but the first was the smaller part of a split, and those are the ones to use.
    let mut sources = vec![Vec::new(); dfa.width];
    let mut splitter = 1;
    while let Some(&Block { start, end, .. }) = partition.blocks.get(splitter) {
        for &transition in partition.states[start..end].iter().flat_map(|&state| &incoming[state]) {
            sources[transition as usize % dfa.width].push(transition as usize / dfa.width);
        }
        for sources in &mut sources {
            partition.split(sources.drain(..));
        }
        splitter += 1;
    }

    let mut numbers = vec![None; partition.blocks.len()];
    numbers[partition.block_of[0]] = Some(0);
    let mut members = vec![0];
    let mut minimal = Dfa { width: dfa.width, next: Vec::new(), outputs: Vec::new() };
    while let Some(&state) = members.get(minimal.outputs.len()) {
        minimal.outputs.push(dfa.outputs[state]);
        for to in (0..dfa.width).map(|symbol| dfa.step(state, symbol)) {
            minimal.next.push(*numbers[partition.block_of[to]].get_or_insert_with(|| {
                members.push(to);
                narrow(members.len() - 1)
            }));
        }
    }
    minimal
}
