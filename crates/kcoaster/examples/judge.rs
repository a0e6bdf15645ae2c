//! The library's side of `scripts/fit/fit.py`, which fits the judge of cycles.
//!
//! It reads and writes *lists*: a count, and then that many numbers, all as little-endian doubles.
//! Each series is one list. What follows it depends on the arguments:
//!
//! | Arguments | Output | Then input | Then output |
//! |---|---|---|---|
//! | None | The sizes of the proposals; their crests | Triples of proposal, start and end | The measures of those links |
//! | Files like `fitted.txt` | For each file, the score and the peaks | | |

use std::error::Error;
use std::io::{self, BufWriter, Read, Write};

use kcoaster::Finder;
use kcoaster::internals::{Fitted, specimen};

fn main() -> Result<(), Box<dyn Error>> {
    let texts: io::Result<Vec<_>> = std::env::args().skip(1).map(std::fs::read_to_string).collect();
    let trials: Vec<Fitted> = texts?.iter().map(|text| Fitted::parse(text)).collect();
    let finder = Finder::default().threads(1);
    let (input, output) = (&mut io::stdin().lock(), &mut BufWriter::new(io::stdout().lock()));
    while let Ok(series) = read(input) {
        let mut specimen = specimen(&finder, &series)?;
        if trials.is_empty() {
            let proposals = specimen.propose()?;
            write(output, proposals.iter().map(|crests| crests.len() as f64))?;
            write(output, proposals.iter().flatten().flatten().copied())?;
            let wanted = read(input)?;
            let (wanted, _) = wanted.as_chunks();
            let measure = |&[proposal, start, end]: &[f64; 3]| {
                specimen.measure(proposal as usize, start as usize, end as usize)
            };
            write(output, wanted.iter().flat_map(measure).flatten().map(f64::from))?;
        } else {
            for (score, peaks) in specimen.choose(&trials)? {
                write(output, [score].into_iter().chain(peaks.iter().map(|&row| row as f64)))?;
            }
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

fn write(output: &mut impl Write, numbers: impl Iterator<Item = f64>) -> io::Result<()> {
    let numbers: Vec<[u8; 8]> = numbers.map(f64::to_le_bytes).collect();
    output.write_all(&(numbers.len() as f64).to_le_bytes())?;
    output.write_all(numbers.as_flattened())?;
    output.flush()
}
