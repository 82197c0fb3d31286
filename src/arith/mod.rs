//! Arithmetic that knows nothing of homotopies: prime fields, transforms, polynomials, series and integers.

pub mod algebra;
pub mod ball;
pub mod bigint;
pub mod buffer;
pub mod chinese;
pub mod complex;
pub mod convolution;
pub mod decimal;
pub mod field;
pub mod float;
pub mod fourier;
pub mod gcd;
pub mod magnitude;
pub mod modulus;
pub mod ntt;
pub mod pade;
pub mod poly;
pub mod quotient;
pub mod radix;
pub mod rational;
pub mod series;
pub mod simd;
pub mod simultaneous;
pub mod sums;
pub mod vector;
pub mod wide;
