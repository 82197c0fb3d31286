//! Floating point of any length, with balls and transforms.

pub mod ball;
pub mod complex;
pub mod fourier;
pub mod magnitude;
pub mod real;
pub mod vector;
pub mod wide;
