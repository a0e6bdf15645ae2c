//! Drawing a series, and saving a picture without harm to any other file.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use kcoaster::Turn;
use kcoaster_plot::Plot;
use kcoaster_read::Series;
use same_file::Handle;

/// The file of `--plot`.
#[derive(Clone, Debug)]
pub struct Picture {
    path: PathBuf,
    png: bool,
}

impl Picture {
    pub fn parser() -> impl clap::builder::TypedValueParser<Value = Picture> {
        use clap::builder::{PathBufValueParser, TypedValueParser};
        PathBufValueParser::new().try_map(|path| {
            match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
                Some(kind @ ("svg" | "png")) => Ok(Picture { png: kind == "png", path }),
                _ => Err("the name must end in .svg or .png"),
            }
        })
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
        let bytes = if self.png { plot.to_png() } else { Ok(plot.to_svg().into_bytes()) };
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
    let mut plot = Plot::series(series.rows(), value, kept, turns);
    plot = plot.y_name(series.name().unwrap_or("value"));
    if series.has_labels() {
        plot = plot.labels(|row| series.label(row).unwrap_or_default());
        plot = plot.x_name(series.label_name().unwrap_or_default());
    }
    if !series.is_empty() && series.value(0).to_f64().is_none() {
        let first = |code| (0..series.len()).find(|&at| height(at) == f64::from(code));
        plot = plot.levels(|code| Some(series.value(first(code)?).to_string()));
    }
    plot
}
