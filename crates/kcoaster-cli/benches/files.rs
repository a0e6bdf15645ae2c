//! The search on real series, beside the plain tree. Reading is not timed.
//!
//! It takes the Seattle example, and the published series in the folder that `KCOASTER_DATA` names.

use std::path::Path;

use kcoaster::Finder;
use kcoaster_read::{Options, Source};
use kcoaster_reference::baseline;
use kcoaster_reference::clock::time;

fn main() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let (data, listing) = match std::env::var_os("KCOASTER_DATA") {
        Some(folder) => {
            let data = root.join(folder);
            let listing = std::fs::read_to_string(data.join("expected.tsv"));
            (data, listing.expect("expected.tsv in KCOASTER_DATA"))
        }
        None => {
            eprintln!("skipped the published series: KCOASTER_DATA is not set");
            Default::default()
        }
    };
    let listed = listing.lines().skip(1).map(|line| {
        let cells: Vec<&str> = line.split('\t').collect();
        (data.join(cells[0]), cells[1])
    });
    println!(
        "| times as fast as the plain tree, length | values | k = 3 | k = 10 |\n|---|---|---|---|"
    );
    let seattle = (root.join("examples/seattle-weather.csv"), "-c temp_max");
    for (path, flags) in [seattle].into_iter().chain(listed) {
        let mut options = Options::default();
        for flag in flags.split_whitespace().filter(|&flag| flag != "-c") {
            match flag.strip_prefix("--na=") {
                Some(value) => options.na.push(value.into()),
                None => options.columns.push(flag.into()),
            }
        }
        let series = kcoaster_read::read(Source::Path(&path), &options).unwrap().series.remove(0);
        let floats: Vec<f64> = (0..series.len()).map(|i| series.height(i)).collect();
        // The baseline takes integers, and is spared the cost of making them.
        let below = |x: &f64| floats.iter().filter(|&y| y < x).count() as i64;
        let integers: Vec<i64> = floats.iter().map(below).collect();
        print!("| `{}` | {} |", path.file_name().unwrap().display(), floats.len());
        for k in [3, 10] {
            let ours = time(|| Finder::new(k).unwrap().threads(1).length(&floats).unwrap());
            let theirs = time(|| baseline::plain_tree(&integers, k, false));
            assert_eq!(ours.0, theirs.0);
            print!(" {:.1} |", theirs.1 / ours.1);
        }
        println!();
    }
}
