//! The runs, turns and roles of an answer, which Python keeps only as positions.

use kcoaster::{Direction, Role, Rollercoaster, Rows, TurnKind};
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;

use crate::array::{Keys, Positions};
use crate::watch;

/// The library's answer, rebuilt from its positions and the keys at them.
#[pyclass(frozen, module = "kcoaster._native")]
pub struct Outline(Rollercoaster);

#[pymethods]
impl Outline {
    #[new]
    fn new(py: Python, positions: PyReadonlyArray1<isize>, keys: Keys) -> PyResult<Outline> {
        Ok(Outline(rebuild(py, &positions, &keys)?))
    }

    /// Four numbers for each run: 1 if it rises, its start, its end and its levels.
    fn runs(&self) -> Positions {
        let fields = self.0.runs().flat_map(|run| {
            [usize::from(run.direction == Direction::Up), run.start, run.end, run.levels]
        });
        Positions(fields.collect())
    }

    /// Three numbers for each turn: 1 if it is a peak, its start and its end.
    fn turns(&self) -> Positions {
        let fields = self
            .0
            .turns()
            .flat_map(|turn| [usize::from(turn.kind == TurnKind::Peak), turn.start, turn.end]);
        Positions(fields.collect())
    }

    /// For each row, the index of its role in `role_names`, and the number of its run or else 0.
    /// `present` says of each row whether it has a value.
    fn roles<'py>(
        &self,
        py: Python<'py>,
        present: PyReadonlyArray1<bool>,
    ) -> PyResult<(Bound<'py, PyArray1<i8>>, Positions)> {
        let rows: Rows = present.as_slice()?.iter().copied().collect();
        let cells = self.0.roles(&rows).map(|row| (row.role as i8, row.run.unwrap_or(0)));
        let (roles, runs) = cells.unzip();
        Ok((PyArray1::from_vec(py, roles), Positions(runs)))
    }
}

/// The names of the roles, by their codes.
#[pyfunction]
pub fn role_names() -> Vec<&'static str> {
    Role::ALL.map(Role::name).to_vec()
}

/// The answer that keeps `positions`, where the word has `keys`.
pub fn rebuild(
    py: Python,
    positions: &PyReadonlyArray1<isize>,
    keys: &Keys,
) -> PyResult<Rollercoaster> {
    let positions: &[usize] = bytemuck::cast_slice(positions.as_slice()?);
    let word = keys.word()?;
    watch::detached(py, || Ok(Rollercoaster::from_parts(positions.to_vec(), word)?))
}
