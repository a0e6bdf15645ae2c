//! The Rust side of `python/benchmark.py`: `time_longest FILE DTYPE THREADS`.
//!
//! FILE holds raw `float64` or `int64` values. For each line of standard input, this times one
//! call of `Finder::longest` and prints the seconds and the length.

use std::time::Instant;

use kcoaster::{Finder, Word};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let args: Vec<String> = std::env::args().skip(1).collect();
    let [file, dtype, threads] = &args[..] else {
        return Err("usage: time_longest FILE DTYPE THREADS".into());
    };
    let values: Vec<i64> = bytemuck::pod_collect_to_vec(&std::fs::read(file)?);
    let word = match dtype.as_str() {
        "float64" => Word::from(bytemuck::cast_slice::<_, f64>(&values)),
        "int64" => Word::from(&values),
        _ => return Err("DTYPE is float64 or int64".into()),
    };
    let finder = Finder::default().threads(threads.parse()?);
    for line in std::io::stdin().lines() {
        line?;
        let start = Instant::now();
        let length = finder.longest(&word)?.len();
        println!("{} {length}", start.elapsed().as_secs_f64());
    }
    Ok(())
}
