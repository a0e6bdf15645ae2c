//! `--plot FILE.html`: the page of a series, with the command that gives each answer on it.

use anyhow::Result;
use clap::ArgMatches;
use clap::parser::ValueSource;
use kcoaster::Timeline;
use kcoaster_plot::{Dialect, Marks, Page, Subject, Wording};

use crate::input::short_name;
use crate::job::Job;

/// The arguments that a page's command leaves out: they choose k, or say what to print.
const LEFT_OUT: [&str; 8] =
    ["k", "max_k", "plot", "format", "turns", "episodes", "mean_cycle", "certainty"];
/// Those that the command for a part of the series replaces.
const RANGE: [&str; 2] = ["from", "to"];

/// What the user typed to choose the series and the search, which a page repeats in its commands.
pub struct Typed {
    whole: String,
    without_range: String,
}

impl Typed {
    pub fn new(command: &clap::Command, matches: &ArgMatches) -> Typed {
        Typed {
            whole: arguments(command, matches, &[]),
            without_range: arguments(command, matches, &RANGE),
        }
    }

    /// The page of the turns of the longest rollercoaster, which opens at `k`.
    pub fn turns(
        &self,
        job: &Job,
        k: usize,
        remark: &str,
        stretches: Vec<[usize; 3]>,
    ) -> Result<String> {
        let subject = subject(job, job.series.timeline(), false);
        let finder = job.finder.clone().with_k(k)?;
        let search = || Page::search(&finder, &subject, Marks::Turns, &[]);
        let page = job.bar.during("searching each k of the page", search)?;
        Ok(self.html(job, page.profile(stretches), "longest", remark))
    }

    /// `subcommand` is the one that gives the answers on the page.
    pub fn html(&self, job: &Job, page: Page, subcommand: &str, remark: &str) -> String {
        let series = job.series;
        let column = series.name().map(|name| format!(", {name}")).unwrap_or_default();
        let label = |row| series.label(row).unwrap_or_default().to_owned();
        let start = format!("kcoaster {subcommand}{} --from ", self.without_range);
        let part = [start, " --to ".into(), " -k ".into(), " --plot part.html".into()];
        page.part(Dialect::Command, part).to_html(&Wording {
            title: &format!("{}{column}", short_name(job.name)),
            remark,
            command: [&format!("kcoaster {subcommand}{} -k ", self.whole), ""],
            height: &|position| series.height(position),
            value: &|position| series.value(position).to_string(),
            label: series.has_labels().then_some(&label),
            index: &|row| series.index(row),
        })
    }
}

pub fn subject<'a>(job: &'a Job, times: Option<&'a Timeline>, keep_wild: bool) -> Subject<'a> {
    Subject { word: job.word(), rows: job.series.row_map(), times, keep_wild }
}

/// The arguments of the subcommand as a POSIX shell takes them, each after a space.
fn arguments(command: &clap::Command, matches: &ArgMatches, without: &[&str]) -> String {
    let Some((name, matches)) = matches.subcommand() else { return String::new() };
    let all = command.find_subcommand(name).into_iter().flat_map(clap::Command::get_arguments);
    let mut words = Vec::new();
    for argument in all {
        let id = argument.get_id().as_str();
        let is_left_out = LEFT_OUT.contains(&id) || without.contains(&id);
        if is_left_out || matches.value_source(id) != Some(ValueSource::CommandLine) {
            continue;
        }
        let flag = match (argument.get_short(), argument.get_long()) {
            (Some(short), _) => Some(format!("-{short}")),
            (None, long) => long.map(|long| format!("--{long}")),
        };
        if !argument.get_action().takes_values() {
            words.extend(flag);
            continue;
        }
        for value in matches.get_raw(id).into_iter().flatten().map(|raw| raw.to_string_lossy()) {
            let looks_like_a_flag = value.starts_with('-') && value != "-";
            match &flag {
                Some(flag) if looks_like_a_flag => words.push(format!("{flag}={value}")),
                Some(flag) => words.extend([flag.clone(), value.into_owned()]),
                None if looks_like_a_flag => words.push(format!("./{value}")),
                None => words.push(value.into_owned()),
            }
        }
    }
    words.iter().map(|word| format!(" {}", quote(word))).collect()
}

fn quote(word: &str) -> String {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "-_./:,=+@".contains(c);
    if !word.is_empty() && word.chars().all(is_plain) {
        return word.to_owned();
    }
    format!("'{}'", word.replace('\'', r"'\''"))
}
