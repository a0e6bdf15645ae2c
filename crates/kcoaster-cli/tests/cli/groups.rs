//! `--by`, `--where`, `--across` and `--sort` in each subcommand.

use std::io::{BufRead, BufReader};

use serde_json::{Value, json};

use crate::{Outcome, kcoaster, noise, pipe, start};

/// Two sensors in turn. The first rises and falls, and the second is no rollercoaster.
fn sensors() -> String {
    let days = [[1, 5], [2, 6], [3, 4], [2, 7], [1, 8]].into_iter().zip(1..);
    let rows =
        days.map(|([a, b], day)| format!("2024-05-0{day},A,{a}\n2024-05-0{day},\"=B, 2\",{b}\n"));
    format!("date,sensor,v\n{}", rows.collect::<String>())
}

fn lines(out: &str) -> Vec<Value> {
    out.lines().map(|line| line.parse().unwrap()).collect()
}

#[test]
fn each_format_names_the_groups() {
    let by = |args: &str| pipe(&sensors(), &format!("{args} --by sensor"));
    assert_eq!(by("length").answer(), "sensor=A: 5\nsensor==B, 2: 4\n");
    let csv = "sensor,k,strict,n,missing,length\nA,3,false,5,0,5\n\"'=B, 2\",3,false,5,0,4\n";
    assert_eq!(by("length --format csv").answer(), csv);
    assert!(by("longest").answer().contains("(index 4)\n\nsensor==B, 2:\nkept 4 of 5"));
    let found = lines(&by("longest --format json").answer());
    assert_eq!(found[1]["group"], json!({"sensor": "=B, 2"}));
    assert_eq!(found[1]["indices"], json!([1, 3, 7, 9]));
    assert_eq!(by("check").status, 1);
    by("longest --plot x.svg").refuses("--where");
}

#[test]
fn a_group_gets_the_answer_that_it_has_alone() {
    let table = sensors().replace("\"=B, 2\"", "B");
    for command in [
        "longest --certainty",
        "length",
        "count",
        "check",
        "enumerate",
        "sample --seed 1 -n 2",
        "sample --seed 1 -n 101",
        "profile",
        "tables",
        "tables --graph",
    ] {
        let run = |args: &str| pipe(&table, &format!("{command} {args}")).out;
        let mut json = Vec::new();
        let mut csv = String::new();
        for sensor in ["A", "B"] {
            for mut line in lines(&run(&format!("--where sensor={sensor} --format json"))) {
                line["group"] = json!({"sensor": sensor});
                json.push(line);
            }
            let alone = run(&format!("--where sensor={sensor} --format csv"));
            let (header, rows) = alone.split_once('\n').unwrap();
            if csv.is_empty() {
                csv = format!("sensor,{header}\n");
            }
            csv.extend(rows.lines().map(|row| format!("{sensor},{row}\n")));
        }
        assert_eq!(lines(&run("--by sensor --format json")), json, "{command}");
        assert_eq!(run("--by sensor --format csv"), csv, "{command}");
    }
}

#[test]
fn a_group_that_fails_does_not_lose_the_others() {
    let long: String = (0..50).map(|i| format!("long,{}\n", i * 7 % 11)).collect();
    let table = format!("g,v\n{long}a,1\na,2\na,1\na,3\nb,3\nb,2\nb,3\nb,1\n");
    for command in ["length", "enumerate"] {
        let outcome = pipe(&table, &format!("{command} --by g --max-work 100 --format csv"));
        assert!(outcome.status == 2 && outcome.err.contains("error: g=long: "), "{outcome:?}");
        assert!(outcome.err.contains("--max-work") && outcome.err.contains("1 of 3 groups"));
        let mut groups =
            Vec::from_iter(outcome.out.lines().filter_map(|row| row.split(',').next()));
        groups.dedup();
        assert_eq!(groups, ["g", "a", "b"]);
    }
}

#[test]
fn the_output_does_not_depend_on_the_threads() {
    let table = noise(30_000, 2, 200);
    let run = |threads| {
        pipe(&table, &format!("longest --by 1 --format csv --threads {threads}")).answer()
    };
    let one = run(1);
    assert_eq!(one.lines().count(), 30_001);
    assert!(one == run(4));
}

#[test]
fn a_closed_pipe_ends_an_endless_list_of_a_group() {
    let table = noise(3000, 1, 1000).replace('\n', ",a\n");
    let mut child = start(&mut kcoaster("enumerate --by 2 --format json"), &table);
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next();
    let outcome = Outcome::of(child);
    assert!(first.is_some() && outcome.status == 0 && outcome.err.is_empty(), "{outcome:?}");
}

#[test]
fn sorted_rows_point_back_to_the_file() {
    let table = "date,v\n2024-05-04,2\n2024-05-03,3\n2024-05-02,NA\n2024-05-01,2\n2024-04-30,1\n";
    let unsorted = pipe(table, "length");
    assert!(unsorted.err.contains("warning:") && unsorted.err.contains("--sort"), "{unsorted:?}");
    assert_eq!(pipe(table, "longest --sort --format json").json()["indices"], json!([4, 3, 1]));
    let csv = pipe(table, "longest --sort --format csv").answer();
    assert!(csv.contains("\n3,2024-05-01,2,true,0,up\n2,2024-05-02,,false,,missing\n"), "{csv}");
    assert_eq!(pipe(table, "check --sort --format json").json()["start"], 1);
}

#[test]
fn several_inputs_are_matched_group_by_group() {
    let table = "g,x,y\na,1,1\nb,3,3\na,2,2\nb,2,9\na,3,3\nb,1,2\nb,0,1\n";
    let found = lines(&pipe(table, "common -c x -c y --by g --format json").answer());
    assert_eq!((&found[0]["group"], &found[0]["values"]), (&json!({"g": "a"}), &json!([1, 2, 3])));
    assert_eq!(found[1]["indices"], json!([[1, 3, 5], [1, 5, 6]]));
    assert_eq!(
        pipe(table, "common -c x -c y --by g --all").answer(),
        "g=a:\n1 2 3\n\ng=b:\n3 2 1\n"
    );
    assert_eq!(pipe(table, "common - -c x --word 3,2,1 --by g --length").out, "g=a: 0\ng=b: 3\n");
    assert_eq!(
        pipe(table, "supersequence -c y --by g --length --alphabet 1..9").answer(),
        "g=a: 3\ng=b: 5\n"
    );
    pipe(table, "common -c x -c y --by g --plot x.svg").refuses("--where");

    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("b.csv"), "G,x\nb,3\nb,1\nb,0\n").unwrap();
    let mut command = kcoaster("common - b.csv -c x --by g --length");
    let outcome = Outcome::of(start(command.current_dir(&folder), table));
    assert!(
        outcome.status == 2 && outcome.err.contains("g=a: b.csv, x has no rows"),
        "{outcome:?}"
    );
    assert_eq!(outcome.out, "g=b: 3\n");
}

#[test]
fn the_groups_of_one_column_are_the_inputs_of_common() {
    let found = pipe("g,v\na,1\nb,1\na,2\nb,7\nb,2\na,3\nb,3\n", "common --by g --format json");
    assert_eq!(found.json()["indices"], json!([[0, 2, 5], [1, 4, 6]]));
}

/// Hourly rows of `site` on `days` of May, which peak each day at noon.
fn daily_wave(site: &str, days: impl Iterator<Item = i32>) -> Vec<String> {
    let hours = days.flat_map(|day| (0..24).map(move |hour: i32| (day, hour)));
    hours
        .map(|(day, hour)| format!("{site},5/{day}/2024 {hour}:00,{}\n", 12 - (hour - 12).abs()))
        .collect()
}

fn cycles(rows: &[String], args: &str) -> Outcome {
    pipe(&format!("site,time,v\n{}", rows.concat()), &format!("cycles --format json {args}"))
}

#[test]
fn cycles_sorts_by_itself_and_measures_in_real_time() {
    let mut rows = daily_wave("a", 10..20);
    rows.reverse();
    let outcome = cycles(&rows, "");
    assert!(outcome.err.contains("note: standard input: sorted the rows by time"), "{outcome:?}");
    let found = outcome.json();
    assert_eq!((&found["time"]["unit"], &found["time"]["period"]), (&json!("hours"), &json!(24)));
    let first = &found["peaks"][0];
    assert_eq!((&first["label"], &first["index"]), (&json!("5/10/2024 12:00"), &json!(239 - 12)));
    assert_eq!(found["cycles"][0]["rise_time"], 12);
}

#[test]
fn cycles_refuses_stacked_groups_and_takes_them_one_by_one() {
    let rows = [daily_wave("a", 10..20), daily_wave("b", 10..18)].concat();
    cycles(&rows, "").refuses("--by site");
    let found = lines(&cycles(&rows, "--by site").answer());
    let peaks = Vec::from_iter(found.iter().map(|one| one["peaks"].as_array().unwrap().len()));
    assert_eq!(peaks, [10, 8]);
    assert_eq!(
        (&found[1]["group"]["site"], &found[1]["peaks"][0]["index"]),
        (&json!("b"), &json!(252))
    );
}

#[test]
fn no_cycle_is_counted_across_a_hole() {
    let outcome = cycles(&daily_wave("a", (1..9).chain(20..28)), "");
    assert!(outcome.err.contains("time has a hole"), "{outcome:?}");
    let found = outcome.json();
    let durations = found["cycles"].as_array().unwrap().iter().map(|cycle| &cycle["duration_time"]);
    assert!(durations.len() >= 12 && durations.clone().all(|hours| hours == 24), "{found}");
}
