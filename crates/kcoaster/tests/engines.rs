//! Every engine and SIMD level against brute force and the plain references.

mod support;

use kcoaster::internals::{Tuning, trace};
use kcoaster::{Error, Finder};
use kcoaster_reference::{baseline, brute, family, table};
use support::{engines, finder, long_words, patchwork};

fn assert_all_engines(name: &str, word: &[i64], k: usize, strict: bool, expected: &[usize]) {
    for (engine, tuning) in engines() {
        let finder = tuning.apply(finder(k, strict));
        let case = format!("{name}, k = {k}, strict = {strict}, {engine}");
        assert!(finder.longest(word).unwrap().indices() == expected, "{case}");
        assert_eq!(finder.length(word).unwrap(), expected.len(), "{case}");
    }
}

#[test]
fn all_small_words_match_brute_force() {
    let short = (0..=7).flat_map(|len| brute::words(4, len));
    for word in short.chain(brute::words(3, 8)) {
        for (k, strict) in [(3, false), (3, true), (4, false), (4, true)] {
            let expected = brute::all_longest(&word, k, strict).into_iter().next();
            let expected = expected.unwrap_or_default();
            let finder = finder(k, strict);
            assert_eq!(finder.longest(&word).unwrap().indices(), expected, "{word:?} {k} {strict}");
            assert_eq!(finder.length(&word).unwrap(), expected.len());
            let is = brute::is_rollercoaster(&word, k, strict);
            assert_eq!(finder.is_rollercoaster(&word).unwrap(), is);
            assert_eq!(finder.first_flaw(&word).unwrap().is_none(), is);
        }
    }
}

#[test]
fn every_level_and_the_references_match_brute_force() {
    for seed in 0..300 {
        let (k, strict) = (3 + seed as usize % 3, seed % 2 == 1);
        let word = family::generate(["5", "9", "99"][seed as usize / 100], 13, seed);
        let expected = brute::all_longest(&word, k, strict).into_iter().next().unwrap_or_default();
        assert_all_engines(&format!("{word:?}"), &word, k, strict, &expected);
        assert_eq!(table::canonical(&word, k, strict), expected);
        assert_eq!(baseline::plain_tree(&word, k, strict), expected.len());
        assert!(strict || baseline::paper(&word, 99, k) == expected.len());
    }
}

#[test]
fn long_words_match_the_plain_table() {
    for (name, word) in long_words(3000, 12) {
        for (k, strict) in [(3, false), (3, true), (4, false), (5, true), (6, false)] {
            assert_all_engines(&name, &word, k, strict, &table::canonical(&word, k, strict));
        }
    }
}

#[test]
fn rings_of_every_width_match_the_plain_table() {
    let word: Vec<i64> = family::generate("sine", 4000, 3).iter().map(|x| x / 30).collect();
    for k in [7, 8, 9, 10, 16, 17, 18, 25, 26, 40] {
        let strict = k % 3 == 0;
        assert_all_engines("sine", &word, k, strict, &table::canonical(&word, k, strict));
    }
}

#[test]
fn benchmark_families_match_the_plain_tree() {
    for name in family::NAMES {
        let word = family::generate(name, 20_000, 4);
        for (k, strict) in [(3, false), (4, true), (16, false)] {
            let expected = finder(k, strict).longest(&word).unwrap().into_indices();
            assert_eq!(expected.len(), baseline::plain_tree(&word, k, strict), "{name} {k}");
            let kept = brute::pick(&word, &expected);
            assert!(kept.is_empty() || brute::is_rollercoaster(&kept, k, strict));
            assert_all_engines(name, &word, k, strict, &expected);
        }
    }
}

/// The plateau of 100 trails that of 101 by far more than the band is deep, and overtakes it only
/// with its last letters.
#[test]
fn a_deep_entry_wins_through_a_late_plateau() {
    let noise = |seed| family::generate("50", 3000, seed);
    let trap = [vec![60, 70, 80], vec![101; 300], vec![100; 320], (102..450).collect()];
    let mut word = [noise(1), trap.concat(), noise(2)].concat();
    for _ in 0..2 {
        let expected = table::canonical(&word, 3, false);
        let kept = |letter| expected.iter().filter(|&&i| word[i] == letter).count();
        assert_eq!((kept(100), kept(101)), (320, 0));
        assert_all_engines("late plateau", &word, 3, false, &expected);
        let trace = trace(&finder(3, false), &word).unwrap();
        assert!(trace.band_failed > 0 && trace.band_proved > 0, "{trace:?}");
        word.reverse();
    }
}

#[test]
fn the_band_proves_ordinary_words_and_hands_hard_stretches_over() {
    let n = 100_000;
    let run = |name, k| trace(&finder(k, false), &family::generate(name, n, 5)).unwrap();
    for name in ["4", "256", "distinct", "walk", "sine"] {
        assert!(run(name, 3).band_proved > n * 8 / 10, "{name}: {:?}", run(name, 3));
    }
    let mixed = run("mixed", 3);
    assert!(mixed.band_proved > n / 4 && mixed.band_failed > n / 4, "{mixed:?}");
    assert!(run("two-rises", 3).tree_proved >= n * 9 / 10);
    let threaded = trace(&finder(12, false).threads(3), &family::generate("256", n, 5)).unwrap();
    assert!(threaded.pieces > 2);
}

#[test]
fn wrong_claims_are_caught() {
    let tuning = Tuning { band: Some(0), margin: Some(2), ..Tuning::default() };
    let finder = tuning.apply(finder(3, false));
    let traces = (0..24).map(|seed| trace(&finder, &patchwork(3000, seed)).unwrap());
    assert!(traces.filter(|trace| trace.tree_failed > 0 && trace.pieces > 1).count() > 0);
}

#[test]
fn threads_do_not_change_the_answer() {
    for (name, n, k) in [("distinct", 1_000_000, 3), ("mixed", 300_000, 3), ("walk", 200_000, 12)] {
        let word = family::generate(name, n, 6);
        let whole = Tuning { margin: Some(usize::MAX), ..Tuning::default() };
        let expected = whole.apply(finder(k, false)).longest(&word).unwrap();
        for threads in [1, 2, 5] {
            assert!(finder(k, false).threads(threads).longest(&word).unwrap() == expected);
        }
    }
}

#[test]
fn checkpoints_give_the_same_answer_in_less_memory() {
    let whole = Tuning { margin: Some(usize::MAX), ..Tuning::default() };
    let mut word = vec![30; 5000];
    word.extend(family::generate("60", 45_000, 7));
    let roomy = whole.apply(finder(16, false));
    let expected = roomy.longest(&word).unwrap();
    // The rows alone would take 3.2 MB.
    assert!(roomy.clone().max_memory(1 << 20).longest(&word).unwrap() == expected);
    let refused = roomy.max_memory(1 << 17).longest(&word);
    assert!(matches!(refused, Err(Error::MemoryLimit { .. })));
}

#[test]
fn a_cancelled_search_says_so() {
    let word = family::generate("walk", 50_000, 8);
    for k in [3, 20] {
        assert_eq!(Finder::new(k).unwrap().cancel(|| true).length(&word), Err(Error::Cancelled));
    }
}
