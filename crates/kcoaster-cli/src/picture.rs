//! Drawing a series, and saving a picture without harm to any other file.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::builder::{PathBufValueParser, TypedValueParser};
use kcoaster::Turn;
use kcoaster_plot::Plot;
use kcoaster_read::Series;
use same_file::Handle;

use crate::input;

/// The file of `--plot`.
#[derive(Clone, Debug)]
pub struct Picture {
    path: PathBuf,
    kind: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Svg,
    Png,
    Page,
}

impl Picture {
    /// For a command that draws a picture.
    pub fn parser() -> impl TypedValueParser<Value = Picture> {
        PathBufValueParser::new().try_map(|path| {
            let picture = Picture::new(path).filter(|picture| !picture.is_page());
            picture.ok_or("the name must end in .svg or .png")
        })
    }

    /// For a command that can also write a page.
    pub fn or_page_parser() -> impl TypedValueParser<Value = Picture> {
        PathBufValueParser::new()
            .try_map(|path| Picture::new(path).ok_or("the name must end in .html, .svg or .png"))
    }

    fn new(path: PathBuf) -> Option<Picture> {
        let kind = match path.extension()?.to_ascii_lowercase().to_str()? {
            "svg" => Kind::Svg,
            "png" => Kind::Png,
            "html" | "htm" => Kind::Page,
            _ => return None,
        };
        Some(Picture { path, kind })
    }

    pub fn is_page(&self) -> bool {
        self.kind == Kind::Page
    }

    /// Fails, before any work is done, if the picture would replace an input or has no folder.
    pub fn check<'a>(&self, inputs: impl IntoIterator<Item = &'a PathBuf>) -> Result<()> {
        let name = self.path.display();
        let target = self.target();
        ensure!(folder(&target).is_dir(), "cannot write {name}: its folder does not exist");
        if !target.exists() {
            return Ok(());
        }
        ensure!(target.is_file(), "cannot write {name}: it is not a regular file");
        // Only regular files are opened, since opening a named pipe would use it up.
        let files = inputs.into_iter().filter(|path| path.is_file()).map(Handle::from_path);
        let target = Handle::from_path(&target).ok();
        let same = files.chain([Handle::stdin()]).flatten().any(|input| Some(input) == target);
        ensure!(!same, "cannot write {name}: it is the input");
        Ok(())
    }

    pub fn save(&self, plot: &Plot) -> Result<()> {
        debug_assert!(!self.is_page());
        self.write(if self.kind == Kind::Png { plot.to_png() } else { Ok(plot.to_svg().into()) })
    }

    /// Saves the picture or the page, whichever the name asks for.
    pub fn save_either(
        &self,
        plot: impl FnOnce() -> Plot,
        html: impl FnOnce() -> Result<String>,
    ) -> Result<()> {
        if self.is_page() { self.write(Ok(html()?.into())) } else { self.save(&plot()) }
    }

    fn write(&self, bytes: io::Result<Vec<u8>>) -> Result<()> {
        bytes
            .and_then(|bytes| replace(&self.target(), &bytes))
            .with_context(|| format!("cannot write {}", self.path.display()))
    }

    /// The file itself, should the path be a symbolic link.
    fn target(&self) -> PathBuf {
        fs::canonicalize(&self.path).unwrap_or_else(|_| self.path.clone())
    }
}

fn folder(path: &Path) -> &Path {
    path.parent().filter(|parent| *parent != Path::new("")).unwrap_or(Path::new("."))
}

/// Writes a file beside `path` and renames it, so that `path` is never seen half written.
fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let create = |path: &Path| fs::File::create_new(path);
    let mut file = tempfile::Builder::new().prefix(".kcoaster").make_in(folder(path), create)?;
    if let Ok(old) = fs::metadata(path) {
        if old.permissions().readonly() {
            return Err(io::Error::other("it is read-only"));
        }
        file.as_file().set_permissions(old.permissions())?;
    }
    file.write_all(bytes)?;
    file.as_file().sync_all()?;
    file.persist(path).map(drop).map_err(|failure| failure.error)
}

/// Draws `series` at `height(position)`, with the positions `kept` and their `turns` over it.
pub fn draw(
    series: &Series,
    height: impl Fn(usize) -> f64,
    kept: &[usize],
    turns: impl Iterator<Item = Turn>,
) -> Plot {
    let turns = turns.map(|mut turn| {
        (turn.start, turn.end) = (series.row_of(turn.start), series.row_of(turn.end));
        turn
    });
    let value = |row| series.position_of(row).map_or(f64::NAN, &height);
    let kept = kept.iter().map(|&position| series.row_of(position));
    name_axes(Plot::series(series.rows(), value, kept, turns), series, height)
}

/// Gives the axes of `plot` the names, the labels and the levels of `series`.
pub fn name_axes(mut plot: Plot, series: &Series, height: impl Fn(usize) -> f64) -> Plot {
    plot = plot.y_name(series.name().unwrap_or("value"));
    if series.has_labels() {
        plot = plot.labels(|row| series.label(row).unwrap_or_default());
        plot = plot.x_name(series.label_name().unwrap_or_default());
    } else if let Some(first) = input::unbroken_from(series) {
        plot = plot.recorded(first, None);
    }
    if !series.is_empty() && series.value(0).to_f64().is_none() {
        let first = |code| (0..series.len()).find(|&at| height(at) == f64::from(code));
        plot = plot.levels(|code| Some(series.value(first(code)?).to_string()));
    }
    plot
}
