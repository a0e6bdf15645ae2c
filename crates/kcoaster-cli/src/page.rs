//! `--plot FILE.html`: the page of a series, with the command that gives each answer on it.

use anyhow::Result;
use clap::ArgMatches;
use clap::parser::ValueSource;
use kcoaster::TimeOrder;
use kcoaster_plot::{Marks, Page, Subject, Wording};

use crate::input::short_name;
use crate::job::Job;

/// The arguments that a page's command leaves out: they choose k, or say what to print.
const LEFT_OUT: [&str; 8] =
    ["k", "max_k", "plot", "format", "turns", "episodes", "mean_cycle", "certainty"];

/// What a subcommand puts on its page.
pub struct Plan<'a> {
    pub marks: Marks,
    /// Where the slider starts, and other values of k that it must have.
    pub k: usize,
    pub also: &'a [usize],
    pub keep_wild: bool,
    pub remark: &'a str,
    /// The first k, the last k and the length of each stretch of a profile.
    pub stretches: Vec<[usize; 3]>,
    /// From [`arguments`].
    pub arguments: &'a str,
}

impl<'a> Plan<'a> {
    pub fn new(marks: Marks, k: usize, arguments: &'a str) -> Plan<'a> {
        Plan { marks, k, also: &[], keep_wild: false, remark: "", stretches: Vec::new(), arguments }
    }

    pub fn html(self, job: &Job) -> Result<String> {
        let series = job.series;
        let subject = Subject {
            word: job.word(),
            rows: series.row_map(),
            times: series.timeline().filter(|times| times.order() == TimeOrder::Forward),
            keep_wild: self.keep_wild,
        };
        let finder = job.finder.clone().with_k(self.k)?;
        let search = || Page::search(&finder, &subject, self.marks, self.also);
        let page = job.bar.during("searching each k of the page", search)?;

        let column = series.name().map(|name| format!(", {name}")).unwrap_or_default();
        let subcommand = if self.marks == Marks::Extremes { "cycles" } else { "longest" };
        let label = |row| series.label(row).unwrap_or_default().to_owned();
        Ok(page.profile(self.stretches).to_html(&Wording {
            title: &format!("{}{column}", short_name(job.name)),
            remark: self.remark,
            command: [&format!("kcoaster {subcommand}{} -k ", self.arguments), ""],
            height: &|position| series.height(position),
            value: &|position| series.value(position).to_string(),
            label: series.has_labels().then_some(&label),
            index: &|row| series.index(row),
        }))
    }
}

/// The arguments of the subcommand that choose the series and the search, as a POSIX shell takes
/// them, each after a space.
pub fn arguments(command: &clap::Command, matches: &ArgMatches) -> String {
    let Some((name, matches)) = matches.subcommand() else { return String::new() };
    let all = command.find_subcommand(name).into_iter().flat_map(clap::Command::get_arguments);
    let mut words = Vec::new();
    for argument in all {
        let id = argument.get_id().as_str();
        if LEFT_OUT.contains(&id) || matches.value_source(id) != Some(ValueSource::CommandLine) {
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
