//! Which sections of a benchmark run: those named on the command line, or else the usual ones.
//! The name `quick` stands for a selection that takes about two minutes over all benchmarks.

/// When a section runs without being named.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pace {
    /// In a whole run, and in a quick one.
    Quick,
    /// In a whole run.
    Usual,
    /// Never.
    Slow,
}

/// A name, a pace, and what prints the tables.
pub type Section = (&'static str, Pace, fn());

/// Whether a quick run was asked for. A section may then leave out some of its rows.
pub fn is_quick() -> bool {
    std::env::args().any(|argument| argument == "quick")
}

/// Runs the sections that the command line asks for.
pub fn run(sections: &[Section]) {
    let names: Vec<String> = std::env::args().skip(1).filter(|a| !a.starts_with('-')).collect();
    for &(name, pace, section) in sections {
        if names.iter().any(|wanted| wanted == name)
            || (pace == Pace::Quick && is_quick())
            || (pace != Pace::Slow && names.is_empty())
        {
            println!("\n### {name}");
            section();
        }
    }
}

/// Begins a Markdown table whose `columns` are parted by `|`.
pub fn header(columns: &str) {
    println!("\n| {columns} |\n{}|", "|---".repeat(columns.split('|').count()));
}
