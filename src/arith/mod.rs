//! Arithmetic that knows nothing of homotopies, by kind of number.

pub mod float;
pub mod integer;
pub mod modular;
pub mod simd;
