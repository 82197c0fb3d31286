//! The Rust API: the paper's example, fields, bounds, real points, files and limits.

mod common;

use std::time::Duration;

use common::{benchmark, case, fingerprint, integers, parametrization};
use rankdrop::{
    BigInt, Coefficient, Completeness, ErrorKind, Form, Fraction, Method, Monitor, Options, Polynomial, Problem,
    ProblemBuilder, Solution, Start, bounds, complex_points, real_points, solve, verify,
};

fn square(variables: &[&str], equations: &[&str]) -> ProblemBuilder {
    Problem::builder(variables.to_vec()).matrix([equations.to_vec()])
}

#[test]
fn the_papers_example_gives_the_papers_r1() {
    let options = Options::new().start(Start::Column).form(Form::Polynomial);
    let solution = solve(&case("paper-example-mod-65521").problem, &options).unwrap();
    assert_eq!(solution.linear_form(), [0, 0, 1]);
    assert_eq!(solution.eliminant(), integers([26489, 49870, 13474, 37694, 47501, 21370, 42474, 1022, 27502, 1]));
    let expected = [
        integers([9600, 19357, 16460, 8948, 32212, 29265, 23045, 28497, 19690]),
        integers([64778, 59636, 34993, 13559, 32994, 34031, 48429, 24119, 26426]),
        integers([0, 1]),
    ];
    assert_eq!(solution.coordinates().iter().map(|x| x.numerator()).collect::<Vec<_>>(), expected);
}

#[test]
fn any_prime_gives_the_reduction_of_the_result_over_q() {
    let case = case("small-sparse");
    let over_q = solve(&case.problem, &Options::new()).unwrap();
    case.check(&over_q);
    for prime in [32003, 998_244_353, 2_147_483_647, 9_223_372_036_854_775_783] {
        let problem = ProblemBuilder::from_json(&case.text).unwrap().characteristic(prime).build().unwrap();
        for start in [Start::Column, Start::Weighted, Start::Dense, Start::Entry] {
            let solution = solve(&problem, &Options::new().start(start)).unwrap();
            assert_eq!(solution.len(), 33);
            let lead = &over_q.eliminant()[33];
            assert!(
                solution
                    .eliminant()
                    .iter()
                    .zip(over_q.eliminant())
                    .all(|(c, exact)| (c * lead - exact) % prime == BigInt::ZERO),
                "{prime}, {start}"
            );
        }
    }
}

#[test]
fn a_small_field_is_solved_or_refused_with_a_size_that_does() {
    let builder = square(&["x", "y"], &["(x - y) (x^2 - 3)", "(x - y)^2 (y^2 - 5x)"]);
    let primes = [7, 13, 29, 31, 37, 53, 101, 257];
    let refusals = [Method::Symbolic, Method::Auto].map(|method| {
        let solve_in =
            |prime| solve(&builder.clone().characteristic(prime).build().unwrap(), &Options::new().method(method));
        let mut refused = 0;
        for prime in primes {
            let prime = match solve_in(prime) {
                Ok(_) => prime,
                Err(error) => {
                    assert_eq!(error.kind(), ErrorKind::FieldTooSmall);
                    refused += 1;
                    error.to_string().split(' ').rev().find_map(|word| word.parse().ok()).unwrap()
                }
            };
            let solution = solve_in(prime).unwrap();
            // The points have x^2 = 3 and y^2 = 5 x, so the product of the y is -75.
            assert_eq!(
                (solution.len(), fingerprint(&solution, prime, &[0, 0, 1])),
                (4, (75 * prime - 75) % prime),
                "F_{prime}"
            );
        }
        refused
    });
    assert!((2..=primes.len() - 2).contains(&refusals[0]) && refusals[1] == 0, "{refusals:?}");
}

#[test]
fn arrays_and_text_build_the_same_problem() {
    let circle = Polynomial::from_terms([1, 1, -3, 2], [2, 0, 0, 2, 0, 0, 0, 0]);
    let line = Polynomial::from_terms([Coefficient::fraction(2, -4), BigInt::from(10).pow(30).into()], [1, 0, 0, 1]);
    let built = Problem::builder(["x", "y"]).matrix([[circle, line]]).build().unwrap();
    assert_eq!(built, square(&["x", "y"], &["x^2 + y^2 - 1", "10^30*y - x/2"]).build().unwrap());
}

#[test]
fn bad_problems_get_typed_errors_that_name_the_place() {
    let xy = || Problem::builder(["x", "y"]);
    let failures = [
        (xy().equations(["x", "y"]).rank(1), ErrorKind::Shape, "rank", "needs a matrix"),
        (xy().matrix([vec!["x", "y", "1"], vec!["x", "y"]]), ErrorKind::Shape, "matrix row 2", "2 entries"),
        (xy().matrix([["x", "y + z"]]), ErrorKind::UnknownVariable, "matrix row 1, column 2, character 5", "`z`"),
        (xy().matrix([["x", "y"]]).characteristic(91), ErrorKind::Characteristic, "characteristic", "91"),
        (xy().matrix([["x", "y"]]).characteristic((1 << 63) + 29), ErrorKind::Characteristic, "characteristic", "2^63"),
        (
            xy().objective("x").equations(["y/14"]).characteristic(7),
            ErrorKind::Denominator,
            "equation 1",
            "divisible by the characteristic 7",
        ),
        (xy().objective("x/0"), ErrorKind::Denominator, "objective", "zero"),
        (xy().inequalities(["x > 1/0"]), ErrorKind::Denominator, "inequality 1", "zero"),
        (xy().objective(Polynomial::from_terms([1], [1, 2, 3])), ErrorKind::Shape, "objective", "need 2 exponents"),
        (xy().objective("x").weights([1, 0]), ErrorKind::Shape, "weights", "positive"),
        (Problem::builder(["x", "x"]).objective("x"), ErrorKind::Variables, "variables", "twice"),
    ];
    for (builder, kind, place, cause) in failures {
        let error = builder.build().unwrap_err();
        assert_eq!(error.kind(), kind, "{error}");
        assert!(error.place().unwrap().starts_with(place) && error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn a_requested_form_is_used_or_refused() {
    let problem = square(&["x", "y"], &["x^2 - 1", "y^2 - 4"]).build().unwrap();
    for method in [Method::Auto, Method::Symbolic, Method::Numeric] {
        let with = |form: &[i64]| solve(&problem, &Options::new().method(method).linear_form(form));
        assert_eq!(with(&[1, 1]).unwrap().eliminant(), integers([9, 0, -10, 0, 1]));
        assert_eq!(with(&[2, 1]).unwrap_err().kind(), ErrorKind::NotSeparating);
        assert_eq!(with(&[1]).unwrap_err().kind(), ErrorKind::InvalidOption);
    }
}

#[test]
fn a_form_whose_values_are_close_but_distinct_still_counts_as_separating() {
    let problem = square(&["x", "y"], &["x^2 - 1", "y - 1 - x/10^25"]).build().unwrap();
    let [numeric, symbolic] =
        [Method::Numeric, Method::Symbolic].map(|method| solve(&problem, &Options::new().method(method)).unwrap());
    assert_eq!(numeric.linear_form(), [0, 1]);
    assert_eq!(parametrization(&numeric), parametrization(&symbolic));
}

#[test]
fn long_coefficients_give_the_same_result_both_ways() {
    let problem = square(&["x", "y"], &["3^700*x^2 + 5^478*x*y - 7^395*y + 2^1109", "11^300*y^2 - 13^280*x + 17^254"])
        .build()
        .unwrap();
    let [numeric, symbolic] =
        [Method::Numeric, Method::Symbolic].map(|method| solve(&problem, &Options::new().method(method)).unwrap());
    assert_eq!((numeric.report().method, numeric.len()), (Method::Numeric, 4));
    assert_eq!(parametrization(&numeric), parametrization(&symbolic));
}

#[test]
fn long_multiple_points_are_rebuilt_from_several_primes() {
    let problem = square(&["x", "y"], &["(x^2 - 3^200)^2 (x - 1)", "7^90*y - x"]).build().unwrap();
    let solution = solve(&problem, &Options::new().linear_form([1, 0])).unwrap();
    let parts: Vec<_> = solution.multiplicities().iter().map(|part| (part.multiplicity(), part.factor())).collect();
    assert_eq!(parts, [(1, integers([-1, 1])), (2, vec![-BigInt::from(3).pow(200), 0.into(), 1.into()])]);
}

#[test]
fn bounds_are_the_known_ones() {
    let known = [
        ("distance", [1280, 1280, 425], Some(3000)),
        ("sparse", [569, 1024, 569], Some(1859)),
        ("weighted", [672, 16384, 672], Some(2916)),
        ("critical", [720, 720, 720], None),
        ("sparse-three-rows", [995, 3860, 995], Some(4265)),
        ("pencil", [792, 792, 792], None),
        ("large-sparse", [2252, 4896, 2252], Some(3423)),
        ("large-critical", [2160, 2160, 2160], None),
        ("singular", [569, 1024, 569], Some(1859)),
        ("deficient", [1280, 1280, 425], Some(3000)),
    ];
    let problems = known.map(|(name, paths, rho)| (benchmark(name).problem, paths, rho));
    for (problem, paths, rho) in problems.into_iter().chain([(case("paper-example").problem, [9, 24, 9], Some(55))]) {
        let found = bounds(&problem, &Options::new()).unwrap();
        assert_eq!([Start::Column, Start::Dense, Start::Entry].map(|start| found.paths(start).unwrap()), paths);
        assert!(rho.is_none() || found.rho() == rho);
    }
    let weighted = bounds(&benchmark("weighted").problem, &Options::new()).unwrap();
    assert_eq!([weighted.c(), weighted.e(), weighted.kappa()].map(Fraction::to_string), ["2048/3", "4374", "16384"]);
    assert_eq!(weighted.paths(Start::Weighted), Some(672));
}

#[test]
fn small_weights_are_found_when_none_are_given() {
    let f = "x^6 + y^3 + z^2 + x*y*z + 1";
    let found = bounds(&square(&["x", "y", "z"], &[f, f, f]).build().unwrap(), &Options::new()).unwrap();
    assert_eq!(
        (found.weights(), found.paths(Start::Weighted), found.paths(Start::Dense)),
        (&[1, 2, 3][..], Some(36), Some(216))
    );
}

/// The sign of side^2 - square, for a side that is not negative.
fn compare_square(side: &Fraction, square: u32) -> std::cmp::Ordering {
    side.numerator().pow(2).cmp(&(side.denominator().pow(2) * square))
}

#[test]
fn boxes_hold_the_point_at_any_precision_and_are_sorted_by_the_objective() {
    // The critical points of x + y on the circle x^2 + y^2 = 4 are ±(sqrt 2, sqrt 2), with values ± sqrt 8.
    let problem = Problem::builder(["x", "y"]).objective("x + y").equations(["x^2 + y^2 = 4"]).build().unwrap();
    for (method, precision) in [(Method::Auto, 0), (Method::Auto, 64), (Method::Auto, 3000), (Method::Symbolic, 3000)] {
        let found = real_points(&problem, &Options::new().method(method).precision(precision)).unwrap();
        let [lowest, highest] = found.points() else { panic!("there are two points") };
        assert!(lowest.objective().unwrap()[1].to_f64() < 0.0);
        for ([low, high], square) in highest.sides().iter().zip([2, 2]).chain([(highest.objective().unwrap(), 8)]) {
            assert!(compare_square(low, square).is_lt() && compare_square(high, square).is_gt());
            assert!(
                (high.numerator() * low.denominator() - low.numerator() * high.denominator()) << precision
                    <= low.denominator() * high.denominator()
            );
        }
    }
}

#[test]
fn complex_points_are_the_roots_of_unity() {
    let found = complex_points(&square(&["x"], &["(x^7 - 1) (x^2 + 1)^2"]).build().unwrap(), &Options::new()).unwrap();
    assert_eq!(found.points().len(), 9);
    for (turns, multiplicity) in (0..7).map(|k| (f64::from(k) / 7.0, 1)).chain([(0.25, 2), (0.75, 2)]) {
        let (im, re) = (std::f64::consts::TAU * turns).sin_cos();
        assert!(
            found
                .points()
                .iter()
                .any(|point| (point.coordinates()[0][0] - re).hypot(point.coordinates()[0][1] - im) < 1e-14
                    && point.multiplicity() == multiplicity)
        );
    }
}

#[test]
fn a_short_count_is_settled_symbolically_or_marked_unknown() {
    let problem = case("points-at-infinity").problem;
    let report = |method| *solve(&problem, &Options::new().method(method).start(Start::Column)).unwrap().report();
    assert_eq!((report(Method::Auto).completeness, report(Method::Auto).diverged), (Completeness::Symbolic, 2));
    assert_eq!(report(Method::Numeric).completeness, Completeness::Unknown);
}

#[test]
fn a_benchmark_problem_reaches_its_bound_numerically() {
    let found = real_points(&benchmark("sparse").problem, &Options::new().method(Method::Numeric)).unwrap();
    assert_eq!(
        (found.points().len(), found.report().completeness, found.report().bound),
        (19, Completeness::Bound, 569)
    );
}

#[test]
fn long_counts_are_settled_by_a_groebner_basis() {
    for name in ["deficient", "singular"] {
        let case = benchmark(name);
        let solution = solve(&case.problem, &Options::new()).unwrap();
        case.check_counts(&solution);
        let report = solution.report();
        let isolated: u64 =
            solution.multiplicities().iter().map(|m| m.multiplicity() * (m.factor().len() as u64 - 1)).sum();
        assert_eq!((report.method, report.finite), (Method::Numeric, Some(true)), "{name}");
        assert_eq!(report.completeness == Completeness::Bound, isolated == report.bound, "{name}");

        let modular = ProblemBuilder::from_json(&case.text).unwrap().characteristic(1_073_741_827).build().unwrap();
        let solution = solve(&modular, &Options::new()).unwrap();
        case.check_counts(&solution);
        assert_eq!(solution.report().followed, 0, "{name}");
    }
}

#[test]
fn points_beside_a_curve_are_found_by_a_groebner_basis() {
    // The line x = y, beside a grid of 24 · 16 simple points and 16 double ones. Eight of the simple ones are on it.
    let equations = ["(x - y) (x^24 - 1) (x - 2)^2", "(x - y) (y^16 - 1)"];
    for characteristic in [0, 65521, 1_073_741_827] {
        let problem = square(&["x", "y"], &equations).characteristic(characteristic).build().unwrap();
        let solution = solve(&problem, &Options::new()).unwrap();
        let counts: Vec<_> =
            solution.multiplicities().iter().map(|m| (m.multiplicity(), m.factor().len() - 1)).collect();
        assert_eq!(counts, [(1, 376), (2, 16)], "{characteristic}");
        assert!(solution.report().followed == 0 || solution.report().method == Method::Numeric, "{characteristic}");
    }
}

#[test]
fn roots_of_extreme_size_are_reached_numerically() {
    let problem = Problem::from_json(include_str!("data/far-roots.json")).unwrap();
    let report = *real_points(&problem, &Options::new().method(Method::Numeric)).unwrap().report();
    assert_eq!((report.completeness, report.bound), (Completeness::Bound, 569));
}

/// The file of format 1 as the interface first gave it. Every later release must read it whole.
const SAVED: &str = include_str!("data/result-format-1.json");

#[test]
fn a_saved_result_opens_verifies_and_is_written_as_it_was() {
    let (problem, options) = (
        square(&["x", "y"], &["x^2 - 2", "y - 3x"]).build().unwrap(),
        Options::new().method(Method::Symbolic).start(Start::Column),
    );
    let saved = Solution::from_json(SAVED).unwrap();
    assert_eq!(saved.report().finite, None);
    let with_finite = SAVED.replace("\"completeness\"", "\"finite\": true, \"completeness\"");
    assert_eq!(Solution::from_json(with_finite).unwrap(), solve(&problem, &options).unwrap());
    let [written, mut original] =
        [&saved.to_json(&options).unwrap(), SAVED].map(|text| serde_json::from_str::<serde_json::Value>(text).unwrap());
    original["finite"] = serde_json::Value::Null;
    assert_eq!(written, original);
    verify(&problem, &saved, &options).unwrap();
    for (from, to) in [
        ("\"12\"", "\"13\""),
        ("[\"0\", \"1\"]", "[\"1\", \"0\"]"),
        ("\"rational\"", "\"polynomial\""),
        ("\"factor\": [\"-18\"", "\"factor\": [\"-17\""),
    ] {
        let spoilt = Solution::from_json(SAVED.replace(from, to)).unwrap();
        assert_eq!(verify(&problem, &spoilt, &options).unwrap_err().kind(), ErrorKind::WrongResult, "{to}");
    }
    assert_eq!(
        Solution::from_json(SAVED.replace("\"format\": 1", "\"format\": 2")).unwrap_err().place(),
        Some("format")
    );
}

#[test]
fn cancellation_and_limits_stop_the_work() {
    let (problem, monitor) = (benchmark("large-critical").problem, Monitor::new());
    let kind = |options: Options| solve(&problem, &options).unwrap_err().kind();
    assert_eq!(kind(Options::new().time_limit(Duration::from_millis(50))), ErrorKind::TimeLimit);
    assert_eq!(kind(Options::new().method(Method::Symbolic).memory_limit(20)), ErrorKind::Limit);
    std::thread::scope(|scope| {
        let work = scope.spawn(|| kind(Options::new().monitor(&monitor)));
        while monitor.progress().fraction() == 0.0 && !work.is_finished() {
            std::thread::yield_now();
        }
        monitor.cancel();
        assert_eq!(work.join().unwrap(), ErrorKind::Cancelled);
    });
}

#[test]
fn a_tight_memory_limit_takes_smaller_steps_and_the_text_can_be_streamed() {
    let (case, options) = (benchmark("critical"), Options::new().threads(2));
    let unlimited = bounds(&case.problem, &options).unwrap().estimate(Start::Auto).unwrap();
    let solution = solve(&case.problem, &options.clone().memory_limit((0.7 * unlimited.megabytes) as u64)).unwrap();
    case.check_counts(&solution);

    let mut streamed = Vec::new();
    solution.write_json(&mut streamed, &options).unwrap();
    assert!(Solution::from_json(streamed).unwrap() == solution);
    let full = solution.write_json(&mut [0; 1000][..], &options).unwrap_err();
    assert_eq!(full.kind(), std::io::ErrorKind::WriteZero);
}
