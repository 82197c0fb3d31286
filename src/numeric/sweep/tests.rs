//! Roots are planted at fractions, so that what is proved can be checked in exact arithmetic.

use super::*;
use crate::numeric::proof::Coordinate;
use crate::problem::template::Template;
use crate::problem::{Problem, ProblemBuilder};
use crate::testing;

/// The verdicts for the member A = `value` of a family in x and y. Points have their multipliers last.
fn prove(parts: ProblemBuilder, value: Rational, points: &[Vec<Double>]) -> Vec<Option<Root>> {
    let template = Template::new(&parts.parameters(["A"])).unwrap();
    let problem = template.generic.as_ref().unwrap().shape();
    let terms = Terms::new(&problem.system, &problem.nonzero, &[1.0], &[0; 4]).unwrap();
    terms.prover().prove(&terms.at(&[value]).unwrap(), &Vec::from_iter(points.iter().map(Vec::as_slice)))
}

fn distance_squared(x: &Coordinate, [re, im]: &[Rational; 2]) -> Rational {
    let exact = |x: f64| x.to_float().to_rational();
    let (a, b) = (exact(x.center.re) - exact(x.step.re) - re, exact(x.center.im) - exact(x.step.im) - im);
    &a * &a + &b * &b
}

#[test]
fn proved_discs_hold_the_planted_roots() {
    for (seed, mut random) in testing::seeds(60) {
        let [a, b, c, d] = [0; 4].map(|_| 1 + random.below(40) as i64);
        // Both rows give x = a/7 or (a ± b i)/7, and y = c/3. The factors beside them only change the condition.
        let (f, g) = (format!("(x - A) ((x - A)^2 + {b}^2/49)"), format!("(3 y - {c})"));
        let first = format!("{f} (y^{d} + 1) + {g} x^2");
        let parts = match seed % 2 {
            0 => Problem::builder(["x", "y"]).matrix([[first, g]]),
            _ => Problem::builder(["x", "y"]).matrix([["1", "0"], ["-2", &first]]).equations([g]),
        };
        let roots = [0, b, -b]
            .map(|im| [[a, im].map(|n| Rational::from_signeds(n, 7)), [c, 0].map(|n| Rational::from_signeds(n, 3))]);
        let mut near = |re: f64, im: f64| {
            let mut blur = || re * (random.below(2001) as f64 - 1000.0) * 1e-13;
            Double { re: re + blur(), im: im + blur() }
        };
        let mut points = [0, b, -b].map(|im| vec![near(a as f64 / 7.0, im as f64 / 7.0), near(c as f64 / 3.0, 0.0)]);
        points.iter_mut().filter(|_| seed % 2 == 1).for_each(|point| point.extend([near(2.0, 0.0), near(1.0, 0.0)]));
        for (k, proved) in prove(parts, Rational::from_signeds(a, 7), &points).into_iter().enumerate() {
            let Root { x, is_real, .. } = proved.unwrap_or_else(|| panic!("seed {seed}, root {k}"));
            assert_eq!(is_real, k == 0, "seed {seed}");
            for (x, exact) in x.iter().zip(&roots[k]) {
                let error = x.error.to_float().to_rational();
                assert!(distance_squared(x, exact) <= &error * &error && x.error < 1e-18, "seed {seed}, {x:?}");
            }
        }
    }
}

#[test]
fn nothing_is_proved_of_a_double_root_a_near_miss_or_an_excluded_root() {
    let is_proved = |first: &str, excluded: &str| {
        let parts = Problem::builder(["x", "y"]).matrix([[first, "y - x"]]).inequalities([excluded]);
        let points = [0.0, 1e-16, 1e-9].map(|offset| vec![Double::real(1.0 / 3.0 + offset); 2]);
        prove(parts, Rational::from_signeds(1, 3), &points).iter().any(Option::is_some)
    };
    assert!(is_proved("(x - A) (x + 5)", "y != A + 1e-12"));
    assert!(!is_proved("(x - A) (x + 5)", "y != A"));
    assert!(!is_proved("(x - A)^2", "y != 1"));
    assert!(!is_proved("(x - A)^2 + 1e-40", "y != 1"));
    assert!(!is_proved("y - x + 1e-30 A", "y != 1"));
}
