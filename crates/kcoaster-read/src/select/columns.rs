//! Finding a column by its name or number, and choosing the columns of values.

use super::survey::Survey;
use crate::cell::shape::Shape;
use crate::error::{Error, Result, choices, quote};
use crate::job::Job;

/// Before a column's name, says that it is no number: `name:2`.
const NAME_PREFIX: &str = "name:";

/// `name` without what does not count in it: letter case, spacing and a comment mark.
fn plain(name: &str) -> String {
    Vec::from_iter(name.trim_start_matches(['#', '%']).split_whitespace()).join(" ").to_lowercase()
}

pub(crate) fn same_name(a: &str, b: &str) -> bool {
    let name = plain(a);
    !name.is_empty() && name == plain(b)
}

pub(crate) fn describe(surveys: &[Survey], columns: impl IntoIterator<Item = usize>) -> String {
    choices(columns.into_iter().map(|i| match surveys[i].name.as_deref() {
        Some(name) if !name.is_empty() => format!("{} {}", i + 1, quote(name)),
        _ => (i + 1).to_string(),
    }))
}

/// `text` as one word of a shell's command line, for advice that can be pasted.
pub(crate) fn shell_word(text: &str) -> String {
    if text.chars().all(|c| c.is_alphanumeric() || ":-_./=".contains(c)) {
        return text.to_owned();
    }
    format!("'{}'", text.replace('\'', "'\\''"))
}

/// The name that `wanted` gives a column, unless it may be the column's number.
pub(crate) fn name_in(wanted: &str) -> Option<&str> {
    match wanted.strip_prefix(NAME_PREFIX) {
        None if wanted.trim().parse::<usize>().is_ok() => None,
        name => name.or(Some(wanted)),
    }
}

/// Whether `wanted` is `name`, or the end of it if it is a path such as `data.mean.v`.
pub(crate) fn is_called(name: &str, wanted: &str) -> bool {
    let mut endings = name.match_indices('.').map(|(dot, _)| &name[dot + 1..]);
    same_name(name, wanted) || endings.any(|ending| same_name(ending, wanted))
}

/// The columns called `wanted`: exactly, or else loosely, or else as the last part of a path.
fn named(surveys: &[Survey], wanted: &str) -> Vec<usize> {
    let tests: [fn(&str, &str) -> bool; 3] = [|name, wanted| name == wanted, same_name, is_called];
    let spellings = [Some(wanted), wanted.strip_prefix(NAME_PREFIX)].into_iter().flatten();
    let tries = spellings.flat_map(|wanted| tests.map(|test| (test, wanted)));
    let mut found = tries.map(|(test, wanted)| passing(surveys, |name| test(name, wanted)));
    found.find(|columns| !columns.is_empty()).unwrap_or_default()
}

fn passing(surveys: &[Survey], test: impl Fn(&str) -> bool) -> Vec<usize> {
    (0..surveys.len()).filter(|&i| surveys[i].name.as_deref().is_some_and(&test)).collect()
}

/// The column that `wanted`, the argument of `flag`, stands for: a number in range, a name, or else
/// the start of one name.
pub(crate) fn find(surveys: &[Survey], wanted: &str, flag: &str, job: &Job) -> Result<usize> {
    let (named, quoted, start) = (named(surveys, wanted), quote(wanted), plain(wanted));
    if let Some(n) = wanted.trim().parse().ok().filter(|n| (1..=surveys.len()).contains(n)) {
        if matches!(named[..], [other] if other + 1 != n) {
            let remedy = format!("the column named {quoted} is {flag} {NAME_PREFIX}{n}");
            job.warn(format!("{flag} {n} is column number {n}; {remedy}"));
        }
        return Ok(n - 1);
    }
    let may_start = named.is_empty() && start.contains(char::is_alphabetic);
    let starts = passing(surveys, |name| may_start && plain(name).starts_with(&start));
    let list = describe(surveys, named.iter().chain(&starts).copied());
    let several = |are| Error::ambiguous(format!("several columns {are} {quoted} ({list})"));
    match (&named[..], &starts[..]) {
        (&[one], _) => Ok(one),
        (_, &[one]) => {
            job.note(format!("took {flag} {quoted} for column {list}"));
            Ok(one)
        }
        ([], []) => Err(Error::options(format!(
            "no column {quoted}; {flag} takes a name or a number, and the columns are {}",
            describe(surveys, 0..surveys.len())
        ))),
        ([], _) => Err(several("start with").hint(format!("give {flag} more of the name"))),
        _ => Err(several("are named").hint(format!("give {flag} a number"))),
    }
}

/// As [`find`], but a column's name goes before a position.
pub(crate) fn find_named(surveys: &[Survey], wanted: &str, flag: &str, job: &Job) -> Result<usize> {
    match named(surveys, wanted)[..] {
        [one] => Ok(one),
        _ => find(surveys, wanted, flag, job),
    }
}

/// The columns that `-c` asks for, or else the only one that has values and is not `taken`.
pub(crate) fn values(surveys: &[Survey], taken: &[usize], job: &Job) -> Result<Vec<usize>> {
    if !job.options.columns.is_empty() {
        return job.options.columns.iter().map(|name| find(surveys, name, "-c", job)).collect();
    }
    let all = || (0..surveys.len()).filter(|i| !taken.contains(i));
    let with =
        |shape| all().filter(move |&i| surveys[i].shape() == shape && !surveys[i].is_index());
    let mut found: Vec<usize> = with(job.lexicon.wanted_shape()).collect();
    found.retain(|&i| job.lexicon.is_ordered() || !surveys[i].has_units());
    if !job.lexicon.is_ordered() {
        // Numbers that all fail to parse may still be the ones meant, unless they lead the row.
        found.extend(with(Shape::Broken).filter(|&i| i > 0));
        found.sort_unstable();
    }
    if found.is_empty() && !job.lexicon.is_ordered() {
        found.extend(all().filter(|&i| surveys[i].has_units()));
    }
    // Beside other numbers, a rising count of seconds is their time.
    let is_time = |i: &usize| surveys[*i].unit.is_some() && surveys[*i].is_axis();
    if !found.iter().all(is_time) {
        found.retain(|i| !is_time(i));
    }
    if found.is_empty() && !job.lexicon.is_ordered() {
        found.extend(with(Shape::Boolean));
    }
    if found.is_empty() {
        found.extend(with(Shape::Missing).filter(|&i| surveys[i].used || !surveys[i].is_unnamed()));
    }
    let kind = if job.lexicon.is_ordered() { "the --order labels" } else { "numbers" };
    match found.len() {
        1 => Ok(found),
        0 if surveys.len() == 1 => Ok(vec![0]),
        0 => Err(Error::invalid(format!(
            "no column of {kind} among {}; choose one with -c{}",
            describe(surveys, all()),
            if job.lexicon.is_ordered() { "" } else { ", and rank its labels with --order" }
        ))),
        _ => Err(Error::ambiguous(format!(
            "several columns have {kind} ({}); choose one with -c",
            describe(surveys, found)
        ))),
    }
}
