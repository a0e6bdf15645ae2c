//! `--plot FILE.html`: the page of a series, with the command that gives each answer on it.

use anyhow::Result;
use clap::ArgMatches;
use clap::parser::ValueSource;
use kcoaster::Timeline;
use kcoaster_plot::{Dialect, Marks, Page, Subject, Wording};
use kcoaster_read::Series;

use crate::input::short_name;
use crate::job::Job;

/// The arguments that a page's command leaves out: they choose k, or say what to print.
const LEFT_OUT: [&str; 9] =
    ["k", "max_k", "plot", "zoom", "format", "turns", "episodes", "mean_cycle", "certainty"];
/// Those that the command for a part of the series replaces.
const RANGE: [&str; 2] = ["from", "to"];
/// Those that a named scale replaces.
const HINTS: [&str; 2] = ["period", "min_amplitude"];
/// The others that `cycles` takes and `longest` does not.
const OF_CYCLES: [&str; 4] = ["rate", "invert", "keep_wild", "magnitude"];

/// What the user typed to choose the series and the search, which a page repeats in its commands:
/// the name of each argument, and its words as a POSIX shell takes them.
pub struct Typed(Vec<(String, String)>);

impl Typed {
    pub fn new(command: &clap::Command, matches: &ArgMatches) -> Typed {
        let Some((name, matches)) = matches.subcommand() else { return Typed(Vec::new()) };
        let all = command.find_subcommand(name).into_iter().flat_map(clap::Command::get_arguments);
        let typed = all.filter_map(|it| Some((it.get_id().to_string(), spell(it, matches)?)));
        Typed(typed.collect()).without(&LEFT_OUT)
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
        Ok(html(job, page.profile(stretches), self.commands("longest", ""), remark))
    }

    /// The text of a page of cycles.
    pub fn cycles(&self, job: &Job, page: Page) -> String {
        let [period, amplitude] = HINTS.map(|id| self.get(id).unwrap_or_default().to_owned());
        let unhinted = self.without(&HINTS);
        let (whole, part) = unhinted.commands_of_turns(job.series);
        let page = page.hints(period, amplitude).turn_commands(whole, part);
        html(job, page, unhinted.commands("cycles", ""), "")
    }

    /// The commands that have `longest` search the very series that `cycles` read.
    fn commands_of_turns(&self, series: &Series) -> Commands {
        let has = |id| self.get(id).is_some();
        // Only `cycles` can join columns, or cut a series by its times at a given rate.
        if has("magnitude") || (has("rate") && RANGE.into_iter().any(has)) {
            let strict = if has("strict") { " --strict" } else { "" };
            let pipe = format!(" --rows | kcoaster longest -c value --label index{strict}");
            return self.commands("cycles", &pipe);
        }
        let was_sorted =
            !has("sort") && !(0..series.rows()).is_sorted_by_key(|row| series.index(row));
        self.without(&OF_CYCLES).commands("longest", if was_sorted { " --sort" } else { "" })
    }

    /// `rest` stands between the arguments and k.
    fn commands(&self, subcommand: &str, rest: &str) -> Commands {
        let start = |typed: &Typed| {
            let words: String = typed.0.iter().map(|(_, words)| format!(" {words}")).collect();
            format!("kcoaster {subcommand}{words}")
        };
        let (from, k) = (start(&self.without(&RANGE)) + " --from ", format!("{rest} -k "));
        ([start(self) + &k, String::new()], [from, " --to ".into(), k, " --plot part.html".into()])
    }

    fn get(&self, id: &str) -> Option<&str> {
        self.0.iter().find(|(own, _)| own == id).map(|(_, words)| words.as_str())
    }

    fn without(&self, ids: &[&str]) -> Typed {
        Typed(self.0.iter().filter(|(id, _)| !ids.contains(&id.as_str())).cloned().collect())
    }
}

/// The pieces of the command for an answer, and of that for the page of a part.
type Commands = ([String; 2], [String; 4]);

fn html(job: &Job, page: Page, (whole, part): Commands, remark: &str) -> String {
    let series = job.series;
    let column = series.name().map(|name| format!(", {name}")).unwrap_or_default();
    let label = |row| series.label(row).unwrap_or_default().to_owned();
    page.part(Dialect::Command, part).to_html(&Wording {
        title: &format!("{}{column}", short_name(job.name)),
        remark,
        command: whole.each_ref().map(String::as_str),
        height: &|position| series.height(position),
        value: &|position| series.value(position).to_string(),
        label: series.has_labels().then_some(&label),
        index: &|row| series.index(row),
    })
}

pub fn subject<'a>(job: &'a Job, times: Option<&'a Timeline>, keep_wild: bool) -> Subject<'a> {
    Subject { word: job.word(), rows: job.series.row_map(), times, keep_wild }
}

/// An argument as a POSIX shell takes it, if it was typed.
fn spell(argument: &clap::Arg, matches: &ArgMatches) -> Option<String> {
    let id = argument.get_id().as_str();
    if matches.value_source(id) != Some(ValueSource::CommandLine) {
        return None;
    }
    let flag = match (argument.get_short(), argument.get_long()) {
        (Some(short), _) => Some(format!("-{short}")),
        (None, long) => long.map(|long| format!("--{long}")),
    };
    if !argument.get_action().takes_values() {
        return flag;
    }
    let mut words = Vec::new();
    for value in matches.get_raw(id)?.map(|raw| raw.to_string_lossy()) {
        let looks_like_a_flag = value.starts_with('-') && value != "-";
        match &flag {
            Some(flag) if looks_like_a_flag => words.push(format!("{flag}={value}")),
            Some(flag) => words.extend([flag.clone(), value.into_owned()]),
            None if looks_like_a_flag => words.push(format!("./{value}")),
            None => words.push(value.into_owned()),
        }
    }
    Some(Vec::from_iter(words.iter().map(|word| quote(word))).join(" "))
}

fn quote(word: &str) -> String {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "-_./:,=+@".contains(c);
    if !word.is_empty() && word.chars().all(is_plain) {
        return word.to_owned();
    }
    format!("'{}'", word.replace('\'', r"'\''"))
}
