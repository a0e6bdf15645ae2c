//! Bytes as text for the page: deflated, which a browser undoes by itself, and then in Base64.

use std::io::Write;

use base64::prelude::{BASE64_STANDARD, Engine};
use flate2::Compression;
use flate2::write::ZlibEncoder;

/// Higher levels take several times as long on columns of small numbers, and save a few percent.
const LEVEL: u32 = 4;
const IN_MEMORY: &str = "a vector takes every byte";

/// Packs bytes as they come, and gives up as soon as the text would be too long.
pub struct Packer {
    encoder: ZlibEncoder<Vec<u8>>,
    most_bytes: usize,
}

impl Packer {
    pub fn within(most_text: usize) -> Packer {
        let encoder = ZlibEncoder::new(Vec::new(), Compression::new(LEVEL));
        Packer { encoder, most_bytes: most_text / 4 * 3 }
    }

    pub fn push(&mut self, bytes: &[u8]) -> Option<()> {
        self.encoder.write_all(bytes).expect(IN_MEMORY);
        (self.encoder.get_ref().len() <= self.most_bytes).then_some(())
    }

    pub fn finish(self) -> Option<String> {
        let bytes = self.encoder.finish().expect(IN_MEMORY);
        (bytes.len() <= self.most_bytes).then(|| BASE64_STANDARD.encode(bytes))
    }
}

pub fn pack(bytes: &[u8]) -> String {
    let mut packer = Packer::within(usize::MAX);
    packer.push(bytes).and_then(|()| packer.finish()).expect("there is no limit")
}

/// The first of some rising numbers, and then each less the one before it.
pub fn steps(rising: impl IntoIterator<Item = usize>) -> Vec<usize> {
    let mut before = 0;
    rising.into_iter().map(|number| number - std::mem::replace(&mut before, number)).collect()
}
