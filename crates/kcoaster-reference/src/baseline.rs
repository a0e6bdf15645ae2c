//! The two plain ways to the longest length that the benchmark sets beside the engines.

/// The rank of each letter, from 0, and the number of distinct letters.
pub fn ranks(word: &[i64]) -> (Vec<usize>, usize) {
    let mut sorted: Vec<(i64, usize)> = word.iter().copied().zip(0..).collect();
    sorted.sort_unstable_by_key(|pair| pair.0);
    let mut ranks = vec![0; word.len()];
    let mut sigma = 0;
    for equal in sorted.chunk_by(|a, b| a.0 == b.0) {
        equal.iter().for_each(|&(_, i)| ranks[i] = sigma);
        sigma += 1;
    }
    (ranks, sigma)
}

/// One more than a length, where 0 stands for no word at all.
fn extend(length: u32) -> u32 {
    length + u32::from(length > 0)
}

/// The paper's O(n sigma k) recurrence, with one row for each letter in `0..sigma`.
///
/// To be fair to it, its scans are compiled for the best instruction set that the CPU has.
pub fn paper(word: &[i64], sigma: usize, k: usize) -> usize {
    fearless_simd::dispatch!(fearless_simd::Level::new(), _simd => scan_letters(word, sigma, k))
}

#[inline(always)]
fn scan_letters(word: &[i64], sigma: usize, k: usize) -> usize {
    // For each direction and number of levels, the longest that ends in each letter.
    let mut table = vec![0u32; 2 * k * sigma];
    let mut new = vec![0; 2 * k];
    let mut best = 0;
    for &x in word {
        let x = x as usize;
        for (side, before) in [(0, 0..x), (k, x + 1..sigma)] {
            let row = |h: usize| &table[(side + h) * sigma..][..sigma];
            let scan = |h: usize| row(h)[before.clone()].iter().fold(0, |best, &x| x.max(best));
            for h in 1..k {
                let longer = if h == k - 1 { scan(h) } else { 0 };
                new[side + h] = extend(scan(h - 1).max(row(h)[x]).max(longer));
            }
        }
        new[0] = (table[x] + 1).max(new[2 * k - 1]);
        new[k] = (table[k * sigma + x] + 1).max(new[k - 1]);
        for (state, &length) in new.iter().enumerate() {
            table[state * sigma + x] = length;
        }
        best = best.max(new[k - 1]).max(new[2 * k - 1]);
    }
    best as usize
}

struct Fenwick(Vec<u32>);

impl Fenwick {
    /// The greatest length among the first `end` letters.
    fn max(&self, mut end: usize) -> u32 {
        let mut best = 0;
        while end > 0 {
            best = best.max(self.0[end]);
            end &= end - 1;
        }
        best
    }

    fn raise(&mut self, letter: usize, length: u32) {
        let mut node = letter + 1;
        while node < self.0.len() {
            self.0[node] = self.0[node].max(length);
            node += node & node.wrapping_neg();
        }
    }
}

/// A sort, then one scalar Fenwick tree for each state: O(n k log sigma).
pub fn plain_tree(word: &[i64], k: usize, strict: bool) -> usize {
    let (ranks, sigma) = ranks(word);
    let mut trees: Vec<Fenwick> = (0..2 * k).map(|_| Fenwick(vec![0; sigma + 1])).collect();
    let mut new = vec![0; 2 * k];
    let mut best = 0;
    for rank in ranks {
        let sides = [(0, rank), (k, sigma - 1 - rank)];
        for (side, x) in sides {
            let same = |h: usize| trees[side + h].max(x + usize::from(!strict));
            new[side] = same(0) + 1;
            for h in 1..k {
                new[side + h] = extend(same(h).max(trees[side + h - 1].max(x)));
            }
        }
        new[0] = new[0].max(new[2 * k - 1]);
        new[k] = new[k].max(new[k - 1]);
        for (side, x) in sides {
            (side..side + k).for_each(|state| trees[state].raise(x, new[state]));
        }
        best = best.max(new[k - 1]).max(new[2 * k - 1]);
    }
    best as usize
}
