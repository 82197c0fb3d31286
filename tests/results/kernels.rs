//! Kernel vectors and multipliers, against closed formulas.

use std::time::Duration;

use rankdrop::{ErrorKind, Family, Fraction, Method, Options, ProblemBuilder, RealPoints};

use crate::{assert_near, middle, problem};

fn options() -> Options {
    Options::new().kernel(true)
}

fn real(json: &str) -> RealPoints {
    rankdrop::real_points(&problem(json), &options()).unwrap()
}

fn basis(real: &RealPoints, point: usize) -> Vec<f64> {
    real.points()[point].kernel().unwrap().basis().unwrap().iter().flatten().map(middle).collect()
}

fn multipliers(real: &RealPoints, point: usize) -> Option<Vec<f64>> {
    Some(real.points()[point].kernel().unwrap().multipliers()?.iter().map(middle).collect())
}

/// Each point's vectors, and its multipliers after a bar.
fn exact(json: &str) -> Vec<String> {
    let list = |entries: &[Fraction]| entries.iter().map(Fraction::to_string).collect::<Vec<_>>().join(" ");
    let points = rankdrop::rational_points(&problem(json), &options()).unwrap();
    let kernels = points.points().iter().map(|point| point.kernel().unwrap());
    let text = |kernel: &rankdrop::Kernel<_>| {
        let vectors = kernel.basis().unwrap().iter().map(|vector| list(vector)).collect::<Vec<_>>().join(", ");
        vectors + &kernel.multipliers().map_or(String::new(), |own| format!(" | {}", list(own)))
    };
    kernels.map(text).collect()
}

#[test]
fn eigenvectors_are_those_of_the_matrix_as_it_was_typed() {
    // [[1, 2], [1, 1]] has the eigenvectors (1, ±1/√2). The normal form scales columns, and moves the first row.
    let root = 0.5f64.sqrt();
    for (matrix, first) in [
        (r#"[["1 - t", 2], [1, "1 - t"]]"#, [1.0, -root]),
        (r#"[["(1 - t)*(t^2 + 7)", "2*t^2 + 14"], ["1/3", "(1 - t)/3"]]"#, [1.0, -root]),
        (r#"[["(1 - t)/10", 2], ["1/10", "1 - t"]]"#, [1.0, -root / 10.0]),
        (r#"[["1 - t", "2/(1 - t)"], [1, 1]]"#, [1.0, -1.0]),
        (r#"[["1 - t", 2], [1, "1 - t"], ["2 - t", "3 - t"]]"#, [1.0, -root]),
        (r#"[["1 - t", 1, "2 - t"], [2, "1 - t", "3 - t"]]"#, [1.0, -root]),
    ] {
        let found = real(&format!(r#"{{"matrix": {matrix}}}"#));
        assert_near(found.points()[0].coordinates(), &[1.0 - 2f64.sqrt()]);
        assert_near(basis(&found, 0), &first);
    }
}

#[test]
fn entries_are_enclosed_to_the_precision() {
    let pencil = problem(r#"{"matrix": [["1 - t", 2], [1, "1 - t"]]}"#);
    for (seed, method) in [(1, Method::Auto), (2, Method::Symbolic), (3, Method::Numeric)] {
        let found = rankdrop::real_points(&pencil, &options().precision(500).seed(seed).method(method)).unwrap();
        let [low, high] = &found.points()[1].kernel().unwrap().basis().unwrap()[0][1];
        let excess = |x: &Fraction| x.numerator().pow(2) * 2 - x.denominator().pow(2);
        assert!(excess(low) < 0.into() && excess(high) > 0.into());
        let width = high.numerator() * low.denominator() - low.numerator() * high.denominator();
        assert!(width << 500 <= low.denominator() * high.denominator());
    }
}

#[test]
fn the_dimension_is_exact_however_nearly_the_rank_falls() {
    // t^2 = 2 twice, and t = 3. A tiny entry joins the two blocks, and leaves one eigenvector.
    let blocks = |joint: &str| {
        real(&format!(r#"{{"matrix": [["t^2 - 2", "{joint}", 1], [0, "t^2 - 2", 0], [0, 0, "t - 3"]]}}"#))
    };
    let dimensions = |real: &RealPoints| Vec::from_iter((0..3).map(|k| basis(real, k).len() / 3));
    assert_eq!(dimensions(&blocks("t^4 - 4")), [2, 2, 1]);
    assert_near(basis(&blocks("t^4 - 4"), 0), &[1.0, 0.0, 0.0, 0.0, 1.0, 0.0]);
    assert_eq!(dimensions(&blocks("t^4 - 4 + 10^-200")), [1, 1, 1]);
    assert!(format!("{:#}", blocks("0")).contains("Row 2: the kernel has dimension 2"));

    let lower = real(r#"{"matrix": [["x", 1, 1], [1, "y", 1], [1, 1, "z"]], "rank": 1}"#);
    assert_near(basis(&lower, 0), &[-1.0, 1.0, 0.0, -1.0, 0.0, 1.0]);
}

#[test]
fn a_zero_entry_is_exact_and_a_tiny_one_has_its_digits() {
    let last = |entry: &str| {
        let found = real(&format!(r#"{{"matrix": [["t^2 - 2", 0], ["{entry}", 1]]}}"#));
        found.points()[0].kernel().unwrap().basis().unwrap()[0][1].each_ref().map(Fraction::to_f64)
    };
    assert_eq!(last("t^4 - 4"), [0.0, 0.0]);
    assert_eq!(last("t^4 - 4 - 2^-400"), [2f64.powi(-400); 2]);
}

#[test]
fn multipliers_follow_the_equations_as_they_were_typed() {
    // At (3, 4) the gradients are (3, 4) and (6, 8).
    for (objective, equation, expected) in [
        ("3*x + 4*y", "x^2 + y^2 = 25", 0.5),
        ("3*x + 4*y", "25 = x^2 + y^2", -0.5),
        ("(3*x + 4*y)/7", "6*x^2 + 6*y^2 = 150", 0.5 / 42.0),
        ("3*x + 4*y", "(x^2 + y^2)/x = 25/x", 1.5),
        ("-1/(3*x + 4*y + 100)", "x^2 + y^2 = 25", 0.5 / 125f64.powi(2)),
    ] {
        let found = real(&format!(r#"{{"objective": "{objective}", "equations": ["{equation}"]}}"#));
        assert_near(found.points()[1].coordinates(), &[3.0, 4.0]);
        assert_near(multipliers(&found, 1).unwrap(), &[expected]);
    }
    let two = real(r#"{"objective": "x + 5*z", "equations": ["x^2 + y^2 = 2", "z = 1"]}"#);
    assert_near(multipliers(&two, 1).unwrap(), &[0.125f64.sqrt(), 5.0]);
}

#[test]
fn a_singular_point_and_redundant_equations_have_no_multipliers() {
    let cusps = real(r#"{"objective": "x + y", "equations": ["(y^2 - 2)^2 = x^3"]}"#);
    let is_cusp = |k: &usize| cusps.points()[*k].coordinates()[0] == 0.0;
    let (singular, regular): (Vec<_>, Vec<_>) = (0..cusps.points().len()).partition(is_cusp);
    assert!(singular.len() == 2 && !regular.is_empty());
    assert!(singular.iter().all(|&k| multipliers(&cusps, k).is_none() && basis(&cusps, k) == [1.0, 0.0]));
    assert!(regular.iter().all(|&k| multipliers(&cusps, k).is_some()));

    let twice = real(r#"{"objective": "x", "equations": ["x^2 + y^2 = 2", "2*x^2 + 2*y^2 = 4"], "rank": 1}"#);
    assert!(multipliers(&twice, 0).is_none() && basis(&twice, 0).len() == 6);
}

#[test]
fn rational_points_have_exact_kernels_over_every_field() {
    assert_eq!(exact(r#"{"matrix": [["1 - t", 2], [3, "2 - t"]]}"#), ["1 -1", "2/3 1"]);
    assert_eq!(exact(r#"{"matrix": [["1 - t", 2], [3, "2 - t"]], "characteristic": 7}"#), ["1 5", "1 6"]);
    assert_eq!(
        exact(r#"{"matrix": [["t^1000 - 1", 0], [0, "t - 1"]], "equations": ["t = 1"], "characteristic": 3}"#),
        ["1 0, 0 1"]
    );
    assert_eq!(
        exact(r#"{"objective": "3*x + 4*y", "equations": ["x^2 + y^2 = 25"]}"#),
        ["-1/2 1 | -1/2", "1/2 1 | 1/2"]
    );
    assert_eq!(exact(r#"{"objective": "x", "equations": ["y^2 = x^3"]}"#), ["1 0"]);
}

#[test]
fn complex_points_rows_and_selections_keep_each_kernel_with_its_point() {
    // The companion matrix of t^5 = a has the eigenvector (1, t, ..., t^4).
    let shift = |i: usize| {
        (0..5).map(move |j| {
            [["0", "1"][usize::from(j == i + 1)], "-t", "a"][usize::from(i == j) + 2 * usize::from(i == j + 4)]
        })
    };
    let parts = ProblemBuilder::default().parameters(["a"]).matrix((0..5).map(shift));
    let family = Family::new(&parts, &options()).unwrap();
    for points in family.rows([["1/2"], ["-1/3"]]).complex_points(&options()) {
        let points = points.unwrap();
        assert_eq!(points.points().len(), 5);
        for point in points.points() {
            assert_near(point.kernel().unwrap().basis().unwrap()[0][1].iter().map(middle), &point.coordinates()[0]);
        }
    }
    let selected = real(r#"{"matrix": [["t^3 - 7*t + 6", 0], ["t", -10]], "inequalities": ["t > 0"]}"#);
    assert_near([0, 1].map(|k| basis(&selected, k)[1]), &[0.1, 0.2]);
}

#[test]
fn a_kernel_needs_a_matrix_and_may_be_partial() {
    let error = rankdrop::real_points(&problem(r#"{"equations": ["x^2 = 2"]}"#), &options()).unwrap_err();
    assert_eq!((error.kind(), error.place()), (ErrorKind::InvalidOption, Some("kernel")));
    let stopped = options().partial(true).time_limit(Duration::ZERO);
    assert!(rankdrop::real_points(&problem(r#"{"objective": "x^2"}"#), &stopped).unwrap().report().stopped.is_some());
}
