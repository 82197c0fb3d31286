//! `minimize`, `maximize` and `sample`. Expected values are classical, derived in a comment, or confirmed by z3, as those
//! in the files are. Points are checked in doubles, against the problem's own text.

use std::path::Path;
use std::time::{Duration, Instant};

use rankdrop::{BigInt, ErrorKind, FeasiblePoint, Method, Monitor, Optimum, Options, Problem, Status};
use serde_json::{Value, json};

/// Evaluates sums of products of powers, with `*` written out.
struct Reader<'a> {
    text: &'a str,
    values: Vec<(&'a str, f64)>,
}

impl Reader<'_> {
    fn takes(&mut self, sign: char) -> bool {
        self.text = self.text.trim_start();
        self.text.strip_prefix(sign).map(|rest| self.text = rest).is_some()
    }

    fn sum(&mut self) -> f64 {
        let first = if self.takes('-') { -self.product() } else { self.product() };
        if self.takes('+') || self.text.starts_with('-') { first + self.sum() } else { first }
    }

    fn product(&mut self) -> f64 {
        let mut product = self.power();
        while let Some(sign) = ['*', '/'].into_iter().find(|&sign| self.takes(sign)) {
            product = if sign == '*' { product * self.power() } else { product / self.power() };
        }
        product
    }

    fn power(&mut self) -> f64 {
        let base = if self.takes('(') {
            (self.sum(), self.takes(')')).0
        } else {
            let (word, rest) = self
                .text
                .split_at(self.text.find(|c: char| !c.is_alphanumeric() && c != '.').unwrap_or(self.text.len()));
            self.text = rest;
            self.values.iter().find(|(name, _)| *name == word).map_or_else(|| word.parse().unwrap(), |(_, x)| *x)
        };
        if self.takes('^') { base.powi(self.power() as i32) } else { base }
    }
}

fn center(point: &FeasiblePoint) -> Vec<f64> {
    point.sides().iter().map(|[low, high]| low.to_f64().midpoint(high.to_f64())).collect()
}

fn strings(list: &Value) -> impl Iterator<Item = &str> {
    list.as_array().into_iter().flatten().map(|text| text.as_str().unwrap())
}

fn at(file: &Value, text: &str, point: &FeasiblePoint) -> f64 {
    Reader { text, values: strings(&file["variables"]).zip(center(point)).collect() }.sum()
}

fn is_feasible(file: &Value, point: &FeasiblePoint) -> bool {
    let holds = |chain: &str| {
        let sides: Vec<f64> = chain.replace('=', "").split(['<', '>', '!']).map(|side| at(file, side, point)).collect();
        let sign = if chain.contains('>') { -1.0 } else { 1.0 };
        sides
            .windows(2)
            .all(|pair| if chain.contains('!') { pair[0] != pair[1] } else { sign * (pair[0] - pair[1]) < 1e-9 })
    };
    strings(&file["equations"]).all(|g| at(file, g, point).abs() < 1e-9) && strings(&file["inequalities"]).all(holds)
}

fn files(folder: &str, count: usize) -> Vec<Value> {
    let entries = std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data").join(folder)).unwrap();
    let files: Vec<Value> =
        entries.map(|entry| std::fs::read_to_string(entry.unwrap().path()).unwrap().parse().unwrap()).collect();
    assert_eq!(files.len(), count);
    files
}

/// The constraints are equations, but for those with a relation.
fn file(variables: &str, objective: &str, constraints: &[&str]) -> Value {
    let (inequalities, equations): (Vec<&str>, Vec<&str>) =
        constraints.iter().partition(|h| h.contains(['<', '>', '!']));
    let variables: Vec<&str> = variables.split(' ').collect();
    json!({"variables": variables, "objective": objective, "equations": equations, "inequalities": inequalities})
}

fn problem(file: &Value) -> Problem {
    Problem::from_json(file.to_string()).unwrap()
}

/// Checks the status, the value and each point.
#[track_caller]
fn checked(file: &Value, options: &Options, status: &str, value: Option<f64>) -> Optimum {
    let task = if matches!(status, "maximum" | "supremum") { rankdrop::maximize } else { rankdrop::minimize };
    let optimum = task(&problem(file), options).unwrap();
    assert_eq!(optimum.status().to_string(), status, "{file}");
    assert_eq!(optimum.points().is_empty(), !matches!(status, "minimum" | "maximum"), "{file}");
    for bound in [optimum.lower(), optimum.upper()] {
        assert_eq!(bound.is_some(), value.is_some(), "{file}");
        assert!(
            bound.zip(value).is_none_or(|(bound, value)| (bound.to_f64() - value).abs() < 1e-9),
            "{file}: {optimum}"
        );
    }
    for point in optimum.points() {
        let own = at(file, file["objective"].as_str().unwrap(), point);
        assert!(is_feasible(file, point) && (own - value.unwrap()).abs() < 1e-9, "{file}: {optimum:#}");
    }
    optimum
}

#[track_caller]
fn minimum(variables: &str, objective: &str, constraints: &[&str], value: f64) -> Optimum {
    checked(&file(variables, objective, constraints), &Options::new(), "minimum", Some(value))
}

#[test]
fn every_case_has_its_status_value_and_minimizers_for_any_seed() {
    for (file, seed) in files("minimize", 24).iter().flat_map(|file| (0..3).map(move |seed| (file, seed))) {
        let expected = &file["expected"];
        let value = expected["value"].as_str().map(|text| Reader { text, values: Vec::new() }.sum());
        let optimum = checked(file, &Options::new().seed(seed), expected["status"].as_str().unwrap(), value);
        match expected["minimizers"].as_u64() {
            Some(count) => assert_eq!(optimum.points().len() as u64, count, "{file}"),
            None => assert_eq!(optimum.has_all_points(), expected["minimizers"].is_null(), "{file}"),
        }
    }
}

#[test]
fn every_component_gets_a_sample_for_any_seed() {
    for (file, seed) in files("sample", 7).iter().flat_map(|file| (0..3).map(move |seed| (file, seed))) {
        let samples = rankdrop::sample(&problem(file), &Options::new().seed(seed)).unwrap();
        let (points, components) = (samples.points(), file["expected"]["components"].as_array().unwrap());
        assert!(
            points.iter().all(|point| is_feasible(file, point)) && points.is_empty() == components.is_empty(),
            "{file}"
        );
        for signs in components {
            assert!(points.iter().any(|point| strings(signs).all(|f| at(file, f, point) > 0.0)), "{file}: {signs}");
        }
    }
}

#[test]
fn samples_meet_each_cell_of_an_arrangement_and_respect_a_rank() {
    // Five lines in general position cut the plane into 1 + 5 + 10 cells.
    let lines = ["x", "y", "x + y - 1", "x - 2*y - 3", "3*x - y + 7"];
    let file = json!({"variables": ["x", "y"], "inequalities": lines.map(|line| format!("{line} != 0"))});
    let samples = rankdrop::sample(&problem(&file), &Options::new()).unwrap();
    let cell = |point| lines.map(|line| at(&file, line, point) > 0.0);
    assert_eq!(samples.points().iter().map(cell).collect::<std::collections::BTreeSet<_>>().len(), 16);

    let hyperbola = json!({"variables": ["x", "y"], "matrix": [["x", "1"], ["1", "y"]]});
    let centers: Vec<_> =
        rankdrop::sample(&problem(&hyperbola), &Options::new()).unwrap().points().iter().map(center).collect();
    assert!(
        centers.iter().all(|x| (x[0] * x[1] - 1.0).abs() < 1e-12)
            && centers[0][0] * centers[centers.len() - 1][0] < 0.0
    );

    for (last, count) in [("x + y + z < 1", 1), ("x + y + z < 0", 0)] {
        let simplex = json!({"variables": ["x", "y", "z"], "inequalities": ["x > 0", "y > 0", "z >= 0", last]});
        let samples = rankdrop::sample(&problem(&simplex), &Options::new()).unwrap();
        assert_eq!(
            samples.points().iter().filter(|point| is_feasible(&simplex, point) && center(point)[0] > 0.0).count(),
            count
        );
    }
}

#[test]
fn infima_and_unbounded_objectives_are_told_apart() {
    let cases: [(_, _, &[&str], _, _); 9] = [
        ("x", "x^2/(1 + x^2)", &[], "supremum", Some(1.0)),
        ("x", "1/x", &["x < 0"], "unbounded", None),
        // The local minimum 1 at x = 0 is above the limit.
        ("x", "(1 + 3*x^2)/(1 + x^2)^2", &[], "infimum", Some(0.0)),
        // The limit 0 ties with the value at the origin.
        ("x y", "x^2*((x*y - 1)^2 + y^2)", &[], "minimum", Some(0.0)),
        // The asymptotes are x = 1 and x = ±sqrt(2).
        ("x y", "x", &["y^2*(x^2 - 2)*(x - 1) - 1", "x > 1"], "infimum", Some(2f64.sqrt())),
        ("x y", "x", &["y^2*(x^2 - 2)*(x - 1) - 1"], "infimum", Some(-(2f64.sqrt()))),
        ("x y", "x + y", &["x^2 - 2*y^2 - 1"], "unbounded", None),
        // The handle of the umbrella, which is all singular, is the only way down.
        ("x y z", "z", &["x^2 - y^2*z"], "unbounded", None),
        ("x y z", "x + z^2", &["(x*y - 1)^2 + (z - x)^2", "x >= 0"], "infimum", Some(0.0)),
    ];
    for (variables, objective, constraints, status, value) in cases {
        checked(&file(variables, objective, constraints), &Options::new(), status, value);
    }
}

#[test]
fn many_strict_inequalities_are_decided_inside_on_the_edge_and_at_a_cusp() {
    let positive = ["x > 0", "y > 0", "z > 0"];
    assert!(minimum("x y z", "x + y + z", &[&positive[..], &["x*y*z - 8"]].concat(), 6.0).has_all_points());
    minimum("x y z", "x/(y + z) + y/(x + z) + z/(x + y)", &positive, 1.5);
    checked(&file("x y z", "x + (y - 1)^2 + z", &positive), &Options::new(), "infimum", Some(0.0));
    // With `>=` the origin would be feasible, though no feasible point is near it.
    let apart = file("x y", "x^2 + y^2", &["x^2*(x - 1) - y^2 > 0", "x > -5", "y < 5"]);
    checked(&apart, &Options::new(), "infimum", Some(1.0));
}

#[test]
fn singular_and_redundant_equations_keep_their_minimizers() {
    // Eckart and Young: the square of the least singular value of [[1, 2, 3], [4, 5, 6]].
    let distance = "(a - 1)^2 + (b - 2)^2 + (c - 3)^2 + (d - 4)^2 + (e - 5)^2 + (f - 6)^2";
    let nearest =
        minimum("a b c d e f", distance, &["a*e - b*d", "a*f - c*d", "b*f - c*e"], (91.0 - 8065f64.sqrt()) / 2.0);
    assert_eq!(nearest.points().len(), 1);
    // Along the edge of a cusp.
    minimum("x y z", "x + (z - 1)^2", &["y^2 - x^3"], 0.0);
    // Two spheres that touch, and a cylinder that touches a plane along a line.
    minimum("x y z", "y + z", &["(x - 1)^2 + y^2 + z^2 - 1", "(x + 1)^2 + y^2 + z^2 - 1"], 0.0);
    minimum("x y z", "(z - x)^2 + y", &["x^2 + y^2 <= 1", "y >= 1"], 1.0);
    // The minimizers are a hyperbola and the point (1, 3), or that point alone.
    assert!(!minimum("x y", "(x*y - 1)^2*((x - 1)^2 + (y - 3)^2)", &[], 0.0).has_all_points());
    assert_eq!(minimum("x y", "(x^2 + y^2 + 1)^2*((x - 1)^2 + (y - 3)^2)", &[], 0.0).points().len(), 1);
}

#[test]
fn ties_are_exact_with_and_without_a_symmetry() {
    let count = |optimum: Optimum| (optimum.points().len(), optimum.has_all_points());
    assert_eq!(count(minimum("x y z", "x^4 + y^4 + z^4", &["x^2 + y^2 + z^2 - 1"], 1.0 / 3.0)), (8, true));
    assert_eq!(count(minimum("x y", "(x^3 - 3*x + 1)^2 + (y - x^2)^2", &[], 0.0)), (3, true));
    // x^3 - 6 x has its local minimum at sqrt(2), and the same value at -2 sqrt(2), which is on another face.
    for (bound, expected) in [("8", 2), ("8 - 1/10^200", 1)] {
        let optimum = minimum("x", "x^3 - 6*x", &[&format!("x^2 <= {bound}")], -4.0 * 2f64.sqrt());
        assert_eq!(count(optimum), (expected, true));
    }
    // The symmetry of the objective is not one of the set.
    assert_eq!(count(minimum("x", "-x^2", &["-1 <= x <= 1 + 1/10^60"], -1.0)), (1, true));
}

#[test]
fn active_inequalities_are_exactly_those_that_vanish() {
    // Hock and Schittkowski's problem 71.
    let constraints =
        ["a^2 + b^2 + c^2 + d^2 - 40", "a*b*c*d >= 25", "1 <= a <= 5", "1 <= b <= 5", "1 <= c <= 5", "1 <= d <= 5"];
    let optimum = minimum("a b c d", "a*d*(a + b + c) + c", &constraints, 17.014_017_289_2);
    assert_eq!(optimum.points()[0].active(), [0, 1]);
    assert!(format!("{optimum:#}").ends_with("(1) a*b*c*d - 25 >= 0\n  (2) a - 1 >= 0"), "{optimum:#}");
    // The free minimum lies on the boundary, and is found on both faces.
    let touching = minimum("x y", "(x^2 - 2)^2 + (y - x)^2", &["x >= 0", "x^2 + y^2 >= 4"], 0.0);
    assert_eq!(touching.points().iter().map(FeasiblePoint::active).collect::<Vec<_>>(), [[1]]);
}

#[test]
fn separable_objectives_on_boxes_have_the_sum_of_their_minima() {
    let mut state = 7u64;
    let mut draw = |bound: u64| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        ((state >> 33) % bound) as f64
    };
    for _ in 0..12 {
        let (mut terms, mut sides, mut sum) = (Vec::new(), Vec::new(), 0.0);
        for x in ["x", "y", "z", "w"] {
            let (c, low, high) = (1.0 + draw(9), -1.0 - draw(6), draw(5));
            terms.push(format!("{x}^3 - 3*{c}*{x}"));
            sides.push(format!("{low} <= {x} <= {high}"));
            sum += [low, c.sqrt().min(high)].map(|x| x.powi(3) - 3.0 * c * x).into_iter().fold(f64::MAX, f64::min);
        }
        minimum("x y z w", &terms.join(" + "), &sides.iter().map(String::as_str).collect::<Vec<_>>(), sum);
    }
}

#[test]
fn the_exact_value_is_the_only_root_between_its_bounds() {
    let exact = Options::new().exact(true).precision(0);
    let golden = file("x", "x", &["x^2 - x <= 1"]);
    let largest = rankdrop::maximize(&problem(&golden), &exact).unwrap();
    assert_eq!(largest.polynomial().unwrap(), [-1, -1, 1].map(BigInt::from));
    assert!(largest.lower().unwrap().to_f64() < 1.618 && 1.619 < largest.upper().unwrap().to_f64());

    // The values ±sqrt(2) / 10^9 + 1 are closer than the precision.
    let close = rankdrop::minimize(&problem(&file("x", "1 + x/10^9", &["x^2 - 2"])), &exact).unwrap();
    assert!(close.upper().unwrap().to_f64() < 1.0 + 1.4e-9 && close.lower().unwrap().to_f64() < 1.0 - 1.4e-9);

    let third = checked(&file("x y", "1/3 + x^2 + (x*y - 1)^2", &[]), &exact.precision(64), "infimum", Some(1.0 / 3.0));
    let result: Value = third.to_json().parse().unwrap();
    assert_eq!((&result["polynomial"], &result["value"]), (&json!(["-1", "3"]), &json!(["1/3", "1/3"])));
}

#[test]
fn threads_change_nothing() {
    for file in [
        file("x y z", "(x*y - z)^2", &["x^2 + y^2 + z^2 <= 4", "x + y >= 1"]),
        file("x y", "x*y", &["x^2 - y^3 >= 0", "0 <= x <= 2", "y >= -3"]),
    ] {
        let results = [1, 3].map(|threads| {
            let (problem, options) = (problem(&file), Options::new().threads(threads));
            (rankdrop::minimize(&problem, &options).unwrap(), rankdrop::sample(&problem, &options).unwrap())
        });
        assert_eq!(results[0], results[1]);
    }
}

#[test]
fn a_stopped_search_gives_its_best_point_and_claims_nothing() {
    // The ends of the box are searched first, and its interior has 69^4 critical points.
    let sides = ["0 <= x <= 1", "0 <= y <= 1", "0 <= z <= 1", "0 <= w <= 1"];
    let file = file("x y z w", "x^70 + y^70 + z^70 + w^70 - x*y - y*z - z*w - x - w", &sides);
    let monitor = Monitor::new();
    let optimum = std::thread::scope(|scope| {
        let work = scope.spawn(|| rankdrop::minimize(&problem(&file), &Options::new().partial(true).monitor(&monitor)));
        while monitor.progress().best().is_none() && !work.is_finished() {
            std::thread::sleep(Duration::from_millis(1));
        }
        monitor.cancel();
        work.join().unwrap().unwrap()
    });
    assert_eq!((optimum.status(), optimum.stopped()), (Status::Undecided, Some(ErrorKind::Cancelled)));
    assert!(optimum.lower().is_none() && !optimum.has_all_points() && is_feasible(&file, &optimum.points()[0]));
    let value = at(&file, file["objective"].as_str().unwrap(), &optimum.points()[0]);
    assert!(value <= -1.0 && (optimum.upper().unwrap().to_f64() - value).abs() < 1e-9);

    let late = Options::new().time_limit(Duration::ZERO);
    assert_eq!(rankdrop::maximize(&problem(&file), &late).unwrap_err().kind(), ErrorKind::TimeLimit);
    let result: Value =
        rankdrop::maximize(&problem(&file), &late.clone().partial(true)).unwrap().to_json().parse().unwrap();
    assert_eq!((&result["status"], &result["value"]), (&json!("undecided"), &json!([null, null])));
    assert_eq!(rankdrop::sample(&problem(&file), &late.partial(true)).unwrap().stopped(), Some(ErrorKind::TimeLimit));
}

#[test]
fn too_many_active_sets_and_unfit_input_are_refused() {
    let names: Vec<String> = (0..13).map(|j| format!("x{j}")).collect();
    let cube = Problem::builder(&names).objective("x0").inequalities(names.iter().map(|x| format!("0 <= {x} <= 1")));
    let began = Instant::now();
    let error = rankdrop::minimize(&cube.build().unwrap(), &Options::new()).unwrap_err();
    // The cube has 3^13 faces.
    assert_eq!(error.to_string(), "the limit on sets of active inequalities is 1000000, and this input needs 1594323");
    let signs = Problem::builder((0..30).map(|j| format!("x{j}"))).equations((0..30).map(|j| format!("x{j}^2 = 1")));
    assert_eq!(rankdrop::sample(&signs.build().unwrap(), &Options::new()).unwrap_err().kind(), ErrorKind::Limit);
    assert!(began.elapsed() < Duration::from_secs(5));

    let refusal = |file: Value, options: Options| rankdrop::minimize(&problem(&file), &options).unwrap_err().kind();
    assert_eq!(refusal(json!({"variables": ["x"], "equations": ["x"]}), Options::new()), ErrorKind::Shape);
    assert_eq!(
        refusal(json!({"variables": ["x"], "objective": "x", "characteristic": 7}), Options::new()),
        ErrorKind::Characteristic
    );
    assert_eq!(refusal(file("x", "x", &[]), Options::new().method(Method::Numeric)), ErrorKind::InvalidOption);
}
