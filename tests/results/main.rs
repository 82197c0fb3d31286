//! What is done with an answer: files of every kind, the points of a saved solution, kernel vectors and plots.

#[path = "../common/mod.rs"]
mod common;
mod files;
mod kernels;
mod plots;
mod problems;

use rankdrop::{Fraction, Problem};

fn problem(json: &str) -> Problem {
    Problem::from_json(json).unwrap()
}

fn middle([low, high]: &[Fraction; 2]) -> f64 {
    low.to_f64().midpoint(high.to_f64())
}

#[track_caller]
fn assert_near(found: impl IntoIterator<Item = f64>, expected: &[f64]) {
    let found = Vec::from_iter(found);
    let is_near = |(a, b): (&f64, &f64)| (a - b).abs() <= 1e-14 * b.abs().max(1e-5);
    assert!(found.len() == expected.len() && found.iter().zip(expected).all(is_near), "{found:?}, not {expected:?}");
}
