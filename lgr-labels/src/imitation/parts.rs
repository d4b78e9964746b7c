//! Cuts a label at its hyphens and underscores, and at whatever looks like those.

use std::ops::Range;

use lgr_tables::TableSet;

/// The keys of what stands between the parts of a label.
const BREAKS: [u8; 2] = *b"-_";

/// A label's key, and where its parts lie. The key of a run of them is a slice of it.
#[derive(Default)]
pub struct Parts {
    key: String,
    parts: Vec<Part>,
}

struct Part {
    in_label: Range<usize>,
    in_key: Range<usize>,
}

impl Parts {
    /// Takes a U-label in place of the last.
    #[inline]
    pub fn read(&mut self, set: TableSet<'_>, label: &str) {
        self.clear();
        let is_break = |&at: &usize| BREAKS.contains(&label.as_bytes()[at]);
        let breaks = (0..label.len()).filter(is_break).map(|at| at..at + 1);
        self.cut(set, label, breaks);

        // Only the key shows a look-alike of a break. Few labels have one, so it is looked for second.
        let breaks_in_key = self.key.bytes().filter(|byte| BREAKS.contains(byte)).count();
        if breaks_in_key >= self.parts.len() {
            self.clear();
            let letters = label.char_indices().map(|(at, c)| at..at + c.len_utf8());
            let breaks = letters.filter(|letter| looks_like_break(set, &label[letter.clone()]));
            self.cut(set, label, breaks);
        }
    }

    /// The key of the whole label.
    pub fn key(&self) -> &str {
        &self.key
    }

    /// Visits each run of parts whose key has at most so many bytes, with its place in the label.
    #[inline]
    pub fn each_run(&self, longest_key: usize, mut visit: impl FnMut(Range<usize>, &str)) {
        for (index, first) in self.parts.iter().enumerate() {
            for last in &self.parts[index..] {
                let key = &self.key[first.in_key.start..last.in_key.end];
                if key.len() > longest_key {
                    break;
                }
                visit(first.in_label.start..last.in_label.end, key);
            }
        }
    }

    fn clear(&mut self) {
        self.key.clear();
        self.parts.clear();
    }

    #[inline]
    fn cut(&mut self, set: TableSet<'_>, label: &str, breaks: impl Iterator<Item = Range<usize>>) {
        let mut start = 0;
        for between in breaks {
            self.add_part(set, label, start..between.start);
            start = between.end;
            add_key(set, &label[between], &mut self.key);
        }
        self.add_part(set, label, start..label.len());
    }

    #[inline]
    fn add_part(&mut self, set: TableSet<'_>, label: &str, in_label: Range<usize>) {
        let key_start = self.key.len();
        add_key(set, &label[in_label.clone()], &mut self.key);
        self.parts.push(Part { in_label, in_key: key_start..self.key.len() });
    }
}

fn looks_like_break(set: TableSet<'_>, letter: &str) -> bool {
    let mut key = String::new();
    add_key(set, letter, &mut key);
    matches!(key.as_bytes(), [only] if BREAKS.contains(only))
}

#[inline]
fn add_key(set: TableSet<'_>, text: &str, key: &mut String) {
    // Writing to a string cannot fail.
    let _ = set.bucket_key(text).write_to(key);
}
