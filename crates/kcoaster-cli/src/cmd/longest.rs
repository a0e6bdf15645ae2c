//! `kcoaster longest`

use std::io::{self, Write};

use anyhow::Result;
use kcoaster::{Certainty, Rollercoaster, Turn};
use kcoaster_plot::Plot;

use crate::input::{Labels, short_name};
use crate::output::{Format, Out, direction_name, separator, turn_name};
use crate::picture::{self, Picture};
use crate::search::{Job, OneWord, settings};
use crate::{escape, stderr, summary};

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
    /// Draw the series and the answer in FILE, which ends in .svg or .png
    #[arg(long, value_name = "FILE", value_parser = Picture::parser())]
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

pub fn run(args: &Args, out: &mut Out) -> Result<()> {
    if let Some(picture) = &args.plot {
        picture.check(&args.one.input)?;
    }
    let job = args.one.job(Labels::Keep)?;
    let (best, certainty) = job.bar.during("searching", || {
        if !args.certainty {
            return anyhow::Ok((job.finder.longest(job.word())?, None));
        }
        let all = job.finder.all_longest(job.word())?;
        Ok((all.iter().next().unwrap_or_default(), Some(all.certainty()?)))
    })?;
    if args.certainty && job.finder.is_strict() {
        stderr::note(
            "with --strict, only the first of interchangeable equal values counts as kept",
        );
    }
    let answer = Answer { job, best, certainty };
    if let Some(picture) = &args.plot {
        picture.save(&answer.plot())?;
    }
    Ok(match answer.job.format {
        Format::Text => answer.text(out),
        Format::Json => answer.json(out),
        Format::Csv => answer.csv(out),
    }?)
}

struct Answer {
    job: Job,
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

impl Answer {
    fn plot(&self) -> Plot {
        let Answer { job: Job { name, series, finder, .. }, best, .. } = self;
        let (name, kept, all) = (short_name(name), best.len(), series.len());
        picture::draw(series, |position| series.height(position), best.indices(), best.turns())
            .title(&format!("{name}: {kept} of {all} values kept, {}", settings(finder)))
    }

    fn text(&self, out: &mut Out) -> io::Result<()> {
        let Answer { job: Job { series, finder, .. }, best, certainty } = self;
        let (kept, all) = (best.len(), summary::counted(series.len(), "value"));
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
        let (series, best) = (&self.job.series, &self.best);
        let span = |out: &mut Out, name: &str, start: usize, end: usize| {
            out.text(name)?;
            out.text("\",\"start\":")?;
            out.integer(series.row_of(start))?;
            out.text(",\"end\":")?;
            out.integer(series.row_of(end))
        };
        self.job.record().bare("length", best.len()).open(out)?;
        out.text(",")?;
        out.subsequence(series, best.indices())?;
        out.array(",\"runs\":", best.runs(), |out, run| {
            out.text("{\"direction\":\"")?;
            span(out, direction_name(run.direction), run.start, run.end)?;
            out.text(",\"levels\":")?;
            out.integer(run.levels)?;
            out.text("}")
        })?;
        out.array(",\"turns\":", best.turns(), |out, turn| {
            out.text("{\"kind\":\"")?;
            span(out, turn_name(turn.kind), turn.start, turn.end)?;
            out.text(",\"value\":")?;
            out.value(series.value(turn.start), Format::Json)?;
            if let Some(label) = series.label(series.row_of(turn.start)) {
                out.text(",\"label\":")?;
                out.text(&escape::json(label))?;
            }
            out.text("}")
        })?;
        if let Some(certainty) = &self.certainty {
            out.array(",\"certainty\":", 0..series.rows(), |out, row| {
                let Some(position) = series.position_of(row) else { return out.text("null") };
                ["\"", certainty_name(certainty[position]), "\""]
                    .iter()
                    .try_for_each(|s| out.text(s))
            })?;
        }
        out.text("}\n")
    }

    fn csv(&self, out: &mut Out) -> io::Result<()> {
        let series = &self.job.series;
        out.text("index,label,value,kept,run,role")?;
        out.text(if self.certainty.is_some() { ",certainty\n" } else { "\n" })?;
        let mut roles = self.roles().peekable();
        for row in 0..series.rows() {
            out.row_cells(series, row)?;
            let position = series.position_of(row);
            if let Some(position) = position {
                out.value(series.value(position), Format::Csv)?;
            }
            match roles.next_if(|&(kept, ..)| Some(kept) == position) {
                Some((_, run, role)) => {
                    out.text(",true,")?;
                    out.integer(run)?;
                    out.text(",")?;
                    out.text(role)?;
                }
                None if position.is_some() => out.text(",false,,dropped")?,
                None => out.text(",false,,missing")?,
            }
            if let Some(certainty) = &self.certainty {
                out.text(",")?;
                out.text(position.map_or("", |position| certainty_name(certainty[position])))?;
            }
            out.text("\n")?;
        }
        Ok(())
    }

    /// Each kept position, the number of its run, and its role. A turn counts to the run it ends.
    fn roles(&self) -> impl Iterator<Item = (usize, usize, &'static str)> {
        let turns = self.best.turns().map(Some).chain([None]);
        let mut runs = self.best.runs().zip(turns).enumerate().peekable();
        self.best.indices().iter().map_while(move |&position| {
            runs.next_if(|(_, (run, _))| run.end < position);
            let &(number, (run, turn)) = runs.peek()?;
            let role = match turn {
                Some(turn) if position >= turn.start => turn_name(turn.kind),
                _ => direction_name(run.direction),
            };
            Some((position, number, role))
        })
    }
}
