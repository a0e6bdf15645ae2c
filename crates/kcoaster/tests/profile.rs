//! The profile over k, and the k that it suggests.

use kcoaster::{Error, Finder, TurnKind};
use kcoaster_reference::{baseline, family};

#[test]
fn every_k_matches_the_plain_tree() {
    for name in family::NAMES {
        for strict in [false, true] {
            let word = family::generate(name, 400, 1);
            let finder = Finder::default().strict(strict);
            let profile = finder.profile(&word).unwrap();
            assert!(profile.is_complete());
            let each_k = profile
                .stretches()
                .iter()
                .flat_map(|s| (s.k_low..=s.k_high).map(|k| (k, s.length)));
            let plain = (3..).map(|k| (k, baseline::plain_tree(&word, k, strict)));
            assert!(each_k.eq(plain.take_while(|&(_, length)| length > 0)), "{name}");
            for stretch in profile.stretches() {
                let longest =
                    finder.clone().with_k(stretch.k_high).unwrap().longest(&word).unwrap();
                assert_eq!(stretch.runs, longest.runs().count());
            }
        }
    }
}

#[test]
fn a_bound_on_k_is_reported() {
    let rise: Vec<u8> = (0..20).collect();
    let ends = |max_k| {
        let profile = Finder::default().profile_up_to(&rise, max_k).unwrap();
        (profile.stretches()[0].k_high, profile.max_k(), profile.is_complete())
    };
    assert_eq!(
        [ends(19), ends(20), ends(usize::MAX)],
        [(19, 19, false), (20, 20, true), (20, 20, true)]
    );
    assert!(matches!(Finder::default().profile_up_to(&rise, 2), Err(Error::SmallK { .. })));
    let empty = Finder::default().profile("").unwrap();
    assert!(empty.stretches().is_empty() && empty.is_complete() && empty.auto().is_none());
}

#[test]
fn the_last_stretch_reaches_past_the_searches() {
    // Searches stop at k = 101 here, and the one wiggle hides the whole word from the shortcut.
    let mut word: Vec<i32> = (0..100_000).map(|i: i32| (i % 2000 - 1000).abs()).collect();
    word.swap(10, 11);
    let profile = Finder::default().profile(&word).unwrap();
    assert_eq!((profile.max_k(), profile.is_complete()), (1000, false));
}

#[test]
fn auto_finds_cycles_of_any_period() {
    for (period, noise) in [(12, 200), (50, 400), (400, 600), (1000, 300)] {
        let wave = |i: usize| -1000.0 * (std::f64::consts::TAU * i as f64 / period as f64).cos();
        let noise = family::generate(&noise.to_string(), 6 * period, 2);
        let word: Vec<f64> = noise.iter().enumerate().map(|(i, &x)| wave(i) + x as f64).collect();
        let scale = Finder::default().profile(&word).unwrap().auto().unwrap();
        assert!((scale.k_low..=scale.k_high).contains(&scale.k));
        let longest = Finder::new(scale.k).unwrap().longest(&word).unwrap();
        assert_eq!(longest.turns().filter(|turn| turn.kind == TurnKind::Peak).count(), 6);
    }
}

#[test]
fn noise_has_no_clear_scale() {
    for (name, seed) in [("distinct", 1), ("distinct", 2), ("256", 3), ("4", 4)] {
        let profile = Finder::default().profile(&family::generate(name, 3000, seed)).unwrap();
        assert_eq!(profile.auto(), None);
    }
}
