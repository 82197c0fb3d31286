//! Symmetric problems by orbits. The expected values are worked out in the comments, or come from `solve`.

mod common;

use rankdrop::{
    BigInt, ErrorKind, Form, Fraction, Method, Monitor, Options, Orbits, Problem, ProblemBuilder, Status, maximize,
    minimize, orbits, real_orbits, solve,
};
use serde_json::{Value, json};

/// The text for each variable in the place of X.
fn each(n: usize, text: &str) -> Vec<String> {
    (1..=n).map(|j| text.replace('X', &format!("x{j}"))).collect()
}

fn sum(n: usize, text: &str) -> String {
    format!("({})", each(n, text).join(" + "))
}

fn space(n: usize) -> ProblemBuilder {
    Problem::builder(each(n, "X"))
}

fn on_sphere(n: usize, objective: String) -> ProblemBuilder {
    space(n).objective(objective).equations([format!("{} = {n}", sum(n, "X^2"))])
}

fn found(builder: ProblemBuilder) -> Orbits {
    orbits(&builder.build().unwrap(), &Options::new()).unwrap()
}

fn counts(found: &Orbits) -> Vec<(Vec<usize>, usize)> {
    found.types().iter().filter(|own| own.orbits() > 0).map(|own| (own.parts().to_vec(), own.orbits())).collect()
}

fn with_finite(found: &Orbits, finite: Option<bool>) -> Vec<&[usize]> {
    found.types().iter().filter(|own| own.finite() == finite).map(|own| own.parts()).collect()
}

fn doubles(sides: &[[Fraction; 2]]) -> Vec<f64> {
    sides.iter().map(|[low, _]| low.to_f64()).collect()
}

fn real(builder: ProblemBuilder) -> Vec<Vec<f64>> {
    let found = real_orbits(&builder.build().unwrap(), &Options::new()).unwrap();
    found.orbits().iter().map(|orbit| doubles(orbit.sides())).collect()
}

fn generic() -> ProblemBuilder {
    let [p1, p2, p3, p4] = ["X", "X^2", "X^3", "X^4"].map(|text| sum(4, text));
    space(4)
        .objective(format!("{p4} + 3*{p1}*{p3} - 2*{p2}^2 + 5*{p3} - 7*{p1}"))
        .equations([format!("3*{p4} + {p1}^2*{p2} + 2*{p3} - {p1}*{p2} + 3*{p2} + {p1} = 11")])
}

#[test]
fn the_orbits_expand_to_the_points_of_solve() {
    const PRIME: u64 = 1_073_741_827;
    for (characteristic, form) in [(0, Form::Rational), (PRIME, Form::Polynomial)] {
        let (problem, options) = (generic().characteristic(characteristic).build().unwrap(), Options::new().form(form));
        let (whole, found) = (solve(&problem, &Options::new()).unwrap(), orbits(&problem, &options).unwrap());
        assert_eq!((found.points(), found.is_finite(), found.types().len()), (whole.len().into(), true, 5));
        // The product of 12345 + x1 + ... + x4 over the points.
        let mut product = BigInt::from(1);
        for own in found.types() {
            let solution = own.solution().unwrap();
            let weight = |name: &String| name.strip_prefix("e1_").map_or(0, |count| count.parse().unwrap());
            let affine: Vec<u64> = [12345].into_iter().chain(solution.variables().iter().map(weight)).collect();
            product *= BigInt::from(common::fingerprint(solution, PRIME, &affine)).modpow(&own.size(), &PRIME.into());
            assert_eq!(solution.form(), form);
        }
        assert_eq!(product % PRIME, common::fingerprint(&whole, PRIME, &[12345, 1, 1, 1, 1]).into());
    }
}

#[test]
fn seeds_and_threads_change_nothing() {
    let problem = generic().build().unwrap();
    let [first, second] = [1, 2].map(|k| orbits(&problem, &Options::new().seed(k).threads(k as usize)).unwrap());
    let exact = |found: &Orbits| {
        Vec::from_iter(found.types().iter().map(|own| common::parametrization(own.solution().unwrap())))
    };
    assert_eq!(exact(&first), exact(&second));
}

#[test]
fn totals_pass_64_bits() {
    // The coordinates that are not zero are equal, with either sign.
    let found = found(on_sphere(70, sum(70, "X^3")));
    let points: BigInt = (BigInt::from(1) << 71) - 2;
    assert_eq!((found.orbits(), found.points(), found.is_finite()), (140, points.clone(), true));
    assert!(
        found.to_json(&Options::new()).unwrap().contains(&format!(r#""points":{points},"orbits":140,"finite":true"#))
    );
}

#[test]
fn coinciding_values_count_in_their_own_type_alone() {
    // Each coordinate is one of four roots. The double root also solves the types that would have it twice.
    for characteristic in [0, 101] {
        let found = found(space(3).characteristic(characteristic).equations(each(3, "X^2*(X - 1)*(X - 3)*(2*X - 15)")));
        assert_eq!(counts(&found), [(vec![3], 4), (vec![2, 1], 12), (vec![1, 1, 1], 4)]);
    }
    // The sums of two distinct roots among 0, 1, 3 and 15/2.
    let found = found(space(2).equations(each(2, "X^2*(X - 1)*(X - 3)*(2*X - 15)")));
    let pairs = found.types()[1].solution().unwrap();
    assert_eq!((pairs.variables(), pairs.linear_form()), (&["e1_1", "e2_1"].map(String::from)[..], &[1, 0][..]));
    let at = |twice: i64| pairs.eliminant().iter().zip(0..).map(|(c, k)| c * twice.pow(k) * (64 >> k)).sum::<BigInt>();
    assert_eq!((pairs.len(), [2, 6, 8, 15, 17, 21].map(at)), (6, [0; 6].map(BigInt::from)));
}

#[test]
fn points_on_curves_of_finer_types_are_not_listed() {
    for characteristic in [0, 65521] {
        // The line (1, 1, t) passes through (1, 1, 1), which is isolated among the points (a, a, a). So is (5, 5, 5).
        let equations = each(3, &format!("(X - 1)*(X - 5)*({} - X - 2)", sum(3, "X")));
        let problem = space(3).characteristic(characteristic).equations(equations).build().unwrap();
        let found = orbits(&problem, &Options::new()).unwrap();
        assert_eq!(found.points(), solve(&problem, &Options::new()).unwrap().len().into());
        assert_eq!((counts(&found)[0].clone(), with_finite(&found, Some(false))), ((vec![3], 1), vec![&[2, 1][..]]));
    }
}

#[test]
fn the_infinite_types_are_named() {
    // The product is critical wherever two coordinates are zero, and where all have one size.
    let product = each(5, "X").join("*");
    let beside_curves = found(on_sphere(5, product.clone()));
    assert_eq!((beside_curves.orbits(), beside_curves.points(), beside_curves.is_finite()), (6, 32.into(), false));
    assert_eq!(with_finite(&beside_curves, Some(false)), [&[3, 1, 1][..], &[2, 2, 1], &[2, 1, 1, 1]]);
    assert!(beside_curves.to_string().contains("orbits of the types [3, 1, 1], [2, 2, 1] and [2, 1, 1, 1]."));
    let alone = found(on_sphere(5, product).inequalities(each(5, "X != 0")));
    assert_eq!((alone.points(), alone.is_finite()), (32.into(), true));
}

#[test]
fn curves_of_a_coarser_type_do_not_make_a_type_infinite() {
    // The line (0, 0, t) also solves the problem of three values, since 0 is a double root. A small field leaves that
    // open.
    let axes = space(3).equations(each(3, &format!("X^2*(X - {})", sum(3, "X"))));
    for (characteristic, open) in [(0, vec![]), (101, vec![&[1, 1, 1][..]])] {
        let found = found(axes.clone().characteristic(characteristic));
        assert_eq!((with_finite(&found, Some(false)), with_finite(&found, None)), (vec![&[2, 1][..]], open));
    }
}

#[test]
fn a_low_degree_gives_curves_in_every_type_with_more_parts() {
    // On the sphere this is least wherever the sum is zero. Its only other critical points are ±(1, 1, 1, 1).
    let found = found(on_sphere(4, format!("{}^2", sum(4, "X"))));
    assert_eq!(counts(&found), [(vec![4], 2)]);
    assert_eq!(with_finite(&found, Some(false)), [&[2, 1, 1][..], &[1; 4]]);
}

#[test]
fn other_shapes_have_the_points_of_solve() {
    let [p1, p2, p3] = ["X", "X^2", "X^3"].map(|text| sum(3, text));
    let problems = [
        space(1).objective("x1^3 - 3*x1"),
        space(2).equations(["x1 = x2", "x1*x2 = 2"]),
        space(2).objective("(x1^3 - x2^3 + x1^2 - x2^2)/(x1 - x2)").equations(["x1^2 + x2^2 = 1"]),
        space(3).objective(p1.clone()).equations([format!("{p2} - 2*{p1}^2 + {p3}")]),
        space(3).objective(p3.clone()).equations([format!("{p2} - 1"), format!("({p2} - 1)*{p1}")]).rank(1),
        space(3).objective(format!("{} + {p2}", sum(3, "1/X"))),
        space(3).matrix([each(3, "1"), each(3, "X^3 - X")]).equations([format!("{p2} + {p1} = 5")]),
        space(3).equations([each(3, "X^3 = X"), vec![p1]].concat()),
        on_sphere(3, sum(3, "X^5 - X")).inequalities(["x1 != x2", "x2 != x3", "x3 != x1"]),
    ];
    for (k, problem) in problems.map(|builder| builder.build().unwrap()).iter().enumerate() {
        let (whole, found) = (solve(problem, &Options::new()).unwrap(), orbits(problem, &Options::new()).unwrap());
        assert!(!whole.is_empty(), "problem {k}");
        assert_eq!(
            (found.points(), Some(found.is_finite())),
            (whole.len().into(), whole.report().finite),
            "problem {k}"
        );
    }
}

#[test]
fn a_real_orbit_needs_real_values() {
    // The orbit of (i, -i) has real symmetric functions.
    assert_eq!(real(space(2).equations(each(2, "X*(X^2 + 1)*(X - 2)"))), [[0.0, 0.0], [0.0, 2.0], [2.0, 2.0]]);
    let pair = |product: &str| real(space(2).equations(["x1 + x2 = 2".into(), format!("x1*x2 = {product}")])).len();
    assert_eq!([pair("1 - 1/10^200"), pair("1"), pair("1 + 1/10^200")], [1, 1, 0]);
}

#[test]
fn real_orbits_have_sorted_narrow_boxes_and_exact_zeros() {
    let problem = on_sphere(3, "x1*x2*x3".into()).build().unwrap();
    let found = real_orbits(&problem, &Options::new().precision(200)).unwrap();
    let values: Vec<f64> = found.orbits().iter().map(|orbit| orbit.objective().unwrap()[0].to_f64()).collect();
    assert_eq!(values, [-1.0, -1.0, 0.0, 0.0, 1.0, 1.0]);
    let axis = &found.orbits()[3];
    assert_eq!(
        (doubles(axis.sides()), axis.parts(), axis.size()),
        (vec![0.0, 0.0, 3f64.sqrt()], &[2, 1][..], 3.into())
    );
    let [low, high] = &axis.sides()[2];
    let width = high.numerator() * low.denominator() - low.numerator() * high.denominator();
    assert!(width << 200 <= low.denominator() * high.denominator());
    let file: Value = serde_json::from_str(&found.to_json()).unwrap();
    assert_eq!([&file["real"][3]["box"][1], &file["real"][3]["objective"]], [&json!(["0", "0"]); 2]);
    assert_eq!([&file["points"], &file["orbits"], &file["types"][1]["parts"]], [&json!(14), &json!(6), &json!([2, 1])]);
}

#[test]
fn inequalities_are_decided_exactly_on_their_boundary() {
    let count = |inequality: &str| {
        real(space(3).equations(each(3, "(X^2 - 2)*(3*X - 1)")).inequalities(each(3, inequality))).len()
    };
    // Three coordinates from 3, 2 or 1 values.
    assert_eq!(["X^2 <= 2", "3*X >= 1", "3*X > 1", "X^2 < 2", "X^2 > 2"].map(count), [10, 4, 1, 1, 0]);
}

#[test]
fn refusals_name_their_cause() {
    let (options, cancelled) = (Options::new(), Monitor::new());
    cancelled.cancel();
    let cubes = |n: usize| on_sphere(n, sum(n, "X^3"));
    let pairs = ["x1*x2", "x1*x3", "x1*x4", "x2*x3", "x2*x4", "x3*x4"];
    let refusals = [
        (
            on_sphere(3, "x1 + x2 + 2*x3".into()),
            &options,
            ErrorKind::Shape,
            "objective: the problem is not symmetric: swapping x1 and x3",
        ),
        (
            space(2).equations(["x1 + x2", "x1^2 = x2"]),
            &options,
            ErrorKind::Shape,
            "equation 2: the problem is not symmetric",
        ),
        (cubes(3).inequalities(["x2 != 1"]), &options, ErrorKind::Shape, "swapping x1 and x2 changes x2 - 1 != 0"),
        (space(4).equations(pairs), &options, ErrorKind::Shape, "equation 1: swapping x1 and x3 changes it; each"),
        (space(2).objective("x1*x2").equations(each(2, "X^2 = 1")), &options, ErrorKind::Shape, "beside an objective"),
        (
            space(2).matrix([["x1", "x2", "1"], ["x1^2", "x2", "2"]]),
            &options,
            ErrorKind::Shape,
            "changes the entries x1, x1^2",
        ),
        (space(2).equations(["x1 + x2"]), &options, ErrorKind::Shape, "no solution can be isolated"),
        (cubes(3).inequalities(each(3, "X > 0")), &options, ErrorKind::Shape, "--real"),
        (cubes(3).characteristic(3), &options, ErrorKind::FieldTooSmall, "a prime above the number of variables, 3"),
        (
            on_sphere(46, format!("{}^2", sum(46, "X"))),
            &options,
            ErrorKind::Limit,
            "types of orbits is 100000, and this input needs 105558",
        ),
        (cubes(3), &Options::new().method(Method::Numeric), ErrorKind::InvalidOption, "leave it at `auto`"),
        (cubes(3), &Options::new().monitor(&cancelled), ErrorKind::Cancelled, "cancelled"),
    ];
    for (builder, options, kind, cause) in refusals {
        let error = orbits(&builder.build().unwrap(), options).unwrap_err();
        assert!(error.kind() == kind && error.to_string().contains(cause), "{cause}: {error}");
    }
}

#[test]
fn minimize_uses_the_symmetry() {
    // Without it, each of these has millions of critical points or of active sets.
    let options = Options::new().exact(true).time_limit(std::time::Duration::from_secs(600));
    let spikes = maximize(&on_sphere(16, sum(16, "X^4")).build().unwrap(), &options).unwrap();
    assert_eq!((spikes.polynomial(), spikes.points().len()), (Some(common::integers([-256, 1])), 32));
    assert_eq!(doubles(spikes.points()[1].sides()), [&[0.0, -4.0][..], &[0.0; 14]].concat());

    // The corners with just one coordinate at 1.
    let corners = space(14).objective(format!("({} - 1)^2 + {}", sum(14, "X"), sum(14, "3*X - 3*X^2")));
    let least = minimize(&corners.inequalities(each(14, "0 <= X <= 1")).build().unwrap(), &options).unwrap();
    assert_eq!((least.polynomial(), least.points().len()), (Some(common::integers([0, 1])), 14));
    assert_eq!(least.points()[0].active(), Vec::from_iter((0..13).map(|j| 2 * j).chain([27])));
    assert!(spikes.has_all_points() && least.has_all_points());
}

#[test]
fn symmetric_minima_may_be_degenerate() {
    let least = |builder: ProblemBuilder| minimize(&builder.build().unwrap(), &Options::new().exact(true)).unwrap();
    let equator = least(on_sphere(12, format!("{}^2 + 3", sum(12, "X"))));
    assert_eq!((equator.polynomial(), equator.has_all_points()), (Some(common::integers([-3, 1])), false));
    let product = space(8).objective(format!("-{}", each(8, "X").join("*"))).inequalities(each(8, "X > 0"));
    let means = least(product.equations([format!("{} = 16", sum(8, "X"))]));
    assert_eq!(
        (means.polynomial(), means.points().len(), means.has_all_points()),
        (Some(common::integers([256, 1])), 1, true)
    );
    let open = space(4).objective(sum(4, "X")).inequalities(each(4, "0 < X <= 1"));
    assert_eq!(least(open).status(), Status::Infimum);
    assert_eq!(least(on_sphere(6, sum(6, "X^3")).inequalities(each(6, "X >= 2"))).status(), Status::Infeasible);
}
