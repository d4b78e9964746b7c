//! The password file, `~/.pgpass`.

use std::{fs, mem, path::Path};

/// The password on the first line that fits a host, a port, a database and a user.
///
/// A file that others may read is passed over.
pub fn password(path: &Path, wanted: [&str; 4]) -> Option<Vec<u8>> {
    let metadata = fs::metadata(path).ok()?;
    if !metadata.is_file() || !is_private(&metadata) {
        return None;
    }
    let text = fs::read(path).ok()?;
    let lines = text.split(|&byte| byte == b'\n').filter(|line| !line.starts_with(b"#"));
    lines.map(fields).find_map(|fields| {
        let fits = fields.iter().zip(wanted).all(|(field, wanted)| field.matches(wanted));
        let password = fields.into_iter().nth(wanted.len())?;
        fits.then_some(password.text)
    })
}

#[cfg(unix)]
#[expect(clippy::verbose_bit_mask, reason = "modes are read in octal")]
fn is_private(metadata: &fs::Metadata) -> bool {
    std::os::unix::fs::MetadataExt::mode(metadata) & 0o077 == 0
}

#[cfg(not(unix))]
const fn is_private(_: &fs::Metadata) -> bool {
    true
}

#[derive(Default)]
struct Field {
    text: Vec<u8>,
    has_escape: bool,
}

impl Field {
    fn matches(&self, wanted: &str) -> bool {
        let is_wildcard = self.text == b"*" && !self.has_escape;
        is_wildcard || self.text == wanted.as_bytes()
    }
}

/// The fields of a line, between colons that have no backslash.
fn fields(line: &[u8]) -> Vec<Field> {
    let mut bytes = line.strip_suffix(b"\r").unwrap_or(line).iter().copied();
    let mut fields = Vec::new();
    let mut field = Field::default();
    while let Some(byte) = bytes.next() {
        match byte {
            b':' => fields.push(mem::take(&mut field)),
            b'\\' => {
                field.text.push(bytes.next().unwrap_or(byte));
                field.has_escape = true;
            }
            _ => field.text.push(byte),
        }
    }
    fields.push(field);
    fields
}
