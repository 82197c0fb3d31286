//! What is decided before any path is followed: supports, mixed cells, root bounds and the start system's family.

pub mod bezout;
pub mod bounds;
pub mod column;
pub mod cost;
pub mod entry;
pub mod family;
pub mod graded;
pub mod lifting;
pub mod mixed_cells;
pub mod planner;
pub mod porteous;
pub mod recipe;
pub mod root_bounds;
pub mod support;
pub mod tropical;
pub mod volumes;
