//! The exit statuses of failures.

pub const FAILED: u8 = 1;
pub const BAD_INPUT: u8 = 2;
pub const PAST_LIMIT: u8 = 3;
pub const INTERRUPTED: u8 = 130;
