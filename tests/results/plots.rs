//! What a plot draws, read back from its paths.

use rankdrop::{Document, ErrorKind, Options};

use crate::problem;

const FIRST_CURVE: &str = "#0072b2";

/// In the window from -2 to 2 on each axis.
fn drawn(json: &str) -> String {
    rankdrop::plot(&problem(json), None, &Options::new().window([-2.0, 2.0], [-2.0, 2.0])).unwrap()
}

fn attribute<'a>(element: &'a str, name: &str) -> &'a str {
    element.split(&format!(" {name}=\"")).nth(1).unwrap().split('"').next().unwrap()
}

/// The vertices of the paths on the lines that have this text, but for the legend's.
fn vertices(svg: &str, marker: &str) -> Vec<[f64; 2]> {
    let paths = svg.lines().filter(|line| line.contains(marker) && !line.contains("translate"));
    let pairs = paths.flat_map(|path| attribute(path, "d").split(['M', 'L']).skip(1));
    let vertex = |pair: &str| {
        let (x, y) = pair.trim_end_matches("h.01").split_once(' ').unwrap();
        [x.parse::<f64>().unwrap() / 140.0 - 2.0, 2.0 - y.parse::<f64>().unwrap() / 140.0]
    };
    pairs.map(vertex).collect()
}

#[test]
fn a_circle_is_drawn_all_round_however_it_is_given() {
    for equation in [
        "x^2 + y^2 = 1",
        "(x^2 + y^2 - 1)^2",
        "(x^2 + y^2 - 1)^8",
        "(x^2 + y^2 - 1)*(x^2 + y^2 - 1.00001)",
        "10^400*(x^2 + y^2 - 1)*(x^2 + 10^-400)/(x^2 + 5) + 10^500*(x^2 + y^2 - 1)",
    ] {
        let found = vertices(&drawn(&format!(r#"{{"equations": ["{equation}"]}}"#)), FIRST_CURVE);
        assert!(found.iter().all(|[x, y]| (x.hypot(*y) - 1.0).abs() < 0.004), "{equation}");
        let is_near = |angle: f64| found.iter().any(|[x, y]| (x - angle.cos()).hypot(y - angle.sin()) < 0.06);
        assert!((0..63).all(|k| is_near(f64::from(k) / 10.0)), "{equation}");
    }
}

#[test]
fn solitary_points_and_tiny_ovals_are_dots_and_a_near_miss_is_nothing() {
    for constant in ["0", "10^-8"] {
        let svg = drawn(&format!(r#"{{"equations": ["(x - 1/3)^2 + (y + 1/7)^2 = {constant}"]}}"#));
        let found = vertices(&svg, FIRST_CURVE);
        assert!(!found.is_empty() && found.iter().all(|[x, y]| (x - 1.0 / 3.0).hypot(y + 1.0 / 7.0) < 0.004));
    }
    assert!(vertices(&drawn(r#"{"equations": ["(x - 1/3)^2 + y^2 + 10^-8"]}"#), FIRST_CURVE).is_empty());
}

#[test]
fn the_region_of_an_inequality_has_its_area() {
    let area = |inequality: &str| {
        let corners =
            vertices(&drawn(&format!(r#"{{"variables": ["x", "y"], "inequalities": ["{inequality}"]}}"#)), "<clipPath");
        corners.windows(2).map(|pair| pair[0][0] * pair[1][1] - pair[0][1] * pair[1][0]).sum::<f64>() / 2.0
    };
    for (inequality, expected) in
        [("x^2 + y^2 <= 1", std::f64::consts::PI), ("x + y > 2", 2.0), ("x^2 < -1", 0.0), ("x >= x", 16.0)]
    {
        assert!((area(inequality) - expected).abs() < 0.01, "{inequality}: {}", area(inequality));
    }
}

#[test]
fn the_window_holds_the_points_at_any_scale_and_text_stays_text() {
    for (center, radius) in [("0", "1"), ("10^12", "1"), ("0", "10^-40"), ("0", "10^400")] {
        let circle = format!("(x' - {center})^2 + β^2 <= ({radius})^2");
        let problem = problem(&format!(r#"{{"objective": "-β^2", "inequalities": ["{circle}"]}}"#));
        let optimum = Document::Optimum(rankdrop::minimize(&problem, &Options::new()).unwrap());
        let svg = rankdrop::plot(&problem, Some(&optimum), &Options::new()).unwrap();
        let marks = svg.lines().filter(|line| line.starts_with("<circle"));
        let places: Vec<[f64; 2]> =
            marks.map(|mark| ["cx", "cy"].map(|name| attribute(mark, name).parse().unwrap())).collect();
        assert!(
            matches!(places[..], [[a, low], [b, high]] if a == b && (300.0..500.0).contains(&(low - high))),
            "{places:?}"
        );
        assert!(svg.contains(">x'</text>") && svg.contains(">β</text>") && svg.contains("&gt;= 0</text>"));
    }
}

#[test]
fn what_cannot_be_drawn_is_refused() {
    let (options, plane) = (Options::new(), problem(r#"{"equations": ["x = 1", "y = 2"]}"#));
    let kind = |json: &str| rankdrop::plot(&problem(json), None, &options).unwrap_err().kind();
    assert_eq!(kind(r#"{"equations": ["x + y + z"]}"#), ErrorKind::Shape);
    assert_eq!(kind(r#"{"equations": ["x + y"], "characteristic": 5}"#), ErrorKind::Characteristic);
    assert_eq!(kind(r#"{"equations": ["x^1000000 + y"]}"#), ErrorKind::Limit);
    let other = Document::Real(rankdrop::real_points(&problem(r#"{"equations": ["u", "v"]}"#), &options).unwrap());
    assert_eq!(rankdrop::plot(&plane, Some(&other), &options).unwrap_err().kind(), ErrorKind::WrongResult);
    assert!(rankdrop::plot(&plane, None, &options.window([1.0, 1.0], [0.0, f64::NAN])).is_err());
}

#[test]
fn a_curve_that_touches_a_line_of_the_grid_gets_no_dot() {
    assert!(
        ["y = x^2", "x^2 = y"].iter().all(|text| !drawn(&format!(r#"{{"equations": ["{text}"]}}"#)).contains("h.01"))
    );
}
