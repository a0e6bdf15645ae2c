//! The JSON of `kcoaster cycles`. A field of time is there only if the rows have times.

use std::io;

use kcoaster::{Cycle, Episode, Evidence, Extreme, Flag, OtherScale};
use kcoaster_read::Value;
use serde::{Serialize, Serializer};

use super::Answer;
use crate::json::{self, list, object};
use crate::output::Out;

pub fn write(out: &mut Out, answer: &Answer) -> io::Result<()> {
    let Answer { job, series, found, times, .. } = *answer;
    let time = times.map(|times| {
        object()
            .with("unit", times.unit().map(|unit| unit.name()))
            .with("period", found.period_time())
            .with("rate", found.rate().map(|rate| rate.cycles))
            .with("rate_unit", found.rate().map(|rate| rate.unit_name()))
    });
    let mean_cycle = found.mean_cycle().map(|it| {
        object().with("mean", &it.mean).with("deviation", &it.deviation).with("cycles", it.cycles)
    });
    let cautions = answer.cautions().into_iter();
    let cautions: Vec<_> = cautions.map(|it| (it.kind.to_owned(), it.text)).collect();
    out.json(
        object()
            .with("k", found.k())
            .with("strict", job.finder.is_strict())
            .with("n", series.rows())
            .with("missing", series.missing())
            .with("peaks", list(found.peaks().iter().map(|it| extreme(answer, it))))
            .with("valleys", list(found.valleys().iter().map(|it| extreme(answer, it))))
            .with("cycles", list(found.cycles().iter().map(|it| cycle(answer, it))))
            .with("period", found.period())
            .with_some("time", time)
            .with("evidence", Named(found.evidence()))
            .with("other_scales", list(found.other_scales().iter().copied().map(scale)))
            .with("wild", list(found.wild().iter().map(|&row| series.index(row))))
            .with("merged", found.merged())
            .with("reason", answer.narrator().why_none())
            .with("best_scale", found.best_scale().map(scale))
            .with("cautions", json::pairs(&cautions))
            .with("inverted", found.is_inverted())
            .with("episodes", list(found.episodes().iter().map(|it| episode(answer, it))))
            .with("mean_cycle", mean_cycle),
    )
}

fn extreme(answer: &Answer, extreme: &Extreme) -> impl Serialize {
    let Answer { series, times, .. } = *answer;
    object()
        .with("index", series.index(extreme.index))
        .with("label", series.label(extreme.index))
        .with("value", json::value(series.value(extreme.position)))
        .with("turn_index", series.index(extreme.turn_index))
        .with("provisional", extreme.provisional)
        .with("episode", extreme.episode)
        .with("interval", extreme.interval)
        .with_some("interval_time", times.map(|_| extreme.interval_time))
        .with("fine_index", answer.fine_index(extreme))
        .with_some("fine_time", times.map(|_| answer.fine_time(extreme)))
}

fn cycle(answer: &Answer, cycle: &Cycle) -> impl Serialize {
    let Answer { series, times, .. } = *answer;
    object()
        .with("start", series.index(cycle.start))
        .with("peak", series.index(cycle.peak))
        .with("end", series.index(cycle.end))
        .with_some("start_label", series.label(cycle.start))
        .with_some("peak_label", series.label(cycle.peak))
        .with_some("end_label", series.label(cycle.end))
        .with("amplitude", json::value(Value::F64(cycle.amplitude)))
        .with("rise", cycle.rise)
        .with("fall", cycle.fall)
        .with("duration", cycle.duration)
        .with_some("rise_time", times.map(|_| cycle.rise_time))
        .with_some("fall_time", times.map(|_| cycle.fall_time))
        .with_some("duration_time", times.map(|_| cycle.duration_time))
        .with("provisional", cycle.provisional)
        .with("episode", cycle.episode)
        .with("interval", cycle.interval)
        .with_some("interval_time", times.map(|_| cycle.interval_time))
        .with("likeness", cycle.likeness)
        .with("flags", list(cycle.flags.iter().map(Flag::name)))
}

fn episode(answer: &Answer, episode: &Episode) -> impl Serialize {
    let Answer { series, times, .. } = *answer;
    object()
        .with("start", series.index(episode.start))
        .with("end", series.index(episode.end))
        .with_some("start_label", series.label(episode.start))
        .with_some("end_label", series.label(episode.end))
        .with("peaks", episode.peaks)
        .with("period", episode.period)
        .with_some("period_time", times.map(|_| episode.period_time))
        .with("amplitude", episode.amplitude.map(|it| json::value(Value::F64(it))))
}

fn scale(scale: OtherScale) -> impl Serialize {
    object()
        .with("k", scale.k)
        .with("period", scale.period)
        .with_some("period_time", scale.period_time)
        .with("peaks", scale.peaks)
}

/// The evidence as an object, which is empty if there is none.
struct Named<'a>(Option<&'a Evidence>);

impl Serialize for Named<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.into_iter().flat_map(Evidence::named))
    }
}
