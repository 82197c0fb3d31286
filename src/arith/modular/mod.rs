//! Prime fields, with their transforms, polynomials and series.

pub mod algebra;
pub mod convolution;
pub mod factor;
pub mod field;
pub mod gcd;
pub mod modulus;
pub mod ntt;
pub mod pade;
pub mod poly;
pub mod quotient;
pub mod radix;
pub mod series;
pub mod span;
pub mod sums;
