//! The series that are searched together by a command that takes several, group by group.

use std::collections::HashMap;

use kcoaster_read::Series;

use crate::groups::Grouped;
use crate::output::{Group, group_name};

/// One input: a word, or a column of a file.
pub struct Column {
    /// For a person: the file and the column.
    pub name: String,
    /// One for each group, or one that belongs to no group and so to all.
    pub series: Vec<Series>,
}

/// The series of one group, one from each input that has it.
#[derive(Default)]
pub struct Lineup {
    group: Vec<(String, String)>,
    pub names: Vec<String>,
    pub series: Vec<Series>,
    /// The first input that has no rows of this group.
    pub lacking: Option<String>,
}

impl Lineup {
    /// One for each group, in order of first appearance; without groups, just one.
    pub fn all(columns: &[Column]) -> Vec<Lineup> {
        let mut lineups = Vec::new();
        let mut places = HashMap::new();
        for series in columns.iter().flat_map(|column| &column.series) {
            if !series.group().is_empty() {
                places.entry(values(series)).or_insert_with(|| {
                    lineups.push(Lineup { group: series.group().to_vec(), ..Lineup::default() });
                    lineups.len() - 1
                });
            }
        }
        if lineups.is_empty() {
            lineups.push(Lineup::default());
        }
        for (filled, column) in columns.iter().enumerate() {
            for series in &column.series {
                let owners = match places.get(&values(series)) {
                    Some(&place) => &mut lineups[place..=place],
                    None => &mut lineups[..],
                };
                for lineup in owners {
                    lineup.names.push(column.name.clone());
                    lineup.series.push(series.clone());
                }
            }
            for lineup in lineups.iter_mut().filter(|lineup| lineup.series.len() <= filled) {
                lineup.lacking.get_or_insert_with(|| column.name.clone());
            }
        }
        lineups
    }

    /// The groups of `column` side by side.
    pub fn of_groups(column: Column) -> Lineup {
        let names = column.series.iter().map(|series| group_name(series.group())).collect();
        Lineup { names, series: column.series, ..Lineup::default() }
    }
}

/// What matches a group across files, which may call its columns by other names.
fn values(series: &Series) -> Vec<&str> {
    series.group().iter().map(|(_, value)| value.as_str()).collect()
}

impl Grouped for Lineup {
    fn group(&self) -> &Group {
        &self.group
    }

    /// The search of two inputs fills a table, and more inputs cost more.
    fn size(&self) -> usize {
        self.series.iter().take(2).map(Series::rows).fold(1, usize::saturating_mul)
    }
}
