//! A large text file, read through one small buffer that moves along it.
//!
//! The buffer stays in the CPU's cache, so this is as fast as mapping the file, and much faster
//! than copying it. What does not fit a window, such as a very long row or text that is not UTF-8,
//! *outgrows* it; the caller then starts again on a copy of the whole file.

use std::cell::Cell;

use super::content::Content;
use super::lines::{line_breaks, line_end};
use crate::error::{Error, Result};

/// The bytes of a window. It must hold the sample of a table, and fit a level 2 cache.
const SIZE: usize = 1 << 19;
/// The longest line end, CR CR LF.
const LONGEST_LINE_END: usize = 3;

pub(crate) struct WindowedFile {
    content: Content,
    len: usize,
    outgrown: Cell<bool>,
}

/// Where a text lies in its file. It starts at the start of a line, and may end anywhere.
#[derive(Clone, Copy)]
pub(crate) struct Window<'a> {
    pub file: &'a WindowedFile,
    pub offset: usize,
    pub is_last: bool,
}

impl WindowedFile {
    /// `None` unless `content` is a file of several windows.
    pub(crate) fn new(content: &Content) -> Option<Self> {
        let len = usize::try_from(content.len()).ok()?;
        let is_large_file = matches!(content, Content::File(..)) && len > 2 * SIZE;
        is_large_file.then(|| Self { content: content.clone(), len, outgrown: Cell::new(false) })
    }

    pub(crate) fn len(&self) -> usize {
        self.len
    }

    /// The bytes of the window at `offset`, read into `buffer`.
    pub(crate) fn bytes<'b>(&self, offset: usize, buffer: &'b mut Vec<u8>) -> Result<&'b [u8]> {
        buffer.resize(SIZE.min(self.len - offset), 0);
        self.content.read_at(offset as u64, buffer)?;
        Ok(buffer)
    }

    /// The text of the window at `offset`, without a character that its end cuts in two.
    pub(crate) fn text<'b>(
        &self,
        offset: usize,
        buffer: &'b mut Vec<u8>,
    ) -> Result<(&'b str, Window<'_>)> {
        let mut bytes = self.bytes(offset, buffer)?;
        let is_last = offset + bytes.len() == self.len;
        if !is_last {
            // A character has up to four bytes, of which all but the first start with the bits 10.
            let trailing =
                bytes.iter().rev().take(3).take_while(|&&byte| byte & 0xc0 == 0x80).count();
            bytes = &bytes[..bytes.len() - trailing - 1];
        }
        let text = simdutf8::basic::from_utf8(bytes).map_err(|_| self.outgrow())?;
        // DOS ends a text file with Ctrl-Z.
        let text = if is_last { text.trim_end_matches('\x1a') } else { text };
        Ok((text, Window { file: self, offset, is_last }))
    }

    /// The error that ends a read which needs more than a window.
    #[cold]
    pub(crate) fn outgrow(&self) -> Error {
        self.outgrown.set(true);
        Error::invalid("changed while it was being read")
    }

    /// Whether the latest error came from [`outgrow`](Self::outgrow).
    pub(crate) fn is_outgrown(&self) -> bool {
        self.outgrown.get()
    }

    /// As [`is_outgrown`](Self::is_outgrown), and forgets it.
    pub(crate) fn take_outgrown(&self) -> bool {
        self.outgrown.take()
    }

    /// The number of lines that end before `offset`. Only messages need it, so it is found by
    /// reading again, and a file that has become unreadable just stops the count.
    pub(crate) fn lines_before(&self, offset: usize) -> usize {
        let mut buffer = Vec::new();
        let mut lines = 0;
        for start in (0..offset).step_by(SIZE - LONGEST_LINE_END) {
            let Ok(bytes) = self.bytes(start, &mut buffer) else { break };
            lines += line_breaks(bytes, (offset - start).min(SIZE - LONGEST_LINE_END));
        }
        lines
    }

    /// The line that starts at `offset`, for a message.
    pub(crate) fn line_at(&self, offset: usize) -> String {
        let mut buffer = Vec::new();
        let text = String::from_utf8_lossy(self.bytes(offset, &mut buffer).unwrap_or_default());
        text[..line_end(&text, 0).0].to_owned()
    }
}

impl Window<'_> {
    /// Fails unless a line whose end reaches to `next` is surely whole in the window's `text`.
    #[inline]
    pub(crate) fn check_holds(&self, text: &str, next: usize) -> Result<()> {
        if self.is_last || next + LONGEST_LINE_END <= text.len() {
            Ok(())
        } else {
            Err(self.file.outgrow())
        }
    }
}
