//! The bytes around a unit or an answer, which tell whose it is and that it is whole.
//!
//! | part | a unit | an answer |
//! |---|---|---|
//! | a line | `rankdrop VERSION unit KIND` | `rankdrop VERSION answer KIND` |
//! | contents | the seed and the work | the unit's key, and the result unless the worker has declined |
//! | a double | the seconds that the work may take | |
//! | 32 bytes | SHA-256 of all before | the same |
//!
//! A unit's key is the digest of its line and contents. Every version keeps the line's beginning and the last digest.

use std::time::Duration;

use sha2::{Digest, Sha256};

use crate::support::error::{Error, ErrorKind, Result};

/// The release and a digest of its source. Builds that differ in it may compute other doubles, or lay them out otherwise.
pub static VERSION: &str = concat!(env!("CARGO_PKG_VERSION"), "+", env!("RANKDROP_SOURCE"));

pub type Key = [u8; 32];

/// A unit's bytes.
#[derive(Debug)]
pub struct Sealed {
    pub kind: &'static str,
    pub key: Key,
    pub bytes: Vec<u8>,
    /// Where the work begins.
    start: usize,
}

/// A unit that has arrived whole.
pub struct Opened<'a> {
    pub kind: &'a str,
    pub key: Key,
    pub seed: u64,
    pub time_limit: Option<Duration>,
    pub work: &'a [u8],
}

const TRAILER_BYTES: usize = size_of::<f64>() + size_of::<Key>();

fn line(role: &str, kind: &str) -> Vec<u8> {
    format!("rankdrop {VERSION} {role} {kind}\n").into_bytes()
}

fn refusal(role: &str, cause: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Syntax, format!("the {role} {cause}"))
}

fn damaged(role: &str) -> Error {
    refusal(role, "is damaged or cut short: it does not have its checksum")
}

/// The kind and what follows the line, up to the digest.
fn after_line<'a>(role: &str, checked: &'a [u8]) -> Result<(&'a str, &'a [u8])> {
    let end = checked.iter().position(|&byte| byte == b'\n').ok_or_else(|| damaged(role))?;
    match str::from_utf8(&checked[..end]).unwrap_or_default().split(' ').collect::<Vec<_>>()[..] {
        ["rankdrop", version, ..] if version != VERSION => Err(refusal(
            role,
            format!("was made by rankdrop {version:.40}, and this is {VERSION}; both must be the same"),
        )),
        ["rankdrop", _, own, kind] if own == role => Ok((kind, &checked[end + 1..])),
        _ => Err(refusal(role, "is something else: a worker turns a unit into an answer")),
    }
}

impl Sealed {
    pub fn new(
        kind: &'static str,
        seed: u64,
        time_limit: Option<Duration>,
        shared: &[u8],
        own: &mut dyn FnMut(&mut Vec<u8>),
    ) -> Self {
        let mut bytes = line("unit", kind);
        bytes.extend_from_slice(&seed.to_le_bytes());
        let start = bytes.len();
        bytes.extend_from_slice(shared);
        own(&mut bytes);
        let (hash, seconds) = (Sha256::new_with_prefix(&bytes), time_limit.map_or(f64::INFINITY, |t| t.as_secs_f64()));
        bytes.reserve_exact(TRAILER_BYTES);
        bytes.extend_from_slice(&seconds.to_le_bytes());
        bytes.extend_from_slice(&hash.clone().chain_update(seconds.to_le_bytes()).finalize());
        Self { kind, key: hash.finalize().into(), bytes, start }
    }

    pub fn work(&self) -> &[u8] {
        &self.bytes[self.start..self.bytes.len() - TRAILER_BYTES]
    }

    /// The result in an answer to this unit. It is empty if the worker has declined.
    pub fn result_in<'a>(&self, answer: &'a [u8]) -> Result<&'a [u8]> {
        let whole = answer.split_last_chunk::<32>().filter(|(checked, digest)| Sha256::digest(checked) == **digest);
        let (_, contents) = after_line("answer", whole.ok_or_else(|| damaged("answer"))?.0)?;
        let cause = "belongs to another unit, or to another problem";
        contents.strip_prefix(&self.key).ok_or_else(|| refusal("answer", cause))
    }
}

impl<'a> Opened<'a> {
    pub fn new(unit: &'a [u8]) -> Result<Self> {
        let (keyed, trailer) = unit.split_last_chunk::<TRAILER_BYTES>().ok_or_else(|| damaged("unit"))?;
        let ((seconds, digest), hash) = (trailer.split_at(size_of::<f64>()), Sha256::new_with_prefix(keyed));
        if hash.clone().chain_update(seconds).finalize()[..] != *digest {
            return Err(damaged("unit"));
        }
        let (kind, contents) = after_line("unit", keyed)?;
        let (seed, work) = contents.split_first_chunk().ok_or_else(|| damaged("unit"))?;
        let time_limit = seconds.first_chunk().and_then(|x| Duration::try_from_secs_f64(f64::from_le_bytes(*x)).ok());
        Ok(Self { kind, key: hash.finalize().into(), seed: u64::from_le_bytes(*seed), time_limit, work })
    }
}

/// The answer with this result, to the unit of that kind and key.
pub fn answer(kind: &str, key: &Key, result: &[u8]) -> Vec<u8> {
    let mut bytes = line("answer", kind);
    bytes.reserve_exact(result.len() + 2 * size_of::<Key>());
    bytes.extend_from_slice(key);
    bytes.extend_from_slice(result);
    let digest = Sha256::digest(&bytes);
    bytes.extend_from_slice(&digest);
    bytes
}
