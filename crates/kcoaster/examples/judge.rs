//! The library's side of `scripts/fit/fit.py`, which fits the judge and the decoder of cycles.
//!
//! Its arguments are a job, and then values of k or files like `fitted.txt`. It reads and writes
//! *lists*: a count, and then that many numbers, all as little-endian doubles. *Paths* are two lists:
//! the size of each, and the anchor and the peak of every crest. Each series is one list.
//!
//! | Job | After each series |
//! |---|---|
//! | `links K…` | Writes the proposals as paths. Reads triples of proposal, start and end, and writes the features of those links |
//! | `follow FILE…` | Reads a period, and writes the path around it by each file |
//! | `candidates FILE` | Writes them as paths, and then for each whether it competes, whether it is plain, and its features |
//! | `cycles FILE` | Writes the score, whether the call was close, and the peaks; then the periods of the other scales |
//! | `names FILE` | Writes a line with the names of the features of a link, and one with those of a rhythm |

use std::error::Error;
use std::io::{self, BufWriter, Read, Write};

use kcoaster::internals::{Fitted, specimen};
use kcoaster::{Caution, Finder};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let (job, rest) = arguments.split_first().ok_or("the first argument is a job")?;
    let (mut ks, mut fits) = (Vec::new(), Vec::new());
    for argument in rest {
        match argument.parse() {
            Ok(k) => ks.push(k),
            Err(_) => fits.push(Fitted::parse(&std::fs::read_to_string(argument)?)),
        }
    }
    let finder = Finder::default().threads(1);
    let (input, output) = (&mut io::stdin().lock(), &mut BufWriter::new(io::stdout().lock()));
    while let Ok(series) = read(input) {
        let mut specimen = specimen(&finder, &series)?;
        match job.as_str() {
            "links" => {
                write_paths(output, &specimen.propose(&ks)?)?;
                let mut features = Vec::new();
                for &[proposal, start, end] in read(input)?.as_chunks().0 {
                    let [proposal, start, end] = [proposal, start, end].map(|it| it as usize);
                    specimen.measure(proposal, start, end, |(_, value)| features.push(value));
                }
                write(output, features)?;
            }
            "follow" => write_paths(output, &specimen.follow(&fits, read(input)?[0])?)?,
            "candidates" => {
                let all = specimen.candidates(&fits[0])?;
                write_paths(output, &all.iter().map(|it| it.crests.clone()).collect::<Vec<_>>())?;
                let rows = all.iter().flat_map(|it| {
                    let flags = [it.competes, it.is_plain].map(f64::from);
                    flags.into_iter().chain(it.features.iter().map(|feature| feature.1))
                });
                write(output, rows)?;
            }
            "cycles" => {
                let found = specimen.cycles(&fits[0])?;
                let score = found.evidence().map_or(f64::NEG_INFINITY, |it| it.score);
                let is_close =
                    found.cautions().iter().any(|it| matches!(it, Caution::CloseCall { .. }));
                let peaks = found.peaks().iter().map(|peak| peak.index as f64);
                write(output, [score, is_close.into()].into_iter().chain(peaks))?;
                write(output, found.other_scales().iter().map(|it| it.period))?;
            }
            "names" => {
                specimen.propose(&[])?;
                let mut of_link = Vec::new();
                specimen.measure(0, 0, 1, |(name, _)| of_link.push(name));
                let of_rhythm = specimen.candidates(&fits[0])?.remove(0).features;
                let of_rhythm: Vec<&str> = of_rhythm.iter().map(|it| it.0).collect();
                writeln!(output, "{}\n{}", of_link.join(" "), of_rhythm.join(" "))?;
                output.flush()?;
            }
            _ => return Err(format!("{job} is no job").into()),
        }
    }
    Ok(())
}

fn read(input: &mut impl Read) -> io::Result<Vec<f64>> {
    let mut count = [0; 8];
    input.read_exact(&mut count)?;
    let mut bytes = vec![0; 8 * f64::from_le_bytes(count) as usize];
    input.read_exact(&mut bytes)?;
    Ok(bytes.as_chunks().0.iter().map(|&number| f64::from_le_bytes(number)).collect())
}

fn write(output: &mut impl Write, numbers: impl IntoIterator<Item = f64>) -> io::Result<()> {
    let numbers: Vec<[u8; 8]> = numbers.into_iter().map(f64::to_le_bytes).collect();
    output.write_all(&(numbers.len() as f64).to_le_bytes())?;
    output.write_all(numbers.as_flattened())?;
    output.flush()
}

fn write_paths(output: &mut impl Write, paths: &[Vec<[f64; 2]>]) -> io::Result<()> {
    write(output, paths.iter().map(|crests| crests.len() as f64))?;
    write(output, paths.iter().flatten().flatten().copied())
}
