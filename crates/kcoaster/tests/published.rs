//! The paper's examples and values published elsewhere.

use kcoaster::Direction::{Down, Up};
use kcoaster::{Error, Finder, Flaw, TurnKind};
use kcoaster_reference::{brute, family};

const EXAMPLE: &str = "871264435161";

fn all_longest(word: &str) -> Vec<String> {
    let spell = |indices: &[usize]| indices.iter().map(|&i| &word[i..=i]).collect();
    Finder::default().all_longest(word).unwrap().iter().map(|one| spell(one.indices())).collect()
}

#[test]
fn the_longest_of_the_examples() {
    assert_eq!(all_longest(EXAMPLE), ["8712644356", "8712644311"]);
    assert_eq!(all_longest("53671641"), ["567641", "367641"]);
    assert_eq!(all_longest("1536742"), ["156742", "136742"]); // OEIS A289263
    assert!(all_longest("5353").is_empty());
}

#[test]
fn runs_and_turns_span_their_plateaus() {
    let word = "12223444321112345";
    let runs = kcoaster::runs(word).unwrap();
    let runs: Vec<_> =
        runs.iter().map(|r| (r.direction, &word[r.start..=r.end], r.levels)).collect();
    assert_eq!(runs, [(Up, "12223444", 4), (Down, "44432111", 4), (Up, "1112345", 5)]);
    let turns = kcoaster::turns(word).unwrap();
    let turns: Vec<_> = turns.iter().map(|turn| (turn.kind, turn.start, turn.end)).collect();
    assert_eq!(turns, [(TurnKind::Peak, 5, 7), (TurnKind::Valley, 10, 12)]);
}

#[test]
fn a_flaw_is_the_first_one() {
    let flaw = |k, strict, word| Finder::new(k).unwrap().strict(strict).first_flaw(word).unwrap();
    assert_eq!(flaw(3, false, "12345435667"), None);
    assert_eq!(flaw(3, true, "12345435667"), Some(Flaw::Plateau(9)));
    assert_eq!(flaw(3, false, "777"), Some(Flaw::NoRun));
    assert!(matches!(flaw(4, false, "12234322"), Some(Flaw::ShortRun(run)) if run.start == 4));
    assert!(matches!(flaw(3, true, "21233"), Some(Flaw::ShortRun(run)) if run.start == 0));
}

#[test]
fn the_corrected_table_of_the_appendix() {
    let tables = Finder::default().tables(EXAMPLE).unwrap();
    let row = |way, h| -> Vec<usize> { (0..12).map(|i| tables.length(i, way, h)).collect() };
    assert_eq!(row(Down, 1), [1, 1, 1, 1, 5, 5, 6, 5, 7, 2, 10, 3]);
    assert_eq!(row(Up, 1), [1, 1, 3, 3, 3, 4, 5, 8, 4, 9, 4, 10]);
    assert_eq!(row(Down, 2), [0, 2, 2, 2, 2, 6, 7, 7, 6, 8, 3, 11]);
    assert_eq!(row(Up, 2), [0, 0, 0, 4, 4, 4, 5, 4, 9, 0, 10, 0]);
    assert_eq!(row(Down, 3), [0, 0, 3, 3, 3, 4, 5, 8, 4, 9, 4, 10]);
    assert_eq!(row(Up, 3), [0, 0, 0, 0, 5, 5, 6, 5, 7, 0, 10, 0]);
    let counts = [(10, Up, 3), (11, Down, 3), (2, Down, 2)];
    assert_eq!(counts.map(|(i, way, h)| tables.count(i, way, h).to_string()), ["1", "1", "2"]);
    let last = |i| -> Vec<usize> {
        (0..8).map(|letter| tables.last_occurrence(i, letter).map_or(0, |j| j + 1)).collect()
    };
    assert_eq!(last(4), [3, 4, 0, 0, 0, 5, 2, 1]);
    assert_eq!(last(11), [12, 4, 8, 7, 9, 11, 2, 1]);
}

#[test]
fn the_tables_match_brute_force() {
    for seed in 0..120 {
        let (k, strict) = (3 + seed as usize % 2, seed % 3 == 0);
        let word = family::generate("5", 9, seed);
        let tables = Finder::new(k).unwrap().strict(strict).tables(&word).unwrap();
        for (way, sign) in [(Up, 1), (Down, -1)] {
            // A partial rollercoaster is one that exactly k - levels more levels would finish.
            let finishes = |part: &[i64], more: usize| {
                let more = (1..=more as i64).map(|i| sign * (10 + i));
                let whole: Vec<i64> = part.iter().copied().chain(more).collect();
                let last = whole.windows(2).rfind(|pair| pair[0] != pair[1]);
                brute::is_rollercoaster(&whole, k, strict)
                    && last.is_some_and(|pair| (pair[1] - pair[0]).signum() == sign)
            };
            for (end, levels) in (0..word.len()).flat_map(|i| (1..=k).map(move |h| (i, h))) {
                let mut parts: Vec<Vec<i64>> = brute::subsets(end)
                    .map(|before| [brute::pick(&word, &before), vec![word[end]]].concat())
                    .filter(|part| (0..k).find(|&more| finishes(part, more)) == Some(k - levels))
                    .collect();
                let length = parts.iter().map(Vec::len).max().unwrap_or(0);
                parts.retain(|part| part.len() == length);
                parts.sort();
                parts.dedup();
                let count = tables.count(end, way, levels).to_u128();
                let cell = (tables.length(end, way, levels), count);
                assert_eq!(cell, (length, Some(parts.len() as u128)), "{word:?} {end} {levels}");
            }
        }
    }
}

#[test]
fn the_graph_matches_its_definition() {
    for seed in 0..50 {
        let w = family::generate("7", 20, seed);
        let pairs = (0..w.len()).flat_map(|i| (i + 1..w.len()).map(move |j| (i, j)));
        let expected: Vec<_> = pairs
            .filter(|&(i, j)| w[i + 1..j].iter().all(|&x| x < w[i].min(w[j]) || x > w[i].max(w[j])))
            .map(|(i, j)| (i, j, (w[i] != w[j]).then_some(if w[i] < w[j] { Up } else { Down })))
            .collect();
        let edges = Finder::default().next_element_graph(&w).unwrap();
        assert_eq!(edges.iter().map(|e| (e.from, e.to, e.direction)).collect::<Vec<_>>(), expected);
    }
}

#[test]
fn the_tables_have_a_size_limit() {
    assert!(Finder::default().max_cells(12 * 20).tables(EXAMPLE).is_ok());
    let refused = Finder::default().max_cells(12 * 20 - 1).tables(EXAMPLE);
    assert!(matches!(refused, Err(Error::TooManyCells { cells: 240, .. })));
    let refused = Finder::new(usize::MAX).unwrap().tables(EXAMPLE);
    assert!(matches!(refused, Err(Error::TooManyCells { .. })));
}

#[test]
fn rollercoaster_permutations_follow_oeis_a277556() {
    fn count(finder: &Finder, word: &mut [u8], fixed: usize) -> usize {
        if fixed == word.len() {
            return finder.is_rollercoaster(&*word).unwrap().into();
        }
        let rest = fixed..word.len();
        let choose = |i| {
            word.swap(fixed, i);
            let found = count(finder, word, fixed + 1);
            word.swap(fixed, i);
            found
        };
        rest.map(choose).sum()
    }
    let counts = (3..=10).map(|n| count(&Finder::default(), &mut Vec::from_iter(0..n), 0));
    assert_eq!(counts.collect::<Vec<_>>(), [2, 2, 14, 42, 244, 1208, 7930, 52710]);
}

#[test]
fn the_lower_bounds_of_biedl_et_al_hold() {
    for n in 8..300 {
        let word = family::generate("distinct", n, n as u64);
        assert!(Finder::default().length(&word).unwrap() >= n.div_ceil(2));
        for k in (4..12).filter(|k| n > (k - 1) * (k - 1)) {
            let length = Finder::new(k).unwrap().length(&word).unwrap() as f64;
            assert!(length >= n as f64 / (2 * (k - 1)) as f64 - 1.5 * k as f64);
        }
    }
}

#[test]
fn length_and_count_survive_reversal_negation_and_increasing_maps() {
    for name in family::NAMES {
        let word: Vec<i64> =
            family::generate(name, 6000, 3).iter().map(|x| x % (1 << 40)).collect();
        let reversed = word.iter().rev().copied().collect();
        let images: [Vec<i64>; 3] =
            [reversed, word.iter().map(|x| -x).collect(), word.iter().map(|x| x << 21).collect()];
        for (k, strict) in [(3, false), (4, true), (8, false)] {
            let finder = Finder::new(k).unwrap().strict(strict);
            let answer = |word: &Vec<i64>| (finder.length(word), finder.count(word));
            assert!(images.iter().all(|image| answer(image) == answer(&word)), "{name} {k}");
        }
    }
}
