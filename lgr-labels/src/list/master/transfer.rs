//! Whether what `dig` and its like printed is a whole zone.
//!
//! A transfer ends with the SOA record that it began with: RFC 5936 section 2.2. These programs
//! print the records as they come, and tell of a failure only in a comment.

use super::kinds::Kind;

/// The line of the last sign of a transfer, and why that is not the zone.
type Doubt = (u64, &'static str);

const CUT: &str = "this zone transfer lacks its closing SOA record, so names may be missing; \
                   transfer the zone again, or delete this line if you know the file to be whole";
const FAILED: &str = "the zone transfer failed, so names may be missing; transfer the zone again";
const INCREMENTAL: &str = "this transfer has only a zone's changes; ask for `axfr`, not `ixfr`";

/// What a comment says about a transfer.
#[derive(Clone, Copy)]
pub enum Sign {
    Start { is_incremental: bool, has_one_soa: bool },
    Failure,
    End,
}

impl Sign {
    pub fn of(line: &[u8]) -> Option<Self> {
        let line = String::from_utf8_lossy(line.trim_ascii().strip_prefix(b";")?).to_lowercase();
        let text = line.trim_start_matches([';', ' ']);
        let starts = |starts: &[&str]| starts.iter().any(|start| text.starts_with(start));
        let has = |word| text.split([' ', '=']).any(|other| other == word);
        if starts(&["<<>> dig", "axfr for", "ixfr for"]) && (has("axfr") || has("ixfr")) {
            Some(Self::Start { is_incremental: has("ixfr"), has_one_soa: has("+onesoa") })
        } else if text == "transfer failed."
            || line.starts_with(';')
                && starts(&["communications error", "no servers", "connection timed", "error:"])
        {
            Some(Self::Failure)
        } else {
            starts(&["xfr size:"]).then_some(Self::End)
        }
    }
}

#[derive(Default)]
pub struct Transfer {
    /// What stands against the file until a closing SOA record comes.
    doubt: Option<Doubt>,
    /// The SOA records and all records since the transfer began.
    soas: u64,
    records: u64,
    is_incremental: bool,
    has_one_soa: bool,
}

impl Transfer {
    pub fn comment(&mut self, number: u64, line: &[u8]) -> Result<(), Doubt> {
        match Sign::of(line) {
            Some(Sign::Start { is_incremental, has_one_soa }) => {
                self.finish()?;
                let doubt = Some((number, CUT));
                *self = Self { doubt, is_incremental, has_one_soa, ..Self::default() };
            }
            // Another try, or another address, may yet give the whole zone.
            Some(Sign::Failure) => {
                *self = Self { doubt: Some((number, FAILED)), soas: 0, records: 0, ..*self };
            }
            Some(Sign::End) if self.has_one_soa && self.soas == 1 => self.doubt = None,
            _ => {}
        }
        Ok(())
    }

    pub fn record(&mut self, number: u64, kind: Kind) -> Result<(), Doubt> {
        if kind == Kind::Message {
            self.doubt = self.doubt.or((self.soas < 2).then_some((number, CUT)));
            return Ok(());
        }
        self.records += 1;
        if kind == Kind::Soa {
            self.soas += 1;
            if self.is_incremental && (self.soas, self.records) == (2, 2) {
                return Err((number, INCREMENTAL));
            }
            self.doubt = self.doubt.filter(|_| self.soas < 2);
        }
        Ok(())
    }

    pub fn finish(&self) -> Result<(), Doubt> {
        self.doubt.map_or(Ok(()), Err)
    }
}
