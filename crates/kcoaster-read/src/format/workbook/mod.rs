//! Workbooks: xlsx, xls and ods.

mod cells;
mod open;
mod sizes;

use bytes::Bytes;
use calamine::{Reader, SheetType, SheetVisible::Visible};
use cells::Filler;
pub(crate) use open::BookType;
use open::Parser;

use super::sheet::Sheet;
use super::text;
use crate::error::{Error, Result, choices, quote};
use crate::foreign::{damaged, guard, rejected};
use crate::job::Job;
use crate::select::columns::same_name;
use crate::series::Series;
use crate::source::archive::Archive;

/// The size of a sheet in Excel.
const MAX_ROWS: u32 = 1 << 20;
const MAX_COLUMNS: u32 = 1 << 14;

struct Workbook<'a> {
    parser: Parser,
    format: &'static str,
    job: &'a Job<'a>,
}

/// The type of workbook that `archive` is, if any, once it is known to unpack within the limits.
pub(crate) fn recognise(archive: &mut Archive, job: &Job) -> Result<Option<BookType>> {
    if archive.find("xl/workbook.bin").is_some() {
        Err(Error::unsupported("is a binary workbook (xlsb); save it as xlsx"))
    } else if archive.find("encrypted-package").is_some() {
        Err(open::encrypted())
    } else if archive.find("[Content_Types].xml").is_some() {
        sizes::check_xlsx(archive, job)?;
        Ok(Some(BookType::Xlsx))
    } else if let Some(content) = archive.find("content.xml") {
        sizes::check_ods(archive.unpack(content, job)?, job)?;
        Ok(Some(BookType::Ods))
    } else {
        Ok(None)
    }
}

pub(crate) fn read(bytes: Bytes, format: BookType, job: &Job) -> Result<Vec<Series>> {
    if job.options.letters {
        let cause = "--letters does not apply to a workbook; rank a column of letters with --order";
        return Err(Error::options(cause));
    }
    let (name, sheet) = guard(format.name(), || {
        Workbook { parser: Parser::open(bytes, format, job)?, format: format.name(), job }.choose()
    })?;
    text::read_sheet(&sheet, job).map_err(|error| error.in_sheet(&name))
}

impl Workbook<'_> {
    /// The sheet that `--sheet` names, or else the only visible one that has values.
    fn choose(mut self) -> Result<(String, Sheet)> {
        let all = match &self.parser {
            Parser::Xlsx(book) => book.sheets_metadata().to_vec(),
            Parser::Xls(book) => book.sheets_metadata().to_vec(),
            Parser::Ods(book) => book.sheets_metadata().to_vec(),
        };
        let list = |indices: &mut dyn Iterator<Item = usize>| {
            choices(indices.map(|i| format!("{} {}", i + 1, quote(&all[i].name))))
        };
        if let Some(wanted) = &self.job.options.sheet {
            let by_number = wanted.parse::<usize>().ok().and_then(|n| all.get(n.checked_sub(1)?));
            let by_name = all.iter().find(|sheet| same_name(&sheet.name, wanted));
            let Some(sheet) = by_name.or(by_number) else {
                let (wanted, sheets) = (quote(wanted), list(&mut (0..all.len())));
                return Err(Error::options(format!(
                    "no sheet {wanted}; --sheet takes a name or a number, and the sheets are {sheets}"
                )));
            };
            return Ok((sheet.name.clone(), self.load(&sheet.name, false)?));
        }
        let mut found = Vec::from_iter(0..all.len());
        found.retain(|&i| all[i].typ == SheetType::WorkSheet && all[i].visible == Visible);
        if found.len() > 1 {
            let peek = |i: usize| Ok(self.load(&all[i].name, true)?.has_values.then_some(i));
            found =
                found.into_iter().map(peek).filter_map(Result::transpose).collect::<Result<_>>()?;
        }
        match found[..] {
            [] => Err(Error::invalid("no visible sheet has values; name one with --sheet")),
            [only] => {
                let name = &all[only].name;
                if all.len() > 1 {
                    self.job.note(format!("read the sheet {}; --sheet names another", quote(name)));
                }
                Ok((name.clone(), self.load(name, false)?))
            }
            _ => Err(Error::ambiguous(format!(
                "several sheets have values ({}); choose one with --sheet",
                list(&mut found.into_iter())
            ))),
        }
    }

    /// The sheet `name`; to `peek` is to stop at its first value.
    fn load(&mut self, name: &str, peek: bool) -> Result<Sheet> {
        let (format, job) = (self.format, self.job);
        let mut filler = Filler::default();
        let range = match &mut self.parser {
            Parser::Xls(book) => book.worksheet_range(name).map_err(|e| rejected(format, e))?,
            Parser::Ods(book) => book.worksheet_range(name).map_err(|e| rejected(format, e))?,
            Parser::Xlsx(book) => {
                let mut cells =
                    book.worksheet_cells_reader(name).map_err(|e| rejected(format, e))?;
                let formats = cells.styles().iter().map(|style| style.number_format.as_ref());
                let clocks = Vec::from_iter(
                    formats.map(|it| it.is_some_and(|it| cells::shows_clock(&it.format_code))),
                );
                while !(peek && filler.sheet.has_values)
                    && let Some((cell, style)) =
                        cells.next_cell_with_style_id().map_err(|e| rejected(format, e))?
                {
                    let (row, column) = cell.get_position();
                    if row >= MAX_ROWS || column >= MAX_COLUMNS {
                        return Err(damaged(format, "a cell lies outside the sheet"));
                    }
                    let data = cell.get_value().clone().into();
                    let shows_clock = clocks.get(style) == Some(&true);
                    filler.add((row as usize, column as usize), &data, shows_clock, job)?;
                }
                return Ok(filler.sheet);
            }
        };
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, data) in range.used_cells() {
            if peek && filler.sheet.has_values {
                break;
            }
            filler.add((top as usize + row, left as usize + column), data, false, job)?;
        }
        Ok(filler.sheet)
    }
}
