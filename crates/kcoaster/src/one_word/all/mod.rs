//! Every longest rollercoaster of a word: their number, their list, and samples of it.
//!
//! All of it is read off one graph whose paths are the longest rollercoasters.
//!
//! The scores along a longest are exact, so a position with score U can only be letter number
//! L + 1 − U of one. That sorts the nodes into L layers. Layers with one node cut the graph into
//! independent *sections*.
//!
//! | Question | Method |
//! |---|---|
//! | Count | Each section is counted with plain sums, and a product tree multiplies the counts. A long section that is often narrow is a product tree of small matrices |
//! | List | A path is advanced like an odometer, with no recursion and no big numbers |
//! | Skip | The rank is a mixed-radix number with a digit for each section. Only as many sections are counted as it has digits |
//! | Sample | Each section draws a uniform rank by rejection from ChaCha12, and finds the path with that rank |
//! | Certainty | A position is never kept if it has no node, and always kept if no edge jumps over it |

mod build;
mod graph;
mod weights;

use std::cmp::Ordering;
use std::iter::FusedIterator;
use std::sync::Arc;

use dashu_int::UBig;
use dashu_int::ops::{BitTest, DivRem};
use rand_chacha::ChaCha12Rng;
use rand_chacha::rand_core::{RngCore, SeedableRng};

use crate::error::{Error, Result};
use crate::limits::budget::Budget;
use crate::limits::memory;
use crate::settings::Settings;
use crate::{Count, Rollercoaster, Word};
use graph::Graph;
use weights::Counter;

/// The distinct longest rollercoasters of one word, from [`Finder::all_longest`](crate::Finder::all_longest).
///
/// They are listed in canonical order: by their lists of positions. With plateaus a longest
/// rollercoaster has exactly one set of positions. A strict one can have several, and stands here
/// once, at the leftmost.
///
/// ```
/// let all = kcoaster::Finder::new(3)?.all_longest("1536742")?;
/// assert_eq!((all.length(), all.count()?.to_string()), (6, "2".into()));
/// let list: Vec<_> = all.iter().map(|one| one.into_indices()).collect();
/// assert_eq!(list, [[0, 1, 3, 4, 5, 6], [0, 2, 3, 4, 5, 6]]);
/// # Ok::<(), kcoaster::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct AllLongest {
    graph: Arc<Graph>,
    word_len: usize,
    budget: Budget,
}

/// How many of the longest rollercoasters keep a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Certainty {
    /// None does: the value is surely an outlier.
    Never,
    /// Some do and some do not.
    Sometimes,
    /// Every one does.
    Always,
}

impl AllLongest {
    pub(crate) fn new(settings: &Settings, word: &Word) -> Result<AllLongest> {
        let graph = Arc::new(build::graph(settings, word)?);
        Ok(AllLongest { graph, word_len: word.len(), budget: settings.budget.clone() })
    }

    /// The length that they all have, or 0 if there is none.
    pub fn length(&self) -> usize {
        self.graph.length()
    }

    fn counter(&self) -> Counter<'_> {
        Counter::new(&self.graph, &self.budget)
    }

    /// Their exact number, which has about n / 10 bits on random words.
    ///
    /// The time is near-linear on ordinary data. At worst it is that of the paper's table: an
    /// addition of numbers of O(n) bits for each of O(n k) nodes.
    pub fn count(&self) -> Result<Count, Error> {
        if self.length() == 0 {
            return Ok(Count::default());
        }
        let mut counter = self.counter();
        let mut factors = Vec::new();
        for section in self.graph.sections() {
            memory::reserve(&mut factors, 1)?;
            factors.push(counter.paths(section, None)?);
        }
        while factors.len() > 1 {
            factors = counter.pair_products(&factors)?;
        }
        Ok(Count(factors.pop().unwrap_or(UBig::ONE)))
    }

    /// Lists them lazily, with O(n) time between two and no growth in memory.
    pub fn iter(&self) -> AllLongestIter {
        let path = (self.length() > 0).then(|| self.graph.first_path());
        AllLongestIter {
            graph: Arc::clone(&self.graph),
            path,
            spelled: Rollercoaster::default(),
            stale: 1,
        }
    }

    /// The list without its first `skip` entries, found by arithmetic rather than by stepping.
    pub fn iter_from(&self, skip: &Count) -> Result<AllLongestIter, Error> {
        let mut iter = self.iter();
        let Some(path) = &mut iter.path else { return Ok(iter) };
        // The rank is a number whose digits are ranks within sections, the last section's lowest.
        // Only as many sections are counted as it has digits, and only as far as it reaches.
        let (mut counter, cap) = (self.counter(), &skip.0 + UBig::ONE);
        let (mut sections, mut radices, mut bits) = (Vec::new(), Vec::new(), 0);
        for section in self.graph.sections() {
            if bits >= skip.0.bit_len() {
                break;
            }
            let radix = counter.paths(section.clone(), Some(&cap))?;
            bits += radix.bit_len() - 1;
            radices.push(radix);
            sections.push(section);
        }
        let mut tree = vec![radices];
        while let Some(level) = tree.last().filter(|level| level.len() > 1) {
            tree.push(counter.pair_products(level)?);
        }
        if skip.0 >= tree.pop().and_then(|mut root| root.pop()).unwrap_or(UBig::ONE) {
            return Ok(AllLongestIter { path: None, ..iter });
        }
        let mut digits = vec![skip.0.clone()];
        for level in tree.iter().rev() {
            self.budget.proceed()?;
            let split = |(rank, pair): (UBig, &[UBig])| {
                let (high, low) = rank.div_rem(&pair[0]);
                [low, high].into_iter().take(pair.len())
            };
            digits = digits.into_iter().zip(level.chunks(2)).flat_map(split).collect();
        }
        for (section, digit) in sections.into_iter().zip(digits) {
            counter.unrank(section, digit, path)?;
        }
        Ok(iter)
    }

    /// Independent draws, each exactly uniform over the list. They never end, unless the list is
    /// empty. A seed gives the same draws on every machine.
    pub fn samples(&self, seed: u64) -> Samples {
        let mut key = [0; 32];
        key[..8].copy_from_slice(&seed.to_le_bytes());
        Samples { all: self.clone(), rng: Box::new(ChaCha12Rng::from_seed(key)) }
    }

    /// For each position of the word, how many of the listed rollercoasters keep it.
    ///
    /// In strict mode each stands at its leftmost positions, so of equal values that could stand
    /// in for one another only the first counts as kept.
    pub fn certainty(&self) -> Result<Vec<Certainty>, Error> {
        self.budget.afford("the certainty", self.graph.bytes() + 5 * self.word_len)?;
        self.graph.certainty(self.word_len, &self.budget)
    }
}

impl IntoIterator for &AllLongest {
    type Item = Rollercoaster;
    type IntoIter = AllLongestIter;

    fn into_iter(self) -> AllLongestIter {
        self.iter()
    }
}

/// The longest rollercoasters in canonical order, from [`AllLongest::iter`].
#[derive(Clone, Debug)]
pub struct AllLongestIter {
    graph: Arc<Graph>,
    /// The next to yield.
    path: Option<Vec<u32>>,
    /// The letters of `path`, out of date from layer `stale` on.
    spelled: Rollercoaster,
    stale: usize,
}

impl Iterator for AllLongestIter {
    type Item = Rollercoaster;

    fn next(&mut self) -> Option<Rollercoaster> {
        let path = self.path.as_mut()?;
        self.spelled.indices.resize(self.graph.length(), 0);
        self.spelled.steps.resize(self.graph.length(), Ordering::Equal);
        self.graph.spell(path, self.stale, &mut self.spelled);
        match self.graph.advance(path) {
            Some(layer) => self.stale = layer,
            None => self.path = None,
        }
        Some(self.spelled.clone())
    }
}

impl FusedIterator for AllLongestIter {}

/// Uniformly random longest rollercoasters, from [`AllLongest::samples`].
///
/// A draw does big arithmetic, so it can be cancelled or run out of memory.
#[derive(Clone, Debug)]
pub struct Samples {
    all: AllLongest,
    rng: Box<ChaCha12Rng>,
}

impl Samples {
    fn draw(&mut self) -> Result<Rollercoaster> {
        let graph = &self.all.graph;
        let (mut counter, mut path) = (self.all.counter(), graph.first_path());
        for section in graph.sections() {
            let rank = uniform_below(&counter.paths(section.clone(), None)?, &mut self.rng);
            counter.unrank(section, rank, &mut path)?;
        }
        graph.rollercoaster(&path, &self.all.budget)
    }
}

impl Iterator for Samples {
    type Item = Result<Rollercoaster, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        (self.all.length() > 0).then(|| self.draw())
    }
}

/// Draws as many bits as `bound` has until they fall below it.
fn uniform_below(bound: &UBig, rng: &mut ChaCha12Rng) -> UBig {
    let mut bytes = vec![0; bound.bit_len().div_ceil(8)];
    loop {
        rng.fill_bytes(&mut bytes);
        let value = UBig::from_le_bytes(&bytes) >> (8 * bytes.len() - bound.bit_len());
        if value < *bound {
            return value;
        }
    }
}
