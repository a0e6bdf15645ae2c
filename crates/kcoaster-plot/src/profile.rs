//! The charts of a profile.

use kcoaster::Profile;

use crate::axis::{Axis, log_ticks};
use crate::panel::{Band, Panel};
use crate::text;

/// The length and the number of runs against k. The axis of k is logarithmic, so that the widest
/// step is the stretch with the greatest ratio.
pub fn panels(profile: &Profile, title: &str) -> [Panel; 2] {
    let stretches = profile.stretches();
    let top = stretches.last().map_or(0, |stretch| stretch.k_high).max(4);
    let place = |k: f64| ((k / 2.5).ln() / ((top as f64 + 0.5) / 2.5).ln()) as f32;
    let ends = |low: usize, high: usize| [place(low as f64 - 0.5), place(high as f64 + 0.5)];
    let chart = |y_name: &str, heights: Vec<f64>| {
        let y = Axis::holding(heights.iter().copied().chain([0.0]));
        let steps = stretches.iter().zip(heights).flat_map(|(stretch, height)| {
            ends(stretch.k_low, stretch.k_high).map(|x| (x, y.place(height)))
        });
        let answer = vec![steps.collect()];
        let band = profile.auto().map(|scale| {
            // The cycles may need a greater k than the profile reaches.
            let [from, to] = ends(scale.k_low.min(top), scale.k_high.min(top));
            let caption = format!("auto: k = {} ({} to {})", scale.k, scale.k_low, scale.k_high);
            Band { from, to, caption }
        });
        let blank = Panel::blank("k", log_ticks(top, |k| place(k as f64)), y);
        Panel { y_name: y_name.into(), answer, bands: Vec::from_iter(band), ..blank }
    };
    let mut lengths = chart("length", stretches.iter().map(|one| one.length as f64).collect());
    lengths.title = text::clean(title);
    lengths.x_name.clear();
    let mut runs = chart("runs", stretches.iter().map(|one| decades(one.runs)).collect());
    let most = stretches.iter().map(|one| one.runs).max().unwrap_or(0);
    runs.y.ticks = log_ticks(most.max(1), |value| runs.y.place(decades(value)));
    runs.bands.iter_mut().for_each(|band| band.caption.clear());
    [lengths, runs]
}

/// A logarithmic height that still has a place for 0, a little below 1.
fn decades(count: usize) -> f64 {
    (count as f64 * 2.0).max(1.0).log10()
}
