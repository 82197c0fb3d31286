//! Files that are read whole, and written whole or not at all. The command includes this module too, so it needs only `std`.
//!
//! The text goes to a draft in the same folder, which then takes the file's place in one step. A device or a pipe cannot
//! be replaced, and is written directly.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

/// Links are followed so far.
const MOST_LINKS: usize = 40;

/// More of a problem file than the library accepts.
const MOST_PROBLEM_BYTES: u64 = 128 << 20;

/// Only what begins as a result may be of any length. So endless input is cut off, and then refused.
pub fn read_whole(input: &mut dyn Read) -> io::Result<Vec<u8>> {
    let mut contents = Vec::new();
    if input.take(MOST_PROBLEM_BYTES).read_to_end(&mut contents)? as u64 == MOST_PROBLEM_BYTES {
        let start = String::from_utf8_lossy(&contents[..4096]).replace('\0', "");
        if start.contains("\"format\"") || start.contains("\"completeness\"") {
            input.read_to_end(&mut contents)?;
        }
    }
    Ok(contents)
}

/// Dropping it before [`finish`](Self::finish) leaves the folder as it was.
pub struct WholeFile {
    file: File,
    pub draft: Option<PathBuf>,
    target: PathBuf,
}

impl WholeFile {
    pub fn create(path: &Path) -> io::Result<Self> {
        // This fails for a folder, and for a file that may not be written.
        let permissions = match OpenOptions::new().append(true).open(path) {
            Ok(file) if !file.metadata()?.is_file() || is_descriptor(path) => {
                return Ok(Self { file, draft: None, target: path.into() });
            }
            Ok(file) => Some(file.metadata()?.permissions()),
            Err(error) if error.kind() == io::ErrorKind::NotFound && names_a_file(path) => None,
            Err(error) => return Err(error),
        };
        let target = links(path).last().unwrap_or_else(|| path.into());
        let mut attempts = (0u64..).map(|k| {
            let draft = target.with_file_name(format!(".rankdrop-{}-{k}.part", std::process::id()));
            File::create_new(&draft).map(|file| (file, draft))
        });
        let is_taken = |error: &io::Error| error.kind() == io::ErrorKind::AlreadyExists;
        let (file, draft) = attempts.find(|attempt| !attempt.as_ref().is_err_and(is_taken)).expect("they never end")?;
        if let Some(permissions) = permissions {
            // Some file systems have none.
            let _ = file.set_permissions(permissions);
        }
        Ok(Self { file, draft: Some(draft), target })
    }

    pub fn finish(mut self) -> io::Result<()> {
        if let Some(draft) = &self.draft {
            self.file.sync_all()?;
            fs::rename(draft, &self.target)?;
        }
        self.draft = None;
        Ok(())
    }
}

fn names_a_file(path: &Path) -> bool {
    path.file_name().is_some() && !path.to_string_lossy().ends_with(std::path::is_separator)
}

/// The path, and then where each link leads.
fn links(path: &Path) -> impl Iterator<Item = PathBuf> {
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(MOST_LINKS)
}

/// Whether it names an open stream, as `/dev/stdout` does. A shell may have sent that to a file, which must stay.
fn is_descriptor(path: &Path) -> bool {
    links(path).any(|link| link.starts_with("/dev/fd") || link.starts_with("/proc"))
}

impl Write for WholeFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

impl Drop for WholeFile {
    fn drop(&mut self) {
        if let Some(draft) = &self.draft {
            // The failure that led here is the one to report.
            let _ = fs::remove_file(draft);
        }
    }
}
