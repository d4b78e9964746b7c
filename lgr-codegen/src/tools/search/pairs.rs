//! Finds two valid labels that are made of given pairs of texts, side by side.

use foldhash::HashSet;

use super::{Tested, TooLarge, shortest};
use crate::tools::automata;

/// What one label has at some place, and what the other has there.
pub type Pair<'a> = [&'a [char]; 2];

impl Tested<'_> {
    /// The shortest two that have the `wanted` pair. Elsewhere they agree, or have one of the `others`.
    pub fn side_by_side(
        &self,
        wanted: Pair<'_>,
        others: &[Pair<'_>],
    ) -> Result<Option<[String; 2]>, TooLarge> {
        let search = &self.search;
        let same = search.letters.chunks(1).map(|letter| [letter, letter]);
        let either_way = others.iter().flat_map(|&[a, b]| [[a, b], [b, a]]);
        // A letter of this search is a pair, and the wanted one is the first.
        let (mut pairs, mut words, mut seen) =
            (Vec::new(), [Vec::new(), Vec::new()], HashSet::default());
        for pair in [wanted].into_iter().chain(same).chain(either_way) {
            if let [Some(a), Some(b)] = pair.map(|text| search.spell(text))
                && seen.insert([a.clone(), b.clone()])
            {
                pairs.push(pair);
                words[0].push(a);
                words[1].push(b);
            }
        }

        let step = |&has: &bool, letter| has || letter == 0;
        let has_wanted = automata::explore(pairs.len(), false, step, |&has| has).ok_or(TooLarge)?;
        let valid = self.table.iter().chain(&self.protocol);
        let tests: Vec<_> =
            valid.flat_map(|test| words.each_ref().map(|it| test.reading(it))).collect();
        let found = shortest::passing(&has_wanted, &tests.iter().collect::<Vec<_>>())?;
        Ok(found.map(|letters| {
            [0, 1].map(|side| letters.iter().flat_map(|&letter| pairs[letter][side]).collect())
        }))
    }
}
