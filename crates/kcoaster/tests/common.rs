//! Common rollercoasters through the public API: exact answers, and the inputs accepted.

mod common_support;

use common_support::{borrow, letters};
use kcoaster::internals::{Tuning, simd_levels};
use kcoaster::{Error, Finder, TurnKind, Word, joint_ranks};
use kcoaster_reference::{common as reference, family};

#[test]
fn small_words_match_brute_force() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut several = 0;
    for _ in 0..1500 {
        let (k, strict, sigma) = (rng.usize(3..=4), rng.bool(), rng.i64(3..=6));
        let mut word = |len| reference::random(1, rng.usize(len), sigma, rng.u64(..)).remove(0);
        let mut words = vec![word(5..12), word(8..24), word(12..24), word(12..24)];
        words.truncate(rng.usize(1..=4));
        let all = reference::all_longest(&words, k, strict);
        let first = all.first().cloned().unwrap_or_default();
        let (finder, input) = (Finder::new(k).unwrap().strict(strict), borrow(&words));
        let case = format!("{words:?}, k = {k}, strict = {strict}");
        assert_eq!(reference::paper(&words, k, strict), first.len(), "{case}");

        let common = finder.common(&input).unwrap();
        assert_eq!(letters(&finder, &common, &words), first, "{case}");
        assert!(common.is_optimal() && common.upper_bound() == first.len(), "{case}");
        let length = finder.common_length(&input).unwrap();
        assert!(length.is_optimal(), "{case}");
        assert_eq!([length.lower_bound(), length.upper_bound()], [first.len(); 2], "{case}");
        let count = finder.common_count(&input).unwrap();
        assert_eq!(count.to_u128(), Some(all.len() as u128), "{case}");
        let listed =
            finder.all_common(&input).unwrap().map(|common| letters(&finder, &common, &words));
        assert_eq!(listed.collect::<Vec<_>>(), all, "{case}");
        several += usize::from(all.len() > 1);
    }
    assert!(several > 200, "only {several} cases had ties to break");
}

#[test]
fn longer_words_match_the_papers_table() {
    for seed in 0..48 {
        let (count, len, sigma) = [(2, 700, 5), (2, 500, 300), (3, 70, 6), (4, 26, 4)][seed % 4];
        let words = reference::random(count, len, sigma, seed as u64);
        let (k, strict) = (3 + seed / 4 % 3, seed / 12 % 2 == 1);
        let finder = Finder::new(k).unwrap().strict(strict);
        let found = letters(&finder, &finder.common(&borrow(&words)).unwrap(), &words);
        assert_eq!(found.len(), reference::paper(&words, k, strict), "seed {seed}");
    }
}

#[test]
fn threads_vectors_and_memory_do_not_change_the_answer() {
    for words in [
        reference::random(2, 6000, 8, 1),
        reference::random(2, 6000, 3000, 2),
        reference::random(3, 150, 5, 3),
    ] {
        let (input, finder) = (borrow(&words), Finder::default().threads(1));
        let expected = finder.common(&input).unwrap();
        let count = finder.common_count(&input).unwrap();
        assert!(expected.is_optimal() && !letters(&finder, &expected, &words).is_empty());
        let on =
            |(_, level)| Tuning { simd: Some(level), ..Tuning::default() }.apply(finder.clone());
        let mut finders: Vec<Finder> = simd_levels().into_iter().map(on).collect();
        finders.extend([2, 5].map(|threads| finder.clone().threads(threads)));
        finders.extend([2, 8].map(|mib| finder.clone().max_memory(mib << 20)));
        for finder in finders {
            assert_eq!(finder.common(&input).unwrap(), expected, "{finder:?}");
            assert_eq!(finder.common_length(&input).unwrap().lower_bound(), expected.len());
            assert_eq!(finder.common_count(&input).unwrap(), count, "{finder:?}");
        }
    }
}

#[test]
fn lengths_on_both_sides_of_16_bits_are_exact() {
    // A zigzag, which is a rollercoaster, with one more letter at a different end of each word.
    for len in [32_765, 32_769] {
        let zigzag: Vec<i64> = (0..len).map(|i| [0, 1, 2, 1][i % 4]).collect();
        let words = [[&[1], &zigzag[..]].concat(), [&zigzag[..], &[2]].concat()];
        let finder = Finder::default().strict(true);
        assert_eq!(letters(&finder, &finder.common(&borrow(&words)).unwrap(), &words), zigzag);
    }
}

#[test]
fn one_word_and_its_repeats_give_its_longest() {
    let word = family::generate("12", 3000, 1);
    for finder in [Finder::default(), Finder::new(4).unwrap().strict(true)] {
        for copies in [1, 2, 40] {
            let input = vec![Word::from(&word); copies];
            let common = finder.common(&input).unwrap();
            assert_eq!(common.rollercoasters(), vec![finder.longest(&word).unwrap(); copies]);
            assert_eq!(finder.common_count(&input), finder.count(&word));
        }
        // A word that holds the first as a subsequence, given first, takes the path for two words.
        let longer = [&word[..], &word[..200]].concat();
        assert_eq!(finder.common_count(&[(&longer).into(), (&word).into()]), finder.count(&word));
    }
}

#[test]
fn words_with_nothing_in_common_have_the_empty_answer() {
    let finder = Finder::default();
    for words in [["", "123"], ["123", ""], ["123", "456"], ["123", "321"], ["111", "111"]] {
        let words = words.map(Word::from);
        let common = finder.common(&words).unwrap();
        assert!(common.is_empty() && common.is_optimal() && common.upper_bound() == 0);
        assert_eq!(common.rollercoasters().len(), 2);
        assert_eq!(finder.common_count(&words).unwrap().to_u128(), Some(0));
        assert_eq!(finder.all_common(&words).unwrap().count(), 0);
    }
}

#[test]
fn turns_point_into_each_word() {
    let common = Finder::default().common(&["1233921", "01823321"].map(Word::from)).unwrap();
    let turns = common.rollercoasters().iter().flat_map(|found| found.turns());
    let turns: Vec<_> = turns.map(|turn| (turn.kind, turn.start, turn.end)).collect();
    assert_eq!(turns, [(TurnKind::Peak, 2, 3), (TurnKind::Peak, 4, 5)]);
}

#[test]
fn numbers_of_different_types_compare_by_value() {
    let length = |a: Word, b: Word| Finder::default().common(&[a, b]).unwrap().len();
    let big = 1i64 << 53;
    let signed = [i64::MIN, -1, 0, big, big + 1, big + 2, i64::MAX];
    let unsigned = [0, 1 << 53, (1 << 53) + 1, i64::MAX as u64, 1 << 63, u64::MAX];
    // The last two integers of each kind round to floats that they do not equal.
    let floats =
        [i64::MIN as f64, -1.0, -0.0, big as f64, (big + 2) as f64, 2f64.powi(63), 2f64.powi(64)];
    assert_eq!(length((&signed).into(), (&unsigned).into()), 4);
    assert_eq!(length((&signed).into(), (&floats).into()), 5);
    assert_eq!(length((&floats).into(), (&unsigned).into()), 3);
    let narrow = [f32::NEG_INFINITY, -2.0, -0.0, 0.1, 0.5, 3.0];
    assert_eq!(length((&narrow).into(), (&[f64::NEG_INFINITY, -2.0, 0.0, 0.1, 0.5]).into()), 4);
    assert_eq!(length((&narrow).into(), (&[-2i8, 0, 3]).into()), 3);
    assert_eq!(length("abc".into(), (&[97u8, 98, 99]).into()), 3);
}

#[test]
fn words_that_cannot_be_compared_are_refused() {
    let finder = Finder::default();
    assert_eq!(finder.common(&[]), Err(Error::NoWords));
    let nan = finder.common(&[(&[1.0]).into(), (&[1.0, 2.0, f64::NAN]).into()]);
    assert!(matches!(nan, Err(Error::NaNInWord { word: 1, index: 2, .. })));

    let (a, b) = (["ant", "bee", "cat"], ["bee", "cat", "dog"]);
    let ranked = Word::from_ord(&a);
    let separate = finder.common(&[ranked.clone(), Word::from_ord(&b)]);
    assert!(matches!(separate, Err(Error::SeparateRanks { word: 0, .. })));
    let mixed = finder.common_count(&[(&[0usize, 1, 2]).into(), ranked.clone()]);
    assert!(matches!(mixed, Err(Error::SeparateRanks { word: 1, .. })));
    assert_eq!(finder.common(&[ranked.clone(), ranked]).unwrap().len(), 3);
    assert_eq!(joint_ranks(&[a, b]), [[0, 1, 2], [1, 2, 3]]);
}

#[test]
fn overlap_tells_measurements_from_levels() {
    let overlap = |a: &[f64], b: &[f64]| {
        let overlap = Finder::default().overlap(&[a.into(), b.into()]).unwrap();
        (overlap.values, overlap.fraction)
    };
    assert_eq!(overlap(&[0.1, 0.2, 0.3, 1.0], &[0.11, 0.21, 1.0, 0.31, 0.41]), (1, 0.25));
    assert_eq!(overlap(&[1.0, 2.0, 1.0], &[5.0, 2.0, 1.0, 7.0]), (2, 1.0));
    assert_eq!(overlap(&[], &[1.0]), (0, 0.0));
}
