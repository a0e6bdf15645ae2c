//! `kcoaster common`

use serde_json::json;

use crate::{finish, kcoaster, noise, pipe, run};

#[test]
fn each_mode_prints_in_each_format() {
    let common = |args| run(&format!("common --word 1234 --word 91324 {args}"));
    let expected = json!({
        "k": 3, "strict": false, "length": 3, "values": [1, 2, 4],
        "indices": [[0, 1, 3], [1, 3, 4]], "optimal": true, "upper_bound": 3,
    });
    assert_eq!(common("--format json").json(), expected);
    assert!(common("").answer().contains("word: 124\n"));
    let csv = "index_1,label_1,index_2,label_2,value\n0,,1,,1\n1,,3,,2\n3,,4,,4\n";
    assert_eq!(common("--format csv").answer(), csv);
    assert_eq!(common("--length").answer(), "3\n");
    assert_eq!(common("--count").answer(), "2\n");
    let csv = "k,strict,count,optimal\n3,false,2,true\n";
    assert_eq!(common("--count --format csv").answer(), csv);
    assert_eq!(common("--all --time-limit none").answer(), "124\n134\n");
    assert_eq!(common("--all --limit 1 --format json").json()["indices"], expected["indices"]);
    assert!(common("--all --format csv").answer().ends_with("\n1,3,,4,,4\n"));
}

#[test]
fn inputs_keep_their_order_and_compare_by_value() {
    let found = pipe("NA\n1.0\n2.0\n3.0\n", "common --word 123 - --word 7,7,1,2,3 --format json");
    assert_eq!(found.json()["indices"], json!([[0, 1, 2], [1, 2, 3], [2, 3, 4]]));
    run("common --word abc --word 1,2,3").refuses("no common order");
    run("common - -").refuses("only once");
}

#[test]
fn columns_pair_with_as_many_files() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.csv"), "x,y\n1,9\n2,1\n3,2\n4,3\n").unwrap();
    let indices = |args: &str| {
        let mut command = kcoaster(&format!("common {args} --format json"));
        finish(command.current_dir(&folder)).json()["indices"].clone()
    };
    assert_eq!(indices("a.csv -c x -c y"), json!([[0, 1, 2], [1, 2, 3]]));
    assert_eq!(indices("a.csv a.csv -c y -c x"), json!([[1, 2, 3], [0, 1, 2]]));
    assert_eq!(indices("a.csv a.csv -c y"), json!([[1, 2, 3], [1, 2, 3]]));
}

#[test]
fn measurements_match_once_rounded() {
    let args = "common --word 0.11,0.15,0.31,0.7 --word 0.09,0.24,0.29,0.72 --format json";
    let raw = run(args);
    assert!(raw.json()["length"] == 0 && raw.err.contains("--round 0.01"), "{raw:?}");
    let rounded = run(&format!("{args} --round 0.1"));
    assert_eq!((&rounded.json()["values"], &*rounded.err), (&json!([0.1, 0.2, 0.3, 0.7]), ""));
}

#[test]
fn max_work_holds_for_one_input_and_is_noted_for_several() {
    run("common --word 871264435161 --max-work 10").refuses("--max-work");
    for other in ["871264435161", "8126443516"] {
        let found = run(&format!("common --word 871264435161 --word {other} --max-work 10"));
        assert!(found.status == 0 && found.err.contains("--max-work does not apply"), "{found:?}");
    }
}

#[test]
fn a_time_limit_leaves_an_answer_however_many_threads_are_asked_for() {
    let table = noise(200_000, 2, 16);
    let found = pipe(&table, "common -c 1 -c 2 --time-limit 0.05 --length --threads 64");
    assert!(found.status == 3 && found.out.trim().parse::<usize>().unwrap() > 1000, "{found:?}");
}

#[test]
fn common_has_no_page() {
    run("common --word 123 --word 123 --plot x.html").refuses(".svg or .png");
}

/// Twenty columns that no exact search finishes.
fn hard(args: &str) -> (String, String) {
    let columns: String = (1..=20).map(|column| format!(" -c {column}")).collect();
    (noise(400, 20, 6), format!("common{columns} {args}"))
}

#[test]
fn a_stopped_search_gives_bounds_and_never_a_count() {
    let stopped = |args| {
        let (table, args) = hard(&format!("--time-limit 0.2 {args}"));
        let outcome = pipe(&table, &args);
        assert!(outcome.status == 3 && outcome.err.contains("--time-limit"), "{outcome:?}");
        outcome
    };
    let best = stopped("--format json").json();
    assert_eq!(best["optimal"], false);
    assert!(best["length"].as_u64() < best["upper_bound"].as_u64());
    assert_eq!(stopped("--count").out, "");
    assert_eq!(stopped("--all").out, "");
    assert_eq!(stopped("--count --format json").json().get("count"), Some(&json!(null)));
}

#[cfg(target_os = "linux")]
#[test]
fn ctrl_c_gives_the_best_so_far() {
    use rustix::process::{Pid, Signal, kill_process};

    let (table, args) = hard("--format json");
    let child = crate::start(&mut kcoaster(&args), &table);
    let catches_it = || {
        let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
        let caught = status.lines().find_map(|line| line.strip_prefix("SigCgt:")).unwrap();
        u64::from_str_radix(caught.trim(), 16).unwrap() & 2 != 0
    };
    let pause = || std::thread::sleep(std::time::Duration::from_millis(50));
    assert!((0..600).inspect(|_| pause()).any(|_| catches_it()));
    pause();
    kill_process(Pid::from_child(&child), Signal::INT).unwrap();
    let outcome = crate::Outcome::of(child);
    assert!(outcome.status == 3 && outcome.err.contains("Ctrl-C"), "{outcome:?}");
    assert_eq!(outcome.json()["optimal"], false);
}

#[cfg(unix)]
#[test]
fn an_ignored_ctrl_c_stays_ignored() {
    use std::process::{Command, Stdio};

    use rustix::process::{Pid, Signal, kill_process};

    let (table, args) = hard("--time-limit 0.5");
    let mut command = Command::new("sh");
    let script = "trap '' INT && echo ready && exec \"$@\"";
    command.args(["-c", script, "sh", &crate::program()]).args(args.split(' '));
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = crate::start(&mut command, &table);
    std::io::Read::read_exact(child.stdout.as_mut().unwrap(), &mut [0; 6]).unwrap();
    while child.try_wait().unwrap().is_none() {
        kill_process(Pid::from_child(&child), Signal::INT).unwrap();
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    let outcome = crate::Outcome::of(child);
    assert!(outcome.status == 3 && outcome.err.contains("--time-limit"), "{outcome:?}");
}
