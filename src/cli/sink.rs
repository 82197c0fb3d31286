//! Where output goes: to standard output, or to a file that is written whole or not at all.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use rankdrop::ErrorKind;

use crate::Failure;
use crate::whole_file::WholeFile;

/// The draft that was begun last.
static DRAFT: Mutex<Option<PathBuf>> = Mutex::new(None);

pub struct Sink {
    file: Option<(WholeFile, PathBuf)>,
}

fn file_of(path: Option<&Path>) -> Option<&Path> {
    path.filter(|path| path.as_os_str() != "-")
}

fn unwritten(name: &dyn std::fmt::Display, error: &io::Error) -> Failure {
    Failure::new(ErrorKind::Internal, format!("cannot write {name}: {error}"))
}

/// For an exit that runs no destructors.
pub fn remove_draft() {
    DRAFT.lock().unwrap_or_else(PoisonError::into_inner).iter().for_each(|draft| drop(fs::remove_file(draft)));
}

/// Fails before any work is done if the file cannot be written, or is one of the `others`.
pub fn check(path: Option<&Path>, others: &[&Path]) -> Result<(), Failure> {
    // A pipe may be opened only once.
    let Some(path) = file_of(path).filter(|path| !path.exists() || path.is_file() || path.is_dir()) else {
        return Ok(());
    };
    let resolved = |path: &Path| fs::canonicalize(path).or_else(|_| std::path::absolute(path)).ok();
    if others.iter().any(|other| resolved(other) == resolved(path)) {
        return Err(Failure::bad_input(format!("{} is named twice, and writing would replace it", path.display())));
    }
    Sink::open(Some(path)).map(drop)
}

impl Sink {
    /// Standard output for no path, and for `-`.
    pub fn open(path: Option<&Path>) -> Result<Self, Failure> {
        let Some(path) = file_of(path) else { return Ok(Self { file: None }) };
        let mut draft = DRAFT.lock().unwrap_or_else(PoisonError::into_inner);
        let file = WholeFile::create(path).map_err(|error| unwritten(&path.display(), &error))?;
        draft.clone_from(&file.draft);
        Ok(Self { file: Some((file, path.into())) })
    }

    /// Writes a whole text, and a line end.
    pub fn put(path: Option<&Path>, text: &str) -> Result<(), Failure> {
        let mut sink = Self::open(path)?;
        let outcome = writeln!(sink, "{text}").and_then(|()| sink.flush());
        sink.written(outcome).and_then(|_| sink.finish())
    }

    pub fn is_file(&self) -> bool {
        self.file.is_some()
    }

    /// False once a reader such as `head` has seen all that it wants.
    pub fn written(&self, outcome: io::Result<()>) -> Result<bool, Failure> {
        match (outcome, &self.file) {
            (Err(error), _) if error.kind() == io::ErrorKind::BrokenPipe => Ok(false),
            (Err(error), Some((_, path))) => Err(unwritten(&path.display(), &error)),
            (Err(error), None) => Err(unwritten(&"the result", &error)),
            (Ok(()), _) => Ok(true),
        }
    }

    pub fn finish(self) -> Result<(), Failure> {
        self.file.map_or(Ok(()), |(file, path)| file.finish().map_err(|error| unwritten(&path.display(), &error)))
    }
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.as_mut().map_or_else(|| io::stdout().write(bytes), |(file, _)| file.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.as_mut().map_or_else(|| io::stdout().flush(), |(file, _)| file.flush())
    }
}
