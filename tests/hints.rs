//! Summaries and hints that a person acts on.

mod common;

use rankdrop::{ErrorKind, Method, Options, Problem, ProblemBuilder, Solution, real_points, solve};

const FILE: &str = "{\n \"variables\": [\"x\"],\n \"matrix\": [[\"x\"]]\n}";

fn refusal(text: &str) -> String {
    Problem::from_json(text).unwrap_err().to_string()
}

#[test]
fn only_a_similar_key_is_suggested() {
    let with_key = |key: &str| refusal(&FILE.replace("matrix", key));
    for (key, nearest) in
        [("vars", "variables"), ("char", "characteristic"), ("Equation", "equations"), ("wieghts", "weights")]
    {
        assert!(with_key(key).ends_with(&format!("the nearest known one is `{nearest}`")), "{}", with_key(key));
    }
    for key in ["remarks", "name", "field", "F", ""] {
        assert!(
            with_key(key).contains("the known ones are variables, parameters, characteristic"),
            "{}",
            with_key(key)
        );
    }
}

#[test]
fn text_that_is_nearly_json_gets_its_line_and_the_fix() {
    let files = [
        (format!("```json\n{FILE}\n```"), 1, "Markdown fence"),
        (format!("{FILE}\n```"), 5, "Markdown fence"),
        (format!("# a line\n{FILE}"), 1, "no comments"),
        (format!("// a line\n{FILE}"), 1, "no comments"),
        (FILE.replace("],", "], // names"), 2, "no comments"),
        (FILE.replace(" \"matrix", " /* F */ \"matrix"), 3, "no comments"),
        (format!("My problem:\n{FILE}"), 1, "no text before"),
        (FILE.replace('"', "'"), 2, "straight double quotes"),
        (FILE.replace("[\"x\"],", "[“x”],"), 2, "straight double quotes"),
        (FILE.replace("[[\"x\"]]", "[[NaN]]"), 3, "must be finite"),
        (FILE.replace("[[\"x\"]]", "[[x]]"), 3, "go in double quotes"),
        (FILE.replace("[[\"x\"]]", "[[1/2]]"), 3, "go in double quotes"),
        (FILE.replace(": [[", ":\u{a0}[["), 3, "plain spaces"),
    ];
    for (text, line, fix) in files {
        let message = refusal(&text);
        assert!(message.contains(&format!("line {line} ")) && message.contains(fix), "{text}: {message}");
    }
    assert!(refusal(" \n").contains("empty"));
    assert!(Solution::from_json("```json\n{}\n```").unwrap_err().to_string().contains("Markdown fence"));
}

#[test]
fn a_summary_keeps_its_own_names_apart_from_the_variables() {
    let problem = Problem::builder(["w", "T"]).matrix([["w^2 - 2", "T - 3 w"]]).build().unwrap();
    let summary = format!("{:#}", solve(&problem, &Options::new()).unwrap());
    let expected = "root U of h, where U = T:\n  h = U^2 - 18\n  w = (12) / h'\n  T = (36) / h'";
    assert!(summary.ends_with(expected), "{summary}");
    let problem = Problem::builder(["objective"]).objective("(objective - 1)^2").build().unwrap();
    assert!(format!("{:#}", real_points(&problem, &Options::new()).unwrap()).contains("  objective  objective_\n"));
}

#[test]
fn a_summary_is_complete_only_without_curves() {
    let summary =
        |problem: ProblemBuilder| format!("{:#}", real_points(&problem.build().unwrap(), &Options::new()).unwrap());
    // The least value, 1, is taken on a circle.
    let text =
        summary(Problem::builder(["x", "y", "z"]).objective("x^2 + y^2 + 2 z^2").equations(["x^2 + y^2 + z^2 = 1"]));
    assert!(!text.contains("Complete") && text.contains("need not be the minimum"), "{text}");
    assert!(text.lines().nth(1).unwrap().contains("Only the isolated points are listed"), "{text}");
    let text = summary(Problem::builder(["x"]).objective("x^3 - 3 x"));
    assert!(
        text.contains("Complete: the solutions are finitely many") && text.contains("only if a minimum is attained")
    );
}

#[test]
fn the_suggested_prime_works_and_is_near_the_least_that_does() {
    // All 36 points lie in the field, which is the hardest case for a linear form.
    let roots = |x: &str, step: u32| (0..6).map(|i| format!("({x} - {})", i * i * i + step * i)).collect::<String>();
    let grid = Problem::builder(["x", "y"]).matrix([[roots("x", 1), roots("y", 5)]]);
    let cases = ["paper-example", "distance-to-cardioid", "small-pencil", "line-and-points"];
    let files = cases.map(|name| ProblemBuilder::from_json(common::case(name).text).unwrap());
    for problem in files.into_iter().chain([grid]) {
        let modulo =
            |prime, method| solve(&problem.clone().characteristic(prime).build()?, &Options::new().method(method));
        let error = modulo(13, Method::Symbolic).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::FieldTooSmall);
        let message = error.to_string();
        let suggested: u64 = message.split("at least ").nth(1).unwrap().split(' ').next().unwrap().parse().unwrap();
        modulo(suggested, Method::Symbolic).unwrap();
        modulo(suggested, Method::Auto).unwrap();
        let least = (14..).find(|&prime| modulo(prime, Method::Symbolic).is_ok()).unwrap();
        assert!(suggested <= 10 * least, "{least} works, but: {message}");
    }
}
