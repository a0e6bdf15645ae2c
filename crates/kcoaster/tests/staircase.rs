//! What is special to the staircase engine: narrow cells, long staircases, wide rows, two ends and
//! streams. The references share no code with it.

#[expect(dead_code, reason = "only some of the shared inputs are needed here")]
mod support;

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use fastrand::Rng;
use kcoaster::internals::{Tuning, simd_levels, trace};
use kcoaster::{Error, Finder};
use kcoaster_reference::{baseline, brute, family, table};
use support::{engines, finder, patchwork};

/// The finder on each instruction set, with the word in one piece.
fn whole_on_every_level(
    k: usize,
    strict: bool,
    windows: Option<bool>,
) -> impl Iterator<Item = (&'static str, Finder)> {
    simd_levels().into_iter().map(move |(name, simd)| {
        let tuning = Tuning { simd: Some(simd), band: Some(0), margin: Some(usize::MAX), windows };
        (name, tuning.apply(finder(k, strict)))
    })
}

fn streamed(finder: &Finder, word: &[i64], chunk: usize) -> usize {
    let mut stream = finder.stream();
    word.chunks(chunk).for_each(|chunk| stream.extend(chunk).unwrap());
    stream.length()
}

/// Checks every way to the length against the plain tree, and returns the subsequence.
fn assert_exact(name: &str, word: &[i64], k: usize, strict: bool) -> Vec<usize> {
    let length = baseline::plain_tree(word, k, strict);
    let indices = finder(k, strict).longest(word).unwrap().into_indices();
    assert_eq!(indices.len(), length, "{name}, k = {k}");
    assert!(length == 0 || brute::is_rollercoaster(&brute::pick(word, &indices), k, strict));
    for (place, (level, finder)) in whole_on_every_level(k, strict, None).enumerate() {
        // The levels differ only in the kernels, which a length runs in full.
        if place > 0 && word.len() > 10_000 {
            assert_eq!(finder.length(word).unwrap(), length, "{name}, k = {k}, on {level}");
            continue;
        }
        let case = format!("{name}, k = {k}, strict = {strict}, on {level}");
        assert_eq!(streamed(&finder, word, 50_000), length, "{case}");
        for threads in [1, 2] {
            let finder = finder.clone().threads(threads);
            assert_eq!(finder.length(word).unwrap(), length, "{case}, {threads} threads");
            assert!(finder.longest(word).unwrap().indices() == indices, "{case}");
        }
    }
    indices
}

#[test]
fn rows_of_every_width_match_the_plain_table() {
    let word: Vec<i64> = family::generate("sine", 2500, 3).iter().map(|x| x / 14).collect();
    for k in [15, 16, 17, 31, 32, 33, 48, 63, 64, 65, 97, 129] {
        let strict = k % 3 == 0;
        let expected = table::canonical(&word, k, strict);
        assert!(!expected.is_empty());
        assert!(assert_exact("sine", &word, k, strict) == expected, "k = {k}");
    }
}

/// Left alone, a sweep keeps to whole rows on noise, takes windows on a slope, and changes between.
#[test]
fn rows_as_windows_match_the_plain_table() {
    let slope = |len: i64| (0..len).map(|i| i / 3 + 2 * (i % 4));
    let sine = |len| family::generate("sine", len, 3).into_iter().map(|x| x / 5);
    let noise = family::generate("300", 9000, 2);
    let cases: [(usize, Vec<i64>); 4] = [
        (129, sine(3000).collect()),
        (160, slope(1500).chain(sine(2500)).collect()),
        (161, noise.iter().copied().chain(slope(1200).rev()).collect()),
        (230, slope(2100).chain(sine(2100)).chain(slope(2100).rev()).collect()),
    ];
    for ((k, word), strict) in cases.iter().zip([false, true, false, false]) {
        let expected = table::canonical(word, *k, strict);
        assert!(!expected.is_empty(), "k = {k}");
        for windows in [None, Some(false), Some(true)] {
            for (level, finder) in whole_on_every_level(*k, strict, windows) {
                let case = format!("k = {k}, windows = {windows:?}, on {level}");
                assert!(finder.longest(word).unwrap().indices() == expected, "{case}");
                assert_eq!(streamed(&finder, word, 700), expected.len(), "{case}");
            }
        }
    }
}

/// These are long enough for checkpoints, two ends and a rising base.
#[test]
fn windows_and_whole_rows_agree_on_long_words() {
    for (name, len, k) in
        [("two-rises", 150_000, 260), ("slow-wave", 90_000, 200), ("sensor", 90_000, 140)]
    {
        let word = family::generate(name, len, 4);
        let answers = [None, Some(false), Some(true)].map(|windows| {
            let finder = Tuning { windows, ..Tuning::default() }.apply(finder(k, false));
            let longest = finder.longest(&word).unwrap();
            assert_eq!(finder.clone().threads(2).length(&word).unwrap(), longest.len(), "{name}");
            (longest, finder.count(&word[..len / 30]).unwrap())
        });
        assert!(!answers[0].0.is_empty() && answers.iter().all(|it| *it == answers[0]), "{name}");
    }
}

#[test]
fn noisy_series_match_the_plain_tree_at_a_large_k() {
    for (name, k) in [
        ("distinct", 70),
        ("wave", 40),
        ("walk", 130),
        ("distinct", 150),
        ("sensor", 140),
        ("flat", 20),
        ("256", 33),
    ] {
        assert_exact(name, &family::generate(name, 20_000, 9), k, k % 4 == 0);
    }
}

/// The plateau of 100 trails that of 101 by more than a narrow cell spans, and then overtakes it.
#[test]
fn a_candidate_far_behind_wins_by_a_late_plateau() {
    let parts = [
        family::generate("8", 3000, 1),
        (60..70).collect(),
        vec![101; 70_000],
        vec![100; 70_020],
        (102..125).collect(),
    ];
    let mut word = parts.concat();
    for k in [3, 20] {
        for _ in 0..2 {
            let indices = assert_exact("late plateau", &word, k, false);
            let kept = |letter| indices.iter().filter(|&&i| word[i] == letter).count();
            assert_eq!((kept(100), kept(101)), (70_020, 0));
            word.reverse();
        }
    }
    let count = finder(3, false).count(&word).unwrap();
    assert_eq!(count.to_string(), table::count(&word, 3, false).to_string());
}

/// The second rise lies below the first, so no rollercoaster has both. Whichever a sweep meets first
/// leads by more than a narrow cell spans.
#[test]
fn a_candidate_far_behind_wins_by_a_second_rise() {
    for (high, low, k, strict) in [(70_000, 70_100, 4, false), (70_100, 70_000, 7, true)] {
        let word: Vec<i64> = (100_000..100_000 + high).chain(0..low).collect();

        let indices = assert_exact("second rise", &word, k, strict);
        let first = if high > low { 0 } else { high as usize };
        assert!(indices.into_iter().eq(first..first + 70_100));
    }
}

/// In a spiral every letter stays on a staircase, and each block changes most of it.
#[test]
fn staircases_may_grow_as_long_as_the_word() {
    let n = 80_000;
    let mut rng = Rng::with_seed(4);
    let inwards: Vec<i64> = (0..n).map(|i| if i % 2 == 0 { i } else { 2 * n - i }).collect();
    let outwards = inwards.iter().rev().copied().collect();
    let dropouts = (0..n).map(|i| if i % 100 == 0 { rng.i64(-50..50) - i } else { i }).collect();
    let words = [("inwards", inwards), ("outwards", outwards), ("dropouts", dropouts)];
    for (k, (name, word)) in [3, 6, 18].into_iter().zip(words) {
        assert_exact(name, &word, k, false);
    }
    assert_exact("two-rises", &family::generate("two-rises", n as usize, 1), 5, true);
}

#[test]
fn keys_at_the_extremes_and_keys_that_differ_in_their_last_bits_keep_their_order() {
    let letters =
        [i64::MIN, i64::MIN + 1, -1, 0, 1, 2, 1 << 40, (1 << 40) + 1, i64::MAX - 1, i64::MAX];
    let word: Vec<i64> =
        family::generate("10", 20_000, 5).iter().map(|&i| letters[i as usize]).collect();
    for (k, strict) in [(3, false), (6, false), (6, true)] {
        assert!(assert_exact("extremes", &word, k, strict) == table::canonical(&word, k, strict));
    }
}

#[test]
fn two_sweeps_meet_anywhere() {
    for seed in 0..40 {
        let word = patchwork(17_000 + 200 * seed as usize, seed);
        let (k, strict) = (6 + seed as usize % 30, seed % 3 == 0);
        let length = finder(k, strict).threads(2).length(&word).unwrap();
        assert_eq!(length, baseline::plain_tree(&word, k, strict), "seed {seed}");
    }
}

#[test]
fn checkpoints_on_several_threads_give_the_canonical_answer() {
    let word = family::generate("40", 60_000, 2);
    let expected = table::canonical(&word, 20, false);
    for threads in [1, 2, 5] {
        let (_, whole) = whole_on_every_level(20, false, None).next().unwrap();
        let finder = whole.threads(threads).max_memory(6 << 20);
        assert!(finder.longest(&word).unwrap().indices() == expected, "{threads} threads");
    }
}

/// The memory limit rules out keeping every row, so the threads run ahead on guesses. Those mostly hold
/// on noise, and mostly fail on two rises. A patchwork has both, and stretches with no rollercoaster.
#[test]
fn threads_that_run_ahead_on_guesses_give_the_canonical_answer() {
    let n = 30_000;
    let mut words: Vec<Vec<i64>> = (0..8).map(|seed| patchwork(n, seed)).collect();
    words.extend(["40", "two-rises", "flat"].map(|name| family::generate(name, n, 3)));
    let noise = family::generate("40", n / 3, 4);
    // Nothing starts in the right half; and the whole answer starts with one long plateau.
    words.push([noise.clone(), vec![7; 2 * n / 3]].concat());
    words.push([family::generate("2", 2 * n / 3, 5), noise].concat());
    for (case, word) in words.iter().enumerate() {
        let (k, strict) = ([4, 7, 12][case % 3], case % 4 == 3);
        let (_, whole) = whole_on_every_level(k, strict, None).next().unwrap();
        let expected = whole.longest(word).unwrap();
        assert_eq!(expected.len(), baseline::plain_tree(word, k, strict), "word {case}");
        for threads in [2, 3, 6] {
            let finder = whole.clone().threads(threads).max_memory(3 << 20);
            assert!(finder.longest(word).unwrap() == expected, "word {case}, {threads} threads");
        }
    }
}

/// The words are long enough for the first sweep to walk on guesses. Under the memory limit it does not.
#[test]
fn walks_on_guesses_give_the_answer_of_two_plain_sweeps() {
    let cases = [
        ("sensor", 9),
        ("distinct", 24),
        ("flat", 7),
        ("slow-wave", 20),
        ("wave", 40),
        ("sensor", 140),
    ];
    for (case, (name, k)) in cases.into_iter().enumerate() {
        let (word, strict) = (family::generate(name, 150_000, 6), case % 4 == 1);
        let plain = finder(k, strict).max_memory(if k > 100 { 20 << 20 } else { 7 << 20 });
        let expected = plain.longest(&word).unwrap();
        assert!(brute::is_rollercoaster(&brute::pick(&word, expected.indices()), k, strict));
        assert_eq!(expected.len(), plain.length(&word).unwrap());
        for threads in [1, 2] {
            let found = finder(k, strict).threads(threads).longest(&word).unwrap();
            assert!(found == expected, "{name}, k = {k}, {threads} threads");
        }
    }
}

/// The word opens with letters that differ in their high halves, so the band goes by those alone.
#[test]
fn coarse_keys_are_exact_where_the_high_halves_tie() {
    let mut rng = Rng::with_seed(6);
    let opening = (0..32).map(|i| (i * 13 % 32) << 32);
    let rest = (0..4000).map(|i| match i / 500 % 2 {
        0 => rng.i64(0..300) << 32,
        _ => (rng.i64(0..6) << 32) + rng.i64(0..3),
    });
    let word: Vec<i64> = opening.chain(rest).collect();
    for (k, strict) in [(3, false), (3, true), (5, false)] {
        let expected = table::canonical(&word, k, strict);
        for (engine, tuning) in engines() {
            let finder = tuning.apply(finder(k, strict));
            assert!(finder.longest(&word).unwrap().indices() == expected, "{engine}, k = {k}");
        }
    }
    let narrow = Tuning { band: Some(7), margin: Some(16), ..Tuning::default() };
    let trace = trace(&narrow.apply(finder(3, false)), &word).unwrap();
    assert!(trace.band_failed > 1000, "{trace:?}");
}

#[test]
fn a_stream_has_the_length_of_every_prefix() {
    let mut rng = Rng::with_seed(7);
    for seed in 0..30 {
        let word = patchwork(1500, seed);
        let (k, strict) = ([3, 4, 7, 17, 33][seed as usize % 5], seed % 2 == 1);
        let mut stream = finder(k, strict).stream();
        while stream.len() < word.len() {
            let most = 1 << rng.u32(0..10);
            let end = word.len().min(stream.len() + rng.usize(..=most));
            stream.extend(&word[stream.len()..end]).unwrap();
            assert_eq!(
                stream.length(),
                baseline::plain_tree(&word[..end], k, strict),
                "{seed} {end}"
            );
        }
    }
}

#[test]
fn a_stream_of_noise_stays_small() {
    let mut stream = finder(16, false).max_memory(256 << 10).stream();
    let word = family::generate("distinct", 1_000_000, 8);
    word.chunks(1000).for_each(|chunk| stream.extend(chunk).unwrap());
    assert_eq!(stream.length(), finder(16, false).length(&word).unwrap());
}

#[test]
fn a_chunk_that_fails_leaves_the_stream_as_it_was() {
    let series: Vec<f64> = family::generate("walk", 9000, 9).iter().map(|&x| x as f64).collect();
    let polls_left = Arc::new(AtomicUsize::new(usize::MAX));
    let polls = Arc::clone(&polls_left);
    let limited =
        finder(8, false).max_memory(1 << 20).cancel(move || polls.fetch_sub(1, Relaxed) == 0);
    let mut stream = limited.stream();
    stream.extend(&series[..3000]).unwrap();
    let before = stream.length();

    assert!(matches!(stream.extend(&[1.0, f64::NAN]), Err(Error::NaN { index: 1, .. })));
    polls_left.store(3, Relaxed);
    assert_eq!(stream.extend(&series[..6000]), Err(Error::Cancelled));
    let trend: Vec<f64> = (0..100_000).map(f64::from).collect();
    assert!(matches!(stream.extend(&trend), Err(Error::MemoryLimit { .. })));

    assert_eq!((stream.len(), stream.length()), (3000, before));
    stream.extend(&series[3000..]).unwrap();
    assert_eq!(stream.length(), finder(8, false).length(&series).unwrap());
}

#[test]
fn a_stream_changes_its_type_only_if_the_order_survives() {
    let mut stream = finder(3, false).stream();
    stream.extend(&[-2.5f32, -1.0, 0.0, 4.0]).unwrap();
    assert!(stream.try_map(|x| Some(-x)).unwrap().is_none());
    assert!(stream.try_map(|x| Some(x.max(0.0))).unwrap().is_none());
    assert!(stream.try_map(|x| (x.fract() == 0.0).then_some(x as i8)).unwrap().is_none());
    let mut doubled = stream.try_map(|x| Some((2.0 * x) as i64)).unwrap().unwrap();
    doubled.extend(&[8, -3, -4]).unwrap();
    assert_eq!((doubled.len(), doubled.length()), (7, 7));
}
