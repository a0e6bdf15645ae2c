//! `kcoaster tables`

use std::io::{self, Write};

use anyhow::Result;
use kcoaster::{Direction, Edge, Tables};
use kcoaster_read::Series;
use serde::Serialize;

use crate::input::Needs;
use crate::job::Job;
use crate::json::{self, Members, Object, list, object};
use crate::output::{Format, Out};
use crate::search::OneWord;
use crate::{Status, escape};

const EXAMPLES: &str = "\
Examples:
  kcoaster tables --word 871264435161
  kcoaster tables --word 871264435161 --graph | dot -Tsvg > graph.svg";

/// Print the paper's tables P, L and R, with positions from 1 as there
///
/// P is the last occurrence of each letter. L is the length of the longest partial rollercoaster
/// that ends at a position with h levels in its last run, and R is how many there are.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Print the next element graph instead; as text, it is in the DOT language
    #[arg(long)]
    graph: bool,

    /// The most cells in the tables, or edges in the graph
    #[arg(long, value_name = "N", default_value_t = 10_000_000)]
    max_cells: usize,

    #[command(flatten)]
    one: OneWord,
}

const DIRECTIONS: [Direction; 2] = [Direction::Down, Direction::Up];

pub fn run(args: &Args, out: &mut Out) -> Result<Status> {
    args.one.each(Needs::Values, out, |job, out| {
        answer(args, &job.with_settled_k()?, out)?;
        Ok(Status::Answer)
    })
}

fn answer(args: &Args, job: &Job, out: &mut Out) -> Result<()> {
    let finder = job.finder.clone().max_cells(args.max_cells);
    if args.graph {
        let edges = job.bar.during("building", || finder.next_element_graph(job.word()))?;
        return Ok(graph(out, job, &edges)?);
    }
    let tables = job.bar.during("building", || finder.tables(job.word()))?;
    // An empty word fits the limit whatever k is, and has no cell to print.
    let levels = if job.series.is_empty() { 0 } else { finder.k() };
    let sheet = Sheet { series: job.series, tables, levels };
    Ok(match job.format {
        Format::Text => sheet.text(out),
        Format::Json => out.json(json_head(job).and(sheet.json())),
        Format::Csv => sheet.csv(out),
    }?)
}

/// The paper's number for a position: its row, counted from 1.
fn number(series: &Series, position: usize) -> usize {
    series.index_of(position) + 1
}

/// The members with which both the tables and the graph begin.
fn json_head(job: &Job) -> Object<impl Members> {
    let series = job.series;
    job.head()
        .with("positions", list((0..series.len()).map(|at| number(series, at))))
        .with("values", list((0..series.len()).map(|at| json::value(series.value(at)))))
}

struct Sheet<'a> {
    series: &'a Series,
    tables: Tables,
    levels: usize,
}

/// L or R.
#[derive(Clone, Copy)]
enum Table {
    Lengths,
    Counts,
}

const TABLES: [(&str, Table); 2] = [("L", Table::Lengths), ("R", Table::Counts)];

impl Sheet<'_> {
    fn last(&self, position: usize, letter: usize) -> Option<usize> {
        self.tables.last_occurrence(position, letter).map(|last| number(self.series, last))
    }

    fn cell(&self, table: Table, position: usize, direction: Direction, h: usize) -> String {
        match table {
            Table::Lengths => self.tables.length(position, direction, h).to_string(),
            Table::Counts => self.tables.count(position, direction, h).to_string(),
        }
    }

    fn text(&self, out: &mut Out) -> io::Result<()> {
        let (series, alphabet) = (self.series, self.tables.alphabet());
        let letter = |position| escape::plain(&series.value(position).to_string()).into_owned();
        out.text("P: the last position of each letter, up to position i\n")?;
        grid(out, series.len() + 1, alphabet.len() + 1, |row, column| match (row, column) {
            (0, 0) => "i".into(),
            (0, _) => letter(alphabet[column - 1]),
            (_, 0) => number(series, row - 1).to_string(),
            _ => self.last(row - 1, column - 1).map_or("-".into(), |last| last.to_string()),
        })?;
        let captions = ["the length of the longest", "the number of longest"];
        for ((name, table), caption) in TABLES.into_iter().zip(captions) {
            writeln!(out, "\n{name}: {caption} ending at i, with h levels in the last run")?;
            grid(out, 2 * self.levels + 2, series.len() + 1, |row, column| {
                let (h, direction) = (row / 2, DIRECTIONS[row % 2]);
                match (row, column.checked_sub(1)) {
                    (0, None) => "i".into(),
                    (1, None) => "w[i]".into(),
                    (_, None) => format!("h={h} {:4}", direction.name()),
                    (0, Some(position)) => number(series, position).to_string(),
                    (1, Some(position)) => letter(position),
                    (_, Some(position)) => self.cell(table, position, direction, h),
                }
            })?;
        }
        Ok(())
    }

    fn json(&self) -> Object<impl Members> {
        let letters = self.tables.alphabet().len();
        let last = (0..self.series.len())
            .map(move |at| list((0..letters).map(move |letter| self.last(at, letter))));
        let lengths = |at, direction, h| self.tables.length(at, direction, h);
        let counts = |at, direction, h| self.cell(Table::Counts, at, direction, h);
        object()
            .with("alphabet", json::values(self.series, self.tables.alphabet()))
            .with("P", list(last))
            .with("L", self.json_table(lengths))
            .with("R", self.json_table(counts))
    }

    /// For each direction and each h, the `cell` at each position.
    fn json_table<T: Serialize>(
        &self,
        cell: impl Fn(usize, Direction, usize) -> T + Copy,
    ) -> impl Serialize {
        let positions = self.series.len();
        let [down, up] = DIRECTIONS.map(|direction| {
            let row = move |h| list((0..positions).map(move |at| cell(at, direction, h)));
            list((1..=self.levels).map(row))
        });
        object().with("down", down).with("up", up)
    }

    fn csv(&self, out: &mut Out) -> io::Result<()> {
        out.text("table,position,letter,direction,h,value\n")?;
        for position in 0..self.series.len() {
            let i = number(self.series, position);
            for (letter, &first) in self.tables.alphabet().iter().enumerate() {
                write!(out, "P,{i},")?;
                out.value(self.series.value(first), Format::Csv)?;
                let last = self.last(position, letter).map(|last| last.to_string());
                writeln!(out, ",,,{}", last.unwrap_or_default())?;
            }
            for (name, table) in TABLES {
                for (h, direction) in (1..=self.levels).flat_map(|h| DIRECTIONS.map(|d| (h, d))) {
                    let value = self.cell(table, position, direction, h);
                    writeln!(out, "{name},{i},,{},{h},{value}", direction.name())?;
                }
            }
        }
        Ok(())
    }
}

/// Writes a table with its columns aligned to the right.
fn grid(
    out: &mut Out,
    rows: usize,
    columns: usize,
    cell: impl Fn(usize, usize) -> String,
) -> io::Result<()> {
    let widest = |column| (0..rows).map(|row| cell(row, column).chars().count()).max();
    let widths: Vec<usize> = (0..columns).filter_map(widest).collect();
    for row in 0..rows {
        out.join("  ", widths.iter().enumerate(), |out, (column, width)| {
            let text = cell(row, column);
            out.text(&" ".repeat(width - text.chars().count()))?;
            out.text(&text)
        })?;
        out.text("\n")?;
    }
    Ok(())
}

fn graph(out: &mut Out, job: &Job, edges: &[Edge]) -> io::Result<()> {
    let series = job.series;
    let mut edges = edges.iter().map(|edge| {
        let label = edge.direction.map_or("equal", Direction::name);
        (number(series, edge.from), number(series, edge.to), label)
    });
    match job.format {
        Format::Text => {
            out.text("digraph NEG {\n  rankdir=LR;\n")?;
            for position in 0..series.len() {
                let letter = escape::dot(&series.value(position).to_string());
                let i = number(series, position);
                writeln!(out, "  v{i} [label=\"w[{i}] = {letter}\"];")?;
            }
            for (from, to, label) in edges {
                writeln!(out, "  v{from} -> v{to} [label=\"{label}\"];")?;
            }
            out.text("}\n")
        }
        Format::Json => {
            let edges = edges.map(|(from, to, label)| {
                object().with("from", from).with("to", to).with("label", label)
            });
            out.json(json_head(job).with("edges", list(edges)))
        }
        Format::Csv => {
            out.text("from,to,label\n")?;
            edges.try_for_each(|(from, to, label)| writeln!(out, "{from},{to},{label}"))
        }
    }
}
