//! Every problem in `tests/cases`, against what Singular found.

mod common;

use common::{cases, parametrization};
use rankdrop::{Completeness, Form, Method, Options, RealPoint, Start, bounds, complex_points, real_points, solve};

/// A start that is asked for by name may have far more paths than it needs. Past this many, it is left out.
const MOST_FORCED_PATHS: u64 = 300;

#[test]
fn the_papers_homotopy_is_right_and_does_not_depend_on_seed_or_threads() {
    let options = Options::new().method(Method::Symbolic).start(Start::Column);
    for case in cases() {
        let solution = solve(&case.problem, &options).unwrap();
        case.check(&solution);
        let other = solve(&case.problem, &options.clone().seed(1).threads(1)).unwrap();
        assert_eq!(parametrization(&other), parametrization(&solution), "{}", case.name);
    }
}

#[test]
fn every_start_gives_the_same_parametrization() {
    for case in cases() {
        let reference = solve(&case.problem, &Options::new()).unwrap();
        case.check(&reference);
        let bounds = bounds(&case.problem, &Options::new()).unwrap();
        for start in [Start::Weighted, Start::Dense, Start::Entry] {
            if bounds.paths(start).unwrap() <= MOST_FORCED_PATHS {
                let solution =
                    solve(&case.problem, &Options::new().method(Method::Symbolic).start(start).seed(2)).unwrap();
                assert_eq!(parametrization(&solution), parametrization(&reference), "{}, {start}", case.name);
                assert_eq!((solution.report().start, Some(solution.report().followed)), (start, bounds.paths(start)));
            }
        }
    }
}

#[test]
fn the_polynomial_form_holds_the_same_points_and_converts_back() {
    let options = Options::new();
    for case in cases().iter().filter(|case| case.expected["points"].as_u64() < Some(30)) {
        let rational = solve(&case.problem, &options).unwrap();
        let polynomial = rational.to_form(Form::Polynomial, &options).unwrap();
        case.check(&polynomial);
        assert_eq!(polynomial.to_form(Form::Rational, &options).unwrap(), rational, "{}", case.name);
    }
}

#[test]
fn the_numeric_way_gives_the_symbolic_parametrization_or_admits_that_it_may_not() {
    let mut complete = 0;
    for case in cases().iter().filter(|case| case.problem.characteristic() == 0) {
        let exact = solve(&case.problem, &Options::new().method(Method::Symbolic)).unwrap();
        for start in [Start::Auto, Start::Column, Start::Entry] {
            let numeric = solve(&case.problem, &Options::new().method(Method::Numeric).start(start).seed(3)).unwrap();
            if numeric.report().completeness == Completeness::Unknown {
                assert!(numeric.len() <= exact.len(), "{}", case.name);
            } else {
                assert_eq!(parametrization(&numeric), parametrization(&exact), "{}", case.name);
                complete += usize::from(numeric.report().method == Method::Numeric && start == Start::Auto);
            }
        }
    }
    assert!(complete >= 30, "only {complete} cases were settled numerically");
}

#[test]
fn real_points_are_as_many_as_expected_and_both_ways_enclose_the_same_ones() {
    let meet =
        |a: &RealPoint, b: &RealPoint| a.sides().iter().zip(b.sides()).all(|(a, b)| a[0] <= b[1] && b[0] <= a[1]);
    for case in cases().iter().filter(|case| case.problem.characteristic() == 0) {
        let found = real_points(&case.problem, &Options::new()).unwrap();
        assert_eq!(case.expected["real"], found.points().len(), "{}", case.name);
        for (k, point) in found.points().iter().enumerate() {
            assert!(!found.points()[..k].iter().any(|other| meet(point, other)), "{}", case.name);
        }
        let complex = complex_points(&case.problem, &Options::new()).unwrap().points().to_vec();
        assert_eq!(case.expected["points"], complex.len(), "{}", case.name);
        assert_eq!(case.expected["real"], complex.iter().filter(|point| point.is_real()).count(), "{}", case.name);
        if complex.len() < 40 {
            let exact = real_points(&case.problem, &Options::new().method(Method::Symbolic).precision(200)).unwrap();
            let is_found = |point: &RealPoint| {
                found.points().iter().any(|other| meet(point, other) && point.multiplicity() == other.multiplicity())
            };
            assert!(
                exact.points().len() == found.points().len() && exact.points().iter().all(is_found),
                "{}",
                case.name
            );
        }
    }
}
