//! Problems and results, from files and to them.

use std::fs::File;
use std::io::{self, Write};
use std::path::Path;
use std::sync::Arc;

use super::draft::Draft;
use super::failure::Failure;
use super::job::Job;
use super::process;
use super::registry::Object;
use super::value::Output;
use crate::support::caps::require_room;
use crate::support::whole_file::{WholeFile, read_whole};
use crate::{Document, Error, ErrorKind, Options};

fn unusable(verb: &str, path: &Path, error: &io::Error) -> Error {
    let kind = if error.kind() == io::ErrorKind::OutOfMemory { ErrorKind::Limit } else { ErrorKind::InvalidOption };
    Error::new(kind, format!("cannot {verb} {}: {error}", path.display()))
}

/// Reads on a thread of the library, whose stack is large enough.
pub fn object_of(contents: Vec<u8>) -> Result<Object, Failure> {
    let read = move || process::contain(|| Ok(Document::from_file_contents(contents, &Options::new())?));
    let output: Arc<dyn Output> = match process::join(process::spawn(read)?)? {
        Document::Problem(parts) => return Ok(Object::Problem(Arc::new(Draft::from_file(parts)))),
        Document::Solution(own) => Arc::new(own),
        Document::Real(own) => Arc::new(own),
        Document::Complex(own) => Arc::new(own),
        Document::Rational(own) => Arc::new(own),
        Document::Optimum(own) => Arc::new(own),
        Document::Samples(own) => Arc::new(own),
        Document::Orbits(own) => Arc::new(own),
        Document::RealOrbits(own) => Arc::new(own),
        Document::Family(own) => Arc::new(own),
    };
    Ok(Object::Job(Arc::new(Job::succeeded(output))))
}

pub fn load(path: &Path) -> Result<Object, Failure> {
    require_room(path.metadata().map_or(0.0, |about| 2.0 * about.len() as f64), "reading the file")?;
    let contents = File::open(path).and_then(|mut file| read_whole(&mut file));
    object_of(contents.map_err(|error| unusable("read", path, &error))?)
        .map_err(|failure| Failure { message: format!("{}: {}", path.display(), failure.message), ..failure })
}

/// With a line end after the text.
pub fn save(path: &Path, text: &str) -> Result<(), Failure> {
    let write = |mut file: WholeFile| writeln!(file, "{text}").and_then(|()| file.finish());
    Ok(WholeFile::create(path).and_then(write).map_err(|error| unusable("write", path, &error))?)
}
