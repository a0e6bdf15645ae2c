//! Every engine on the same words, with cuts small enough to put many seams in them.

use std::time::Duration;

use dashu_int::UBig;
use kcoaster_reference::{common as reference, family};

use super::beam::{self, Key, Sieve};
use super::best::{Best, Goal};
use super::choose::{Engine, choose, corridor, fallback_patience};
use super::input::Input;
use super::pair::corridor::{Corridor, Survey};
use super::pair::{Cuts, Dense, Sparse, sparse};
use super::paths::{self, Paths, Solved, Table};
use super::problem::Problem;
use super::tuples::Tuples;
use crate::Word;
use crate::automaton::Rule;
use crate::limits::{Budget, Meter};
use crate::tuning::simd_levels;

/// The first longest, their number, and the start of their list.
type Answers = (Vec<u32>, UBig, Vec<Vec<u32>>);

fn read(problem: &Problem, table: &mut dyn Table, meter: &Meter) -> Answers {
    if table.length() == 0 {
        return Default::default();
    }
    let first = paths::first(problem, table, meter).unwrap();
    assert_eq!(first.len(), table.length());
    let list = Paths::new(problem, table, meter).unwrap().take(20).collect();
    (first, paths::count(problem, table, meter).unwrap(), list)
}

fn by_beam(problem: &Problem, meter: &Meter) -> Answers {
    let mut best = Best::new(problem.rule.k, problem.words[0].len(), meter);
    match beam::solve(problem, Goal::All, simd_levels()[0].1, meter, &mut best, Duration::MAX) {
        Ok(Some(Solved::Table(mut table))) => read(problem, &mut *table, meter),
        Ok(Some(Solved::Length(0))) => Answers::default(),
        _ => panic!("the search did not finish"),
    }
}

#[test]
fn the_sieve_drops_only_dominated_nodes() {
    let meter = &Meter::new(&Budget::default());
    let mut rng = fastrand::Rng::with_seed(3);
    // The short words are sieved exactly, and the long ones with rounded coordinates.
    for (len, exact) in [(300, true), (9000, false)] {
        let words = reference::random(5, len, 3, 1);
        let input = Input::new(&words.iter().map(Word::from).collect::<Vec<_>>(), meter).unwrap();
        let problem = Problem::new(Rule { k: 3, strict: false }, &input, meter).unwrap();
        let mut node = |_| {
            let mut node = [rng.u32(..2); 6];
            for (used, word) in node.iter_mut().zip(&problem.words) {
                *used = rng.choice(word.places(1)).unwrap() + 1;
            }
            node
        };
        let mut nodes: Vec<[u32; 6]> = (0..4000).map(&mut node).collect();
        nodes.extend_from_within(..1000);
        let mut keys: Vec<Key> = (0..).zip(&nodes).map(|(i, n)| Key::new(&problem, n, i)).collect();
        keys.sort_unstable();
        Sieve::new(meter.reservation(""))
            .run(&problem, nodes.as_flattened(), &mut keys, 64)
            .unwrap();

        let kept: Vec<[u32; 6]> = keys.iter().map(|key| nodes[key.index()]).collect();
        let above = |node: &[u32; 6]| {
            let dominates = |by: &&[u32; 6]| by[5] >= node[5] && (0..5).all(|w| by[w] <= node[w]);
            kept.iter().filter(dominates).count()
        };
        assert!(nodes.iter().all(|node| above(node) >= 1));
        let needless = kept.iter().filter(|node| above(node) > 1).count();
        assert!(needless <= if exact { 0 } else { kept.len() / 4 }, "{needless} of {}", kept.len());
    }
}

#[test]
fn each_kind_of_words_gets_its_engine() {
    let meter = &Meter::new(&Budget::default());
    let engine = |words: Vec<Vec<i64>>| {
        let input = Input::new(&words.iter().map(Word::from).collect::<Vec<_>>(), meter).unwrap();
        let problem = Problem::new(Rule { k: 3, strict: false }, &input, meter).unwrap();
        choose(&problem, Goal::First, simd_levels()[0].1, meter).unwrap()
    };
    assert_eq!(engine(reference::copies(3, 500, 6, 0, 1)), Engine::OneWord);
    assert!(matches!(engine(reference::random(2, 500, 6, 1)), Engine::Dense(_)));
    assert!(matches!(engine(reference::permutations(2, 50_000, 1)), Engine::Sparse(_)));
    assert!(matches!(engine(reference::permutations(3, 500, 1)), Engine::BeamThenTuples(_)));
    assert_eq!(engine(reference::random(30, 500, 6, 1)), Engine::Beam);
}

#[test]
fn threads_that_are_only_asked_for_do_not_cancel_the_fallback() {
    for threads in [1, 2, 64, 1024] {
        let budget = Budget { threads, time: Some(Duration::from_secs(1)), ..Budget::default() };
        let patience = fallback_patience(Engine::Dense(Duration::from_secs(8)), 200_000, &budget);
        assert!(patience.is_some(), "{threads} threads");
        let quick = fallback_patience(Engine::Dense(Duration::from_millis(90)), 30_000, &budget);
        assert_eq!(quick, None);
    }
}

#[test]
fn the_engines_for_more_words_agree() {
    let meter = &Meter::new(&Budget::default());
    let mut solved = 0;
    for seed in 0..60 {
        let rule = Rule { k: [3, 3, 3, 4, 5][seed as usize % 5], strict: seed % 7 < 3 };
        let (words, small) = match seed % 6 {
            0 => (reference::random(3, 80, 6, seed), true),
            1 => (reference::random(4, 28, 5, seed), true),
            2 => (reference::random(3, 230, 7, seed), false),
            3 => (reference::random(3, 500, 100, seed), false),
            4 => (reference::permutations(3, 300, seed), false),
            _ => (reference::copies(4, 200, 30, 12, seed), false),
        };
        let input = Input::new(&words.iter().map(Word::from).collect::<Vec<_>>(), meter).unwrap();
        let problem = &Problem::new(rule, &input, meter).unwrap();
        let expected = read(problem, &mut Tuples::new(problem, meter).unwrap(), meter);
        assert_eq!(by_beam(problem, meter), expected, "seed {seed}");
        assert!(!small || reference::paper(&words, rule.k, rule.strict) == expected.0.len());
        solved += usize::from(expected.1 > UBig::ONE);
    }
    assert!(solved > 30, "only {solved} cases had several answers");
}

#[test]
fn the_engines_for_two_words_agree() {
    let mut rng = fastrand::Rng::with_seed(7);
    let meter = &Meter::new(&Budget::default());
    let mut solved = 0;
    for case in 0..120 {
        let rule = Rule { k: [3, 3, 4, 5, 9][case % 5], strict: rng.bool() };
        let mut word = |family| {
            // Lengths on both sides of the multiples of every vector's lanes.
            let len = 8 * rng.usize(1..if case < 110 { 20 } else { 60 }) + rng.usize(..3) - 1;
            family::generate(family, len, rng.u64(..))
        };
        let words = match case % 6 {
            0 => [word("4"), word("5")],
            1 => [word("12"), word("12")],
            2 => [word("90"), word("90")],
            3 => [word("flat"), word("7")],
            4 => [word("two-rises"), word("two-rises")],
            _ => [word("walk"), word("walk")].map(|w| w.iter().map(|x| x / 40).collect()),
        };
        let input = Input::new(&words.each_ref().map(Word::from), meter).unwrap();
        let problem = &Problem::new(rule, &input, meter).unwrap();
        let [a, b] = &problem.words[..] else { continue };
        if input.sigma < rule.k {
            continue;
        }
        let length = reference::paper(&words, rule.k, rule.strict);
        let expected = read(problem, &mut Sparse::new(rule, a, b, meter).unwrap(), meter);
        assert_eq!(expected.0.len(), length, "case {case}");
        solved += usize::from(length > 0);
        let matches = sparse::matches(rule, a, b, meter).unwrap().lengths;

        for (name, level) in simd_levels() {
            let dense = Dense { rule, a, b, level, meter };
            let watcher = |rows, ending| assert!(rows + ending >= length, "case {case} on {name}");
            let cuts =
                Cuts { fanout: rng.usize(2..5), leaf: rng.usize(9..70), cached: rng.usize(2..9) };
            let narrow = read(problem, &mut dense.table::<u16>(cuts, &watcher).unwrap(), meter);
            let wide = read(problem, &mut dense.table::<u32>(cuts, &watcher).unwrap(), meter);
            assert_eq!([&narrow, &wide], [&expected; 2], "case {case} on {name}");
            assert_eq!(dense.length::<u16>(&watcher), Ok(length), "case {case} on {name}");
            assert_eq!(dense.matches::<u16>().unwrap().lengths, matches, "case {case} on {name}");
        }

        assert_eq!(by_beam(problem, meter), expected, "case {case} by the beam");
    }
    assert!(solved > 60, "only {solved} cases had an answer");
    assert_eq!(meter.spare(), Budget::default().memory, "a reservation was not given back");
}

/// Two words that are some edits apart. One may also have lost a stretch, or have it moved.
fn similar(rng: &mut fastrand::Rng, len: usize) -> [Vec<i64>; 2] {
    let letters = [4, 6, 16, 90][rng.usize(..4)];
    let mut a = reference::random(1, len, letters, rng.u64(..)).remove(0);
    if rng.u8(..5) == 0 {
        // A word that repeats itself aligns in many ways.
        a = a[..rng.usize(5..12)].iter().copied().cycle().take(len).collect();
    }
    let mut b = reference::edited(&a, letters, rng.usize(1..=len / 12), rng.u64(..));
    let stretch = rng.usize(..b.len() / 2);
    match rng.u8(..5) {
        0 => drop(b.drain(stretch..stretch + len / 5)),
        1 => b[stretch..].rotate_left(len / 8),
        _ => {}
    }
    if rng.bool() { [a, b] } else { [b, a] }
}

#[test]
fn a_corridor_is_exact_if_it_reaches_its_floor_and_a_lower_bound_if_not() {
    let mut rng = fastrand::Rng::with_seed(8);
    let meter = &Meter::new(&Budget::default());
    let (mut short, mut planned, mut swept) = (0, 0, 0);
    for case in 0..200 {
        let rule = Rule { k: [3, 3, 4, 6][case % 4], strict: rng.bool() };
        let words = similar(&mut rng, [14, 60, 200, 400, 400][case % 5]);
        let input = Input::new(&words.each_ref().map(Word::from), meter).unwrap();
        let problem = &Problem::new(rule, &input, meter).unwrap();
        let [a, b] = &problem.words[..] else { continue };
        if input.sigma < rule.k {
            continue;
        }
        let length = reference::paper(&words, rule.k, rule.strict);
        let expected = read(problem, &mut Sparse::new(rule, a, b, meter).unwrap(), meter);
        assert_eq!(expected.0.len(), length, "case {case}");
        if case % 5 == 0 {
            let all = reference::all_longest(&words, rule.k, rule.strict);
            assert_eq!(expected.1, all.len().into(), "case {case}");
        }
        let answers = |solved| match solved {
            Ok(Solved::Table(mut table)) => read(problem, &mut *table, meter),
            _ => panic!("no table"),
        };
        for (name, level) in simd_levels() {
            let dense = Dense { rule, a, b, level, meter };
            let (grain, height) = (rng.usize(1..6), rng.usize(2..40));
            let survey = Survey::new(dense, Goal::All, grain, height).unwrap();
            // The base rises often, but stays below every score that matters.
            let depth = a.len() - length + 2;
            let narrow = answers(survey.sweep_in::<u16>(length, depth));
            let wide = answers(survey.sweep_in::<u32>(length - length.min(3), usize::MAX));
            assert_eq!([&narrow, &wide], [&expected; 2], "case {case} on {name}");
            let found = survey.sweep_in::<u16>(length + 30, 20).unwrap().length();
            assert!(found <= length, "case {case} on {name}");
            short += usize::from(found < length);

            let corridor = survey.try_floors(Duration::MAX, Duration::MAX).unwrap().unwrap();
            planned += usize::from(matches!(corridor, Corridor::Planned(..)));
            swept += usize::from(matches!(corridor, Corridor::Swept(_)));
            assert_eq!(answers(corridor.solve()), expected, "case {case} on {name}");
        }
    }
    assert!(short > 20 && planned > 20 && swept > 20, "{short}, {planned} and {swept}");
    assert_eq!(meter.spare(), Budget::default().memory, "a reservation was not given back");
}

#[test]
fn only_similar_words_get_a_corridor() {
    let meter = &Meter::new(&Budget { threads: 1, ..Budget::default() });
    let level = simd_levels()[0].1;
    let [a, unlike] = <[_; 2]>::try_from(reference::random(2, 40_000, 16, 1)).unwrap();
    for (b, is_similar) in [(reference::edited(&a, 16, 300, 2), true), (unlike, false)] {
        let input = Input::new(&[(&a).into(), (&b).into()], meter).unwrap();
        let problem = &Problem::new(Rule { k: 3, strict: false }, &input, meter).unwrap();
        let engine = choose(problem, Goal::Length, level, meter).unwrap();
        let found = corridor(engine, problem, Goal::Length, level, meter).unwrap();
        assert_eq!(found.is_some(), is_similar);
    }
}
