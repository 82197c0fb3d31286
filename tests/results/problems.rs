//! Variables that are left out, and problems that are written as files.

use rankdrop::{Coefficient, ErrorKind, Inequality, Polynomial, Problem, ProblemBuilder};

use crate::{common, problem};

#[test]
fn variables_that_are_left_out_come_in_natural_order() {
    let lists: [(&str, &[&str]); 6] = [
        (r#""equations": ["x10 + x2", "y + x1 - 2e3 + 1.5E-2x9"]"#, &["x1", "x2", "x9", "x10", "y"]),
        (r#""matrix": [["a[1,10]", "a[2,1]"], ["a[1,2]", "a_1_10"]]"#, &["a[1,2]", "a[1,10]", "a[2,1]"]),
        (r#""objective": "β² + 2α", "inequalities": ["z >= r_1"], "parameters": ["r1"]"#, &["z", "α", "β"]),
        (r#""equations": ["x(2) + x(1)", "y(y + 1)"]"#, &["x(1)", "x(2)", "y"]),
        (r#""equations": ["h + i + j", "2e"]"#, &["e", "h", "i", "j"]),
        (r#""variables": null, "equations": ["theta = x"]"#, &["theta", "x"]),
    ];
    for (members, expected) in lists {
        let parts = ProblemBuilder::from_json(format!("{{{members}}}")).unwrap();
        assert_eq!(rankdrop::Family::unprepared(&parts).unwrap().variables(), expected);
    }
    let listed = Problem::builder(["x2", "x10"]).equations(["x10 = 2*x2", "x2^2 = 1"]);
    assert_eq!(ProblemBuilder::default().equations(["x10 = 2*x2", "x2^2 = 1"]).build(), listed.build());
}

#[test]
fn a_name_that_may_be_something_else_is_not_taken_for_a_variable() {
    for (text, cause) in [
        ("xy + x + y", "the product `x*y`"),
        ("x + x(2)", "the product `x*(2)`"),
        ("erf(x)", "a function"),
        ("x + sin(x)", "not polynomial"),
        ("x - pi", "a constant"),
        ("x + 2*I", "imaginary unit"),
        ("x + NaN", "a missing number"),
        ("e3 + 2e3", "power of ten"),
        ("1 = 2", "at least one"),
    ] {
        let error = ProblemBuilder::default().equations([text]).build().unwrap_err();
        assert!(error.to_string().contains(cause), "{text}: {error}");
    }
    let terms = ProblemBuilder::default().equations([Polynomial::from_terms([1], [1]), "x".into()]);
    assert_eq!(terms.build().unwrap_err().kind(), ErrorKind::Variables);
    assert!(Problem::from_json(r#"{"variables": [], "equations": ["x"]}"#).is_err());
}

#[test]
fn a_problem_is_written_as_a_file_that_means_the_same() {
    for case in common::cases().into_iter().chain(common::cases_in("tests/shapes", 20)) {
        let written = ProblemBuilder::from_json(&case.text).unwrap().to_json().unwrap();
        assert_eq!(problem(&written), case.problem, "{}", case.name);
        assert_eq!(written.parse::<serde_json::Value>().unwrap()["expected"], case.expected);
    }

    let terms = Polynomial::from_terms(
        [Coefficient::fraction(3, -4), (-1).into(), 0.into()],
        [2, 0, 1, 0, 0, 1, 0, 2, 0, 0, 0, 0],
    );
    let parts = Problem::builder(["x", "e2"])
        .parameters(["r", "s_1"])
        .equations([terms.clone(), "2r x^r − s₁² e2(r + 1) = 𝑟;".into()])
        .objective(Polynomial::quotient("x + r;", terms.clone()))
        .inequalities([Inequality::positive(terms), "r <= x < 1/s1".into()]);
    let (first, both) = (parts.clone().set("r", 2), parts.set("r", 2).set("s_1", "-1/3"));
    assert_eq!(problem(&both.to_json().unwrap()), both.build().unwrap());
    let open = ProblemBuilder::from_json(first.to_json().unwrap()).unwrap();
    assert_eq!(open.set("s_1", "-1/3").build(), both.build());
}

#[test]
fn msolve_files_that_may_mean_something_else_are_refused() {
    let read = |text: &str| ProblemBuilder::from_file_contents(text).and_then(|parts| parts.build());
    for (text, cause) in [
        ("x,y\n0\n1,5*x^2+y,\nx-y", "a comma between digits"),
        ("x,y\n0\nx-y,\nx+2,5*y-1", "a comma between digits"),
        ("x\n0\nx-1,5", "a comma between digits"),
        ("x,y\n0\nx-1\n2*y", "a comma or an operator is missing"),
        ("x\n0\nx*\n*2", "equation 1"),
        ("x,y\nx^2-2,\ny", "a line with the characteristic"),
        ("x^2 = 2\n3*x = y", "must be JSON"),
    ] {
        let message = read(text).unwrap_err().to_string();
        assert!(message.contains(cause), "{text}: {message}");
    }
    let expected = problem(r#"{"equations": ["x1 - 1", "2*y^2", "3*x1", "4*y"]}"#);
    for body in ["x1-1,2*y^2,3*x1,4*y", "x1-1, 2*y^2,\n3*x1,4*y", "x1-1,\n2*y^2,3*x1,4*y"] {
        assert_eq!(read(&format!("x1,y\n0\n{body}")).unwrap(), expected, "{body}");
    }
}

#[test]
fn msolve_files_have_any_line_ends() {
    let expected =
        problem(r#"{"variables": ["y", "x"], "characteristic": 101, "equations": ["x^2 - 2*y", "y^2 - 3"]}"#);
    for end in ["\n", "\r\n", "\r", "\r\r\n", " \t\n\n", "\u{85}", "\u{2028}"] {
        let text = ["\u{feff}y, x", "101", "x^2", "-2*y,", "y^2-3", ""].join(end);
        assert_eq!(ProblemBuilder::from_file_contents(text).unwrap().build().unwrap(), expected, "{end:?}");
    }
}
