//! The numeric way, over Q: paths are followed in floating point, and their ends are certified against the exact input.
//!
//! It finds simple points only, and never decides that none is missing. That follows when their number is the root
//! bound, or the number that the symbolic way counts.

mod ahead;
mod binomial;
mod certify;
mod descent;
mod draw;
mod foresight;
mod found;
mod krawczyk;
mod long_program;
mod loops;
mod polyhedral;
mod program;
mod proof;
mod reconstruct;
mod refine;
mod roster;
mod scaling;
mod search;
mod start;
mod sweep;
mod tracker;
mod work;

pub use self::ahead::PATHS;
pub use self::found::{BOXES, EXTENSION, Found};
pub use self::loops::LOOPS;
pub use self::reconstruct::{Heights, REFINEMENT};
pub use self::search::{Goal, Paths};
pub use self::sweep::{Arrival, Sweeper, typical_sizes};
