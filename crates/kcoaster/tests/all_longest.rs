//! Counting, listing, unranking, sampling and certainty.

mod support;

use std::collections::HashMap;

use dashu_int::UBig;
use kcoaster::internals::trace;
use kcoaster::{AllLongest, Certainty, Count, Error, Finder, Rollercoaster};
use kcoaster_reference::{brute, family, table};
use support::{engines, finder, long_words};

fn count(big: &UBig) -> Count {
    Count::from_le_bytes(&big.to_le_bytes())
}

fn nth(all: &AllLongest, rank: &UBig) -> Option<Rollercoaster> {
    all.iter_from(&count(rank)).unwrap().next()
}

fn assert_matches_brute_force(word: &[i64], k: usize, strict: bool) {
    let case = format!("{word:?}, k = {k}, strict = {strict}");
    let expected = brute::all_longest(word, k, strict);
    let all = finder(k, strict).all_longest(word).unwrap();
    let list: Vec<Rollercoaster> = all.iter().collect();
    assert_eq!(list.iter().map(Rollercoaster::indices).collect::<Vec<_>>(), expected, "{case}");
    assert_eq!(all.count().unwrap().to_u128(), Some(list.len() as u128), "{case}");
    assert_eq!(table::count(word, k, strict), list.len().into(), "{case}");
    let first = list.first().cloned().unwrap_or_default();
    assert_eq!(first, finder(k, strict).longest(word).unwrap(), "{case}");
    for rank in 0..list.len() + 2 {
        assert_eq!(nth(&all, &rank.into()).as_ref(), list.get(rank), "{case}, rank {rank}");
    }
    let verdict = |i| match expected.iter().filter(|kept| kept.contains(&i)).count() {
        0 => Certainty::Never,
        times if times < expected.len() => Certainty::Sometimes,
        _ => Certainty::Always,
    };
    assert_eq!(
        all.certainty().unwrap(),
        (0..word.len()).map(verdict).collect::<Vec<_>>(),
        "{case}"
    );
}

#[test]
fn all_small_words_match_brute_force() {
    for word in (0..=7).flat_map(|len| brute::words(4, len)) {
        assert_matches_brute_force(&word, 3, false);
        assert_matches_brute_force(&word, 3, true);
    }
    for seed in 0..600 {
        let word = family::generate(["4", "7", "99"][seed as usize / 200], 13, seed);
        assert_matches_brute_force(&word, 3 + seed as usize % 3, seed % 2 == 1);
    }
}

#[test]
fn long_words_match_the_plain_count_on_every_engine() {
    let mut huge = 0;
    for (name, word) in long_words(2500, 12) {
        for (k, strict) in [(3, false), (3, true), (5, false), (9, true)] {
            let expected = count(&table::count(&word, k, strict));
            huge += usize::from(expected.to_u128().is_none());
            let certainty = finder(k, strict).all_longest(&word).unwrap().certainty();
            for (engine, tuning) in engines() {
                let all = tuning.apply(finder(k, strict)).all_longest(&word).unwrap();
                assert_eq!(all.count().unwrap(), expected, "{name}, {k}, {strict}, {engine}");
                assert!(all.certainty() == certainty, "{name}, {k}, {strict}, {engine}");
            }
        }
    }
    assert!(huge > 5, "only {huge} counts passed 2^128");
}

#[test]
fn unranking_equals_stepping_at_any_rank() {
    for (name, word) in long_words(1500, 6) {
        for strict in [false, true] {
            let all = finder(3, strict).all_longest(&word).unwrap();
            let total = table::count(&word, 3, strict);
            assert_eq!(nth(&all, &total), None);
            for start in [UBig::ZERO, &total / 3u8, &total - total.clone().min(5u8.into())] {
                let stepped: Vec<_> = all.iter_from(&count(&start)).unwrap().take(12).collect();
                assert_eq!(UBig::from(stepped.len()), (&total - &start).min(12u8.into()), "{name}");
                assert!(stepped.windows(2).all(|pair| pair[0].indices() < pair[1].indices()));
                for (i, one) in stepped.iter().enumerate() {
                    assert!(nth(&all, &(&start + i)).as_ref() == Some(one), "{name}");
                    assert!(brute::is_rollercoaster(&brute::pick(&word, one.indices()), 3, strict));
                }
            }
        }
    }
}

/// Four falling blocks, each above the last. The rise between the two long ones takes any letter
/// of the second block and any of the third.
#[test]
fn very_wide_layers_stay_cheap() {
    let word = |m: i64| -> Vec<i64> {
        [0, 2, 3, 4, 6].windows(2).flat_map(|ends| (ends[0] * m..ends[1] * m).rev()).collect()
    };
    assert_eq!(table::count(&word(30), 3, false), UBig::from(900u32));
    let m = 50_000;
    let all = finder(3, false).all_longest(&word(m as i64)).unwrap();
    assert_eq!(all.count().unwrap().to_u128(), Some((m * m) as u128));
    let chosen = nth(&all, &(7 * m + 9).into()).unwrap();
    assert_eq!(chosen.indices()[2 * m..][..2], [2 * m + 7, 3 * m + 9]);
}

#[test]
fn wide_layers_of_equal_values_are_counted_once() {
    let m = 50_000;
    let word: Vec<i64> = (0..5).flat_map(|level| vec![level; m]).chain([4]).collect();
    let all = finder(3, true).all_longest(&word).unwrap();
    let list: Vec<_> = all.iter().map(Rollercoaster::into_indices).collect();
    assert_eq!(list, [[0, m, 2 * m, 3 * m, 4 * m]]);
}

/// Swapped neighbours in a long rise leave no layer with one node, so the count is one block.
#[test]
fn a_long_block_is_counted_and_unranked() {
    let pairs = 20_000;
    let word: Vec<i64> = (0..2 * pairs as i64).map(|i| i ^ 1).collect();
    let all = finder(3, false).all_longest(&word).unwrap();
    assert_eq!(all.count().unwrap(), count(&(UBig::ONE << pairs)));
    let rank = (UBig::ONE << (pairs - 2)) + 5u8;
    let second = |i: usize| [1, pairs - 3, pairs - 1].contains(&i);
    let expected: Vec<usize> = (0..pairs).map(|i| 2 * i + usize::from(second(i))).collect();
    assert!(nth(&all, &rank).unwrap().indices() == expected);

    let periodic: Vec<i64> = (0..30_000).map(|i| [1, 0, 3, 2, 5, 4, 6, 2, 3][i % 9]).collect();
    for k in [3, 4] {
        let expected = count(&table::count(&periodic, k, false));
        assert_eq!(finder(k, false).count(&periodic).unwrap(), expected);
    }
}

/// The two plateaus tie, and the second is far below the band for most of its length.
#[test]
fn an_optimal_path_that_leaves_the_band_is_counted() {
    let noise = |seed| family::generate("50", 2500, seed);
    let tie = [vec![60, 70, 80], vec![101; 300], vec![100; 300], (102..450).collect()].concat();
    let word = [noise(1), tie, noise(2)].concat();
    let trace = trace(&finder(3, false), &word).unwrap();
    assert!(trace.band_failed > 0 && trace.band_proved > 0, "{trace:?}");
    let all = finder(3, false).all_longest(&word).unwrap();
    assert_eq!(all.count().unwrap(), count(&table::count(&word, 3, false)));
    assert!(all.certainty().unwrap()[2503..3103].iter().all(|&c| c == Certainty::Sometimes));
}

/// Pearson's statistic stays within five standard deviations of its mean.
fn looks_uniform(draws: impl Iterator<Item = Vec<usize>>, kinds: usize) -> bool {
    let mut seen: HashMap<_, f64> = HashMap::new();
    draws.take(200 * kinds).for_each(|draw| *seen.entry(draw).or_default() += 1.0);
    let statistic: f64 = seen.values().map(|times| (times - 200.0).powi(2) / 200.0).sum();
    seen.len() == kinds && statistic < kinds as f64 + 5.0 * (2.0 * kinds as f64).sqrt()
}

#[test]
fn samples_are_uniform_where_fair_coins_are_not() {
    for strict in [false, true] {
        let mut tested = 0;
        for seed in 0..60 {
            let all = finder(3, strict).all_longest(&family::generate("9", 24, seed)).unwrap();
            let list: Vec<_> = all.iter().map(Rollercoaster::into_indices).collect();
            if !(5..60).contains(&list.len()) {
                continue;
            }
            let draws = all.samples(seed).map(|draw| draw.unwrap().into_indices());
            assert!(looks_uniform(draws, list.len()), "seed {seed}");
            // The tempting sampler: at each step, any next position with equal chance.
            let mut rng = fastrand::Rng::with_seed(seed);
            let biased = std::iter::repeat_with(|| {
                let mut left = &list[..];
                for i in 0..all.length() {
                    left =
                        rng.choice(left.chunk_by(|a, b| a[i] == b[i]).collect::<Vec<_>>()).unwrap();
                }
                left[0].clone()
            });
            tested += usize::from(!looks_uniform(biased, list.len()));
        }
        assert!(tested >= 5, "the test told only {tested} biased samplers apart");
    }
}

#[test]
fn a_seed_gives_the_same_samples_on_every_engine() {
    let word = family::generate("40", 3000, 9);
    let draw = |finder: Finder, seed| -> Vec<_> {
        finder.all_longest(&word).unwrap().samples(seed).take(2).collect()
    };
    let expected = draw(finder(3, false), 1);
    assert!(expected[0] != expected[1] && expected != draw(finder(3, false), 2));
    for (engine, tuning) in engines() {
        assert!(draw(tuning.apply(finder(3, false)), 1) == expected, "{engine}");
    }
    assert!(finder(3, false).all_longest("abab").unwrap().samples(1).next().is_none());
}

#[test]
fn the_graph_respects_the_memory_limit() {
    let word = family::generate("256", 200_000, 1);
    let refused = finder(3, false).max_memory(2 << 20).all_longest(&word);
    assert!(matches!(refused, Err(Error::MemoryLimit { .. })));
}
