//! What a person reads of real points: true significant digits, and 0 only for zero.
//!
//! The expected digits are those of closed forms, from Python's `decimal`.

use rankdrop::{Method, Options, Problem, ProblemBuilder, complex_points, real_points};

fn square(equations: [&str; 2]) -> ProblemBuilder {
    Problem::builder(["x", "y"]).matrix([equations])
}

/// The table's rows, with single spaces.
fn rows(problem: &ProblemBuilder, options: &Options) -> Vec<String> {
    let text = format!("{:#}", real_points(&problem.build().unwrap(), options).unwrap());
    let table = text.split("\n\n").nth(1).unwrap_or_else(|| panic!("no table in {text}"));
    table.lines().skip(1).map(|row| row.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

#[track_caller]
fn assert_rows(problem: ProblemBuilder, expected: &[&str]) {
    for method in [Method::Auto, Method::Symbolic] {
        assert_eq!(rows(&problem, &Options::new().method(method)), expected, "{method}");
    }
}

#[test]
fn the_precision_sets_the_digits() {
    let problem = square(["x^2 - 2", "y - 1000 x"]);
    let last = |bits| rows(&problem, &Options::new().precision(bits)).pop().unwrap();
    assert_eq!(last(0), "1 1e3");
    assert_eq!(last(10), "1.41 1.41e3");
    assert_eq!(last(64), "1.414213562373095049 1414.213562373095049");
    assert!(last(200).starts_with("1.41421356237309504880168872420969807856967187537694807317668 "));
    // Wider than a format's padding can be.
    let third = rows(&Problem::builder(["x"]).matrix([["3 x - 1"]]), &Options::new().precision(250_000));
    assert_eq!(third, [format!("0.{}", "3".repeat(75_257))]);
}

#[test]
fn tiny_and_huge_values_keep_their_digits() {
    assert_rows(square(["10^123 x^3 - 2", "y - 1 - x"]), &["1.259921049894873165e-41 1"]);
    assert_rows(square(["10^1200 x^3 - 2", "x y - 1"]), &["1.259921049894873165e-400 7.937005259840997374e399"]);
    // Here they come from cancellation, which no scaling shows.
    assert_rows(square(["x + y^3 - 2 - 10^-200", "y^3 - 2"]), &["1e-200 1.259921049894873165"]);
    assert_rows(square(["(x + y^3 - 2 + 10^-200)^2", "y^3 - 2"]), &["-1e-200 1.259921049894873165 2"]);
    let valley = |power| Problem::builder(["x"]).objective(format!("(x - 1/3)^{power} + 7e-90"));
    assert_rows(valley(2), &["0.3333333333333333333 7e-90"]);
    assert_rows(valley(4), &["0.3333333333333333333 7e-90 3"]);
    assert_rows(
        Problem::builder(["x"]).objective("(x^2 - 2)^2 - 3e-70"),
        &["-1.414213562373095049 -3e-70", "1.414213562373095049 -3e-70", "0 4"],
    );
}

#[test]
fn exact_zeros_are_proved() {
    let (below, above) = ("-1.414213562373095049", "1.414213562373095049");
    assert_rows(
        square(["x + y^2 - 2", "x^2 + y^2 - 2"]),
        &[&format!("0 {below}"), &format!("0 {above}"), "1 -1", "1 1"],
    );
    assert_rows(
        square(["(x^2 + y^2 - 2)^2", "x y"]),
        &[&format!("{below} 0 2"), &format!("0 {below} 2"), &format!("0 {above} 2"), &format!("{above} 0 2")],
    );
    assert_rows(
        Problem::builder(["x"]).objective("(x^2 - 2)^2"),
        &[&format!("{below} 0"), &format!("{above} 0"), "0 4"],
    );
}

/// The long coefficient puts the least non-zero value out of reach, so that each needs a proof of its own.
#[test]
fn zeros_are_proved_by_structure_and_at_rational_points() {
    let (default, long) = (Options::new(), "(1 + 10^-3000)");
    let even =
        Problem::builder(["x", "y"]).objective(format!("{long} x^2 (y^2 + 3)^2 + x^4")).equations(["x^2 + y^2 = 2"]);
    assert_eq!(rows(&even, &default)[..2], ["0 -1.414213562373095049 0", "0 1.414213562373095049 0"]);
    let planted = square([&format!("x^3 + x + {long} (27 y^3 - 1)"), "x^3 + x - 3 y + 1"]);
    assert_eq!(rows(&planted, &default), ["0 0.3333333333333333333"]);
}

#[test]
fn an_undecided_value_is_given_as_a_bound() {
    // x is 0 in the first problem, and about -10^-30000 in the second.
    for offset in ["0", "10^-30000"] {
        let problem = square([&format!("x^7 + x + (1 + 10^-3000) (y^7 - 2) + {offset}"), "y^7 - 2"]);
        let row = rows(&problem, &Options::new()).remove(0);
        let (x, y) = row.split_once(' ').unwrap();
        let exponent: i64 = x.strip_prefix("<1e").unwrap_or_else(|| panic!("{row}")).parse().unwrap();
        assert!((-29_999..=-150).contains(&exponent) && y == "1.104089513673812338", "{row}");
    }
}

#[test]
fn boxes_and_doubles_are_sharp_for_tiny_values_and_exact_for_zeros() {
    let problem = square(["x + y^2 - 2 - 10^-100", "y^2 - 2"]).build().unwrap();
    let real = real_points(&problem, &Options::new()).unwrap();
    assert_eq!(real.points()[0].sides()[0].each_ref().map(|end| end.to_f64()), [1e-100; 2]);
    let problem = square(["x + y^2 + 2 - 10^-100", "y^2 + 2"]).build().unwrap();
    let complex = complex_points(&problem, &Options::new()).unwrap();
    assert!((complex.points()[0].coordinates()[0][0] * 1e100 - 1.0).abs() < 1e-15);
    let problem = square(["x + y^2 - 2", "y^2 - 2"]).build().unwrap();
    let real = real_points(&problem, &Options::new()).unwrap();
    assert_eq!(real.points()[0].sides()[0].each_ref().map(ToString::to_string), ["0", "0"]);
}
