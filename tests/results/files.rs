//! Results are read back whole, damage is refused, and a saved solution gives its points.

use std::time::Duration;

use rankdrop::{Document, ErrorKind, Family, Form, Fraction, Options, Problem, ProblemBuilder, Solution};
use serde_json::{Value, json};

use crate::{assert_near, common, problem};

const CIRCLE: &str = r#"{"objective": "x*y + x + y", "equations": ["x^2 + y^2 = 8"]}"#;
const HALF_PLANE: &str = r#"{"objective": "x^2 - y", "inequalities": ["x >= 1/3"]}"#;

fn read(text: &str) -> rankdrop::Result<Document> {
    Document::from_file_contents(text, &Options::new().threads(1))
}

fn results() -> Vec<Document> {
    let (circle, options) = (problem(CIRCLE), Options::new().kernel(true).exact(true));
    let stopped = Options::new().partial(true).time_limit(Duration::ZERO);
    let selected = problem(r#"{"matrix": [["x - 1", 0], [0, "(x - 1)*(x^2 - 2)"]], "inequalities": ["x > 0"]}"#);
    let modular = problem(r#"{"matrix": [["x", 2], [1, "x"]], "characteristic": 7}"#);
    let line = ProblemBuilder::from_json(r#"{"parameters": ["a"], "equations": ["x^2 = a"]}"#).unwrap();
    let all = || -> rankdrop::Result<_> {
        Ok(vec![
            Document::Solution(rankdrop::solve(&circle, &options)?),
            Document::Real(rankdrop::real_points(&circle, &options)?),
            Document::Complex(rankdrop::complex_points(&circle, &options)?),
            Document::Rational(rankdrop::rational_points(&circle, &options)?),
            Document::Optimum(rankdrop::minimize(&circle, &options)?),
            Document::Samples(rankdrop::sample(&circle, &options)?),
            Document::Orbits(rankdrop::orbits(&circle, &options)?),
            Document::RealOrbits(rankdrop::real_orbits(&circle, &options)?),
            Document::Family(Family::new(&line, &options)?),
            Document::Real(rankdrop::real_points(&selected, &options)?),
            Document::Rational(rankdrop::rational_points(&modular, &options)?),
            Document::Optimum(rankdrop::minimize(&problem(HALF_PLANE), &options)?),
            Document::Optimum(rankdrop::maximize(&problem(HALF_PLANE), &options)?),
            Document::Real(rankdrop::real_points(&circle, &stopped)?),
            Document::Optimum(rankdrop::maximize(&circle, &stopped)?),
            Document::Samples(rankdrop::sample(&circle, &stopped)?),
        ])
    };
    all().unwrap()
}

fn file(result: &Document) -> String {
    result.to_json(&Options::new()).unwrap()
}

#[test]
fn every_result_is_read_back_whole() {
    for result in results() {
        let (text, kind) = (file(&result), result.kind());
        let pretty = serde_json::to_string_pretty(&text.parse::<Value>().unwrap()).unwrap().replace('\n', "\r\n");
        let utf_16: Vec<u8> = format!("\u{feff}{pretty}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        for copy in [read(&text).unwrap(), Document::from_file_contents(utf_16, &Options::new()).unwrap()] {
            assert_eq!((copy.kind(), file(&copy), copy.to_string()), (kind, text.clone(), result.to_string()));
        }
    }
}

#[test]
fn files_of_the_first_release_open() {
    let Document::Real(real) = read(include_str!("../release-1/data/circle.real.json")).unwrap() else { panic!() };
    assert_near(real.points().iter().flat_map(|point| point.coordinates()), &[-3.0, -4.0, 3.0, 4.0]);
    assert!(format!("{real:#}").ends_with("-3  -4        -25\n   3   4         25"), "{real:#}");
    assert!(!real.to_json().contains("certified"));
    let Document::Solution(saved) = read(include_str!("../release-1/data/sqrt2.polynomial.json")).unwrap() else {
        panic!()
    };
    let points = saved.real_points(None, &Options::new()).unwrap();
    assert_near(points.points()[1].coordinates(), &[2f64.sqrt(), 18f64.sqrt()]);
}

#[test]
fn edits_are_refused_with_their_place() {
    let files: Vec<Value> = results().iter().map(|result| file(result).parse().unwrap()).collect();
    let edits = [
        (0, "/eliminant/0", json!("17"), "damaged"),
        (0, "/multiplicities/0/multiplicity", json!(50), "bound"),
        (0, "/variables/0", json!("x\"; exit"), "not a name"),
        (0, "/format", json!(2), "reads format 1"),
        (1, "/real/0/box/1/0", json!("-100"), "real, point 1, box, coordinate 2"),
        (1, "/real/0/box/0/0", json!(-1.5), "fraction in quotes"),
        (1, "/real/0/box/0/0", json!("1/0"), "fraction in quotes"),
        (1, "/real/1", files[1]["real"][0].clone(), "boxes meet"),
        (1, "/real/0/objective", json!(["99", "99"]), "increasing `objective`"),
        (1, "/real/2/kernel", json!([[["1", "1"]]]), "point 3"),
        (1, "/variables", json!(["x"]), "one entry per variable"),
        (1, "/precision", json!(200), "2^-200 apart"),
        (2, "/complex", json!([]), "certified"),
        (2, "/complex/0/is_real", json!(false), "imaginary parts"),
        (3, "/characteristic", json!(4), "nor a prime"),
        (4, "/status", json!("maximum"), "does not fit `task`"),
        (4, "/status", json!("infimum"), "does not fit `status`"),
        (4, "/polynomial/0", json!("12345"), "no simple root"),
        (5, "/complete", json!("yes"), "true or false"),
        (6, "/types/0/parts", json!([1, 1, 1]), "add up"),
        (6, "/orbits", json!(1), "the types make it 3"),
        (7, "/real/0/parts", json!([2]), "size"),
        (8, "/family/problem/equations/0", json!("x^3 = a"), "changed or damaged"),
        (10, "/rational/0/point/0", json!("-1"), "not a residue"),
        (13, "/completeness", json!("bound"), "stopped"),
    ];
    for (k, place, value, cause) in edits {
        let mut edited = files[k].clone();
        *edited.pointer_mut(place).unwrap() = value;
        let error = read(&edited.to_string()).unwrap_err();
        assert!(error.kind().is_bad_input() && error.to_string().contains(cause), "{place}: {error}");
    }
    let (real, failure) = (files[1].to_string(), r#"{"error": "row 2: division by zero", "parameters": {}}"#);
    let texts = [
        (format!("{real}\n{real}\n"), "take one line"),
        (real[..real.len() - 9].into(), "cut short"),
        (real.replacen('{', r#"{"real":[],"#, 1), "`real` occurs twice"),
        (failure.into(), "division by zero"),
        (r#"{"format": 1, "verified": true, "points": 2}"#.into(), "neither a problem nor a result"),
    ];
    for (text, cause) in texts {
        assert!(read(&text).unwrap_err().to_string().contains(cause), "{cause}");
    }
}

fn places(value: &Value, place: String, found: &mut Vec<String>) {
    let items = value.as_array().into_iter().flatten().enumerate().take(2).map(|(k, item)| (k.to_string(), item));
    for (key, part) in items.chain(value.as_object().into_iter().flatten().map(|(key, part)| (key.clone(), part))) {
        places(part, format!("{place}/{key}"), found);
    }
    found.push(place);
}

#[test]
fn any_value_in_any_place_is_refused_or_can_be_used() {
    let values = [json!(null), json!(0), json!(u64::MAX), json!("0"), json!("-1"), json!([]), json!({})];
    let mut refused = 0;
    for result in results().iter().take(11) {
        let (whole, mut all): (Value, _) = (file(result).parse().unwrap(), Vec::new());
        places(&whole, String::new(), &mut all);
        for (place, value) in all.iter().flat_map(|place| values.iter().map(move |value| (place, value))) {
            let mut edited = whole.clone();
            *edited.pointer_mut(place).unwrap() = value.clone();
            let used = read(&edited.to_string()).and_then(|copy| match &copy {
                Document::Solution(saved) => saved.real_points(None, &Options::new()).map(|real| format!("{real:#}")),
                _ => Ok(format!("{copy:#}")),
            });
            assert!(used.as_ref().err().is_none_or(|error| error.kind().is_bad_input()), "{place}: {used:?}");
            refused += usize::from(used.is_err());
        }
    }
    assert!(refused > 2000, "{refused}");
}

fn meet(a: &[[Fraction; 2]], b: &[[Fraction; 2]]) -> bool {
    a.iter().zip(b).all(|(a, b)| a[0] <= b[1] && b[0] <= a[1])
}

/// The problem's own points are mostly certified ends of paths, and the saved ones are roots of the eliminant.
#[test]
fn a_saved_solution_has_the_points_of_its_problem() {
    let cases = common::cases().into_iter().chain(common::cases_in("tests/shapes", 20));
    let (options, mut compared) = (Options::new().threads(1), 0);
    for (k, case) in cases.filter(|case| case.expected["points"].as_u64() <= Some(20)).enumerate().step_by(2) {
        let (name, form) = (&case.name, if k % 4 == 0 { Form::Rational } else { Form::Polynomial });
        let Ok(solution) = rankdrop::solve(&case.problem, &options.clone().form(form)) else { continue };
        let Document::Solution(saved) = read(&solution.to_json(&options).unwrap()).unwrap() else { panic!() };
        let rational = rankdrop::rational_points(&case.problem, &options).unwrap();
        assert_eq!(saved.rational_points(None, &options).unwrap().points(), rational.points(), "{name}");
        if saved.characteristic() != 0 {
            assert_eq!(saved.real_points(None, &options).unwrap_err().kind(), ErrorKind::Characteristic);
            continue;
        }
        let (own, complex) = (rankdrop::complex_points(&case.problem, &options), saved.complex_points(None, &options));
        let (own, complex) = (own.unwrap(), complex.unwrap());
        assert_eq!(case.expected["points"], complex.points().len(), "{name}");
        for point in own.points() {
            let mut same = complex
                .points()
                .iter()
                .filter(|other| meet(point.sides().as_flattened(), other.sides().as_flattened()));
            assert!(
                same.any(|other| (other.multiplicity(), other.is_real()) == (point.multiplicity(), point.is_real())),
                "{name}"
            );
            compared += 1;
        }
        assert!(matches!(read(&own.to_json()), Ok(Document::Complex(copy)) if copy == own), "{name}");
    }
    assert!(compared > 150, "{compared}");
}

#[test]
fn a_problem_adds_its_objective_and_inequalities_to_a_saved_solution() {
    let (parts, options) = (ProblemBuilder::from_json(CIRCLE).unwrap(), Options::new());
    let saved = rankdrop::solve(&parts.build().unwrap(), &options).unwrap();
    let right: Problem = parts.clone().inequalities(["x >= 2"]).build().unwrap();
    let real = saved.real_points(Some(&right), &options).unwrap();
    // Besides (2, 2) and (-2, -2), the critical points lie on x + y = -1, where x is at most 1.44.
    assert_eq!(real.points().len(), 1);
    assert_near(real.points()[0].objective().map(crate::middle), &[8.0]);
    let other = parts.equations(["x^2 + y^2 = 9"]).build().unwrap();
    assert_eq!(saved.real_points(Some(&other), &options).unwrap_err().kind(), ErrorKind::WrongResult);
}

#[test]
fn a_solution_may_have_hexadecimal_numbers() {
    let text = include_str!("../data/result-format-1.json");
    let solution = |text: &str| Solution::from_json(text);
    assert_eq!(solution(&text.replace("\"-18\"", "\"-0x12\"")).unwrap(), solution(text).unwrap());
    assert!(["\"0x\"", "\"0x+1\"", "\"0x1g\""].iter().all(|bad| solution(&text.replace("\"-18\"", bad)).is_err()));
}
