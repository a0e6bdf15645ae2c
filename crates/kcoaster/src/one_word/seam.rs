//! The cuts that divide a long word into pieces.

use std::ops::Range;

/// A cut between two pieces.
///
/// A seam alone determines what is claimed at it, so the pieces on either side can each work the
/// claim out for themselves, on any thread, and agree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Seam {
    /// The first position of the right piece.
    pub at: usize,
    /// The claim is guessed from one margin before the seam and two after it.
    pub margin: usize,
    /// The band that makes the guess, or `None` if the staircase does.
    pub band: Option<BandShape>,
}

/// All that sets one sweep of the band apart from another over the same letters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BandShape {
    /// The number of lengths that it tracks.
    pub depth: usize,
    /// Whether it looks at the high half of each key alone.
    pub coarse: bool,
}

impl Seam {
    /// The positions that the guess reads.
    pub fn window(self) -> Range<usize> {
        self.at - self.margin..self.at + 2 * self.margin
    }
}

/// The stretch between two seams. An end of the word has no seam.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    pub left: Option<Seam>,
    pub right: Option<Seam>,
}

impl Span {
    pub const WHOLE: Span = Span { left: None, right: None };

    /// Its positions, in a word of `len` letters.
    pub fn range(&self, len: usize) -> Range<usize> {
        self.left.map_or(0, |seam| seam.at)..self.right.map_or(len, |seam| seam.at)
    }
}
