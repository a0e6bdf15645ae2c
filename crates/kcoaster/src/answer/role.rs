//! What an answer makes of each row of the series.

use super::rollercoaster::Rollercoaster;
use super::runs::{Direction, TurnKind};
use crate::series::rows::Rows;

/// The part that one row plays in a rollercoaster.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    /// Kept in a falling run, and not in a turn.
    Down,
    /// Kept in a rising run, and not in a turn.
    Up,
    /// Kept at the bottom between two runs.
    Valley,
    /// Kept at the top between two runs.
    Peak,
    /// It has a value, which is not kept.
    Dropped,
    /// It has no value.
    Missing,
}

impl Role {
    /// Every role, in the order of declaration: `Role::ALL[role as usize] == role`.
    pub const ALL: [Role; 6] =
        [Role::Down, Role::Up, Role::Valley, Role::Peak, Role::Dropped, Role::Missing];

    /// The name in lower case, as tables show it.
    pub fn name(self) -> &'static str {
        match self {
            Role::Down => Direction::Down.name(),
            Role::Up => Direction::Up.name(),
            Role::Valley => TurnKind::Valley.name(),
            Role::Peak => TurnKind::Peak.name(),
            Role::Dropped => "dropped",
            Role::Missing => "missing",
        }
    }
}

/// One row of a series, from [`Rollercoaster::roles`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct RowRole {
    /// The number of the row, from 0.
    pub row: usize,
    /// The position of its value in the word, unless it is missing.
    pub position: Option<usize>,
    /// The number of its run, from 0, if it is kept. A turn has that of the run which it ends.
    pub run: Option<usize>,
    /// Its part in the answer.
    pub role: Role,
}

impl Rollercoaster {
    /// The role of each of the `rows` whose values were searched, in order.
    ///
    /// ```
    /// use kcoaster::{Finder, Rows};
    ///
    /// let series = [1.0, 2.0, f64::NAN, 9.0, 3.0, 0.0, 4.0];
    /// let (values, rows) = Rows::split(series.map(|x| Some(x).filter(|x| !x.is_nan())));
    /// let longest = Finder::new(3)?.longest(&values)?;
    ///
    /// let roles: Vec<&str> = longest.roles(&rows).map(|row| row.role.name()).collect();
    /// assert_eq!(roles, ["up", "up", "missing", "peak", "down", "down", "dropped"]);
    /// # Ok::<(), kcoaster::Error>(())
    /// ```
    pub fn roles<'a>(&'a self, rows: &'a Rows) -> impl ExactSizeIterator<Item = RowRole> + 'a {
        let mut kept = self.kept_roles().peekable();
        rows.positions().enumerate().map(move |(row, position)| {
            let (run, role) = match kept.next_if(|kept| Some(kept.position) == position) {
                Some(kept) => (Some(kept.run), kept.role),
                None if position.is_some() => (None, Role::Dropped),
                None => (None, Role::Missing),
            };
            RowRole { row, position, run, role }
        })
    }

    /// The kept positions in order, each in the first run that holds it.
    fn kept_roles(&self) -> impl Iterator<Item = Kept> + '_ {
        // Each run beside the turn that ends it. The last run has none.
        let ends = self.turns().map(Some).chain([None]);
        let mut runs = self.runs().zip(ends).enumerate().peekable();
        self.indices().iter().map_while(move |&position| {
            runs.next_if(|(_, (run, _))| run.end < position);
            let &(number, (run, turn)) = runs.peek()?;
            let in_turn = turn.is_some_and(|turn| turn.start <= position);
            let role = match (run.direction, in_turn) {
                (Direction::Up, false) => Role::Up,
                (Direction::Up, true) => Role::Peak,
                (Direction::Down, false) => Role::Down,
                (Direction::Down, true) => Role::Valley,
            };
            Some(Kept { position, run: number, role })
        })
    }
}

struct Kept {
    position: usize,
    run: usize,
    role: Role,
}
