//! The manual says what the command does. `UPDATE_DOCS=1` rewrites it from the command.

use std::fs;

use crate::{finish, kcoaster, run, workspace};

const REFERENCE: &str = "<!-- From here on, this page is generated from --help. -->\n";
/// The sections of `--help` that every subcommand but `completions` has.
const SHARED: &str = "Search options:\n";

fn assert_current(page: &str, expected: &str) {
    let path = workspace().join(page);
    if std::env::var_os("UPDATE_DOCS").is_some() {
        fs::write(&path, expected).unwrap();
    }
    let found = read(page);
    let difference = found.lines().zip(expected.lines()).find(|(old, new)| old != new);
    assert!(found == expected, "{page} is out of date (UPDATE_DOCS=1 mends it): {difference:#?}");
}

fn read(page: &str) -> String {
    fs::read_to_string(workspace().join(page)).unwrap().replace("\r\n", "\n")
}

fn section(heading: &str, help: &str) -> String {
    let lines: Vec<&str> = help.trim_end().lines().map(str::trim_end).collect();
    format!("\n### {heading}\n\n```text\n{}\n```\n", lines.join("\n"))
}

fn reference() -> String {
    let top = run("--help").answer();
    let listed = top.lines().skip_while(|line| *line != "Commands:").skip(1);
    let listed = listed.take_while(|line| !line.is_empty()).filter(|line| !line.starts_with("   "));
    let (mut sections, mut shared) = (section("kcoaster", &top), None);
    for name in listed.filter_map(|line| line.split_whitespace().next()).filter(|n| *n != "help") {
        let mut help = run(&format!("{name} --help")).answer();
        let examples = help.find("Examples:\n").expect("examples");
        if let Some(start) = help.find(SHARED) {
            let options: String = help.drain(start..examples).collect();
            assert_eq!(shared.get_or_insert(options.clone()), &options);
        }
        sections += &section(&format!("kcoaster {name}"), &help);
    }
    sections + &section("Options of every search", &shared.unwrap())
}

/// `page` with the output under each `$ kcoaster` line of its `console` blocks made afresh:
/// standard error, then standard output. A last line of `...` cuts it short, and a command with no
/// output shown only has to succeed. Commands run in a scratch folder that holds `examples`.
fn with_fresh_examples(page: &str) -> String {
    let scratch = tempfile::tempdir().unwrap();
    fs::create_dir(scratch.path().join("examples")).unwrap();
    for file in fs::read_dir(workspace().join("examples")).unwrap().flatten() {
        if file.path().is_file() {
            fs::copy(file.path(), scratch.path().join("examples").join(file.file_name())).unwrap();
        }
    }
    let (mut lines, mut fresh, mut console) = (page.lines().peekable(), String::new(), false);
    while let Some(line) = lines.next() {
        fresh += &format!("{line}\n");
        if line.starts_with("```") {
            console = line == "```console";
        }
        let prompts = ["$ kcoaster ", "$ cargo run --release -- "];
        let Some(args) = prompts.iter().find_map(|p| line.strip_prefix(p)).filter(|_| console)
        else {
            continue;
        };
        let outcome = finish(kcoaster(args).current_dir(&scratch));
        let is_output = |line: &&str| !line.starts_with("$ ") && *line != "```";
        let shown: Vec<&str> = std::iter::from_fn(|| lines.next_if(is_output)).collect();
        let printed = outcome.err.clone() + &outcome.out;
        match shown[..] {
            [] => assert_eq!(outcome.status, 0, "{line}: {outcome:?}"),
            [ref head @ .., "..."] => {
                fresh.extend(printed.split_inclusive('\n').take(head.len()).chain(["...\n"]));
            }
            _ => fresh += &printed,
        }
    }
    fresh
}

#[test]
fn the_reference_is_the_help_and_its_examples_are_real() {
    let page = read("docs/command.md");
    let (written, _) = page.split_once(REFERENCE).unwrap();
    assert_current("docs/command.md", &(with_fresh_examples(written) + REFERENCE + &reference()));
}

#[test]
fn the_examples_of_the_readme_and_the_guide_are_real() {
    for page in
        ["README.md", "docs/guide.md", "docs/series.md", "docs/supersequence.md", "docs/page.md"]
    {
        assert_current(page, &with_fresh_examples(&read(page)));
    }
}

#[test]
fn the_pictures_in_the_manual_are_real() {
    let scratch = tempfile::tempdir().unwrap();
    for (name, args) in [
        ("rollercoaster.svg", format!("longest {} -k 15 --plot", crate::SEATTLE)),
        ("seattle.svg", format!("cycles {} --plot", crate::SEATTLE)),
        ("walk.svg", "cycles examples/simulated-walk.csv --rate 100 --plot".into()),
    ] {
        let path = scratch.path().join(name);
        finish(kcoaster(&args).arg(&path)).answer();
        assert_current(&format!("docs/img/{name}"), &fs::read_to_string(path).unwrap());
    }
}
