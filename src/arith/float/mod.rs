//! Floating point of any length, with balls and transforms.

pub mod ball;
pub mod complex;
pub mod double_double;
pub mod exponential;
pub mod fourier;
pub mod horner;
pub mod long;
pub mod magnitude;
pub mod packed;
pub mod real;
pub mod vector;
pub mod wide;
