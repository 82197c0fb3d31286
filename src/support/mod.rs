//! What every stage shares: options, the context, errors, limits, memory and seeds.

pub mod aside;
pub mod caps;
pub mod context;
pub mod error;
pub mod floating_point;
pub mod limits;
pub mod memory;
pub mod meter;
pub mod monitor;
pub mod options;
pub mod parallel;
mod pool;
pub mod random;
pub mod sorting;
pub mod subsets;
pub mod units;
pub mod whole_file;
pub mod wire;
