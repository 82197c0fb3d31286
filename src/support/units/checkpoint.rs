//! A folder of answers, each in a file that is named after its unit's key.
//!
//! So answers to other problems are never read, and may share the folder. A file gets its name once it is written, and
//! counts only if it has its checksum. No file of another name is touched.

use std::fs;
use std::io::{self, ErrorKind::NotFound};
use std::path::{Path, PathBuf};

use super::envelope::{Sealed, VERSION};
use crate::support::error::{Error, ErrorKind, Result};

/// The file that names the version which wrote the folder.
const LABEL: &str = "rankdrop-checkpoint.txt";

#[derive(Clone, Debug)]
pub struct Checkpoint(PathBuf);

fn refusal(cause: String) -> Error {
    Error::new(ErrorKind::InvalidOption, cause).at("checkpoint")
}

fn cannot(verb: &str, path: &Path, error: &io::Error) -> Error {
    refusal(format!("cannot {verb} {}: {error}", path.display()))
}

/// `None` if there is no such file.
fn read(path: &Path) -> Result<Option<Vec<u8>>> {
    match fs::read(path) {
        Err(error) if error.kind() != NotFound => Err(cannot("read", path, &error)),
        contents => Ok(contents.ok()),
    }
}

/// A run that is killed meanwhile leaves a part, which the next one writes over.
fn write(path: &Path, contents: &[u8]) -> Result<()> {
    let part = path.with_extension("part");
    fs::write(&part, contents).map_err(|error| cannot("write", &part, &error))?;
    match fs::rename(&part, path) {
        // Another run has written the same at the same time.
        Err(error) if !(error.kind() == NotFound && path.exists()) => Err(cannot("write", path, &error)),
        _ => Ok(()),
    }
}

impl Checkpoint {
    /// Makes the folder if there is none.
    pub fn open(folder: &Path) -> Result<Self> {
        if folder.as_os_str().is_empty() || folder.is_file() {
            return Err(refusal(format!("expected a folder, found `{}`", folder.display())));
        }
        // The host may change its working directory while the work runs.
        let made = fs::create_dir_all(folder).and_then(|()| std::path::absolute(folder));
        let whole = made.map_err(|error| cannot("make the folder", folder, &error))?;
        let (label, own) = (whole.join(LABEL), format!("rankdrop {VERSION}"));
        let text = read(&label)?.unwrap_or_default();
        // Whatever has copied the folder may have changed the label's encoding, and a crash may have left zeros.
        let found: String = text.iter().filter(|c| (b' '..=b'~').contains(*c)).map(|&c| char::from(c)).collect();
        match found.trim() {
            "" => write(&label, format!("{own}\n").as_bytes())?,
            found if found == own => {}
            found => {
                return Err(refusal(format!(
                    "{} was written by `{found:.60}`, and this is `{own}`; go on with that version, or name another folder",
                    folder.display()
                )));
            }
        }
        Ok(Self(whole))
    }

    fn path(&self, unit: &Sealed) -> PathBuf {
        let key: String = unit.key[..16].iter().map(|byte| format!("{byte:02x}")).collect();
        self.0.join(format!("{}-{key}.answer", unit.kind))
    }

    /// The unit's result, if a whole answer is there.
    pub fn load(&self, unit: &Sealed) -> Result<Option<Vec<u8>>> {
        Ok(read(&self.path(unit))?.and_then(|answer| unit.result_in(&answer).ok().map(<[u8]>::to_vec)))
    }

    pub fn save(&self, unit: &Sealed, answer: &[u8]) -> Result<()> {
        write(&self.path(unit), answer)
    }

    /// For an answer that has turned out to be wrong, so that the next run does not meet it again.
    pub fn discard(&self, unit: &Sealed) {
        // The caller has a more telling error.
        let _ = fs::remove_file(self.path(unit));
    }
}
