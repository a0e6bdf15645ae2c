//! `kcoaster longest`

use std::io::{self, Write};

use anyhow::Result;
use kcoaster::{Certainty, Rollercoaster, RowRole, Turn};
use kcoaster_plot::Plot;

use crate::input::{Needs, short_name};
use crate::job::Job;
use crate::json::{self, list, object};
use crate::output::{Format, Out, separator};
use crate::page::Typed;
use crate::picture::{self, Picture};
use crate::search::{OneWord, settings};
use crate::{Status, summary};

const EXAMPLES: &str = "\
Examples:
  kcoaster longest --word 871264435161 --format json
  kcoaster longest weather.csv -c temp_max -k auto --plot cycles.svg
  kcoaster longest weather.csv -c temp_max -k 15 --certainty --format csv > days.csv";

/// Find the longest rollercoaster, with its runs, peaks and valleys
///
/// Among equally long ones it is the canonical one: that with the earliest indices.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Draw the series and the answer in FILE, which ends in .svg or .png; or .html, for a page with a
    /// slider over k
    #[arg(long, value_name = "FILE", value_parser = Picture::or_page_parser())]
    plot: Option<Picture>,

    /// Say for each row whether the longest rollercoasters keep it always, sometimes or never
    ///
    /// With --strict, a word that fits equal values in several ways counts at its leftmost rows
    /// only, so the later copies of a value can be "never".
    #[arg(long)]
    certainty: bool,

    #[command(flatten)]
    one: OneWord,
}

pub fn run(args: &Args, typed: &Typed, out: &mut Out) -> Result<Status> {
    args.one.check_picture(args.plot.as_ref())?;
    let is_page = args.plot.as_ref().is_some_and(Picture::is_page);
    let needs = if is_page { Needs::Dates } else { Needs::Labels };
    args.one.each(needs, out, |job, out| answer(args, typed, job.with_settled_k()?, out))
}

fn answer(args: &Args, typed: &Typed, job: Job, out: &mut Out) -> Result<Status> {
    let (best, certainty) = job.bar.during("searching", || {
        if !args.certainty {
            return anyhow::Ok((job.finder.longest(job.word())?, None));
        }
        let all = job.finder.all_longest(job.word())?;
        Ok((all.iter().next().unwrap_or_default(), Some(all.certainty()?)))
    })?;
    if args.certainty && job.finder.is_strict() {
        job.note("with --strict, only the first of interchangeable equal values counts as kept");
    }
    let answer = Answer { job, best, certainty };
    if let Some(picture) = &args.plot {
        let page = || typed.turns(&answer.job, answer.job.finder.k(), "", Vec::new());
        picture.save_either(|| answer.plot(), page)?;
    }
    match answer.job.format {
        Format::Text => answer.text(out),
        Format::Json => answer.json(out),
        Format::Csv => answer.csv(out),
    }?;
    Ok(Status::Answer)
}

struct Answer<'a> {
    job: Job<'a>,
    best: Rollercoaster,
    certainty: Option<Vec<Certainty>>,
}

fn certainty_name(certainty: Certainty) -> &'static str {
    match certainty {
        Certainty::Always => "always",
        Certainty::Sometimes => "sometimes",
        Certainty::Never => "never",
    }
}

impl Answer<'_> {
    fn plot(&self) -> Plot {
        let Answer { job: Job { name, series, finder, .. }, best, .. } = self;
        let kept = format!("{} of {} values kept", best.len(), series.len());
        picture::draw(series, |position| series.height(position), best.indices(), best.turns())
            .title(&format!("{}: {kept}, {}", short_name(name), settings(finder)))
    }

    fn text(&self, out: &mut Out) -> io::Result<()> {
        let Answer { job: Job { series, finder, .. }, best, certainty } = self;
        let kept = best.len();
        let all = summary::counted(series.len(), "value");
        let dropped = series.len() - kept;
        writeln!(out, "kept {kept} of {all}, dropped {dropped} ({})", settings(finder))?;
        if best.is_empty() {
            writeln!(
                out,
                "no rollercoaster: nothing rises or falls through {} levels",
                finder.k()
            )?;
        }
        summary::runs(out, best.runs())?;
        summary::word(out, separator(series), best.indices().iter().map(|&at| series.value(at)))?;
        if let Some(certainty) = certainty {
            let tally = |kind| {
                let count = certainty.iter().filter(|&&one| one == kind).count();
                format!("{count} {}", certainty_name(kind))
            };
            let tallies = [Certainty::Always, Certainty::Sometimes, Certainty::Never].map(tally);
            writeln!(out, "over all longest rollercoasters, kept: {}", tallies.join(", "))?;
        }
        if !series.is_empty() {
            summary::chart(out, || self.plot())?;
        }
        let remark = |turn: Turn| match certainty {
            Some(certainty) => format!(", {} kept", certainty_name(certainty[turn.start])),
            None => String::new(),
        };
        summary::turns(out, series, best.turns(), remark)
    }

    fn json(&self, out: &mut Out) -> io::Result<()> {
        let series = self.job.series;
        let runs = self.best.runs().map(|run| {
            object()
                .with_keyword("direction", run.direction.name())
                .with("start", series.index_of(run.start))
                .with("end", series.index_of(run.end))
                .with("levels", run.levels)
        });
        let turns = self.best.turns().map(|turn| {
            object()
                .with_keyword("kind", turn.kind.name())
                .with("start", series.index_of(turn.start))
                .with("end", series.index_of(turn.end))
                .with("value", json::value(series.value(turn.start)))
                .with_some("label", series.label(series.row_of(turn.start)))
        });
        let certainty = self.certainty.as_ref().map(|certainty| {
            let positions = (0..series.rows()).map(|row| series.position_of(row));
            list(positions.map(|position| Some(certainty_name(certainty[position?]))))
        });
        out.json(
            self.job
                .head()
                .with("length", self.best.len())
                .and(json::subsequence(series, self.best.indices()))
                .with_records("runs", runs)
                .with_records("turns", turns)
                .with_some("certainty", certainty),
        )
    }

    fn csv(&self, out: &mut Out) -> io::Result<()> {
        let series = self.job.series;
        out.text("index,label,value,kept,run,role")?;
        out.text(if self.certainty.is_some() { ",certainty\n" } else { "\n" })?;
        for RowRole { row, position, run, role, .. } in self.best.roles(series.row_map()) {
            out.row_cells(series, row)?;
            if let Some(position) = position {
                out.value(series.value(position), Format::Csv)?;
            }
            out.text(if run.is_some() { ",true," } else { ",false," })?;
            if let Some(run) = run {
                out.integer(run)?;
            }
            out.text(",")?;
            out.text(role.name())?;
            if let Some(certainty) = &self.certainty {
                out.text(",")?;
                out.text(position.map_or("", |position| certainty_name(certainty[position])))?;
            }
            out.text("\n")?;
        }
        Ok(())
    }
}
