//! One word: the engines beside their baselines, as Markdown tables.
//!
//! `cargo bench -p kcoaster --bench one_word -- [SECTION...]` runs the named sections, the `quick`
//! ones, or all but `growth`. Wherever two contenders solve the same problem their answers must
//! be equal.

use std::hint::black_box;
use std::time::Instant;

use kcoaster::internals::{Tuning, simd_levels};
use kcoaster::{Finder, Word};
use kcoaster_reference::clock::{race, time};
use kcoaster_reference::heap::{Tallied, time_and_peak};
use kcoaster_reference::sections::{self, Pace, header, is_quick};
use kcoaster_reference::{baseline, family, table};
use ris::LisExt;

#[global_allocator]
static HEAP: Tallied = Tallied;

const MILLION: usize = 1_000_000;

fn main() {
    sections::run(&[
        ("engines", Pace::Quick, engines),
        ("tree", Pace::Usual, tree),
        ("lis", Pace::Usual, lis),
        ("paper", Pace::Quick, paper),
        ("short", Pace::Quick, short),
        ("threads", Pace::Usual, threads),
        ("stream", Pace::Usual, stream),
        ("stretch", Pace::Usual, stretch),
        ("count", Pace::Usual, count),
        ("profile", Pace::Quick, profile),
        ("growth", Pace::Slow, growth),
    ]);
}

fn finder(k: usize) -> Finder {
    Finder::new(k).unwrap().threads(1)
}

fn word(name: &str, n: usize) -> Vec<i64> {
    family::generate(name, n, 1)
}

fn ns(seconds: f64, n: usize) -> f64 {
    seconds * 1e9 / n as f64
}

fn mib(bytes: f64) -> f64 {
    bytes / f64::from(1 << 20)
}

fn lis() {
    let n = 10 * MILLION;
    let ints = word("distinct", n);
    let floats: Vec<f64> = ints.iter().map(|&x| x as f64 / i64::MAX as f64).collect();
    let (by_length, by_indices) = (time(|| ints.lis_length()).1, time(|| ints.lis_indices()).1);
    header("`distinct`, n = 10^7 | k | ns a value | `ris` on i64 | ratio | bytes a value");
    let mut cases = vec![("f64", finder(3), Word::from(&floats))];
    cases.extend(on_level("avx2", 3).map(|finder| ("i64 with AVX2", finder, Word::from(&ints))));
    cases.extend([3, 8, 64, 256].map(|k| ("i64", finder(k), Word::from(&ints))));
    for (kind, finder, word) in cases {
        let length = time_and_peak(|| finder.length(&word).unwrap());
        let longest = time_and_peak(|| finder.longest(&word).unwrap().len());
        assert_eq!(length.0, longest.0);
        for (what, (_, ours, peak), theirs) in
            [("length", length, by_length), ("subsequence", longest, by_indices)]
        {
            let [a, b] = [ours, theirs].map(|seconds| ns(seconds, n));
            let bytes = peak / n as f64;
            println!(
                "| {kind}, {what} | {} | {a:.1} | {b:.1} | {:.2} | {bytes:.1} |",
                finder.k(),
                a / b
            );
        }
    }
}

fn paper() {
    header("n = 10^6, k = 3, length | ns a value | the paper's recurrence | times as fast");
    for sigma in [4, 256, 4096] {
        let word = word(&sigma.to_string(), MILLION);
        let ours = time(|| finder(3).length(&word).unwrap());
        let theirs = time(|| baseline::paper(&word, sigma, 3));
        assert_eq!(ours.0, theirs.0);
        let (a, b) = (ns(ours.1, MILLION), ns(theirs.1, MILLION));
        println!("| `{sigma}` | {a:.1} | {b:.1} | {:.1} |", b / a);
    }
}

/// The noisy series on which a large k is used. A quick run takes the first two.
const SERIES: [&str; 6] = ["sensor", "distinct", "sine", "wave", "slow-wave", "walk"];
/// The series that defeat the band.
const HARD_SERIES: [&str; 3] = ["flat", "two-rises", "mixed"];

fn on_level(level: &str, k: usize) -> Option<Finder> {
    let (_, simd) = simd_levels().into_iter().find(|(name, _)| *name == level)?;
    Some(Tuning { simd: Some(simd), ..Tuning::default() }.apply(finder(k)))
}

fn engines() {
    header("n = 10^6 | k | length, ns a value | with AVX2 | subsequence | with AVX2 | MiB");
    for k in [3, 8, 64, 256] {
        let hard = if k <= 8 { &HARD_SERIES[..] } else { &[] };
        for name in SERIES.iter().chain(hard).take(if is_quick() { 2 } else { usize::MAX }) {
            let word = word(name, MILLION);
            let measure = |finder: Finder| {
                let length = time(|| finder.length(&word).unwrap());
                let (longest, seconds, peak) = time_and_peak(|| finder.longest(&word).unwrap());
                assert_eq!(length.0, longest.len());
                (longest, [ns(length.1, MILLION), ns(seconds, MILLION), mib(peak)])
            };
            let (answer, [length, longest, peak]) = measure(finder(k));
            let avx2 = on_level("avx2", k).map(measure).inspect(|avx2| assert!(avx2.0 == answer));
            let [avx2_length, avx2_longest, _] = avx2.map_or([f64::NAN; 3], |avx2| avx2.1);
            print!("| `{name}` | {k} | {length:.1} | {avx2_length:.1} ");
            println!("| {longest:.1} | {avx2_longest:.1} | {peak:.0} |");
        }
    }
}

fn tree() {
    header("times as fast as the plain tree, length | n | k = 3 | 8 | 64 | 256");
    // The plain tree takes minutes for a million values at a large k.
    let n = MILLION / 10;
    for name in SERIES {
        let word = word(name, n);
        print!("| `{name}` | {n} |");
        for k in [3, 8, 64, 256] {
            let ours = time(|| finder(k).length(&word).unwrap());
            let start = Instant::now();
            assert_eq!(baseline::plain_tree(&word, k, false), ours.0);
            print!(" {:.0} |", start.elapsed().as_secs_f64() / ours.1);
        }
        println!();
    }
}

fn stream() {
    header(
        "n = 10^6 | k | chunks of 1000, ns a value | `length` | peak MiB after 10^5 | after 10^6",
    );
    for (name, k) in [("distinct", 16), ("distinct", 256), ("walk", 16), ("walk", 256)] {
        let word = word(name, MILLION);
        let streamed = |len: usize| {
            let mut stream = finder(k).stream();
            word[..len].chunks(1000).for_each(|chunk| stream.extend(chunk).unwrap());
            stream.length()
        };
        let (_, _, early) = time_and_peak(|| streamed(MILLION / 10));
        let (length, ours, late) = time_and_peak(|| streamed(MILLION));
        let whole = time(|| finder(k).length(&word).unwrap());
        assert_eq!(length, whole.0);
        let [a, b] = [ours, whole.1].map(|seconds| ns(seconds, MILLION));
        println!("| `{name}` | {k} | {a:.0} | {b:.0} | {:.1} | {:.1} |", mib(early), mib(late));
    }
}

fn short() {
    header("times as fast as the plain tree, length | k | n = 10 | 30 | 100 | 1000");
    for (name, k) in [("4", 3), ("256", 3), ("distinct", 3), ("walk", 3), ("walk", 8)] {
        print!("| `{name}` | {k} |");
        for n in [10, 30, 100, 1000] {
            // Many different words, so that no branch predictor learns one.
            let words: Vec<_> =
                (0..100_000 / n).map(|i| family::generate(name, n, i as u64)).collect();
            let all =
                |solve: &dyn Fn(&Vec<i64>) -> usize| words.iter().map(solve).collect::<Vec<_>>();
            let finder = Finder::new(k).unwrap();
            let ours = time(|| all(&|word| finder.length(word).unwrap()));
            let theirs = time(|| all(&|word| baseline::plain_tree(word, k, false)));
            assert_eq!(ours.0, theirs.0);
            print!(" {:.1} |", theirs.1 / ours.1);
        }
        println!();
    }
}

/// Times the length and the subsequence under two finders, which must agree.
fn compare(name: &str, word: &[i64], first: &Finder, second: &Finder) {
    let lengths = race([&|| first.length(word).unwrap(), &|| second.length(word).unwrap()]);
    let longest = race([&|| first.longest(word).unwrap(), &|| second.longest(word).unwrap()]);
    assert!(lengths[0].0 == lengths[1].0 && longest[0].0 == longest[1].0);
    print!("| {name} | {} |", first.k());
    for [a, b] in [lengths.map(|run| run.1), longest.map(|run| run.1)] {
        print!(" {:.1} | {:.1} | {:.2} |", ns(a, word.len()), ns(b, word.len()), a / b);
    }
    println!();
}

fn threads() {
    header("Word | k | length, 1 thread | 2 | ratio | subsequence, 1 | 2 | ratio");
    for (name, n, k) in
        [("distinct", 10, 3), ("walk", 1, 16), ("distinct", 1, 64), ("slow-wave", 1, 64)]
    {
        let word = word(name, n * MILLION);
        compare(&format!("`{name}`, n = {}", word.len()), &word, &finder(k), &finder(k).threads(2));
    }
}

fn stretch() {
    header("inside 10^7 `distinct`, k = 3, length | ns a value | without it | ratio");
    let plain = word("distinct", 10 * MILLION);
    for (name, len) in [("two-rises", 10_000), ("two-rises", 100_000), ("flat", 100_000)] {
        let mut hard = plain.clone();
        hard[4 * MILLION..][..len].copy_from_slice(&word(name, len));
        let times = race([&|| finder(3).length(&hard), &|| finder(3).length(&plain)]);
        let [with, without] = times.map(|run| ns(run.1, hard.len()));
        println!("| {len} of `{name}` | {with:.1} | {without:.1} | {:.2} |", with / without);
    }
}

fn count() {
    header("k = 3 | n | digits | seconds | times `lis_indices` | peak MiB | plain recurrence, s");
    for n in [MILLION / 10, MILLION, 10 * MILLION] {
        let distinct = word("distinct", n);
        let lis = time(|| distinct.lis_indices()).1;
        for name in ["distinct", "256", "4"] {
            let word = word(name, n);
            let (digits, ours, peak) =
                time_and_peak(|| finder(3).count(&word).unwrap().to_string());
            // The plain recurrence takes time sigma n^2.
            let plain = if (name, n) == ("256", MILLION / 10) || (name == "4" && n <= MILLION) {
                let (expected, seconds) = time(|| table::count(&word, 3, false).to_string());
                assert_eq!(digits, expected);
                format!("{seconds:.2}")
            } else {
                "not run".into()
            };
            let (digits, ratio, peak) = (digits.len(), ours / lis, mib(peak));
            println!(
                "| `{name}` | {n} | {digits} | {ours:.3} | {ratio:.1} | {peak:.0} | {plain} |"
            );
        }
    }
    header(
        "n = 10^6, k = 3 | preparation, ms | longest of 2000 waits for the next | mean | one `longest`",
    );
    for name in ["distinct", "256"] {
        let word = word(name, MILLION);
        let (first, longest) = time(|| finder(3).longest(&word).unwrap());
        let (all, prepare) = time(|| finder(3).all_longest(&word).unwrap());
        // Like every other time, each delay is the least of three runs.
        let mut delays = vec![f64::MAX; 2000];
        for mut list in [all.iter(), all.iter(), all.iter()] {
            assert!(list.next().as_ref() == Some(&first));
            for delay in &mut delays {
                let start = Instant::now();
                black_box(list.next().unwrap());
                *delay = delay.min(start.elapsed().as_secs_f64());
            }
        }
        let worst = delays.iter().copied().fold(0.0, f64::max);
        let mean = delays.iter().sum::<f64>() / delays.len() as f64;
        let [a, b, c, d] = [prepare, worst, mean, longest].map(|seconds| seconds * 1e3);
        println!("| `{name}` | {a:.0} | {b:.2} | {c:.2} | {d:.2} |");
    }
}

fn profile() {
    header("n = 10^6 | k up to | seconds | times one `longest` at k = 3 | at the last k");
    for name in ["distinct", "sine"] {
        let word = word(name, MILLION);
        let (profile, all) = time(|| finder(3).profile(&word).unwrap());
        let [first, last] = [3, profile.max_k()].map(|k| all / time(|| finder(k).longest(&word)).1);
        println!("| `{name}` | {} | {all:.1} | {first:.0} | {last:.0} |", profile.max_k());
    }
}

fn growth() {
    header("subsequence | n | k | ns a value | reading the input | peak MiB");
    let by_n = [3, 64]
        .into_iter()
        .flat_map(|k| [5, 6, 7].map(|power| ("distinct", 10usize.pow(power), k)));
    let by_k = [4, 6, 32, 128, 512, 1000].map(|k| ("distinct", MILLION, k));
    for (name, n, k) in by_n.into_iter().chain(by_k) {
        let word = word(name, n);
        let read = ns(time(|| black_box(&word).iter().fold(0, |all, x| all ^ x)).1, n);
        let (_, seconds, peak) = time_and_peak(|| finder(k).longest(&word).unwrap().len());
        println!("| `{name}` | {n} | {k} | {:.1} | {read:.2} | {:.0} |", ns(seconds, n), mib(peak));
    }
}
