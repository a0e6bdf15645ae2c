//! Answers straight from the definition, in exponential time.

use std::collections::HashSet;

/// Whether every run of the word has at least `k` levels.
pub fn is_rollercoaster(word: &[i64], k: usize, strict: bool) -> bool {
    let mut levels = word.to_vec();
    levels.dedup();
    if levels.len() < 2 || (strict && levels.len() < word.len()) {
        return false;
    }
    let rises: Vec<bool> = levels.windows(2).map(|pair| pair[0] < pair[1]).collect();
    rises.chunk_by(|a, b| a == b).all(|run| run.len() + 1 >= k)
}

/// The letters at `indices`.
pub fn pick(word: &[i64], indices: &[usize]) -> Vec<i64> {
    indices.iter().map(|&i| word[i]).collect()
}

/// Every set of positions in a word of `len` letters.
pub fn subsets(len: usize) -> impl Iterator<Item = Vec<usize>> {
    (0u32..1 << len).map(move |bits| (0..len).filter(|i| bits >> i & 1 == 1).collect())
}

/// The distinct longest rollercoasters, each at its leftmost positions, in canonical order.
pub fn all_longest(word: &[i64], k: usize, strict: bool) -> Vec<Vec<usize>> {
    let mut all: Vec<Vec<usize>> = subsets(word.len())
        .filter(|indices| is_rollercoaster(&pick(word, indices), k, strict))
        .collect();
    let longest = all.iter().map(Vec::len).max();
    all.retain(|indices| Some(indices.len()) == longest);
    all.sort();
    let mut seen = HashSet::new();
    all.retain(|indices| seen.insert(pick(word, indices)));
    all
}

/// Every word of `len` letters from `0..letters`.
pub fn words(letters: i64, len: u32) -> impl Iterator<Item = Vec<i64>> {
    (0..letters.pow(len))
        .map(move |code| (0..len).map(|i| code / letters.pow(i) % letters).collect())
}
