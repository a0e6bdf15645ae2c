//! What each subcommand prints for one word.

use serde_json::json;

use crate::{PAPER, SEATTLE, noise, pipe, run};

/// A rise to a plateau and a fall, with a missing row and an outlier.
const DAYS: &str = "day,level\nmon,1\ntue,NA\nwed,2.5\nthu,9\nfri,9\nsat,3\nsun,0\nend,4\n";

#[test]
fn longest_prints_the_json_of_the_papers_example() {
    let run_of = |d, start, end| json!({"direction": d, "start": start, "end": end, "levels": 3});
    let turn = |kind, at, value| json!({"kind": kind, "start": at, "end": at, "value": value});
    let expected = json!({
        "k": 3, "strict": false, "n": 12, "missing": 0, "length": 10,
        "indices": [0, 1, 2, 3, 4, 5, 6, 7, 8, 10],
        "values": [8, 7, 1, 2, 6, 4, 4, 3, 5, 6],
        "runs": [run_of("down", 0, 2), run_of("up", 2, 4), run_of("down", 4, 7), run_of("up", 7, 10)],
        "turns": [turn("valley", 2, 1), turn("peak", 4, 6), turn("valley", 7, 3)],
    });
    assert_eq!(run(&format!("longest {PAPER} --format json")).json(), expected);
}

#[test]
fn indices_count_missing_rows() {
    let found = pipe(DAYS, "longest --format json --certainty").json();
    assert_eq!((&found["n"], &found["missing"]), (&json!(8), &json!(1)));
    assert_eq!(found["indices"], json!([0, 2, 3, 4, 5, 6]));
    assert_eq!(found["runs"][1], json!({"direction": "down", "start": 3, "end": 6, "levels": 3}));
    let peak = json!({"kind": "peak", "start": 3, "end": 4, "value": 9, "label": "thu"});
    assert_eq!(found["turns"], json!([peak]));
    assert_eq!((&found["certainty"][1], &found["certainty"][7]), (&json!(null), &json!("never")));
    assert_eq!(pipe(DAYS, "enumerate --format json").json()["indices"], found["indices"]);
    assert_eq!(pipe(DAYS, "check --format json").json()["start"], 6);
    assert_eq!(
        pipe(DAYS, "tables --format json").json()["positions"],
        json!([1, 3, 4, 5, 6, 7, 8])
    );
}

#[test]
fn csv_has_a_row_for_each_input_row() {
    let expected = "\
index,label,value,kept,run,role,certainty
0,mon,1,true,0,up,always
1,tue,,false,,missing,
2,wed,2.5,true,0,up,always
3,thu,9,true,0,peak,always
4,fri,9,true,0,peak,always
5,sat,3,true,1,down,always
6,sun,0,true,1,down,always
7,end,4,false,,dropped,never
";
    assert_eq!(pipe(DAYS, "longest --format csv --certainty").answer(), expected);
}

#[test]
fn the_summary_names_turns_and_never_floods() {
    assert!(pipe(DAYS, "longest").answer().contains("peak thu 9  (indices 3 to 4)"));
    let long = pipe(&noise(20_000, 1, 1000), "longest").answer();
    assert!(long.len() < 1000 && !long.contains('\x1b'), "{long}");
}

#[test]
fn values_print_exactly() {
    for (word, values) in [
        ("1,2,18446744073709551615", "[1,2,18446744073709551615]"),
        ("-inf,1e-7,0.1,2.0,1e300", "[\"-inf\",1e-7,0.1,2,1e300]"),
        ("a\\é", "[]"),
        ("\"\\é", "[\"\\\"\",\"\\\\\",\"é\"]"),
    ] {
        let out = run(&format!("longest --word {word} --format json")).answer();
        assert!(out.contains(&format!("\"values\":{values}")), "{out}");
    }
    assert_eq!(run("enumerate --word lo,hi,mid,hi --order lo,mid,hi").answer(), "lo,mid,hi\n");
}

#[test]
fn no_rollercoaster_is_an_answer() {
    for (args, expected) in [("length", "0\n"), ("count", "0\n"), ("enumerate", ""), ("sample", "")]
    {
        assert_eq!(run(&format!("{args} --word 1212")).answer(), expected);
        assert_eq!(run(&format!("{args} {PAPER} -k 1000000000")).answer(), expected);
    }
    assert_eq!(run("longest --word 11 --format json --certainty").json()["runs"], json!([]));
    assert_eq!(run("profile --word 11 --format json").json()["stretches"], json!([]));
}

#[test]
fn check_names_the_first_flaw() {
    assert!(run("check --word 12332123").answer().starts_with("yes"));
    for (args, row) in [
        ("--word 1234554567", "3,false,10,0,false,short_run,down,4,6,2"),
        ("--word 12332123 --strict", "3,true,8,0,false,plateau,,2,3,"),
        ("--word 111", "3,false,3,0,false,no_run,,,,"),
    ] {
        let outcome = run(&format!("check {args} --format csv"));
        assert_eq!((outcome.status, outcome.out.lines().nth(1)), (1, Some(row)));
    }
}

#[test]
fn tables_hold_the_papers_values_in_every_format() {
    let tables = run(&format!("tables {PAPER} --format json")).json();
    assert_eq!(tables["P"][4], json!([3, 4, null, null, null, 5, 2, 1]));
    assert_eq!(tables["L"]["down"][2], json!([0, 0, 3, 3, 3, 4, 5, 8, 4, 9, 4, 10]));
    assert_eq!(tables["R"]["down"][1][2], "2");
    assert!(run(&format!("tables {PAPER} --format csv")).answer().contains("\nR,3,,down,2,2\n"));
    let text = run(&format!("tables {PAPER}")).answer();
    let words = text.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(words.contains("h=3 up 0 0 0 0 5 5 6 5 7 0 10 0"), "{text}");
    let edges = "from,to,label\n1,2,up\n1,3,equal\n2,3,down\n";
    assert_eq!(run("tables --word 121 --graph --format csv").answer(), edges);
    assert!(run("tables --word 121 --graph").answer().contains("v1 -> v3 [label=\"equal\"]"));
    assert_eq!(run("tables --word 121 --graph --format json").json()["edges"][2]["label"], "down");
}

#[test]
fn skip_takes_an_integer_of_any_size() {
    let word = noise(3000, 1, 1000);
    let count = pipe(&word, "count --format json").json()["count"].as_str().unwrap().to_owned();
    assert!(count.len() > 40);
    assert_eq!(pipe(&word, &format!("enumerate --skip {count}")).answer(), "");
    let far = format!("1{}", "0".repeat(39));
    let two = pipe(&word, &format!("enumerate --skip {far}0 --limit 2")).answer();
    let next = pipe(&word, &format!("enumerate --skip {far}1 --limit 1")).answer();
    assert!(two.lines().count() == 2 && two.ends_with(&next) && !two.starts_with(&next));
    assert_eq!(run(&format!("enumerate {PAPER} --limit {count}")).answer().lines().count(), 2);
}

#[test]
fn a_printed_seed_repeats_the_draws() {
    let first = run(&format!("sample {PAPER} -n 80"));
    let seed = first.err.split_whitespace().nth(2).unwrap();
    assert_eq!(run(&format!("sample {PAPER} -n 80 --seed {seed}")).answer(), first.out);
    let drawn = std::collections::BTreeSet::from_iter(first.out.lines());
    assert_eq!(Vec::from_iter(drawn), ["8712644311", "8712644356"]);
    let csv = run("sample --word 123 -n 2 --format csv").answer();
    assert!(
        csv.starts_with("rollercoaster,index,label,value\n0,0,,1\n") && csv.ends_with("1,2,,3\n")
    );
}

#[test]
fn auto_picks_the_k_of_the_profile_and_says_so() {
    let auto = &run(&format!("profile {SEATTLE} --format json")).json()["auto"];
    let longest = run(&format!("longest {SEATTLE} -k auto --format json"));
    assert_eq!(longest.json()["k"], auto["k"]);
    assert_eq!(longest.out.matches("\"peak\"").count(), 4);
    assert!(longest.err.contains(&format!("{} to {}", auto["k_low"], auto["k_high"])));
    let csv = run(&format!("profile {SEATTLE} --format csv")).answer();
    let picked: Vec<_> = csv.lines().skip(1).filter(|row| !row.ends_with(',')).collect();
    assert!(matches!(picked[..], [row] if row.ends_with(&format!(",{}", auto["k"]))), "{csv}");
    assert!(run(&format!("profile {SEATTLE} --max-k 5")).err.contains("--max-k"));
}

#[test]
fn noise_has_no_automatic_k() {
    pipe(&noise(3000, 1, 1_000_000), "longest -k auto").refuses("kcoaster profile");
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(run(&format!("completions {shell}")).answer().contains("time-limit"));
    }
}
