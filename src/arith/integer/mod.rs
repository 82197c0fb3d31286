//! Long integers and fractions: their digits, and their recovery from residues.

pub mod bigint;
pub mod chinese;
pub mod decimal;
pub mod rational;
pub mod simultaneous;
