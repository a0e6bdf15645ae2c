//! Every engine against the plain tables, which share no code with them.

#![no_main]

use kcoaster::internals::{Tuning, simd_levels};
use kcoaster::{Finder, Word};
use kcoaster_reference::{common, table};

/// Each pair of bytes is a letter, or a long plateau, slope or repeat of what came before.
fn unpack(data: &[u8]) -> Vec<i64> {
    let mut word: Vec<i64> = Vec::new();
    for &[kind, letter] in data.as_chunks().0 {
        let (len, letter) = (usize::from(kind / 8), i64::from(letter % 32));
        match kind % 8 {
            0 => word.extend(vec![letter; len]),
            1 => word.extend((letter..32).take(len)),
            2 => word.extend((0..letter).rev().take(len)),
            3 => word.extend_from_within(word.len().saturating_sub(len * letter as usize)..),
            _ => word.push(letter),
        }
        word.truncate(1500);
    }
    word
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [rule, level, band, margin, data @ ..] = data else { return };
    let (k, strict) = ([3, 3, 3, 4, 5, 6, 11, 18][usize::from(rule % 8)], rule & 8 != 0);
    let levels = simd_levels();
    let tuning = Tuning {
        simd: Some(levels[usize::from(*level) % levels.len()].1),
        band: Some(usize::from(band % 12)),
        margin: Some(1 + usize::from(margin % 24)),
        ..Tuning::default()
    };
    let finder = tuning.apply(Finder::new(k).unwrap().strict(strict).threads(1));
    // Spreading the letters moves the band to 64-bit lanes.
    let spread = if rule & 16 != 0 { 1 << 57 } else { 1 };
    let word: Vec<i64> = unpack(data).iter().map(|letter| letter * spread).collect();

    if rule & 0xe0 == 0 {
        let (parts, len) = [(2, 90), (3, 25), (4, 12)][usize::from(band % 3)];
        let words: Vec<Vec<i64>> = word.chunks(len).take(parts).map(Vec::from).collect();
        if words.len() > 1 {
            let found = finder.common(&Vec::from_iter(words.iter().map(Word::from))).unwrap();
            assert!(found.is_optimal());
            assert_eq!(found.len(), common::paper(&words, k, strict));
        }
        return;
    }
    let expected = table::canonical(&word, k, strict);
    assert_eq!(finder.longest(&word).unwrap().indices(), expected);
    assert_eq!(finder.length(&word).unwrap(), expected.len());
    let mut stream = finder.stream();
    word.chunks(1 + usize::from(*margin)).for_each(|chunk| stream.extend(chunk).unwrap());
    assert_eq!(stream.length(), expected.len());
    let all = finder.all_longest(&word).unwrap();
    assert_eq!(all.iter().next().unwrap_or_default().indices(), expected);
    assert_eq!(all.count().unwrap().to_string(), table::count(&word, k, strict).to_string());
    let skip = usize::from(level / 32);
    assert_eq!(all.iter_from(&(skip as u128).into()).unwrap().next(), all.iter().nth(skip));
});
