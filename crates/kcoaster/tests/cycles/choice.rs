//! The choice among rhythms, and what is said of those that were not chosen.

use fastrand::Rng;
use kcoaster::{Caution, Cycles, Error, Finder, Period, Signal};

use crate::{bump, cycles, noisy, normal, peak_rows, wave};

fn at_period(series: &[f64], period: &str) -> Cycles {
    let period: Period = period.parse().unwrap();
    Finder::default().cycles(Signal::new(series).period(period)).unwrap()
}

/// The rival of a close call, if there was one.
fn close_call(found: &Cycles) -> Option<Option<usize>> {
    found.cautions().iter().find_map(|caution| match caution {
        Caution::CloseCall { rival, .. } => Some(rival.map(|it| it.peaks)),
        _ => None,
    })
}

/// 120 steps of 40 rows, in which every second one has this share of the height.
fn walk(weaker: f64) -> Vec<f64> {
    let height = |x: f64| if (x as usize).is_multiple_of(2) { 1.0 } else { weaker };
    noisy(120, 40, 0.08, |x| height(x) * bump(x, 0.5, 0.2))
}

#[test]
fn the_choice_between_steps_and_strides_does_not_flip_in_silence() {
    let answers: Vec<Cycles> = (0..=20).map(|i| cycles(&walk(1.0 - 0.05 * f64::from(i)))).collect();
    let is_steps = |found: &Cycles| found.peaks().len() > 90;
    assert!(is_steps(&answers[0]) && !is_steps(&answers[20]));
    assert_eq!([0, 20].map(|i| close_call(&answers[i])), [None; 2]);
    for two in answers.windows(2).filter(|two| is_steps(&two[0]) != is_steps(&two[1])) {
        let close = two.iter().find(|it| close_call(it).is_some()).expect("a flip in silence");
        let rival = close_call(close).flatten().unwrap();
        assert_eq!(rival > 90, !is_steps(close));
        assert!(close.other_scales().iter().any(|scale| scale.peaks == rival));
    }
}

#[test]
fn cycles_do_not_drown_in_silence() {
    let answers: Vec<Cycles> =
        (1..=40).map(|i| cycles(&noisy(8, 25, 0.05 * f64::from(i), wave))).collect();
    assert!(answers[0].reason().is_none() && answers[39].reason().is_some());
    let last = answers.iter().position(|found| found.reason().is_some()).unwrap() - 1;
    assert!(answers[last..last + 2].iter().any(|found| close_call(found).is_some()));
}

#[test]
fn the_period_of_a_named_scale_gives_the_peaks_that_were_promised() {
    let mut named = 0;
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let (fast, slow, share) = (6.0 + 20.0 * rng.f64(), 2.0 + 10.0 * rng.f64(), 2.0 * rng.f64());
        let mut level = 0.0;
        let value = |row: usize| {
            let x = row as f64 / fast;
            level += 0.1 * normal(rng);
            level + f64::from(seed % 4 > 0) * (wave(x) + share * wave(x / slow))
        };
        let series: Vec<f64> = (0..if seed % 10 == 1 { 20_000 } else { 1500 }).map(value).collect();
        let found = cycles(&series);
        for scale in found.other_scales().iter().copied().chain(found.best_scale()) {
            let asked = at_period(&series, &format!("{:.3e}", scale.period));
            assert_eq!((asked.peaks().len(), asked.period()), (scale.peaks, Some(scale.period)));
            named += 1;
        }
        if let Some(period) = found.period() {
            assert_eq!(peak_rows(&at_period(&series, &period.to_string())), peak_rows(&found));
        }
    }
    assert!(named > 40, "{named}");
}

#[test]
fn a_period_that_is_somewhat_off_drops_no_cycles_in_silence() {
    // The period falls evenly from 60 rows to 30.
    let series = noisy(90, 40, 0.1, |x| wave(2.0 * x / 3.0 + x * x / 270.0));
    let all = peak_rows(&cycles(&series));
    assert_eq!(all.len(), 90);
    for period in ["30", "52"] {
        assert_eq!(peak_rows(&at_period(&series, period)), all);
    }
    for period in ["25", "65", "30:40"] {
        let part = at_period(&series, period);
        assert!(part.peaks().len() < 80, "{period}: {:?}", peak_rows(&part));
        let is_told =
            |it: &Caution| matches!(it, Caution::LeftOut { whole, .. } if whole.peaks == 90);
        assert!(part.cautions().iter().any(is_told), "{period}: {:?}", part.cautions());
    }
}

#[test]
fn flicker_in_a_rest_or_on_a_plateau_is_no_episode() {
    let flicker = |x: f64| 0.008 * wave(x * 3.7);
    let spikes = |x: f64| {
        if (10.0..30.0).contains(&x) { bump(x, 0.5, 0.05) * (2.0 + wave(x / 9.0)) } else { 0.0 }
    };
    let found = cycles(&noisy(60, 100, 0.002, |x| spikes(x) + flicker(x)));
    assert_eq!((found.peaks().len(), found.episodes().len()), (20, 1));

    let held = |x: f64| f64::from((0.2..0.8).contains(&x.fract()) || (4.5..9.5).contains(&x));
    assert_eq!(cycles(&noisy(14, 200, 0.002, |x| held(x) * (1.0 + flicker(x)))).peaks().len(), 9);
}

#[test]
fn a_machine_keeps_its_cycles_whichever_starts_have_a_spike() {
    for seed in 0..6 {
        let rng = &mut Rng::with_seed(seed);
        let mut series = vec![0.0; 100];
        for _ in 0..25 {
            series.push(70.0 + 600.0 * rng.f64().powi(3));
            series
                .extend((0..rng.usize(130..160)).map(|row| 70.0 - row as f64 / 20.0 + normal(rng)));
            series.extend(vec![0.0; rng.usize(350..450)]);
        }
        for lost in [0, 3] {
            assert_eq!(cycles(&series[lost..]).peaks().len(), 25, "seed {seed}");
        }
    }
}

#[test]
fn the_links_of_fast_cycles_count_against_the_limit_on_memory() {
    let finder = Finder::default().max_memory(12 << 20);
    assert_eq!(finder.cycles(&noisy(100, 1000, 0.0, wave)).unwrap().peaks().len(), 100);
    assert!(matches!(finder.cycles(&noisy(20_000, 5, 0.2, wave)), Err(Error::MemoryLimit { .. })));
}
