//! A unit in the hands of an executor, and the way back for its answer.

use std::fmt;
use std::panic::AssertUnwindSafe;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Condvar, Mutex, PoisonError, Weak};
use std::time::Duration;

use super::checkpoint::Checkpoint;
use super::envelope::Sealed;
use crate::support::error::Result;

/// A piece of a call's work, which [`Options::executor`](crate::Options::executor) hands out.
///
/// Bring its [`bytes`](Self::bytes) to [`run_unit`](crate::run_unit), on any machine with the same version of rankdrop, and
/// the answer to [`finish`](Self::finish). A unit that is dropped unfinished counts as lost, and is handed out again.
pub struct Unit {
    sealed: Arc<Sealed>,
    number: usize,
    mailbox: Weak<Mailbox>,
    is_finished: AtomicBool,
}

/// Takes each unit that is handed out.
#[derive(Clone)]
pub struct Executor(pub Arc<AssertUnwindSafe<Box<Submit>>>);

type Submit = dyn Fn(Unit) + Send + Sync;

/// A unit's number with its result, or without one if it is lost.
pub type Letter = (usize, Option<Result<Vec<u8>>>);

pub struct Mailbox {
    letters: Mutex<Vec<Letter>>,
    arrival: Condvar,
    checkpoint: Option<Checkpoint>,
}

impl Mailbox {
    pub fn new(checkpoint: Option<Checkpoint>) -> Arc<Self> {
        Arc::new(Self { letters: Mutex::default(), arrival: Condvar::new(), checkpoint })
    }

    fn post(&self, letter: Letter) {
        self.letters.lock().unwrap_or_else(PoisonError::into_inner).push(letter);
        self.arrival.notify_one();
    }

    /// All that have come, after waiting so long at most for the first.
    pub fn collect(&self, patience: Duration) -> Vec<Letter> {
        let letters = self.letters.lock().unwrap_or_else(PoisonError::into_inner);
        let waited = self.arrival.wait_timeout_while(letters, patience, |letters| letters.is_empty());
        std::mem::take(&mut waited.unwrap_or_else(PoisonError::into_inner).0)
    }
}

impl Unit {
    pub(super) fn new(sealed: Arc<Sealed>, number: usize, mailbox: &Arc<Mailbox>) -> Self {
        Self { sealed, number, mailbox: Arc::downgrade(mailbox), is_finished: false.into() }
    }

    /// All that a worker needs.
    pub fn bytes(&self) -> &[u8] {
        &self.sealed.bytes
    }

    /// A word for logs, such as `paths` or `rows`. Later releases may have others.
    pub fn kind(&self) -> &str {
        self.sealed.kind
    }

    /// Hands the answer back. A second answer, or one that the call no longer needs, is checked and ignored.
    ///
    /// # Errors
    /// [`ErrorKind::Syntax`](crate::ErrorKind::Syntax) if the answer is damaged, or belongs to another unit or version.
    /// The unit then stays unfinished.
    pub fn finish(&self, answer: &[u8]) -> Result<()> {
        let result = self.sealed.result_in(answer)?;
        if !self.is_finished.swap(true, Ordering::Relaxed)
            && let Some(mailbox) = self.mailbox.upgrade()
        {
            let checkpoint = mailbox.checkpoint.as_ref().filter(|_| !result.is_empty());
            let saved = checkpoint.map_or(Ok(()), |checkpoint| checkpoint.save(&self.sealed, answer));
            mailbox.post((self.number, Some(saved.map(|()| result.to_vec()))));
        }
        Ok(())
    }

    /// Whether the call may still use an answer.
    pub(crate) fn is_wanted(&self) -> bool {
        self.mailbox.strong_count() > 0
    }
}

impl Drop for Unit {
    fn drop(&mut self) {
        if let Some(mailbox) = self.mailbox.upgrade().filter(|_| !*self.is_finished.get_mut()) {
            mailbox.post((self.number, None));
        }
    }
}

impl fmt::Debug for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Unit({}, {} bytes)", self.kind(), self.bytes().len())
    }
}

impl fmt::Debug for Executor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Executor")
    }
}
