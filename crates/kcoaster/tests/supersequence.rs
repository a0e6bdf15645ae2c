//! The shortest common supersequence against breadth-first search from the definition.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use kcoaster::internals::{Tuning, simd_levels};
use kcoaster::{AlphabetSpec, Error, Finder, Origin, Word};
use kcoaster_reference::common::{embed, random};
use kcoaster_reference::{brute, family, supersequence as reference};

fn borrow(words: &[Vec<i64>]) -> Vec<Word<'_>> {
    words.iter().map(Word::from).collect()
}

fn digits(words: &str) -> Vec<Vec<i64>> {
    words
        .split(' ')
        .map(|word| word.bytes().map(|digit| i64::from(digit - b'0')).collect())
        .collect()
}

/// The letters of the answer, once they are seen to be a rollercoaster that holds each word at its
/// leftmost positions. `list` is the alphabet, if it is listed.
fn answer(finder: &Finder, words: &[Vec<i64>], spec: &AlphabetSpec, list: &[i64]) -> Vec<i64> {
    let found = finder.supersequence(&borrow(words), spec).unwrap();
    let value = |origin| match origin {
        Origin::Word { word, index } => words[word][index],
        Origin::Listed(index) => list[index],
        Origin::Integer(letter) => letter,
    };
    let letters: Vec<i64> = found.origins().map(value).collect();
    assert!(brute::is_rollercoaster(&letters, finder.k(), finder.is_strict()), "{words:?}");
    assert_eq!(found.indices().len(), words.len());
    for (word, indices) in words.iter().zip(found.indices()) {
        assert_eq!(embed(word, &letters).as_ref(), Some(indices), "{words:?}");
    }
    assert_eq!(finder.supersequence_length(&borrow(words), spec), Ok(found.len()), "{words:?}");
    letters
}

fn over(finder: &Finder, words: &[Vec<i64>], low: i64, high: i64) -> Vec<i64> {
    answer(finder, words, &AlphabetSpec::Integers(low..=high), &[])
}

/// Compares the answer over `0..letters` with the reference's, letter for letter.
fn check(words: &[Vec<i64>], letters: i64, k: usize, strict: bool) {
    let finder = Finder::new(k).unwrap().strict(strict);
    let alphabet: Vec<i64> = (0..letters).collect();
    let expected = reference::shortest(words, &alphabet, k, strict).unwrap();
    let found = over(&finder, words, 0, letters - 1);
    assert_eq!(found, expected, "{words:?} over {letters} letters, k = {k}, strict = {strict}");
}

#[test]
fn the_reference_is_the_first_of_all_words_in_order() {
    for word in (0..=3).flat_map(|len| brute::words(4, len)) {
        for strict in [false, true] {
            let holds = |letters: &Vec<i64>| {
                embed(&word, letters).is_some() && brute::is_rollercoaster(letters, 3, strict)
            };
            let first = (3..).find_map(|len| brute::words(4, len).filter(holds).min());
            let words = std::slice::from_ref(&word);
            assert_eq!(reference::shortest(words, &[0, 1, 2, 3], 3, strict), first);
        }
    }
}

#[test]
fn known_lengths() {
    for (words, k, strict, length) in [
        ("871264435161", 3, false, 16),
        ("871264435161", 3, true, 19),
        ("871264435161", 4, false, 23),
        ("123 321", 3, false, 5),
        ("871264435161 8126443516", 3, false, 16),
        ("1324 4231 2143", 3, false, 9),
    ] {
        let finder = Finder::new(k).unwrap().strict(strict);
        assert_eq!(answer(&finder, &digits(words), &AlphabetSpec::Occurring, &[]).len(), length);
    }
    assert_eq!(over(&Finder::default(), &digits("1212"), 1, 3), [1, 2, 3, 2, 1, 2, 3]);
}

#[test]
fn every_small_word_matches_the_reference() {
    for (letters, most, k) in [(3, 6, 3), (4, 5, 3), (6, 4, 3), (4, 5, 4), (7, 3, 5), (8, 3, 6)] {
        for word in (0..=most).flat_map(|len| brute::words(letters, len)) {
            for strict in [false, true] {
                check(std::slice::from_ref(&word), letters, k, strict);
            }
        }
    }
}

#[test]
fn every_small_pair_and_triple_matches_the_reference() {
    let all = |letters, most| (0..=most).flat_map(move |len| brute::words(letters, len));
    for strict in [false, true] {
        for (a, b) in all(4, 3).flat_map(|a| all(4, 3).map(move |b| (a.clone(), b))) {
            check(&[a, b], 4, 3, strict);
        }
        for (a, b) in all(3, 2).flat_map(|a| all(3, 2).map(move |b| (a.clone(), b))) {
            all(3, 2).for_each(|c| check(&[a.clone(), b.clone(), c], 3, 3, strict));
        }
    }
}

#[test]
fn seeded_words_match_the_reference() {
    let mut rng = fastrand::Rng::with_seed(14);
    for case in 0..1500 {
        let k = [3, 3, 4, 5, 6, 8][case % 6];
        let letters = k as i64 + rng.i64(0..9);
        let count = if case % 100 == 0 { 5 } else { rng.usize(1..=3) };
        let most = [70, 16, 6, 4, 3][count - 1];
        // A third of the cases keep to the very top and bottom, and a third have long plateaus.
        let style = rng.u8(..3);
        let mut last = rng.i64(0..letters);
        let mut word = |_| {
            let len = rng.usize(..=most);
            let letter = |_| {
                last = match style {
                    0 => [0, 1, letters - 2, letters - 1][rng.usize(..4)],
                    1 if rng.u8(..4) > 0 => last,
                    _ => rng.i64(0..letters),
                };
                last
            };
            (0..len).map(letter).collect()
        };
        let words: Vec<Vec<i64>> = (0..count).map(&mut word).collect();
        check(&words, letters, k, rng.bool());
    }
}

#[test]
fn long_words_cross_many_checkpoints_on_every_instruction_set() {
    let mut plateau = random(2, 60, 4, 1);
    plateau[0][..45].fill(2);
    plateau[1][..30].fill(2);
    for words in [random(1, 1500, 7, 2), random(2, 70, 6, 3), random(3, 17, 6, 4), plateau] {
        for k in [3, 5, 6] {
            let expected = reference::shortest(&words, &[0, 1, 2, 3, 4, 5, 6], k, false).unwrap();
            for (name, level) in simd_levels() {
                let tuning = Tuning { simd: Some(level), ..Tuning::default() };
                let finder = tuning.apply(Finder::new(k).unwrap());
                assert_eq!(over(&finder, &words, 0, 6), expected, "k = {k} on {name}");
            }
        }
    }
}

#[test]
fn the_answer_does_not_depend_on_the_order_of_the_words_or_the_form_of_the_alphabet() {
    let finder = Finder::new(4).unwrap();
    let mut words = random(3, 40, 9, 5);
    let expected = over(&finder, &words, 0, 8);
    words.reverse();
    words.extend([words[0].clone(), words[1][5..20].to_vec(), Vec::new()]);
    let list = [8, 3, 1, 0, 3, 2, 7, 6, 5, 4];
    assert_eq!(answer(&finder, &words, &AlphabetSpec::Occurring, &[]), expected);
    assert_eq!(answer(&finder, &words, &AlphabetSpec::Listed(Word::from(&list)), &list), expected);
}

#[test]
fn a_rollercoaster_is_its_own_answer() {
    let word = family::generate("walk", 100_000, 1);
    for k in [3, 12] {
        let finder = Finder::new(k).unwrap();
        let longest = brute::pick(&word, finder.longest(&word).unwrap().indices());
        let words = std::slice::from_ref(&longest);
        assert_eq!(answer(&finder, words, &AlphabetSpec::Occurring, &[]), longest);
    }
}

#[test]
fn a_vast_alphabet_costs_nothing() {
    let finder = Finder::default().max_memory(1 << 16);
    let top = i64::MAX;
    assert_eq!(over(&finder, &[vec![top, 0, top]], 0, top), [top, 1, 0, 1, top]);
    let bottom = i64::MIN;
    assert_eq!(over(&finder, &[vec![-1, -2, -1]], bottom, -1), [-1, bottom + 1, bottom, -2, -1]);
    let large_k = finder.clone().with_k(6).unwrap();
    assert_eq!(over(&large_k, &[vec![top, 0], vec![top, 2]], 0, top), [top, 4, 3, 2, 1, 0]);
    // Several words are cut to 32 bits for the vectors, with every gap and room up to k kept.
    let far = 1 << 40;
    let words = [vec![far, 1, far + 1, top - 1], vec![top, far, 0, far + 1]];
    let near = |letter: i64| match letter {
        ..100 => letter,
        _ if letter < 2 * far => letter - far + 20,
        _ => letter - top + 40,
    };
    let small = words.each_ref().map(|word| word.iter().copied().map(near).collect());
    let found: Vec<i64> = over(&finder, &words, 0, top).into_iter().map(near).collect();
    assert_eq!(Some(found), reference::shortest(&small, &Vec::from_iter(0..=40), 3, false));
    let too_vast = finder.supersequence(&[Word::from(&[0])], &AlphabetSpec::Integers(-1..=top));
    assert!(matches!(too_vast, Err(Error::BadAlphabet { .. })));
}

#[test]
fn letters_of_different_types_compare_by_value() {
    let words = [Word::from(&[1.0, 2.5]), Word::from(&[3u8])];
    let found = Finder::default().supersequence(&words, &AlphabetSpec::Occurring).unwrap();
    assert_eq!(found.origins().last(), Some(Origin::Word { word: 1, index: 0 }));
    let words = [Word::from(&[1.0f32, -0.0]), Word::from(&[2u64])];
    let found = Finder::default().supersequence(&words, &AlphabetSpec::Integers(0..=5)).unwrap();
    assert_eq!(found.ranks(), [2, 1, 0]);
}

#[test]
fn an_alphabet_that_cannot_serve_is_an_error() {
    let fails = |word: Word, spec| Finder::default().supersequence(&[word], &spec).unwrap_err();
    let small = fails(Word::from("1212"), AlphabetSpec::Occurring);
    assert!(matches!(small, Error::SmallAlphabet { letters: 2, k: 3, .. }));
    let small = fails(Word::from(""), AlphabetSpec::Listed(Word::from("abab")));
    assert!(matches!(small, Error::SmallAlphabet { letters: 2, k: 3, .. }));
    for (word, spec) in [
        (Word::from("abxc"), AlphabetSpec::Listed(Word::from("abc"))),
        (Word::from(&[1, 2, 7]), AlphabetSpec::Integers(1..=6)),
        (Word::from(&[1.0, 2.0, 2.5]), AlphabetSpec::Integers(1..=6)),
        (Word::from(&[1.0, 2.0, f64::INFINITY]), AlphabetSpec::Integers(0..=i64::MAX)),
        (Word::from(&[1, 2, u64::MAX]), AlphabetSpec::Integers(-1..=6)),
    ] {
        assert!(matches!(fails(word, spec), Error::NotInAlphabet { word: 0, index: 2, .. }));
    }
    let nan = fails(Word::from(&[1.0]), AlphabetSpec::Listed(Word::from(&[1.0, f64::NAN])));
    assert!(matches!(nan, Error::BadAlphabet { .. }));
    assert_eq!(Finder::default().supersequence(&[], &AlphabetSpec::Occurring), Err(Error::NoWords));
    for k in [1 << 29, usize::MAX / 4] {
        let vast = AlphabetSpec::Integers(0..=i64::MAX);
        let refused = Finder::new(k).unwrap().supersequence(&[Word::from(&[0])], &vast);
        assert!(matches!(refused, Err(Error::LongAnswer { .. })));
    }
}

#[test]
fn the_limits_hold() {
    let fails = |finder: Finder, words: Vec<Vec<i64>>| {
        finder.supersequence(&borrow(&words), &AlphabetSpec::Occurring).unwrap_err()
    };
    for (count, len) in [(4, 1000), (40, 30), (500, 30)] {
        let refused = fails(Finder::default(), random(count, len, 9, 1));
        assert!(matches!(refused, Error::MemoryLimit { needed, .. } if needed > 1 << 40));
    }
    let hurried = Finder::default().time_limit(Duration::from_millis(20));
    assert!(matches!(fails(hurried, random(2, 40_000, 9, 2)), Error::TimeLimit { .. }));
    let polls = AtomicUsize::new(0);
    let cancelled = Finder::default().cancel(move || polls.fetch_add(1, Relaxed) == 100);
    assert_eq!(fails(cancelled, random(2, 40_000, 9, 2)), Error::Cancelled);
    let idle = Finder::default().max_work(10);
    assert!(matches!(fails(idle.clone(), random(1, 50, 9, 3)), Error::TooMuchWork { .. }));
    answer(&idle, &random(2, 50, 9, 3), &AlphabetSpec::Occurring, &[]);
}
