//! Every engine on the same words, with cuts small enough to put many seams in them.

use dashu_int::UBig;
use kcoaster_reference::{common as reference, family};

use super::best::Best;
use super::dense::{Cuts, Dense};
use super::input::Input;
use super::meter::Meter;
use super::problem::Problem;
use super::search;
use super::solve::{Goal, Solved};
use super::sparse::{self, Sparse};
use super::walk::{self, Paths, Table};
use crate::Word;
use crate::automaton::Rule;
use crate::budget::Budget;
use crate::tuning::simd_levels;

/// All that can be read from a table: the first longest, their number, and the start of their list.
fn read(
    problem: &Problem,
    table: &mut dyn Table,
    meter: &Meter,
) -> (Vec<u32>, UBig, Vec<Vec<u32>>) {
    if table.length() == 0 {
        return Default::default();
    }
    let first = walk::first(problem, table, meter).unwrap();
    assert_eq!(first.len(), table.length());
    let list = Paths::new(problem, table, meter).unwrap().take(20).collect();
    (first, walk::count(problem, table, meter).unwrap(), list)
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

        let mut best = Best::new(rule.k, a.len(), meter);
        let found = match search::solve(problem, Goal::All, simd_levels()[0].1, meter, &mut best)
            .unwrap()
        {
            Solved::Table(mut table) => read(problem, &mut *table, meter),
            Solved::Length(_) => Default::default(),
        };
        assert_eq!(found, expected, "case {case} by the search");
    }
    assert!(solved > 60, "only {solved} cases had an answer");
    assert_eq!(meter.spare(), Budget::default().memory, "a claim was not given back");
}
