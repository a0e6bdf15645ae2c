//! A period, a least amplitude or an inversion says which cycles are meant.

use fastrand::Rng;
use kcoaster::{Caution, Cycles, Error, Finder, NoCycles, Period, Signal, Timeline};

use crate::{assert_one_peak_each, bump, cycles, noisy, normal, wave};

fn with_period(signal: Signal, period: &str) -> Result<Cycles, Error> {
    Finder::default().cycles(signal.period(period.parse::<Period>().unwrap()))
}

#[test]
fn a_period_chooses_between_two_real_scales() {
    let series = noisy(120, 25, 0.03, |x| bump(x, 0.5, 0.15) + wave(x / 10.0));
    let times = Timeline::from_rate(series.len(), 25.0).unwrap();
    let find = |period| with_period(Signal::new(&series).times(&times), period).unwrap();
    assert_one_peak_each(&find("0.5s:2s"), 120, 25);
    assert_one_peak_each(&find("10s"), 12, 250);
    assert_one_peak_each(&find("250"), 12, 250);
    assert_eq!(with_period(Signal::new(&series), "10s"), Err(Error::PeriodWithoutTimes));
}

#[test]
fn weak_cycles_of_a_given_period_come_with_a_caution() {
    let mut rng = Rng::with_seed(5);
    let step = |level: &mut f64, _| {
        *level += normal(&mut rng);
        Some(*level)
    };
    let walk: Vec<f64> = (0..1000).scan(0.0, step).collect();
    let unasked = cycles(&walk);
    assert_eq!(unasked.reason(), Some(NoCycles::LikeNoise));
    let best = unasked.best_scale().unwrap();
    assert!(!Finder::default().cycles_at(&walk, best.k).unwrap().peaks().is_empty());

    let asked = with_period(Signal::new(&walk), "60:150").unwrap();
    assert!((4..=17).contains(&asked.peaks().len()), "{:?}", asked.peaks());
    assert_eq!(asked.cautions()[0], Caution::WeakEvidence);
}

#[test]
fn a_hint_that_nothing_fits_names_what_was_found() {
    let series = noisy(20, 30, 0.0, wave);
    let tall = Signal::new(&series).min_amplitude("2.5".parse().ok());
    for found in [with_period(Signal::new(&series), "5:8"), Finder::default().cycles(tall)] {
        let found = found.unwrap();
        assert_eq!(found.reason(), Some(NoCycles::NoneFits));
        assert_eq!(found.best_scale().map(|best| (best.period, best.peaks)), Some((30.0, 20)));
    }
}

#[test]
fn a_least_amplitude_leaves_out_the_lower_bout() {
    let series = noisy(60, 30, 0.02, |x| wave(x + 0.25) * if x < 30.0 { 0.3 } else { 1.0 });
    assert!(cycles(&series).peaks().len() >= 59);
    let tall = Finder::default().cycles(Signal::new(&series).min_amplitude("1".parse().ok()));
    let tall = tall.unwrap();
    assert_eq!(tall.peaks().len(), 30);
    assert!(tall.cycles().iter().all(|cycle| cycle.peak >= 900 && cycle.amplitude >= 1.0));
}

#[test]
fn inverted_cycles_mirror_those_of_the_mirrored_series() {
    let spikes = noisy(30, 80, 0.02, |x| bump(x, 0.5, 0.04));
    let dips: Vec<f64> = spikes.iter().map(|value| -value).collect();
    let (up, down) = (cycles(&spikes), Finder::default().cycles(Signal::new(&dips).invert(true)));
    let down = down.unwrap();
    assert_one_peak_each(&up, 30, 80);
    assert!(up.peaks().iter().map(|it| it.index).eq(down.valleys().iter().map(|it| it.index)));
    assert!(down.valleys().iter().all(|valley| valley.value < -0.9));
    assert!(down.cycles().iter().all(|cycle| cycle.amplitude > 0.9));
}
