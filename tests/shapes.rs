//! Problems that do not have the paper's shape: ranks, more equations, inequalities, division and small fields.

mod common;

use std::collections::BTreeSet;

use common::{benchmark, cases_in, parametrization};
use rankdrop::{
    Completeness, ErrorKind, Method, Options, Problem, ProblemBuilder, Start, bounds, complex_points, rational_points,
    real_points, solve, verify,
};

fn system(variables: &[&str], equations: &[&str]) -> ProblemBuilder {
    Problem::builder(variables.to_vec()).equations(equations.to_vec())
}

/// The points as text, each with its multiplicity.
fn rational(problem: &Problem, options: &Options) -> Vec<(Vec<String>, u64)> {
    let points = rational_points(problem, options).unwrap();
    let text = |x: &[rankdrop::Fraction]| x.iter().map(ToString::to_string).collect();
    points.points().iter().map(|point| (text(point.coordinates()), point.multiplicity())).collect()
}

/// Each multiplicity, with its number of points.
fn counts(builder: ProblemBuilder) -> Vec<(u64, usize)> {
    let solution = solve(&builder.build().unwrap(), &Options::new()).unwrap();
    solution.multiplicities().iter().map(|part| (part.multiplicity(), part.factor().len() - 1)).collect()
}

#[test]
fn every_case_has_the_points_that_singular_found() {
    for case in cases_in("tests/shapes", 25) {
        let (name, problem, expected) = (&case.name, &case.problem, &case.expected);
        for options in [Options::new(), Options::new().seed(1).threads(1)] {
            if expected["points"].is_number() {
                let solution = solve(problem, &options).unwrap();
                case.check(&solution);
                assert_eq!(solution.report().finite, Some(expected["dimension"].as_i64() < Some(1)), "{name}");
            }
            if expected["real"].is_number() {
                assert_eq!(expected["real"], real_points(problem, &options).unwrap().points().len(), "{name}");
            }
            if let Ok(points) = serde_json::from_value::<BTreeSet<Vec<String>>>(expected["rational"].clone()) {
                assert_eq!(
                    BTreeSet::from_iter(rational(problem, &options).into_iter().map(|(x, _)| x)),
                    points,
                    "{name}"
                );
            }
        }
    }
}

#[test]
fn a_lower_rank_reaches_porteous_number_by_loops_alone() {
    let case = benchmark("low-rank-4-4-2-2");
    assert_eq!(bounds(&case.problem, &Options::new()).unwrap().paths(Start::Auto), Some(320));
    let [first, second] = [Options::new(), Options::new().seed(5).threads(1)]
        .map(|options| solve(&case.problem, &options.method(Method::Numeric)).unwrap());
    case.check_counts(&first);
    assert_eq!((first.report().completeness, first.report().finite), (Completeness::Bound, Some(true)));
    assert_eq!(parametrization(&first), parametrization(&second));
}

#[test]
fn multiplicity_is_that_of_the_minors_and_not_of_the_cokernel() {
    // The minors generate (x, y)^2, and the cokernel has length 2.
    assert_eq!(counts(Problem::builder(["x", "y"]).matrix([["x", "y", "0", "0"], ["0", "0", "x", "y"]])), [(3, 1)]);
}

#[test]
fn a_minor_that_vanishes_modulo_the_prime_stays_zero() {
    // The only minor that is not zero over Q is -7 y.
    let builder = Problem::builder(["x", "y"]).matrix([["y", "2y", "0"], ["4", "1", "0"], ["0", "0", "0"]]);
    assert_eq!(counts(builder.rank(1).equations(["x - 1", "y^2 - 2"]).characteristic(7)), [(1, 2)]);
}

#[test]
fn a_tall_pencil_needs_none_of_its_many_minors() {
    // Each row is orthogonal to the vector of ones at t = 3. There are 30,045,015 maximal minors.
    let entry = |i: i64, j: i64| {
        let constant = |j: i64| (i * i * j + 7 * j * j * j + i * j * j) % 23 - 11;
        let own = if j == 0 { -(1..20).map(constant).sum::<i64>() } else { constant(j) };
        format!("{own} + (t - 3) * {}", (i * j * j + i * i * i + 5 * j) % 19)
    };
    let builder = Problem::builder(["t"]).matrix((0..30).map(|i| (0..20).map(move |j| entry(i, j))));
    assert_eq!(rational(&builder.clone().build().unwrap(), &Options::new()), [(vec!["3".into()], 1)]);
    let error = solve(&builder.rank(10).build().unwrap(), &Options::new()).unwrap_err();
    assert!(error.kind() == ErrorKind::Limit && error.to_string().contains("minors of one size is 100000"), "{error}");
}

#[test]
fn too_many_equations_are_refused() {
    let error = Problem::builder(["x"]).equations((0..20_001).map(|k| format!("x - {k}"))).build().unwrap_err();
    assert!(error.kind() == ErrorKind::Limit && error.place() == Some("equations"), "{error}");
}

#[test]
fn dependent_equations_leave_a_square_system() {
    let problem = system(&["a", "b"], &["a^2 - 2b", "4b - 2a^2", "a + 2b - 6", "a^2 + a - 6"]).build().unwrap();
    let solution = solve(&problem, &Options::new().method(Method::Symbolic)).unwrap();
    assert_eq!((solution.len(), solution.report().followed), (2, 2));
}

#[test]
fn a_task_that_does_not_fit_the_problem_names_one_that_does() {
    let curve = system(&["x", "y"], &["x^2 + y^2 - 1"]).build().unwrap();
    let selected = system(&["x"], &["x^2 - 2"]).inequalities(["x > 0"]).build().unwrap();
    let overdetermined = system(&["x"], &["x^2 - 1", "x^3 - 1"]).build().unwrap();
    let options = Options::new();
    let refusals = [
        (solve(&curve, &options).unwrap_err(), "`minimize`"),
        (real_points(&curve, &options).unwrap_err(), "`sample`"),
        (solve(&selected, &options).unwrap_err(), "`real`"),
        (complex_points(&selected, &options).unwrap_err(), "`real`"),
        (solve(&overdetermined, &options.method(Method::Symbolic)).unwrap_err(), "`auto`"),
    ];
    for (error, advice) in refusals {
        assert!(error.kind().is_bad_input() && error.to_string().contains(advice), "{error}");
    }
}

#[test]
fn a_sign_that_is_zero_is_told_from_a_tiny_one() {
    // x y is sqrt 6 at two of the four points, and z is too at half of each.
    let builder = system(&["x", "y", "z"], &["x^2 - 2", "y^2 - 3", "z^2 - 6"]);
    let count = |inequality: &str| {
        real_points(&builder.clone().inequalities([inequality]).build().unwrap(), &Options::new())
            .unwrap()
            .points()
            .len()
    };
    let inequalities =
        ["x y >= z", "x y > z", "x y + 10^-300 > z", "x y - 10^-300 >= z", "(x y - z)/x >= 0", "x y != z"];
    assert_eq!(inequalities.map(count), [6, 2, 6, 2, 6, 4]);
}

#[test]
fn a_quotient_has_its_critical_values_and_none_at_its_poles() {
    let problem = Problem::builder(["x"]).objective("x^2/(x - 1)^3").build().unwrap();
    let points = real_points(&problem, &Options::new()).unwrap();
    let value = |k: usize| points.points()[k].objective().unwrap().each_ref().map(|end| end.to_f64());
    // At -2 and at 0.
    assert_eq!((points.points().len(), value(0), value(1)), (2, [-4.0 / 27.0; 2], [0.0; 2]));
}

#[test]
fn verify_knows_the_rank_and_the_excluded_zeros() {
    let (options, matrix) = (Options::new(), [["x", "0", "0"], ["0", "x - 1", "0"], ["0", "0", "x"]]);
    let builder = Problem::builder(["x"]).matrix(matrix);
    let both = solve(&builder.clone().build().unwrap(), &options).unwrap();
    for (stricter, cause) in
        [(builder.clone().rank(1), "a rank above 1"), (builder.inequalities(["x != 1"]), "is zero")]
    {
        let error = verify(&stricter.build().unwrap(), &both, &options).unwrap_err();
        assert!(error.kind() == ErrorKind::WrongResult && error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn rational_points_may_be_long_multiple_or_selected() {
    let equations = ["(7^90 x - 3^200) (x^2 - 2) (2x + 1)^2 x", "(y - x^2) (y^2 + 1)"];
    let problem = system(&["x", "y"], &equations).inequalities(["x < 0", "y <= 1/4"]);
    assert_eq!(rational(&problem.build().unwrap(), &Options::new()), [(vec!["-1/2".into(), "1/4".into()], 2)]);
    let all = rational(&system(&["x", "y"], &equations).build().unwrap(), &Options::new());
    let long = format!("{}/{}", rankdrop::BigInt::from(3).pow(200), rankdrop::BigInt::from(7).pow(90));
    assert_eq!(Vec::from_iter(all.iter().map(|(x, _)| &x[0][..])), ["-1/2", "0", &long]);
}

#[test]
fn a_small_field_is_refused_only_if_no_linear_form_separates_the_points() {
    let cube = |prime: u64| {
        let names = ["a", "b", "c", "d", "e", "f"];
        Problem::builder(names).equations(names.map(|x| format!("{x}^2 - {x}"))).characteristic(prime).build().unwrap()
    };
    // Binary digits separate the 64 corners modulo 67, and hardly any other form does.
    assert_eq!(solve(&cube(67), &Options::new()).unwrap().len(), 64);
    for prime in [2, 61] {
        let error = solve(&cube(prime), &Options::new()).unwrap_err();
        let cause = format!("no linear form over F_{prime} separates the 64 points; `rational`");
        assert!(error.kind() == ErrorKind::FieldTooSmall && error.to_string().contains(&cause), "{error}");
        assert_eq!(rational(&cube(prime), &Options::new()).len(), 64);
    }
    // 2 is no square modulo 37 or 11, and every coordinate is a multiple of its root.
    let roots = |prime: u64| {
        let names = ["a", "b", "c", "d", "e", "f"];
        let products = names[1..].iter().map(|x| format!("{x}^2 - 2"));
        Problem::builder(names).equations(products.chain(["a - b c d".into()])).characteristic(prime).build().unwrap()
    };
    assert_eq!(solve(&roots(37), &Options::new()).unwrap().len(), 32);
    let error = solve(&roots(11), &Options::new()).unwrap_err();
    assert!(error.to_string().contains("no linear form over F_11 separates the 32 points"), "{error}");
    // F_64 over F_2, with a multiplicity above the prime.
    assert_eq!(counts(system(&["x", "y"], &["x^64 - x", "(y - x^3)^4"]).characteristic(2)), [(4, 64)]);
}

#[test]
fn points_beside_a_curve_are_found_over_the_field_of_two_elements() {
    // The line y = 0, with a point embedded at the origin, and a fat point at (1, 1).
    let equations = ["x y (x + 1)^2", "y^2 (x + 1)^2", "y^2 (y + 1)", "x y (y + 1)"];
    let problem = system(&["x", "y"], &equations).characteristic(2).build().unwrap();
    assert_eq!(rational(&problem, &Options::new()), [(vec!["1".into(); 2], 2)]);
    assert_eq!(rational_points(&problem, &Options::new()).unwrap().report().finite, Some(false));
}
