//! The real set, its faces and their systems, and what can be seen of them without solving.

pub mod arcs;
pub mod chart;
pub mod convex;
pub mod exclusion;
pub mod extent;
pub mod face;
pub mod factor;
pub mod lattice;
mod polyhedron;
pub mod set;
