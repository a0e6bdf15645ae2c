//! The layouts in which pandas describes a table beside its data: `split` and `table`.

use super::path::Step;
use super::table::{Column, join};
use super::tape::NodeType::{self, Array, Object};
use super::tape::Tape;

/// The members of an object that has such a layout.
#[derive(Clone, Copy)]
pub(super) struct PandasLayout {
    pub data: usize,
    /// `split`: the names of the columns, and the labels of the rows.
    pub names: Option<usize>,
    pub index: Option<usize>,
    /// `table`: the description of the fields, which holds no data.
    pub schema: Option<usize>,
}

fn member(tape: &Tape, object: usize, key: &str, node_type: NodeType) -> Option<usize> {
    tape.children(object).find(|&child| tape.is(child, node_type) && tape.key(child) == key)
}

impl PandasLayout {
    pub(super) fn of(tape: &Tape, object: usize) -> Option<Self> {
        let data = member(tape, object, "data", Array)?;
        let names = member(tape, object, "columns", Array)
            .filter(|&names| tape.children(names).all(|name| tape.node_type(name) != Object));
        let index = member(tape, object, "index", Array);
        let schema = member(tape, object, "schema", Object)
            .filter(|&schema| member(tape, schema, "fields", Array).is_some());
        names.or(index).or(schema).map(|_| Self { data, names, index, schema })
    }

    /// What the names of the data's columns start with, in an object called `name`.
    pub(super) fn data_name(self, name: &str) -> String {
        if self.names.is_some() { name.to_owned() } else { join(name, "data") }
    }

    /// Marks those of the layout's `columns` that label the rows, and puts them in the data's table.
    pub(super) fn mark_index(self, tape: &Tape, columns: &mut [Column]) {
        let keys = self.schema.and_then(|schema| member(tape, schema, "primaryKey", Array));
        for column in columns {
            if Some(column.table) == self.index {
                column.table = self.data;
                column.is_index = true;
            } else if let (Some(keys), [Step::Key(field)]) = (keys, &column.path[..]) {
                column.is_index = tape.children(keys).any(|key| tape.text(key) == field.as_str());
            }
        }
    }
}
