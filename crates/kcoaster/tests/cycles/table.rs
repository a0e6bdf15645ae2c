//! What the table says of each cycle: its flags, whether it is clean, its duty and its phases.

use fastrand::Rng;
use kcoaster::{Cycles, Finder, Flag, Rows, Signal, Timeline};

use crate::{bump, cycles, noisy, normal, wave};

fn flagged(found: &Cycles, flag: Flag) -> Vec<usize> {
    let all = found.cycles().iter().enumerate();
    all.filter(|(_, cycle)| cycle.flags.contains(flag)).map(|(number, _)| number).collect()
}

fn with_period<'a>(signal: impl Into<Signal<'a>>, period: &str) -> Cycles {
    Finder::default().cycles(signal.into().period(period.parse().ok())).unwrap()
}

/// A shape of 60 seconds, read every second, then every four, and then every two.
fn logger(shape: impl Fn(f64) -> f64) -> (Vec<f64>, Vec<i64>) {
    let seconds = (0..610).chain((610..790).step_by(4)).chain((790..1500).step_by(2));
    seconds.map(|second| (shape(second as f64 / 60.0), second)).unzip()
}

#[test]
fn exact_cycles_have_no_long_or_short_where_a_logger_changes_its_step() {
    let (values, seconds) = logger(wave);
    let times = Timeline::from_ticks(seconds.clone(), 1);
    let found = Finder::default().cycles_at(Signal::new(&values).times(&times), 5).unwrap();
    assert_eq!(found.peaks().len(), 25);
    assert_eq!((flagged(&found, Flag::Long), flagged(&found, Flag::Short)), (vec![], vec![]));
    for cycle in found.cycles() {
        assert!(cycle.mean.unwrap().abs() < 0.05 && (cycle.duty - 0.5).abs() < 0.06, "{cycle:?}");
    }
    let phases = found.phases().zip(seconds).filter_map(|(it, second)| Some((it?.1, second)));
    assert!(
        phases
            .map(|(phase, second)| wave(phase) - wave(second as f64 / 60.0))
            .all(|it| it.abs() < 0.2)
    );
}

#[test]
fn times_that_are_coarser_than_the_rows_flag_nothing() {
    let values = noisy(40, 16, 0.0, wave);
    let times = Timeline::from_ticks((0..640).map(|row| row / 10).collect(), 1);
    let found = Finder::default().cycles_at(Signal::new(&values).times(&times), 5).unwrap();
    assert!(found.cycles().len() >= 38 && found.cycles().iter().all(|it| it.flags.is_empty()));
}

/// Straight lines through a valley at each even one of these rows, and a peak at each odd one.
fn zigzag(rows: &[usize]) -> Vec<f64> {
    let swing = |(i, two): (usize, &[usize])| {
        let (len, falls) = (two[1] - two[0], i % 2 == 1);
        (0..len).map(move |at| (f64::from(falls) - at as f64 / len as f64).abs())
    };
    rows.windows(2).enumerate().flat_map(swing).collect()
}

#[test]
fn an_early_peak_between_usual_valleys_is_short_and_not_clean() {
    let mut rows = Vec::from_iter((0..42).map(|i| 50 * i));
    rows[21] -= 35;
    let found = Finder::default().cycles_at(&zigzag(&rows), 10).unwrap();
    let short = flagged(&found, Flag::Short);
    assert_eq!(Vec::from_iter(short.iter().map(|&it| found.cycles()[it].peak)), [rows[21]]);
    let unclean = found.peaks().iter().filter(|peak| !peak.clean).map(|peak| peak.index);
    assert_eq!(Vec::from_iter(unclean), [rows[1], rows[21], rows[23]]);
}

#[test]
fn an_odd_first_or_last_cycle_is_flagged() {
    // The first rise and the last fall take three times as long. A half cycle lies beyond each.
    let rows = (0..45).map(|i| 50 * i + 100 * usize::from(i > 2) + 100 * usize::from(i > 41));
    let found = Finder::default().cycles_at(&zigzag(&Vec::from_iter(rows))[60..2330], 10).unwrap();
    assert_eq!(found.cycles().len(), 20);
    assert_eq!(flagged(&found, Flag::Long), [0, 19]);
}

#[test]
fn a_beat_of_another_shape_spoils_two_intervals_whichever_way_the_series_points() {
    let width = |x: f64| if x as usize == 20 { 0.12 } else { 0.03 };
    let beats = noisy(40, 100, 0.01, |x| bump(x, 0.5, width(x)));
    let dips = Vec::from_iter(beats.iter().map(|it| -it));
    let inverted = Finder::default().cycles(Signal::new(&dips).invert(true)).unwrap();
    for events in [cycles(&beats).peaks(), inverted.valleys()] {
        let unclean = events.iter().filter(|it| !it.clean).map(|it| it.index / 100);
        assert_eq!(Vec::from_iter(unclean), [0, 20, 21]);
    }
    assert!(inverted.peaks().iter().all(|peak| !peak.clean));
}

#[test]
fn the_duty_of_a_machine_ignores_the_spike_at_each_start() {
    for (on, sign) in [(12, 1.0), (60, 1.0), (170, 1.0), (60, -1.0)] {
        let mut rng = Rng::with_seed(on as u64);
        let watts = |row: usize| match (row + 20) % 200 {
            0 => 400.0 + 2.0 * on as f64,
            since => f64::from(since < on) * (100.0 + 3.0 * normal(&mut rng)),
        };
        let series = Vec::from_iter((0..4000).map(watts).map(|it| sign * it));
        let found = with_period(Signal::new(&series).keep_wild(true).invert(sign < 0.0), "200");
        assert!(found.cycles().len() >= 17, "{on}: {found:?}");
        for cycle in found.cycles() {
            let own = &series[cycle.start..cycle.end];
            let high = own.iter().filter(|&&it| it > sign * 30.0).count();
            assert!((cycle.duty - high as f64 / own.len() as f64).abs() < 1e-9, "{on}: {cycle:?}");
            let mean = own.iter().sum::<f64>() / own.len() as f64;
            assert!((cycle.mean.unwrap() - mean).abs() < 1e-9, "{on}: {cycle:?}");
        }
    }
}

#[test]
fn phases_lie_at_the_same_point_of_each_cycle_although_the_valleys_hop() {
    let stride = |x: f64| bump(x, 0.5, 0.1) - bump(x, 0.25, 0.04) - bump(x, 0.75, 0.04);
    let series = noisy(40, 100, 0.02, stride);
    let (values, rows) = Rows::split((0..4000).map(|row| (row != 2010).then(|| series[row])));
    let found = with_period(Signal::new(&values).rows(&rows), "100");
    let hops = found.cycles().iter().filter(|cycle| cycle.duration.abs_diff(100) > 30);
    assert!(hops.count() > 5);

    let phases = Vec::from_iter(found.phases());
    assert_eq!(phases.len(), 4000);
    let inside = Vec::from_iter(phases.iter().flatten());
    assert!(inside.is_sorted() && inside.iter().all(|it| (0.0..1.0).contains(&it.1)));
    for (number, cycle) in found.cycles().iter().enumerate() {
        assert_eq!(phases[cycle.peak].unwrap().0, number);
    }
    let mean = &found.mean_cycle().unwrap().mean;
    for row in 200..3800 {
        let (percent, next) =
            (100.0 * phases[row].unwrap().1, 100.0 * phases[row + 100].unwrap().1);
        assert!(((percent - next + 150.0) % 100.0 - 50.0).abs() < 4.0, "{row}: {percent} {next}");
        assert!((mean[percent.round() as usize] - series[row]).abs() < 0.45, "{row}");
    }
    assert!(cycles(&[1.0; 50]).phases().eq([None; 50]));
}
