//! The user's text stays text, and the user's files stay whole.

use std::fs;

use crate::{PAPER, SEATTLE, finish, kcoaster, pipe};

const TABLE: &str = "date,<b>\u{9b}v\n=1+1,1\n@a,2\n\x1b[2J<i>,3\n+b,2\n-c,1\n";

fn assert_plain(text: &str) {
    assert!(!text.contains(|c: char| c.is_control() && c != '\n'), "{text:?}");
}

#[test]
fn no_control_code_reaches_either_stream() {
    for command in ["longest", "check -k 4", "enumerate", "common", "tables", "tables --graph"] {
        for format in ["text", "json", "csv"] {
            for input in ["", "--word \x07\x1b\x7f\u{9b}"] {
                let outcome = pipe(TABLE, &format!("{command} --format {format} {input}"));
                assert!(outcome.status <= 1, "{outcome:?}");
                assert_plain(&(outcome.out + &outcome.err));
            }
        }
    }
    for args in ["length \x1b[2J", "length -k \x1b[2J", "\x1b[2J", "length -c \x1b[2J"] {
        let outcome = pipe(TABLE, args);
        assert_plain(&outcome.err);
        outcome.refuses("[2J");
    }
}

#[test]
fn csv_holds_no_live_formula() {
    for command in ["longest", "enumerate", "common"] {
        let csv = pipe(TABLE, &format!("{command} --format csv")).answer();
        assert!(csv.contains(",'=1+1,"), "{csv}");
        assert!(
            !csv.split([',', '\n']).any(|cell| cell.starts_with(['=', '@', '+', '-'])),
            "{csv}"
        );
    }
}

#[test]
fn each_command_draws_and_leaves_only_its_picture() {
    let folder = tempfile::tempdir().unwrap();
    let draw = |args: String, name| {
        let path = folder.path().join(name);
        finish(kcoaster(&args).arg("--plot").arg(&path)).answer();
        String::from_utf8_lossy(&fs::read(path).unwrap()).into_owned()
    };
    let svg = draw(format!("longest {SEATTLE} -k 15"), "a.svg");
    assert!(svg.contains("418 of 1461") && svg.contains(">4 peaks<") && svg.contains(">2014<"));
    assert!(draw(format!("profile {SEATTLE}"), "a.svg").contains("auto: k = "));
    assert_eq!(draw(format!("common {PAPER} {PAPER}"), "a.svg").matches("in common").count(), 3);
    assert!(draw(format!("longest {PAPER}"), "b.PNG").contains("PNG\r\n"));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
}

#[test]
fn a_picture_never_replaces_an_input() {
    let folder = tempfile::tempdir().unwrap();
    let input = folder.path().join("in.svg");
    fs::write(&input, "1\n2\n3\n").unwrap();
    fs::hard_link(&input, folder.path().join("link.svg")).unwrap();
    for args in [
        "longest in.svg --plot ./in.svg",
        "profile in.svg --plot link.svg",
        "common --word 123 in.svg --plot in.svg",
    ] {
        finish(kcoaster(args).current_dir(&folder)).refuses("it is the input");
    }
    let redirected = fs::File::open(&input).unwrap();
    finish(kcoaster("longest --plot").arg(&input).stdin(redirected)).refuses("it is the input");
    finish(kcoaster("longest no-such-file --plot").arg(&input)).refuses("no-such-file");
    assert_eq!(fs::read_to_string(input).unwrap(), "1\n2\n3\n");
}
