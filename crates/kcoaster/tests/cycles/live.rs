//! The peaks of a feed.

use fastrand::Rng;
use kcoaster::cycles::{CycleStream, Extreme, Period};
use kcoaster::{Error, Finder, TurnKind};

use crate::{bump, cycles, noisy, normal, peak_rows, wave};

fn stream() -> CycleStream {
    Finder::default().cycle_stream()
}

/// Each peak with the number of rows that had come when it was told, from chunks of these sizes.
fn told(
    mut stream: CycleStream,
    series: &[f64],
    mut size: impl FnMut() -> usize,
) -> Vec<(Extreme, usize)> {
    let mut peaks = Vec::new();
    while stream.rows() < series.len() {
        let end = series.len().min(stream.rows() + size());
        peaks.extend(
            stream.extend(&series[stream.rows()..end]).unwrap().into_iter().map(|it| (it, end)),
        );
    }
    peaks.extend(stream.finish().unwrap().into_iter().map(|it| (it, series.len())));
    peaks
}

fn peaks_of(stream: CycleStream, series: &[f64]) -> Vec<Extreme> {
    told(stream, series, || 1000).into_iter().map(|it| it.0).collect()
}

fn bout(count: usize, period: usize) -> Vec<f64> {
    noisy(count, period, 0.05, |x| wave(x + 0.25))
}

#[test]
fn the_peaks_are_those_of_the_whole_and_come_within_about_a_period() {
    let beat = |x| bump(x, 0.2, 0.04) / 6.0 + bump(x, 0.4, 0.012) + bump(x, 0.7, 0.07) / 3.0;
    for (period, series) in [(250, noisy(60, 250, 0.02, beat)), (12, noisy(80, 12, 0.15, wave))] {
        let all = told(stream(), &series, || 1);
        let rows: Vec<usize> = all.iter().map(|it| it.0.index).collect();
        assert_eq!(rows, peak_rows(&cycles(&series)));
        let mut delays: Vec<usize> = all.iter().map(|(peak, rows)| rows - peak.index).collect();
        assert!(delays[0] < 8 * period, "{delays:?}");
        delays.sort_unstable();
        assert!(4 * delays[delays.len() / 2] <= 5 * period, "{delays:?}");
    }
}

#[test]
fn chunks_change_nothing_and_no_peak_is_told_twice() {
    for seed in 0..12 {
        let mut rng = Rng::with_seed(seed);
        let mut series = bout(12, 30);
        for _ in 0..4 {
            series.extend(match rng.u8(..4) {
                0 => (0..rng.usize(..900)).map(|_| 0.1 * normal(&mut rng)).collect(),
                1 => vec![f64::NAN; rng.usize(..200)],
                _ => bout(rng.usize(1..25), rng.usize(3..50)),
            });
        }
        let whole = peaks_of(stream().rate(10.0), &series);
        for most in [1, 40] {
            let cut = told(stream().rate(10.0), &series, || rng.usize(..=most));
            assert!(cut.iter().map(|it| it.0).eq(whole.iter().copied()), "seed {seed}");
        }
        assert!(whole.len() >= 11, "seed {seed}");
        for two in whole.windows(2) {
            assert!(two[0].index + 1 < two[1].index, "seed {seed}");
            let interval = (two[0].episode == two[1].episode).then(|| two[1].index - two[0].index);
            assert_eq!((two[1].interval, two[1].value), (interval, series[two[1].index]));
            let present = series[..two[1].index].iter().filter(|it| !it.is_nan()).count();
            assert_eq!(two[1].position, present);
        }
    }
}

#[test]
fn it_follows_a_change_of_pace_and_counts_no_interval_across_a_rest_or_a_hole() {
    let hum = noisy(400, 7, 0.002, |x| 0.02 * wave(x));
    let parts = [bout(30, 60), bout(50, 32), hum, bout(30, 90), vec![f64::NAN; 200], bout(20, 90)];
    let peaks = peaks_of(stream(), &parts.concat());
    let episodes: Vec<usize> =
        peaks.chunk_by(|a, b| a.episode == b.episode).map(<[_]>::len).collect();
    assert_eq!(episodes.len(), 3, "{episodes:?}");
    assert!(
        episodes.iter().zip([80, 30, 20]).all(|(&it, count)| it.abs_diff(count) <= 1),
        "{episodes:?}"
    );
    assert_eq!(peaks.iter().filter(|peak| peak.interval.is_none()).count(), 3);
    assert!(peaks.iter().all(|peak| peak.interval.is_none_or(|rows| rows < 120)));
}

#[test]
fn a_ripple_that_showed_first_gives_way_to_the_main_rhythm() {
    let series = noisy(40, 400, 0.01, |x| wave(x) + 0.1 * wave(50.0 * x));
    let late = peaks_of(stream(), &series).into_iter().filter(|peak| peak.index >= 8000);
    assert_eq!(late.count(), 20);

    // Sharp spikes are told for long, and beyond the last peak of the wave that joins them.
    let both = |x: f64| wave((x - 8.0).max(0.0)) + bump(6.3 * x, 0.5, 0.08) / 2.0;
    let peaks = peaks_of(stream(), &noisy(50, 120, 0.01, both));
    assert_eq!(peaks.iter().filter(|peak| peak.index >= 20 * 120).count(), 30);
}

#[test]
fn hum_before_the_first_beats_is_held_back() {
    let series = noisy(20, 300, 0.001, |x| bump(x, 0.05, 0.01) + 0.02 * wave(50.0 * x));
    assert_eq!(peaks_of(stream(), &series).len(), 20);
}

#[test]
fn small_cycles_on_a_long_rise_are_told_as_they_come() {
    let all = told(stream(), &noisy(150, 20, 0.05, |x| wave(x) + 0.3 * x), || 1);
    assert!(all.len().abs_diff(150) <= 1, "{}", all.len());
    assert!(all[10..].iter().all(|(peak, rows)| rows - peak.index <= 40));
}

#[test]
fn a_wild_value_or_a_late_jolt_holds_nothing_back() {
    let mut series = bout(300, 20);
    series[407] = 999.0;
    series[4000..4010].fill(50.0);
    let all = told(stream(), &series, || 1);
    let prompt = all.iter().filter(|(peak, rows)| rows - peak.index <= 40);
    assert!(prompt.clone().count() >= 280, "{}", prompt.count());
}

#[test]
fn a_slow_rhythm_is_seen_and_followed() {
    const PERIOD: usize = CycleStream::LONGEST_WINDOW / 3;
    let peaks = peaks_of(stream(), &noisy(6, PERIOD, 0.1, wave));
    assert_eq!(Vec::from_iter(peaks.iter().map(|it| it.index / PERIOD)), Vec::from_iter(0..6));
}

#[test]
fn noise_gives_few_peaks() {
    let noise = noisy(1, 40_000, 1.0, |_| 0.0);
    assert!(peaks_of(stream(), &noise).len() <= 5);
    let false_starts = noise.chunks(200).filter(|it| !peaks_of(stream(), it).is_empty());
    assert!(false_starts.count() <= 3);
}

#[test]
fn a_period_makes_the_start_sooner_and_chooses_the_rhythm() {
    let series = noisy(30, 100, 0.3, wave);
    let asked = |period: &str| stream().rate(100.0).period(period.parse::<Period>().unwrap());
    let first = |stream| told(stream, &series, || 1)[0].1;
    assert!(first(asked("1s")) < first(stream()));

    let both = noisy(200, 20, 0.05, |x| wave(x) + 1.5 * wave(x / 8.0));
    for (period, count) in [("0.2s", 200), ("1.2s:2s", 25)] {
        assert!(peaks_of(asked(period), &both).len().abs_diff(count) <= 1, "{period}");
    }
}

#[test]
fn the_other_options_work_and_those_that_do_not_fit_are_errors() {
    let dips = noisy(20, 80, 0.02, |x| -bump(x, 0.5, 0.04));
    let valleys = peaks_of(stream().invert(true), &dips);
    assert!(
        valleys.len() == 20
            && valleys.iter().all(|it| it.kind == TurnKind::Valley && it.value < -0.9)
    );
    assert_eq!(peaks_of(stream().min_amplitude("3".parse().ok()), &bout(20, 30)), []);

    assert_eq!(stream().period("1s".parse().ok()).extend(&[]), Err(Error::PeriodWithoutTimes));
    assert_eq!(stream().rate(0.0).extend(&[]), Err(Error::BadRate));
    let mut shares = stream().min_amplitude("5%".parse().ok());
    shares.extend(&[1.0, 2.0]).unwrap();
    assert!(matches!(shares.extend(&[1.0, 0.0]), Err(Error::ShareOfNoLevel { index: 3, .. })));
    assert_eq!(shares.rows(), 2);
}
