//! The tasks' results, as programs and people read them.

pub mod optimum;
pub mod points;
pub mod reason;
pub mod samples;
pub mod status;
