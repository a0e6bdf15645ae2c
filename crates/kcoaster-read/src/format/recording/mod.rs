//! Recordings of signals: WAV, EDF with EDF+ and BDF, and WFDB.
//!
//! Each format's module reads a header into [`Channel`]s. Only those that `-c` names are then read
//! from the file (`samples`), so the others take no memory.

pub(super) mod edf;
mod samples;
pub(super) mod wav;
pub(crate) mod wfdb;

use std::fmt::Write;

use samples::{Coding, Samples};

use crate::cell::shape::Shape;
use crate::error::{Error, Result};
use crate::job::Job;
use crate::select::arrange::arrange;
use crate::select::margin::Margin;
use crate::select::rate::StatedRate;
use crate::select::survey::Survey;
use crate::select::time::part::{Part, TimeColumns};
use crate::select::{Selection, columns};
use crate::series::{Series, screen};

/// One signal of a recording.
struct Channel {
    samples: Samples,
    /// Samples a second.
    rate: f64,
    /// The second at which each frame starts, if there are holes between them. Otherwise empty.
    onsets: Vec<f64>,
}

/// Reads the channels that `-c` names, or else the only one. `open` takes a number from 0, and is
/// called for no other channel, so that a fault in one blocks no other.
fn read(
    format: &str,
    names: Vec<Option<String>>,
    open: impl Fn(usize) -> Result<Channel>,
    job: &Job,
) -> Result<Vec<Series>> {
    super::refuse_text_flags(format, job)?;
    let options = job.options;
    let table_flags = [
        ("--by", !options.by.is_empty()),
        ("--where", !options.conditions.is_empty()),
        ("--across", options.across.is_some()),
        ("--label", options.label.is_some()),
        ("--order", !options.order.is_empty()),
        ("--sort", options.sort),
    ];
    super::refuse_flags(&table_flags, format)?;

    let surveys = Vec::from_iter(names.into_iter().map(|it| Survey::new(it, Some(Shape::Number))));
    let chosen = match surveys.len() {
        0 => return Err(Error::invalid(format!("the {format} recording has no signals"))),
        several @ 2.. if options.columns.is_empty() => {
            let list = columns::describe(&surveys, 0..several);
            let cause = format!("the {format} recording has {several} channels ({list})");
            return Err(Error::ambiguous(cause).hint("choose one with -c"));
        }
        _ => columns::values(&surveys, &[], job)?,
    };
    let mut all = Vec::new();
    for number in chosen {
        all.extend(open(number)?.series(surveys[number].clone(), format, job)?);
    }
    Ok(all)
}

impl Channel {
    /// Reads it as a table of one column, beside one of times if it has holes.
    fn series(&self, survey: Survey, format: &str, job: &Job) -> Result<Vec<Series>> {
        let Self { samples, rate, onsets } = self;
        let stated = StatedRate::new(*rate, None).ok_or_else(|| {
            Error::invalid(format!("the {format} header gives an impossible rate of {rate} Hz"))
        })?;
        let values = match samples.frames.coding {
            Coding::F32 { .. } => {
                screen::from_vec(samples.read(|x| x as f32, job)?, Vec::new(), job)
            }
            _ => screen::from_vec(samples.read(|x| x, job)?, Vec::new(), job),
        }?;
        let surveys = [survey, Survey::new(Some("time (s)".into()), None)];
        let mut selection = Selection { values: vec![0], ..Selection::default() };
        if onsets.is_empty() {
            selection.rate = Some(stated);
        } else {
            selection.time = Some(TimeColumns::one(Part::Elapsed(1.0), 1).absolute(true));
            selection.labels = vec![1];
        }
        let mut margin = Margin::new(&selection, &surveys, job);
        let mut time = String::new();
        for onset in onsets {
            for place in 0..samples.places.end - samples.places.start {
                let nanos = ((onset + place as f64 / rate) * 1e9).round();
                time.clear();
                write!(time, "{}", nanos / 1e9).map_err(Error::invalid)?;
                margin.push_date(&time, job.options.keep_labels)?;
            }
        }
        arrange(vec![values], margin, &selection, &surveys, &|_| Ok(Vec::new()), job)
    }
}
