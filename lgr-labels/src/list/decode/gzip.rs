//! Gzip as `gzip -d` reads it: any number of members, and the zeros that tapes and disks pad with.

use std::io::{self, BufRead, BufReader, Read};

use flate2::bufread::GzDecoder;

pub const MAGIC: [u8; 2] = [0x1F, 0x8B];

/// The member that is being read, or `None` at the end.
pub struct Gzip<R>(Option<GzDecoder<BufReader<R>>>);

impl<R: Read> Gzip<R> {
    pub fn new(input: R) -> Self {
        Self(Some(GzDecoder::new(BufReader::with_capacity(1 << 15, input))))
    }
}

impl<R: Read> Read for Gzip<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.0 {
            let len = member.read(buffer)?;
            if len > 0 || buffer.is_empty() {
                return Ok(len);
            }
            match member.get_mut().fill_buf()? {
                [] => self.0 = None,
                rest @ [0, ..] => {
                    let zeros = rest.iter().take_while(|&&byte| byte == 0).count();
                    member.get_mut().consume(zeros);
                }
                [first, ..] if *first == MAGIC[0] => {
                    self.0 = self.0.take().map(|member| GzDecoder::new(member.into_inner()));
                }
                _ => {
                    return Err(io::Error::other(
                        "something other than gzip follows the gzip data",
                    ));
                }
            }
        }
        Ok(0)
    }
}
