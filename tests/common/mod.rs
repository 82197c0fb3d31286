//! Checks results against the `expected` entry of a problem file, with arithmetic that shares nothing with rankdrop.
//!
//! Those entries were computed by Singular. A fingerprint is the product, over the points with their multiplicities,
//! of an affine form modulo a prime.

#![allow(dead_code, reason = "each test file uses its own part")]

use std::collections::BTreeMap;
use std::path::Path;

use rankdrop::{BigInt, Form, Problem, Solution};
use serde_json::Value;

pub struct Case {
    pub name: String,
    pub text: String,
    pub problem: Problem,
    pub expected: Value,
}

pub fn case(name: &str) -> Case {
    read_case(name, "tests/cases")
}

pub fn benchmark(name: &str) -> Case {
    read_case(name, "benches/problems")
}

fn read_case(name: &str, folder: &str) -> Case {
    let text =
        std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("{folder}/{name}.json"))).unwrap();
    let expected = serde_json::from_str::<Value>(&text).unwrap()["expected"].take();
    Case { name: name.into(), problem: Problem::from_json(&text).unwrap(), text, expected }
}

pub fn cases() -> Vec<Case> {
    cases_in("tests/cases", 88)
}

pub fn cases_in(folder: &str, least: usize) -> Vec<Case> {
    let files = std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
    let mut names: Vec<String> =
        files.map(|file| file.unwrap().path().file_stem().unwrap().to_str().unwrap().into()).collect();
    names.sort();
    assert!(names.len() >= least, "cases are missing");
    names.iter().map(|name| read_case(name, folder)).collect()
}

pub fn integers<T: Into<BigInt>>(values: impl IntoIterator<Item = T>) -> Vec<BigInt> {
    values.into_iter().map(Into::into).collect()
}

/// Everything in a result that must not depend on seed, method, start or threads.
pub fn parametrization(solution: &Solution) -> impl PartialEq + std::fmt::Debug + use<> {
    (
        solution.linear_form().to_vec(),
        solution.eliminant(),
        solution.coordinates().to_vec(),
        solution.multiplicities().to_vec(),
    )
}

/// Requires a prime below 2^32.
struct Modulo(u64);

impl Modulo {
    fn residue(&self, c: &BigInt) -> u64 {
        u64::try_from((c % self.0 + self.0) % self.0).unwrap()
    }

    fn poly(&self, f: &[BigInt]) -> Vec<u64> {
        f.iter().map(|c| self.residue(c)).collect()
    }

    fn pow(&self, base: u64, exponent: u64) -> u64 {
        (0..64)
            .rev()
            .fold(1, |power, bit| power * power % self.0 * if exponent >> bit & 1 == 1 { base } else { 1 } % self.0)
    }

    fn inv(&self, x: u64) -> u64 {
        assert_ne!(x, 0);
        self.pow(x, self.0 - 2)
    }

    /// The product of g over the roots of f, whose leading coefficient is not zero.
    fn norm(&self, f: &[u64], g: &[u64]) -> u64 {
        let (p, degree) = (self.0, f.len() - 1);
        let (mut rest, lead_inverse) = (g.to_vec(), self.inv(f[degree]));
        while rest.len() > degree || rest.last() == Some(&0) {
            let factor = rest.pop().unwrap() * lead_inverse % p;
            rest.iter_mut().rev().zip(f[..degree].iter().rev()).for_each(|(x, &c)| *x = (*x + (p - factor) * c) % p);
        }
        let Some(&lead) = rest.last() else { return u64::from(degree == 0) };
        let monic: Vec<u64> = f.iter().map(|c| c * lead_inverse % p).collect();
        let sign = if degree * (rest.len() - 1) % 2 == 1 { p - 1 } else { 1 };
        sign * self.pow(lead, degree as u64) % p * if rest.len() == 1 { 1 } else { self.norm(&rest, &monic) } % p
    }
}

/// The product over the points of form[0] + form[1] x_1 + ..., modulo `prime`.
pub fn fingerprint(solution: &Solution, prime: u64, form: &[u64]) -> u64 {
    let field = Modulo(prime);
    let denominator: Vec<u64> = match solution.form() {
        Form::Rational => {
            field.poly(&solution.eliminant()).iter().zip(0..).skip(1).map(|(c, k)| c * k % prime).collect()
        }
        _ => vec![1],
    };
    let mut numerator: Vec<u64> = denominator.iter().map(|c| c * form[0] % prime).collect();
    numerator.resize(solution.len().max(1), 0);
    for (x, c) in solution.coordinates().iter().zip(&form[1..]) {
        let factor = c * field.inv(field.residue(&x.scale())) % prime;
        numerator.iter_mut().zip(field.poly(&x.numerator())).for_each(|(sum, c)| *sum = (*sum + factor * c) % prime);
    }
    solution.multiplicities().iter().fold(1, |product, part| {
        let factor = field.poly(&part.factor());
        let norm = field.norm(&factor, &numerator) * field.inv(field.norm(&factor, &denominator)) % prime;
        product * field.pow(norm, part.multiplicity()) % prime
    })
}

impl Case {
    pub fn check_counts(&self, solution: &Solution) {
        let (name, expected) = (&self.name, &self.expected);
        assert_eq!(expected["points"], solution.len(), "{name}: points");
        let counts: BTreeMap<String, usize> = solution
            .multiplicities()
            .iter()
            .map(|part| (part.multiplicity().to_string(), part.factor().len() - 1))
            .collect();
        assert_eq!(expected["multiplicities"], serde_json::json!(counts), "{name}: multiplicities");
    }

    pub fn check(&self, solution: &Solution) {
        self.check_counts(solution);
        let (name, wanted) = (&self.name, &self.expected["fingerprint"]);
        let form: Vec<u64> = serde_json::from_value(wanted["form"].clone()).unwrap();
        assert_eq!(
            wanted["value"],
            fingerprint(solution, wanted["prime"].as_u64().unwrap(), &form),
            "{name}: fingerprint"
        );
    }
}
