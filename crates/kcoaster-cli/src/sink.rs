//! Where output goes, and the cells that a group puts before each of its lines of CSV.

use std::io::{self, StdoutLock, Write};

pub enum Sink {
    Stdout(StdoutLock<'static>, Option<Prefix>),
    Memory(Vec<u8>),
}

/// Makes the CSV tables of several groups one table. No cell holds a line break, since control
/// codes are spelled out.
pub struct Prefix {
    /// What goes before the header, until that has been written. Later headers are dropped.
    names: Option<String>,
    /// What goes before each row of the present group.
    cells: String,
    place: Place,
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    BeforeHeader,
    InDroppedHeader,
    BeforeRow,
    InLine,
}

impl Sink {
    /// Expects a new table, and puts `cells` before its rows. `names` go before the first header.
    pub fn start_table(&mut self, names: String, cells: String) {
        if let Sink::Stdout(_, prefix) = self {
            let names = prefix.take().map_or(Some(names), |before| before.names);
            *prefix = Some(Prefix { names, cells, place: Place::BeforeHeader });
        }
    }
}

impl Prefix {
    fn apply(&mut self, bytes: &[u8]) -> Vec<u8> {
        let mut table = Vec::with_capacity(2 * bytes.len());
        for piece in bytes.split_inclusive(|&byte| byte == b'\n') {
            self.place = match (self.place, self.names.take()) {
                (Place::BeforeHeader, Some(names)) => {
                    table.extend_from_slice(names.as_bytes());
                    Place::InLine
                }
                (Place::BeforeHeader, None) => Place::InDroppedHeader,
                (Place::BeforeRow, _) => {
                    table.extend_from_slice(self.cells.as_bytes());
                    Place::InLine
                }
                (within_line, _) => within_line,
            };
            if self.place == Place::InLine {
                table.extend_from_slice(piece);
            }
            if piece.ends_with(b"\n") {
                self.place = Place::BeforeRow;
            }
        }
        table
    }
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Sink::Stdout(stdout, None) => stdout.write(bytes),
            Sink::Stdout(stdout, Some(prefix)) => {
                stdout.write_all(&prefix.apply(bytes)).map(|()| bytes.len())
            }
            Sink::Memory(held) => {
                held.try_reserve(bytes.len())?;
                held.write(bytes)
            }
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match self {
            Sink::Stdout(stdout, _) => stdout.flush(),
            Sink::Memory(_) => Ok(()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_table_may_arrive_in_pieces_of_any_size() {
        for (names, expected) in
            [(Some("g,".to_owned()), "g,a,b\nx,1,2\nx,3,4\n"), (None, "x,1,2\nx,3,4\n")]
        {
            for size in 1..=12 {
                let mut prefix =
                    Prefix { names: names.clone(), cells: "x,".into(), place: Place::BeforeHeader };
                let table: Vec<u8> =
                    b"a,b\n1,2\n3,4\n".chunks(size).flat_map(|piece| prefix.apply(piece)).collect();
                assert_eq!(table, expected.as_bytes());
            }
        }
    }
}
