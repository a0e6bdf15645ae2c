//! Series with what recordings have: rests, artefacts, odd beats and changes of pace.

use fastrand::Rng;
use kcoaster::{Finder, Flag, Signal, Timeline, TurnKind};

use crate::{bump, cycles, noisy, normal, peak_rows, wave};

fn rest(rows: usize, noise: f64) -> Vec<f64> {
    noisy(1, rows, noise, |_| 0.0)
}

/// Whole waves of this height, which start and end at the level of a rest.
fn bout(count: usize, period: usize, height: f64) -> Vec<f64> {
    noisy(count, period, 0.02, |x| height * wave(x + 0.25))
}

/// Heartbeats at these rows. Those that are `odd` are wide, and point the other way.
fn heart(rows: &[usize], odd: impl Fn(usize) -> bool) -> Vec<f64> {
    let mut series = rest(rows[rows.len() - 1] + 150, 0.015);
    for (i, &row) in rows.iter().enumerate() {
        for (at, value) in series[row - 60..row + 140].iter_mut().enumerate() {
            let x = at as f64 / 200.0;
            *value += match odd(i) {
                false => bump(x, 0.1, 0.04) / 7.0 + bump(x, 0.3, 0.015) + bump(x, 0.7, 0.09) / 3.0,
                true => {
                    bump(x, 0.26, 0.02) / 2.0 - 1.5 * bump(x, 0.32, 0.03) + bump(x, 0.7, 0.1) / 2.0
                }
            };
        }
    }
    series
}

#[test]
fn bouts_of_any_height_and_pace_are_episodes_and_rests_have_no_peaks() {
    let bouts = [(30, 56, 0.3), (60, 32, 2.0), (20, 90, 0.5)];
    let mut series = rest(400, 0.02);
    for (count, period, height) in bouts {
        series.extend(bout(count, period, height).into_iter().chain(rest(700, 0.02)));
    }
    let found = cycles(&series);
    assert_eq!(found.episodes().len(), 3, "{:?}", found.episodes());
    for (episode, (count, period, height)) in found.episodes().iter().zip(bouts) {
        assert!(episode.peaks.abs_diff(count) <= 1, "{episode:?}");
        assert!((episode.period.unwrap() / period as f64 - 1.0).abs() < 0.02, "{episode:?}");
        assert!((episode.amplitude.unwrap() / (2.0 * height) - 1.0).abs() < 0.15, "{episode:?}");
    }
    assert!(found.cycles().iter().all(|cycle| cycle.duration < 150));
    let firsts = found.peaks().iter().filter(|peak| peak.interval.is_none());
    assert_eq!(firsts.map(|peak| peak.episode).collect::<Vec<_>>(), [0, 1, 2]);
}

#[test]
fn a_short_bout_is_found_anywhere_in_a_long_rest() {
    for (period, before) in [(8, 31_000), (8, 170_500), (60, 93_000)] {
        let series =
            [rest(before, 0.02), bout(60, period, 1.0), rest(200_000 - before, 0.02)].concat();
        let peaks = peak_rows(&cycles(&series));
        let inside = peaks.iter().filter(|&row| (before..before + 60 * period).contains(row));
        assert!(inside.count() >= 59 && peaks.len() <= 61, "{period} {before}: {peaks:?}");
    }
}

#[test]
fn an_artefact_or_a_sensor_that_is_off_costs_the_rest_nothing() {
    let beats: Vec<usize> = (0..90).map(|i| 100 + 250 * i).collect();
    let bad = 10_000..13_000;
    let mut rng = Rng::with_seed(4);
    let mut level = 0.0;
    let shaken = bad.clone().map(|_| {
        level = 0.98 * level + normal(&mut rng);
        level
    });
    for stretch in [shaken.collect(), vec![0.0; bad.len()], vec![5.0; bad.len()]] {
        let mut series = heart(&beats, |_| false);
        series[bad.clone()].copy_from_slice(&stretch);
        let found = cycles(&series);
        let peaks = peak_rows(&found);
        let is_found = |beat: &&usize| peaks.iter().any(|peak| peak.abs_diff(**beat) <= 1);
        // The beat on each side of the stretch may be lost.
        assert!(beats.iter().filter(is_found).count() >= 76, "{peaks:?}");
        assert!(peaks.len() <= 80, "{peaks:?}");
        assert_eq!(found.episodes().len(), 2);
        assert!((found.period().unwrap() - 250.0).abs() < 1.0);
    }
}

#[test]
fn odd_beats_are_found_and_flagged() {
    let is_odd = |i: usize| i % 7 == 4;
    let beats: Vec<usize> = (0..70).map(|i| 100 + 300 * i - 100 * usize::from(is_odd(i))).collect();
    let found = cycles(&heart(&beats, is_odd));
    assert_eq!(found.peaks().len(), beats.len());
    // The slow wave of an odd beat is as tall as its spike, and may once be taken for it.
    let peaks = peak_rows(&found);
    let strays = Vec::from_iter((0..beats.len()).filter(|&i| peaks[i].abs_diff(beats[i]) > 12));
    assert!(strays.len() <= 1 && strays.iter().all(|&i| is_odd(i)), "{strays:?}");
    for cycle in found.cycles() {
        let i = (cycle.peak + 50) / 300;
        if strays.contains(&i) || strays.contains(&(i.max(1) - 1)) {
            continue;
        }
        let flags = [Flag::Short, Flag::Unlike, Flag::Long].map(|it| cycle.flags.contains(it));
        assert_eq!(flags[..2], [is_odd(i); 2], "{cycle:?}");
        assert!(!flags[2] || is_odd(i - 1), "{cycle:?}");
    }
    let mean = found.mean_cycle().unwrap();
    assert!(mean.mean.iter().any(|&value| value > 0.8), "the spike is smeared: {mean:?}");
}

#[test]
fn a_recording_played_in_a_loop_keeps_its_beats() {
    let mut rng = Rng::with_seed(6);
    let beats: Vec<usize> = (0..100).map(|i| 100 + 300 * i + rng.usize(..90)).collect();
    let found = cycles(&heart(&beats, |i| i % 5 == 2 && i > 60).repeat(8));
    assert!(found.peaks().len().abs_diff(800) <= 8, "{}", found.peaks().len());
}

#[test]
fn a_gap_is_judged_against_the_period() {
    let series = noisy(10, 1440, 0.01, wave);
    let with_gaps = |lost: usize| {
        // Each third day loses some minutes around noon, where its peak is.
        let is_kept =
            |minute: &usize| minute / 1440 % 3 != 1 || (minute % 1440).abs_diff(720) >= lost / 2;
        let minutes: Vec<usize> = (0..series.len()).filter(is_kept).collect();
        let values: Vec<f64> = minutes.iter().map(|&minute| series[minute]).collect();
        let times = Timeline::from_ticks(minutes.iter().map(|&it| 60 * it as i64).collect(), 1);
        Finder::default().cycles(Signal::new(&values).times(&times)).unwrap()
    };
    let slight = with_gaps(12);
    assert_eq!((slight.peaks().len(), slight.episodes().len(), slight.across_holes()), (10, 1, 0));
    assert!(slight.cycles().iter().all(|cycle| cycle.flags.is_empty()));

    let hours = with_gaps(240);
    assert_eq!((hours.peaks().len(), hours.across_holes()), (10, 0));
    for (day, peak) in hours.peaks().iter().enumerate().take(9).skip(1) {
        let cycle = hours.cycles().iter().find(|cycle| cycle.peak == peak.index).unwrap();
        assert_eq!([peak.provisional, cycle.flags.contains(Flag::Gap)], [day % 3 == 1; 2]);
    }
}

#[test]
fn the_period_is_a_mean_and_lies_between_the_rows() {
    let tide: Vec<f64> = (0..720).map(|hour| wave(f64::from(hour) / 12.42)).collect();
    let found = cycles(&tide);
    assert!((found.period().unwrap() - 12.42).abs() < 0.005, "{:?}", found.period());
    for (i, peak) in found.peaks().iter().enumerate() {
        assert!((peak.fine_index - 12.42 * (i as f64 + 0.5)).abs() < 3.0 / 60.0, "{peak:?}");
    }
}

#[test]
fn swings_that_grow_or_die_away_are_all_found() {
    let growing: Vec<i32> = (0..30_000).map(|i| if i % 2 == 0 { i } else { -i }).collect();
    assert!(Finder::default().cycles(&growing).unwrap().peaks().len() >= 14_990);
    let damped = noisy(600, 50, 0.0, |x| (-x / 100.0).exp() * wave(x));
    assert_eq!(cycles(&damped).peaks().len(), 600);
}

#[test]
fn every_answer_keeps_the_order_of_its_tables() {
    for seed in 0..150 {
        let mut rng = Rng::with_seed(seed);
        let mut series = Vec::new();
        for _ in 0..rng.usize(1..6) {
            series.extend(match rng.u8(..4) {
                0 => rest(rng.usize(1..300), 0.1 * rng.f64()),
                1 => vec![normal(&mut rng); rng.usize(1..100)],
                2 => heart(&[80, 290, 520, 700, 950], |i| i == 3),
                _ => bout(rng.usize(1..30), rng.usize(2..40), 3.0 * rng.f64()),
            });
        }
        let signal = Signal::new(&series).invert(seed % 3 == 0);
        let found = Finder::default().cycles(signal).unwrap();
        let extremes: Vec<_> = found.extremes().collect();
        for two in extremes.windows(2) {
            assert!(two[0].index < two[1].index && two[0].kind != two[1].kind, "seed {seed}");
            let is_fall = two[0].kind == TurnKind::Peak;
            let is_swing = two[0].value != two[1].value && is_fall == (two[0].value > two[1].value);
            assert!(is_swing || two[0].episode != two[1].episode, "seed {seed}: {two:?}");
        }
        for cycle in found.cycles() {
            let episode = found.episodes()[cycle.episode];
            assert!(episode.start <= cycle.start && cycle.end <= episode.end, "seed {seed}");
        }
        assert_eq!(found.reason().is_some(), extremes.is_empty(), "seed {seed}");
    }
}
