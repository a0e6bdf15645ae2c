//! Mapping values to heights, and choosing round ticks.

/// A labelled place on an axis, which runs from 0 to 1.
#[derive(Clone, Debug)]
pub struct Tick {
    pub at: f32,
    pub text: String,
}

/// The smallest of 1, 2 or 5 times a power of ten that is at least `least`.
pub fn round_step(least: f64) -> f64 {
    let power = 10f64.powf(least.log10().floor());
    [1.0, 2.0, 5.0].into_iter().find(|m| m * power >= least).unwrap_or(10.0) * power
}

/// Ticks at round values of a logarithmic axis, for values from 1 to `high`.
pub fn log_ticks(high: usize, place: impl Fn(usize) -> f32) -> Vec<Tick> {
    let multiples: &[usize] = match high {
        ..=20 => &[1, 2, 3, 4, 5, 6, 8],
        21..=200 => &[1, 2, 3, 5],
        201..=5000 => &[1, 3],
        _ => &[1],
    };
    std::iter::successors(Some(1usize), |power| power.checked_mul(10))
        .flat_map(|power| multiples.iter().map(move |m| m.saturating_mul(power)))
        .take_while(|&value| value <= high)
        .map(|value| Tick { at: place(value), text: value.to_string() })
        .filter(|tick| tick.at >= 0.0)
        .collect()
}

/// The vertical axis. Finite values fill the middle, and infinities stand at the two ends.
#[derive(Clone, Debug)]
pub struct Axis {
    low: f64,
    high: f64,
    infinities: Vec<Tick>,
    pub ticks: Vec<Tick>,
}

impl Axis {
    /// The share of the height left free at each end, for marks and their labels.
    const MARGIN: f32 = 0.1;
    /// The heights of the two infinities.
    const ENDS: [f32; 2] = [Self::MARGIN, 1.0 - Self::MARGIN];

    /// An axis that holds all of `values`.
    pub fn holding(values: impl Iterator<Item = f64>) -> Axis {
        let (mut low, mut high) = (f64::INFINITY, f64::NEG_INFINITY);
        let (mut infinite, mut whole) = ([false; 2], true);
        for value in values {
            if value.is_finite() {
                (low, high) = (low.min(value), high.max(value));
                whole = whole && value.fract() == 0.0;
            } else if value.is_infinite() {
                infinite[usize::from(value > 0.0)] = true;
            }
        }
        let infinities = [(Self::ENDS[0], "-inf"), (Self::ENDS[1], "inf")]
            .into_iter()
            .zip(infinite)
            .filter_map(|((at, text), seen)| seen.then_some(Tick { at, text: text.into() }))
            .collect();
        let mut axis = Axis { low, high, infinities, ticks: Vec::new() };
        axis.set_ticks(axis.round_values(whole));
        axis
    }

    /// The height of `value`, from 0 to 1.
    pub fn place(&self, value: f64) -> f32 {
        if value.is_infinite() {
            return Self::ENDS[usize::from(value > 0.0)];
        }
        // Halves where the full range would overflow; wholes where halving could lose a subnormal.
        let scale = if (self.high - self.low).is_finite() { 1.0 } else { 0.5 };
        let span = self.high * scale - self.low * scale;
        let share = if span > 0.0 { (value * scale - self.low * scale) / span } else { 0.5 };
        let margin = if self.infinities.is_empty() { Self::MARGIN } else { 2.5 * Self::MARGIN };
        margin + share as f32 * (1.0 - 2.0 * margin)
    }

    /// Replaces the numbers by the names of whole values.
    pub fn name_levels(&mut self, name: impl Fn(u32) -> Option<String>) {
        let (low, high) = (self.low.ceil() as u32, self.high.floor() as u32);
        let step = (high.saturating_sub(low) / 10 + 1) as usize;
        let named = (low..=high).step_by(step).filter_map(|code| Some((code.into(), name(code)?)));
        self.set_ticks(named.collect());
    }

    fn set_ticks(&mut self, values: Vec<(f64, String)>) {
        let reach = if self.infinities.is_empty() { 0.02..=0.98 } else { 0.2..=0.8 };
        let ticks = values.into_iter().map(|(value, text)| Tick { at: self.place(value), text });
        let inside = ticks.filter(|tick| reach.contains(&tick.at));
        self.ticks = inside.chain(self.infinities.iter().cloned()).collect();
        self.ticks.sort_by(|a, b| a.at.total_cmp(&b.at));
    }

    fn round_values(&self, whole: bool) -> Vec<(f64, String)> {
        let Axis { low, high, .. } = *self;
        if low > high {
            return Vec::new();
        }
        let size = low.abs().max(high.abs());
        let plain = size == 0.0 || (1e-4..1e10).contains(&size);
        let step = round_step(high / 7.0 - low / 7.0).max(f64::from(u8::from(whole)));
        if low == high || !step.is_normal() || step < size * 1e-14 {
            let exact = |x: f64| (x, if plain { x.to_string() } else { format!("{x:e}") });
            return if low == high { vec![exact(low)] } else { vec![exact(low), exact(high)] };
        }
        let last_digit = step.log10().floor();
        let write = |x: f64| match x {
            _ if plain => format!("{x:.*}", -last_digit as usize),
            0.0 => "0".into(),
            _ => format!("{x:.*e}", (x.abs().log10().floor() - last_digit) as usize),
        };
        let multiples = (low / step).floor() as i64..=(high / step).ceil() as i64;
        multiples
            .map(|i| i as f64 * step)
            .filter(|x| x.is_finite())
            .map(|x| (x, write(x)))
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ticks(values: &[f64]) -> String {
        let axis = Axis::holding(values.iter().copied());
        axis.ticks.iter().map(|tick| &*tick.text).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn ticks_are_round_and_distinct_at_any_scale() {
        assert_eq!(ticks(&[-1.6, 35.6]), "0 10 20 30");
        assert_eq!(ticks(&[0.1, 0.7]), "0.1 0.2 0.3 0.4 0.5 0.6 0.7");
        assert_eq!(ticks(&[1.0, 3.0]), "1 2 3");
        assert_eq!(ticks(&[1e-9, 4e-9]), "1.0e-9 1.5e-9 2.0e-9 2.5e-9 3.0e-9 3.5e-9 4.0e-9");
        assert_eq!(ticks(&[f64::MIN, f64::MAX]), "-1e308 0 1e308");
        assert_eq!(ticks(&[0.0, 5e-324]), "0e0 5e-324");
        assert_eq!(ticks(&[7.5, f64::NAN, f64::INFINITY]), "7.5 inf");
        assert_eq!(ticks(&[]), "");
    }
}
