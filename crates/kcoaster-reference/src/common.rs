//! Several words: brute force, the paper's table, and two baselines for the longest common
//! subsequence.

use crate::baseline::ranks;
use crate::brute::{is_rollercoaster, pick, subsets};

/// The leftmost positions of `letters` in `word`, if it is a subsequence.
pub fn embed(letters: &[i64], word: &[i64]) -> Option<Vec<usize>> {
    let mut positions = 0..word.len();
    letters.iter().map(|&letter| positions.find(|&i| word[i] == letter)).collect()
}

/// The distinct longest common rollercoasters, in the order of their positions in the first word.
/// Takes time exponential in the length of that word.
pub fn all_longest(words: &[Vec<i64>], k: usize, strict: bool) -> Vec<Vec<i64>> {
    let mut all: Vec<Vec<i64>> = subsets(words[0].len())
        .map(|indices| pick(&words[0], &indices))
        .filter(|letters| words.iter().all(|word| embed(letters, word).is_some()))
        .filter(|letters| is_rollercoaster(letters, k, strict))
        .collect();
    let longest = all.iter().map(Vec::len).max();
    all.retain(|letters| Some(letters.len()) == longest);
    all.sort_by_cached_key(|letters| embed(letters, &words[0]));
    all.dedup();
    all
}

/// The paper's O(N k sigma) table, where N is the product of the lengths.
///
/// There is a cell for each tuple of positions, with an entry for each direction and number of
/// levels. A cell whose positions all hold one letter looks back at the last such cell of each
/// letter. The table takes `4 k N` bytes, of which it writes only those cells.
pub fn paper(words: &[Vec<i64>], k: usize, strict: bool) -> usize {
    let (all, sigma) = ranks(&words.concat());
    let mut all = all.into_iter();
    let words: Vec<Vec<usize>> =
        words.iter().map(|w| all.by_ref().take(w.len()).collect()).collect();
    // For each word, position and letter, the last earlier position of that letter.
    let earlier = |word: &Vec<usize>| -> Vec<Vec<Option<usize>>> {
        let mut last = vec![None; sigma];
        let row = |(i, &letter): (usize, &usize)| {
            let row = last.clone();
            last[letter] = Some(i);
            row
        };
        word.iter().enumerate().map(row).collect()
    };
    let earlier: Vec<_> = words.iter().map(earlier).collect();
    let cells: usize = words.iter().map(Vec::len).product();
    let mut table = vec![0u16; cells * 2 * k];
    let (mut at, mut best) = (vec![0; words.len()], 0);
    for cell in 0..cells {
        let x = words[0][at[0]];
        if words.iter().zip(&at).all(|(word, &i)| word[i] == x) {
            let (before, new) = table.split_at_mut(cell * 2 * k);
            (new[0], new[k]) = (1, 1);
            for y in (0..sigma).filter(|&y| !strict || y != x) {
                let mut lasts = earlier.iter().zip(&at);
                let from = lasts.try_fold(0, |c, (last, &i)| Some(c * last.len() + last[i][y]?));
                let Some(from) = from else { continue };
                for (entry, &length) in before[from * 2 * k..][..2 * k].iter().enumerate() {
                    if length > 0 && (y == x || (y < x) == (entry < k)) {
                        let to = entry + usize::from(y != x && entry % k < k - 1);
                        new[to] = new[to].max(length + 1);
                    }
                }
            }
            new[0] = new[0].max(new[2 * k - 1]);
            new[k] = new[k].max(new[k - 1]);
            best = best.max(new[k - 1]).max(new[2 * k - 1]);
        }
        for (i, word) in at.iter_mut().zip(&words).rev() {
            *i += 1;
            if *i < word.len() {
                break;
            }
            *i = 0;
        }
    }
    best.into()
}

/// The length of the longest common subsequence, by the textbook table of two rows.
pub fn textbook_lcs(a: &[i64], b: &[i64]) -> usize {
    let (mut above, mut row) = (vec![0u32; b.len() + 1], vec![0u32; b.len() + 1]);
    for x in a {
        let mut left = 0;
        for ((y, pair), cell) in b.iter().zip(above.windows(2)).zip(&mut row[1..]) {
            left = if x == y { pair[0] + 1 } else { left.max(pair[1]) };
            *cell = left;
        }
        std::mem::swap(&mut above, &mut row);
    }
    above[b.len()] as usize
}

/// The length of the longest common subsequence, with 64 cells of the table in each machine word.
///
/// A row is kept as its steps: a zero bit where it rises. One addition carries each match to the next
/// step, as in the bit-vector algorithms that began with Allison and Dix.
pub fn bit_parallel_lcs(a: &[i64], b: &[i64]) -> usize {
    let (letters, sigma) = ranks(&[a, b].concat());
    let (a, b) = letters.split_at(a.len());
    let blocks = b.len().div_ceil(64);
    let mut matches = vec![0u64; sigma * blocks];
    for (column, &letter) in b.iter().enumerate() {
        matches[letter * blocks + column / 64] |= 1 << (column % 64);
    }
    let mut row = vec![u64::MAX; blocks];
    for &letter in a {
        let mut carry = false;
        for (bits, &equal) in row.iter_mut().zip(&matches[letter * blocks..]) {
            let (sum, first) = bits.overflowing_add(*bits & equal);
            let (sum, second) = sum.overflowing_add(u64::from(carry));
            carry = first | second;
            *bits = sum | (*bits & !equal);
        }
    }
    row.iter().map(|bits| bits.count_zeros() as usize).sum()
}

/// `count` seeded words of `len` letters from `0..letters`.
pub fn random(count: usize, len: usize, letters: i64, seed: u64) -> Vec<Vec<i64>> {
    let mut rng = fastrand::Rng::with_seed(seed);
    (0..count).map(|_| (0..len).map(|_| rng.i64(0..letters)).collect()).collect()
}

/// `count` seeded permutations of `0..len`.
pub fn permutations(count: usize, len: usize, seed: u64) -> Vec<Vec<i64>> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut words = vec![(0..len as i64).collect::<Vec<_>>(); count];
    words.iter_mut().for_each(|word| rng.shuffle(word));
    words
}

/// A word after `edits` seeded deletions, insertions and replacements by letters from `0..letters`.
pub fn edited(word: &[i64], letters: i64, edits: usize, seed: u64) -> Vec<i64> {
    let mut rng = fastrand::Rng::with_seed(!seed);
    let mut word = word.to_vec();
    for _ in 0..edits {
        let at = rng.usize(..word.len());
        match rng.u8(..3) {
            0 => drop(word.remove(at)),
            1 => word.insert(at, rng.i64(0..letters)),
            _ => word[at] = (word[at] + rng.i64(1..letters)) % letters,
        }
    }
    word
}

/// `count` copies of one random word, each with `changes` of its letters replaced by others.
pub fn copies(count: usize, len: usize, letters: i64, changes: usize, seed: u64) -> Vec<Vec<i64>> {
    let mut rng = fastrand::Rng::with_seed(!seed);
    let mut words = vec![random(1, len, letters, seed).remove(0); count];
    for word in &mut words {
        for at in rng.choose_multiple(0..len, changes) {
            word[at] = (word[at] + rng.i64(1..letters)) % letters;
        }
    }
    words
}
