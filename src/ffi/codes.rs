//! Failure codes and their messages.
//!
//! A code is -(ticket · 256 + status), and the ticket finds the message. Nothing depends on the calling thread, which
//! a Julia task may change between two calls.

use super::registry;

const STATUSES: i64 = 256;
const KEPT_MESSAGES: usize = 1024;
/// With the NUL.
pub(super) const MESSAGE_BYTES: usize = 1024;

/// Keeps the message, and returns a new code for it.
pub fn record(status: i64, mut message: String) -> i64 {
    if let Some(end) = (0..MESSAGE_BYTES).rfind(|&end| message.is_char_boundary(end)) {
        message.truncate(end);
    }
    let mut registry = registry::lock();
    let ticket = registry.messages.back().map_or(1, |(code, _)| -code / STATUSES + 1);
    let code = -(ticket * STATUSES + status);
    if registry.messages.len() == KEPT_MESSAGES {
        registry.messages.pop_front();
    }
    registry.messages.push_back((code, message));
    code
}

/// The status that a negative code was recorded with.
pub fn status(code: i64) -> i64 {
    -(code % STATUSES)
}

pub fn message(code: i64) -> String {
    if code >= 0 {
        return String::new();
    }
    let kept = registry::lock().messages.iter().rfind(|(known, _)| *known == code).map(|(_, text)| text.clone());
    kept.unwrap_or_else(|| format!("no message is kept for the code {code}"))
}
