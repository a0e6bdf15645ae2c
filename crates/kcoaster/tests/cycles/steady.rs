//! Series whose cycles go on from end to end, and series that have none.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use fastrand::Rng;
use kcoaster::internals::{Tuning, simd_levels};
use kcoaster::{Error, Finder, NoCycles, Rows, Signal, Timeline, TurnKind};
use kcoaster_reference::family;

use crate::{assert_one_peak_each, bump, cycles, noisy, normal, peak_rows, wave};

#[test]
fn waves_of_any_period_are_found() {
    let cases = [
        (3, 200, 0.2),
        (30, 4, 0.1),
        (20, 7, 0.2),
        (12, 12, 0.3),
        (4, 100, 0.4),
        (8, 1000, 0.5),
        (300, 50, 0.3),
    ];
    for (count, period, noise) in cases {
        let found = cycles(&noisy(count, period, noise, wave));
        assert_one_peak_each(&found, count, period);
        assert!((found.period().unwrap() / period as f64 - 1.0).abs() < 0.1);
        assert!(found.evidence().unwrap().is_enough() && found.other_scales().is_empty());
    }
}

#[test]
fn other_shapes_are_found() {
    let heartbeat = |x| bump(x, 0.2, 0.04) / 6.0 + bump(x, 0.4, 0.012) + bump(x, 0.7, 0.07) / 3.0;
    let beats = cycles(&noisy(40, 250, 0.02, heartbeat));
    assert_one_peak_each(&beats, 40, 250);
    assert!(peak_rows(&beats).iter().all(|row| (row % 250).abs_diff(100) <= 1));

    let two_lobes = |x| bump(x, 0.35, 0.1) + 0.8 * bump(x, 0.62, 0.1);
    assert_one_peak_each(&cycles(&noisy(25, 60, 0.02, two_lobes)), 25, 60);
    let growing = |x: f64| (x / 10.0).exp() * (5.0 + wave(x));
    assert_one_peak_each(&cycles(&noisy(15, 12, 0.2, growing)), 15, 12);
    let sawtooth = |x: f64| (x + 0.3).fract();
    assert_one_peak_each(&cycles(&noisy(20, 10, 0.0, sawtooth)), 20, 10);

    let square = cycles(&noisy(20, 10, 0.0, |x| f64::from(wave(x) > 0.0)));
    assert_one_peak_each(&square, 20, 10);
    assert!(square.takes_every_turn() && square.rollercoaster().is_empty());
}

#[test]
fn cycles_of_uneven_length_are_found() {
    let mut rng = Rng::with_seed(1);
    let mut series = Vec::new();
    for _ in 0..25 {
        let period = rng.usize(30..90);
        series.extend((0..period).map(|i| wave(i as f64 / period as f64) + 0.2 * normal(&mut rng)));
    }
    assert_eq!(cycles(&series).peaks().len(), 25);
}

#[test]
fn noise_and_random_walks_have_no_cycles() {
    let mut rng = Rng::with_seed(2);
    for len in [30, 100, 1000] {
        let mut alarms = 0;
        for memory in [0.0, 0.7, 0.95, 1.0].repeat(50) {
            let step = |last: &mut f64, _| {
                *last = memory * *last + normal(&mut rng);
                Some(*last)
            };
            let found = cycles(&(0..len).scan(0.0, step).collect::<Vec<_>>());
            assert_eq!(found.k().is_none(), found.reason().is_some() && found.peaks().is_empty());
            alarms += usize::from(found.k().is_some());
        }
        assert!(alarms <= 4, "{alarms} of 200 at length {len}");
    }
    for name in ["distinct", "walk"] {
        let found = Finder::default().cycles(&family::generate(name, 100_000, 1)).unwrap();
        assert_eq!(found.reason(), Some(NoCycles::LikeNoise));
    }
}

#[test]
fn series_without_turns_say_so() {
    let rise: Vec<f64> = (0..50).map(f64::from).collect();
    for series in [&[][..], &[1.0], &[2.0; 40], &rise, &[1.0, 2.0, 3.0, 2.0, 1.0]] {
        assert_eq!(cycles(series).reason(), Some(NoCycles::TooFewTurns));
    }
    let given = Finder::default().cycles_at(&rise, 5).unwrap();
    assert_eq!((given.k(), given.reason()), (Some(5), Some(NoCycles::NoTurnAtK)));
    assert!(matches!(Finder::default().cycles_at(&rise, 2), Err(Error::SmallK { .. })));
    assert!(matches!(Finder::default().cycles(&[1.0, f64::NAN]), Err(Error::NaN { index: 1, .. })));
}

#[test]
fn a_second_scale_is_named() {
    let series = noisy(140, 24, 0.1, |day| wave(day) + 1.5 * wave(day / 7.0));
    let found = cycles(&series);
    let [other] = found.other_scales() else { panic!("{:?}", found.other_scales()) };
    let mut peaks = [found.peaks().len(), other.peaks];
    peaks.sort_unstable();
    assert_eq!(peaks, [20, 140]);
}

#[test]
fn ripple_gives_way_to_tall_cycles() {
    let found = cycles(&noisy(12, 600, 0.002, |x| bump(x, 0.5, 0.1) + 0.03 * wave(x * 50.0)));
    assert_one_peak_each(&found, 12, 600);
}

#[test]
fn a_long_series_hides_no_scale() {
    for (count, period) in [(2000, 100), (150, 1100), (20, 10_000), (4, 50_000)] {
        assert_one_peak_each(&cycles(&noisy(count, period, 0.2, wave)), count, period);
    }
}

#[test]
fn every_extreme_is_the_first_between_its_neighbours() {
    for (name, seed) in family::NAMES.into_iter().flat_map(|name| (0..12).map(move |s| (name, s))) {
        let word = family::generate(name, 20 + 40 * seed as usize, seed);
        for k in [3, 4, 7, 12] {
            let finder = Finder::new(k).unwrap().strict(seed % 2 == 1);
            let found = finder.cycles_at(Signal::new(&word).keep_wild(true), k).unwrap();
            let extremes: Vec<_> = found.extremes().collect();
            for three in extremes.windows(3) {
                let between = three[0].index + 1..three[2].index;
                let first = match three[1].kind {
                    TurnKind::Peak => between.min_by_key(|&row| -word[row]),
                    TurnKind::Valley => between.min_by_key(|&row| word[row]),
                };
                assert_eq!(first, Some(three[1].index), "{name} {seed} {k}");
                assert!(three[0].kind != three[1].kind && !three[1].provisional);
            }
            let longest = finder.longest(&word).unwrap();
            assert_eq!(found.rollercoaster(), &longest);
            if found.merged() == 0 && !found.takes_every_turn() {
                let turns: Vec<_> = extremes.iter().map(|it| (it.kind, it.turn_index)).collect();
                assert!(longest.turns().all(|turn| turns.contains(&(turn.kind, turn.start))));
            }
        }
    }
}

#[test]
fn no_swing_is_lost_when_turns_move_to_their_extremes() {
    let mut checked = 0;
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        // A walk that drifts, as prices do, has falls that lie wholly below the next dip.
        let drift = 0.3 * normal(&mut rng);
        let step = |level: &mut f64, _| {
            *level += drift + normal(&mut rng) / rng.f64().max(0.3);
            Some(*level)
        };
        let walk: Vec<f64> = (0..400).scan(0.0, step).collect();
        let k = 4 + seed as usize % 8;
        let found = Finder::default().cycles_at(Signal::new(&walk).keep_wild(true), k).unwrap();
        let extremes: Vec<_> = found.extremes().collect();
        for two in extremes.windows(2).filter(|_| found.merged() == 0) {
            let sign = if two[0].kind == TurnKind::Peak { 1.0 } else { -1.0 };
            let of_turns = sign * (walk[two[0].turn_index] - walk[two[1].turn_index]);
            assert!(sign * (two[0].value - two[1].value) >= of_turns, "seed {seed}: {two:?}");
            checked += 1;
        }
    }
    assert!(checked > 2000, "{checked}");
}

#[test]
fn the_table_follows_from_the_extremes() {
    let cycle = [0, 2, 4, 6, 9, 7, 5, 4, 3, 2, 1];
    let word: Vec<i32> = [3, 2].into_iter().chain(cycle.repeat(5)).collect();
    let found = Finder::default().cycles(&word).unwrap();
    assert_eq!((found.cycles().len(), found.period()), (4, Some(11.0)));
    let first = found.cycles()[0];
    assert_eq!([first.start, first.peak, first.end], [2, 6, 13]);
    assert_eq!(([first.rise, first.fall, first.duration], first.amplitude), ([4, 7, 11], 9.0));
    assert_eq!((first.duration_time, first.provisional), (None, true));
    assert!(!found.cycles()[1].provisional);
}

#[test]
fn a_clear_peak_near_an_end_is_kept_as_provisional() {
    let series = noisy(6, 200, 0.002, wave);
    let found = Finder::default().cycles_at(&series[..1112], 40).unwrap();
    assert_one_peak_each(&found, 6, 200);
    assert_eq!(found.rollercoaster().turns().filter(|turn| turn.kind == TurnKind::Peak).count(), 5);
    assert!(found.peaks()[5].provisional && !found.peaks()[4].provisional);
    // While the series still rises, its highest row is no peak.
    assert_eq!(Finder::default().cycles_at(&series[..1080], 40).unwrap().peaks().len(), 5);
}

#[test]
fn wild_values_are_passed_over_unless_kept() {
    let mut series = noisy(10, 100, 0.1, wave);
    let wild = [0, 148, 149, 150, 620, 777, 999];
    for (row, value) in wild.into_iter().zip([50.0, 99.0, 9.0, -9.0, f64::INFINITY, -1e300, 8.0]) {
        series[row] = value;
    }
    let found = cycles(&series);
    assert_eq!(found.wild(), wild);
    assert_one_peak_each(&found, 10, 100);
    assert!(found.peaks().iter().all(|peak| peak.value < 2.0));

    let signal = Signal::new(&series).keep_wild(true);
    let kept = Finder::default().cycles_at(signal, found.k().unwrap()).unwrap();
    assert!(kept.wild().is_empty() && peak_rows(&kept).contains(&148));
}

#[test]
fn a_sudden_jump_is_wild_though_it_is_near() {
    let mut series = noisy(6, 200, 0.05, wave);
    series[410] = 1.5;
    let found = cycles(&series);
    assert_eq!(found.wild(), [410]);
    assert_one_peak_each(&found, 6, 200);
}

#[test]
fn a_trend_does_not_hide_a_wild_value() {
    let mut series = noisy(100, 20, 0.1, |x| wave(x) + x);
    series[1003] += 60.0;
    assert_eq!(cycles(&series).wild(), [1003]);
}

#[test]
fn events_at_random_times_are_no_cycles() {
    let mut rng = Rng::with_seed(3);
    let events: Vec<f64> = (0..3000).map(|_| f64::from(rng.u8(..20) == 0)).collect();
    let found = cycles(&events);
    assert_eq!(found.reason(), Some(NoCycles::LikeNoise));
    assert_eq!(found.wild(), []);
}

#[test]
fn even_spikes_are_beats_at_any_spacing() {
    for period in [8, 50, 500, 4000] {
        let mut beats = noisy(20, period, 0.02, |_| 0.0);
        let rows: Vec<usize> = (period / 2..beats.len()).step_by(period).collect();
        rows.iter().for_each(|&row| beats[row] += 3.0);
        let found = cycles(&beats);
        assert_eq!((peak_rows(&found), found.period()), (rows, Some(period as f64)));
        assert_eq!(found.wild(), []);
    }
}

#[test]
fn times_give_durations_and_no_cycle_spans_a_hole() {
    let series = noisy(10, 20, 0.0, wave);
    let day = |row: i64| row + if row < 105 { 0 } else { 400 };
    let times = Timeline::from_ticks((0..200).map(|row| day(row) * 86_400).collect(), 1);
    let found = Finder::default().cycles(Signal::new(&series).times(&times)).unwrap();
    let starts: Vec<usize> = found.cycles().iter().map(|cycle| cycle.start).collect();
    assert_eq!((starts, found.across_holes()), (vec![20, 40, 60, 80, 120, 140, 160], 1));
    assert!(found.cycles().iter().all(|cycle| cycle.duration_time == Some(20.0)));
    assert_eq!((found.cycles()[0].rise_time, found.period_time()), (Some(10.0), Some(20.0)));
    assert!(found.peaks()[5].provisional && !found.peaks()[4].provisional);
}

#[test]
fn missing_rows_count_and_a_long_stretch_of_them_is_a_hole() {
    let is_present = |row: usize| row != 3 && !(95..125).contains(&row);
    let series = noisy(12, 20, 0.0, wave).into_iter().enumerate();
    let (values, rows) = Rows::split(series.map(|(row, value)| is_present(row).then_some(value)));
    let found = Finder::default().cycles(Signal::new(&values).rows(&rows)).unwrap();
    assert_eq!((found.peaks()[0].index, found.peaks()[0].position), (10, 9));
    assert_eq!((found.across_holes(), found.period()), (1, Some(20.0)));
}

#[test]
fn the_answer_does_not_depend_on_units_threads_or_the_cpu() {
    let series = noisy(400, 100, 0.3, wave);
    let found = cycles(&series);
    assert_eq!(Finder::default().threads(1).cycles(&series).unwrap(), found);
    for (_, level) in simd_levels() {
        let finder = Tuning { simd: Some(level), ..Tuning::default() }.apply(Finder::default());
        assert_eq!(finder.cycles(&series).unwrap(), found);
    }
    for scale in [1e-300, 1e300] {
        let scaled: Vec<f64> = series.iter().map(|value| value * scale).collect();
        assert_eq!(peak_rows(&cycles(&scaled)), peak_rows(&found));
    }
    // Neighbouring integers of this size are one float.
    let huge: Vec<u64> = (0..200).map(|i: u64| u64::MAX - (i % 20).abs_diff(10)).collect();
    assert_one_peak_each(&Finder::default().cycles(&huge).unwrap(), 10, 20);
}

#[test]
fn the_reported_k_finds_the_same_scale() {
    let cases = [(12, 12, 0.3), (40, 30, 0.05), (400, 100, 0.3), (8, 1000, 0.5), (20, 5000, 0.1)];
    for (count, period, noise) in cases {
        let series = noisy(count, period, noise, wave);
        let given = Finder::default().cycles_at(&series, cycles(&series).k().unwrap()).unwrap();
        assert_one_peak_each(&given, count, period);
    }
}

#[test]
fn there_is_one_automatic_k() {
    let finder = Finder::default();
    let series = noisy(12, 12, 0.3, wave);
    let scale = finder.auto_k(&series).unwrap().unwrap();
    assert_eq!((Some(scale.k), scale.has_cycles), (cycles(&series).k(), true));
    assert_eq!(finder.profile(&series).unwrap().auto(), Some(scale));

    // Three long runs are no cycles, but the length is level over a wide range of k.
    let swings: Vec<i32> = (0..60).chain((20..60).rev()).chain(20..90).collect();
    assert_eq!(finder.cycles(&swings).unwrap().k(), None);
    let level = finder.auto_k(&swings).unwrap().unwrap();
    assert_eq!((level.k_low, level.k_high, level.has_cycles), (3, 40, false));
    assert_eq!(finder.profile(&swings).unwrap().auto(), Some(level));
}

#[test]
fn long_work_reports_and_stops() {
    let series = noisy(50, 100, 0.3, wave);
    let reports = Arc::new(AtomicUsize::new(0));
    let seen = Arc::clone(&reports);
    let finder = Finder::default().cancel(move || seen.load(Relaxed) >= 3).progress(move |_| {
        reports.fetch_add(1, Relaxed);
    });
    assert_eq!(finder.cycles(&series), Err(Error::Cancelled));
    let tight = Finder::default().max_memory(10_000).cycles(&series);
    assert!(matches!(tight, Err(Error::MemoryLimit { .. })));
}
