//! Problems that are degenerate in the ways that applications are. Each has an answer in closed form.

mod common;

use common::{fingerprint, integers, parametrization};
use rankdrop::{
    BigInt, Completeness, Method, Options, Problem, ProblemBuilder, Solution, Start, bounds, real_points, solve,
};

fn square(variables: usize, equations: impl IntoIterator<Item = String>) -> ProblemBuilder {
    Problem::builder((0..variables).map(|j| format!("x{j}"))).matrix([equations])
}

fn plane(equations: [&str; 2]) -> ProblemBuilder {
    Problem::builder(["x", "y"]).matrix([equations])
}

/// Each multiplicity, with its number of points.
fn shape(solution: &Solution) -> Vec<(u64, usize)> {
    solution.multiplicities().iter().map(|part| (part.multiplicity(), part.factor().len() - 1)).collect()
}

/// The result over Q, once it is seen not to depend on the seed or the threads, and to have the same shape modulo a prime.
fn solved(builder: ProblemBuilder) -> Solution {
    let problem = builder.build().unwrap();
    let solution = solve(&problem, &Options::new()).unwrap();
    let alone = solve(&problem, &Options::new().threads(1)).unwrap();
    assert_eq!(alone, solution);
    assert_eq!(parametrization(&solve(&problem, &Options::new().seed(7)).unwrap()), parametrization(&solution));
    let modular = solve(&builder.characteristic(1_073_741_827).build().unwrap(), &Options::new()).unwrap();
    assert_eq!((shape(&modular), modular.report().finite), (shape(&solution), solution.report().finite));
    solution
}

#[test]
fn a_path_count_past_the_limit_only_rules_out_the_paths() {
    // Each equation is x_i^2 = i + 2, hidden by multiples of the next one that presolve cannot cancel.
    let own = |i: usize| format!("(x{i}^2 - {})", i + 2);
    let hidden =
        |i: usize| if i == 3 { own(i) } else { format!("{} + (x0 x1 x2 x3 + x0 + x1 + x2)^{} {}", own(i), 12, own(3)) };
    let builder = square(4, (0..4).map(hidden));
    assert!(bounds(&builder.build().unwrap(), &Options::new()).unwrap().paths(Start::Dense) > Some(200_000));
    assert_eq!(shape(&solved(builder)), [(1, 16)]);

    let shared = (0..7).map(|j| format!("x{j}^8")).collect::<Vec<_>>().join(" + ");
    let builder = square(7, (0..7).map(|i| format!("x{i} - {i} + {shared}")));
    assert_eq!(bounds(&builder.build().unwrap(), &Options::new()).unwrap().paths(Start::Auto), Some(8u64.pow(7)));
    assert_eq!(shape(&solved(builder)), [(1, 8)]);
}

#[test]
fn many_variables_that_presolve_must_keep_are_solved() {
    // x0 is a double root or 1. No equation gives a variable linearly, yet each next one is 1 / (x_(i-1) + 1).
    let chain = (1..27).map(|i| format!("x{i} (x{} + 1) - 1", i - 1));
    let solution = solved(square(27, ["(x0 - 2)^2 (x0 - 1)".to_owned()].into_iter().chain(chain)));
    assert_eq!(shape(&solution), [(1, 1), (2, 1)]);
    // From x0 = 1 the values are ratios of Fibonacci numbers.
    let (low, high) = (0..26).fold((BigInt::from(1), BigInt::from(1)), |(low, high), _| (high.clone(), low + high));
    assert_eq!(solution.multiplicities()[0].factor(), [-low, high]);
}

#[test]
fn a_high_power_of_a_known_variable_is_no_obstacle() {
    assert_eq!(solved(plane(["x + 1", "y - x^1000001"])).eliminant(), integers([1, 1]));
}

#[test]
fn long_multiple_points_need_neither_a_generic_form_nor_one_multiplicity() {
    // At x = ±3^100 the local rings are those of (x^2, y), (x^2, y^2) and (x^2, y^3), so y generates none of them.
    let problem = plane(["(x^2 - 3^200)^2", "(y - x) (y - 2x)^2 (y - 5x)^3"]);
    let solution = solved(problem);
    let factor = |k: u32| vec![-BigInt::from(3).pow(200) * k * k, 0.into(), 1.into()];
    let parts: Vec<_> = solution.multiplicities().iter().map(|part| (part.multiplicity(), part.factor())).collect();
    assert_eq!(parts, [(2, factor(1)), (4, factor(2)), (6, factor(5))]);

    // A generic form has the order 3 at both (x^2, y^2) and (x^3, y).
    let mixed = solved(plane(["(x - 7^90)^2 (x + 5^99)^3", "(y - 7^90)^2 (x + 5^99)^3 + (y + 5^99) (x - 7^90)^2"]));
    assert_eq!(shape(&mixed), [(3, 1), (4, 1)]);
    assert_eq!(mixed.multiplicities()[1].factor(), [-BigInt::from(7).pow(90), 1.into()]);
}

#[test]
fn a_high_multiplicity_beside_simple_points_is_lifted() {
    assert_eq!(shape(&solved(plane(["(x - 1)^60 (x + 3^50)", "y^3 - x - 1"]))), [(1, 3), (60, 3)]);
}

#[test]
fn the_nearest_singular_matrices_lie_beside_the_singular_locus() {
    // By Eckart and Young, each critical point drops one singular value of diag(2, 3, 7).
    let names = ["a", "b", "c", "d", "e", "f", "g", "h", "k"];
    let builder = Problem::builder(names)
        .objective("(a - 2)^2 + b^2 + c^2 + d^2 + (e - 3)^2 + f^2 + g^2 + h^2 + (k - 7)^2")
        .equations(["a (e k - f h) - b (d k - f g) + c (d h - e g)"]);
    let solution = solved(builder.clone());
    assert_eq!((shape(&solution), solution.report().finite), (vec![(1, 3)], Some(false)));
    let found = real_points(&builder.build().unwrap(), &Options::new()).unwrap();
    let values: Vec<f64> = found.points().iter().map(|point| point.objective().unwrap()[0].to_f64().round()).collect();
    assert_eq!(values, [4.0, 9.0, 49.0]);
}

#[test]
fn an_isolated_singular_point_is_kept_beside_a_singular_curve() {
    // The double plane z = 5 is singular throughout. The cone has its vertex, and two points nearest to (3, 0, 1).
    let builder = Problem::builder(["x", "y", "z"]).objective("(x - 3)^2 + y^2 + (z - 1)^2");
    let solution = solved(builder.equations(["(x^2 + y^2 - z^2) (z - 5)^2"]));
    assert_eq!((solution.len(), solution.report().finite), (3, Some(false)));
    // They are (0, 0, 0), (2, 0, 2) and (1, 0, -1), where 2 + z is 2, 4 and 1.
    let prime = 65521;
    let vertex = solution.multiplicities().last().unwrap().multiplicity();
    assert_eq!(fingerprint(&solution, prime, &[2, 0, 0, 1]), 4 << vertex);
}

#[test]
fn a_coefficient_made_of_primes_does_not_hide_a_point() {
    // Modulo a prime that divides the product, the double point is at infinity.
    let is_prime = |n: &u64| (2..).take_while(|d| d * d <= *n).all(|d| !n.is_multiple_of(d));
    let narrow = ((1 << 29)..).filter(is_prime).take(100);
    let product: BigInt = narrow.chain([363_577_907_085_313]).map(BigInt::from).product();
    let problem = plane([&format!("({product} x - 1)^2 (x - 1)"), "y - x"]).build().unwrap();
    for method in [Method::Auto, Method::Symbolic] {
        assert_eq!(shape(&solve(&problem, &Options::new().method(method)).unwrap()), [(1, 1), (2, 1)]);
    }
}

#[test]
fn a_root_bound_of_zero_does_not_show_that_there_is_no_curve() {
    for (second, finite) in [("2x - 2", false), ("x - 2", true)] {
        for start in [Start::Auto, Start::Column] {
            let report =
                *solve(&plane(["x - 1", second]).build().unwrap(), &Options::new().start(start)).unwrap().report();
            assert_eq!((report.certified, report.finite), (0, Some(finite)), "{second}, {start}");
        }
    }
}

#[test]
fn the_symbolic_method_follows_every_path_of_the_problem_as_it_is_given() {
    let problem = plane(["x^3 + y^3 + x - 1", "x^3 + y^3 + y - 2"]).build().unwrap();
    let report = *solve(&problem, &Options::new().method(Method::Symbolic)).unwrap().report();
    assert_eq!((report.followed, report.diverged, report.completeness), (9, 6, Completeness::Symbolic));
    assert_eq!(solve(&problem, &Options::new()).unwrap().report().bound, 3);
}

#[test]
fn a_root_bound_that_would_take_long_is_missing_with_its_reason() {
    let term = |i: usize, k: usize| format!("x{} x{}", (i + k) % 30, (i * k + 7 * k * k) % 30);
    let equation = |i: usize| (1..9).fold("1".to_owned(), |f, k| format!("{f} + {}", term(i, k)));
    let found = bounds(&square(30, (0..30).map(equation)).build().unwrap(), &Options::new()).unwrap();
    assert_eq!((found.paths(Start::Dense), found.paths(Start::Entry), found.rho()), (Some(1 << 30), None, None));
    let json: serde_json::Value = serde_json::from_str(&found.to_json()).unwrap();
    assert!(json["entry"].is_null() && json["reasons"]["entry"].as_str().unwrap().contains("long"), "{json}");
}

#[test]
fn points_whose_coordinates_are_seventy_digits_apart_are_refined() {
    // One point is near (-10^15, 10^-5, 10^-55), and an inverse Jacobian in doubles does not hold it. msolve counts 59.
    let builder = Problem::builder(["x", "y", "z"]).matrix([[
        "7 x^2 - 4 x y - 7 z^2 - 3 y - 3 + (6 x^3 + 10 x^2 y + 8 x^2 z - 6 x z^2 + 3 y z^2) / 10^15",
        "4 y^4 + 4 x y^3 + 4 x^2 y z - 8 x z^2 + 3 x y z - 4 y - 12",
        "5 x^4 y z + 9 x^2 y^3 z + x y^3 + 7",
    ]]);
    assert_eq!(shape(&solved(builder)), [(1, 59)]);
}
