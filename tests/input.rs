//! Polynomials as people paste them, and files as people save them.

use rankdrop::{ErrorKind, Inequality, Polynomial, Problem, ProblemBuilder};

fn equation(variables: &[&str], text: &str) -> rankdrop::Result<Problem> {
    Problem::builder(variables.to_vec()).objective("1").equations([text]).build()
}

#[test]
fn pasted_text_means_what_clean_text_does() {
    let xy: &[&str] = &["x", "y"];
    let indexed: &[&str] = &["x1", "x2"];
    let same = [
        (xy, "x**2 + 2x + 2 x y + 3(x+1)", "x^2 + 5*x + 2*x*y + 3"),
        (xy, "1//3*x + 0.25y - 1e-3 + .5E+1x^2 + 2*^2 y^2", "x/3 + y/4 - 1/1000 + 5*x^2 + 200*y^2"),
        (xy, "x² − 3·x×y\u{a0}+ 10⁻¹𝑦", "x^2 - 3*x*y + y/10"),
        (xy, "x^2 + 1 == (y - 1)(y + 1);", "x^2 - y^2 + 2"),
        (xy, "123\\\n456*x = -y^{2}", "123456*x + y^2"),
        (xy, "-x^2*-y + 2^-1 - -1", "x*x*y + 3/2"),
        (indexed, "x[1]*x_2 + x₁² + x(2) + x_{1}", "x1*x2 + x1^2 + x2 + x1"),
        (&["α", "β"], "2α β - α^2", "2*α*β - α*α"),
        (&["x[1,2]", "y"], "x[1, 2] + 2x_1_2 - y", "3*x[1,2] - y"),
    ];
    for (variables, pasted, clean) in same {
        assert_eq!(equation(variables, pasted).unwrap(), equation(variables, clean).unwrap(), "{pasted}");
    }
}

#[test]
fn ambiguous_and_non_polynomial_text_is_refused_with_its_position_and_a_fix() {
    let refused = [
        ("1 + xy", 5, "`x*y`"),
        ("1/2x", 4, "`1/2*x`"),
        ("x^2^3", 4, "`(x^2)^3`"),
        ("1,5*x", 2, "`1.5`"),
        (
            "y + sin(2*x)",
            5,
            "s = sin(2*x) and c = cos(2*x), and add the equation `s^2 + c^2 = 1`; see docs/modelling.md",
        ),
        ("sqrt(x*(y + 1))", 1, "`s^2 = x*(y + 1)` and the inequality `s >= 0`"),
        ("x + 2*I", 7, "`I^2 + 1 = 0`"),
        ("x - 10^-6.3", 7, "`s^10 = 10^-63`"),
        ("(x + y)^0.5", 8, "`s^2 = (x + y)`"),
        ("1/(x - x)", 2, "division by zero"),
        ("x >= 1", 3, "under `inequalities`"),
        ("x^y", 2, "variable in an exponent"),
        ("x 2", 3, "operator is missing"),
        ("2*(x + y", 3, "not closed"),
        ("x +", 4, "is missing"),
        ("x = y = 1", 7, "only once"),
        ("2e3 + x", 1, "`*e3`"),
    ];
    for (text, position, fix) in refused {
        let error = equation(&["x", "y", "e3"], text).unwrap_err();
        assert_eq!(error.place().unwrap(), format!("equation 1, character {position} of `{text}`"));
        assert!(error.kind().is_bad_input() && error.to_string().contains(fix), "{error}");
    }
}

#[test]
fn short_text_cannot_ask_for_unbounded_work() {
    let nested = format!("{}x{}", "(".repeat(100_000), ")".repeat(100_000));
    for text in ["(x+y+1)^100000", &nested, "x^99999999999999999999", "(9^999999)^999999", "1e99999999999"] {
        let error = equation(&["x", "y"], text).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
        assert!(error.to_string().contains("this input needs"), "{error}");
    }
}

#[test]
fn problems_with_too_many_paths_are_refused_before_any_is_followed() {
    let names = |count: usize| (0..count).map(|j| format!("x{j}")).collect::<Vec<_>>();
    let dense = (0..20).map(|i| format!("x{i}^50 + x{} + 1", (i + 1) % 20));
    let sparse = (0..20).map(|i| {
        (1..6).fold("1".to_owned(), |f, k| {
            format!("{f} + x{}^{} * x{}^{}", (i + k) % 20, 9 * k, (i * k + 7) % 20, 50 - 9 * k)
        })
    });
    let pencil = (0..30).map(|i| (0..60).map(move |j| format!("x{} + {}", (i * j) % 31, i + j)));
    let problems = [
        (Problem::builder(names(20)).matrix([dense]), "paths"),
        (Problem::builder(names(20)).matrix([sparse]), "paths"),
        (Problem::builder(names(31)).matrix(pencil), "column subsets"),
    ];
    for (builder, limit) in problems {
        // The memory limit ends the Gröbner basis, which is tried whatever the paths.
        let error = rankdrop::solve(&builder.build().unwrap(), &rankdrop::Options::new().memory_limit(5)).unwrap_err();
        assert!(
            error.kind() == ErrorKind::Limit && error.to_string().contains(&format!("the limit on {limit} is")),
            "{error}"
        );
    }
}

#[test]
fn files_are_read_however_they_were_saved() {
    let clean = Problem::builder(["α"]).matrix([["α - 1/10"]]).characteristic(101).build().unwrap();
    let text = "{\"variables\": [\"α\"],\r\n \"characteristic\": \"101\", \"equations\": null, \"matrix\": [[\"α - 0.1\"]]}\r\n";
    let utf16 = |unit: fn(u16) -> [u8; 2], mark: &str| {
        format!("{mark}{text}").encode_utf16().flat_map(unit).collect::<Vec<u8>>()
    };
    let encodings = [
        text.into(),
        format!("\u{feff}{text}").into(),
        utf16(u16::to_le_bytes, "\u{feff}"),
        utf16(u16::to_be_bytes, "\u{feff}"),
        utf16(u16::to_le_bytes, ""),
    ];
    for bytes in encodings {
        assert_eq!(Problem::from_json(bytes).unwrap(), clean);
    }
}

#[test]
fn json_numbers_are_exact_however_long() {
    let file = |entry: &str| {
        Problem::from_json(format!(r#"{{"variables": ["x"], "matrix": [["x", 1], [{entry}, 1]]}}"#)).unwrap()
    };
    assert_eq!(file("-1234567890123456789012345678901.5e-1"), file("\"-12345678901234567890123456789015/100\""));
}

#[test]
fn bad_files_name_the_key() {
    let refused = [
        (r#"{"variables": ["x"], "matrx": [["x"]]}"#, "nearest known one is `matrix`"),
        (r#"{"variables": ["x"], "matrix": [["x"]], "matrix": [["1"]]}"#, "`matrix` occurs twice"),
        (r#"{"variables": [], "matrix": [["x"]]}"#, "at least one"),
        (r#"{"variables": ["x"], "matrix": [["x"], "x"]}"#, "matrix row 2: expected a list"),
        (r#"{"variables": ["x"]}"#, "give equations, a matrix"),
        (r#"{"variables": ["x"], "equations": ["x"], "rank": 0}"#, "rank: it needs a matrix"),
        (r#"{"variables": ["x"], "matrix": ["x"], "rank": -1}"#, "rank: expected a whole number"),
        (r#"{"variables": ["x"], "inequalities": ["x"]}"#, "inequality 1, character 2 of `x`: `>=`"),
        (r#"{"variables": ["x"], "inequalities": ["x > 0", "x = 1"]}"#, "an equation goes under `equations`"),
        (r#"{"variables": ["x"], "inequalities": ["x > 0"], "characteristic": 7}"#, "F_7 has no order"),
        (r#"{"variables": ["x"], "matrix": [[true]]}"#, "matrix row 1, column 1"),
        (r#"{"variables": ["x"], "matrix": [["x"]], "characteristic": -7}"#, "characteristic: -7"),
        ("{\"variables\": [\"x\"],\n \"matrix\": [[\"x\"]],}", "line 2"),
    ];
    for (text, cause) in refused {
        let error = Problem::from_json(text).unwrap_err();
        assert!(error.kind().is_bad_input() && error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn inequalities_and_quotients_mean_the_same_however_they_are_written() {
    let problem =
        |inequalities: Vec<Inequality>| Problem::builder(["x", "y"]).inequalities(inequalities).build().unwrap();
    let plain = problem(vec![Inequality::non_negative("x"), Inequality::positive("1 - x"), Inequality::non_zero("y")]);
    for texts in [["0 <= x < 1", "y != 0"], ["0 ≤ x < 1;", "y^2 ≠ 0"], ["x ≥ 0 <> y", "1 > x"]] {
        assert_eq!(problem(texts.map(Into::into).into()), plain, "{texts:?}");
    }
    let equation = |f: Polynomial| Problem::builder(["x", "y"]).equations([f]).build().unwrap();
    let cleared = Problem::builder(["x", "y"]).equations(["x + y + 1"]).inequalities(["y + 1 != 0"]).build().unwrap();
    for text in ["x/(y + 1)^2 + 1/(y + 1)", "x*(y + 1)^-1 + 1", "(x + y + 1)/((y + 1)*(2y + 2))"] {
        assert_eq!(equation(text.into()), cleared, "{text}");
    }
    assert_eq!(equation(Polynomial::quotient("x + y + 1", "y + 1")), cleared);
}

#[test]
fn msolves_format_is_read_with_any_line_ends_and_never_misread() {
    let read = |text: &str| ProblemBuilder::from_file_contents(text).and_then(|builder| builder.build());
    let clean = Problem::builder(["x", "y"]).characteristic(101).equations(["x^2 - 3*y", "x*y + 1/2"]).build().unwrap();
    for end in ["\n", "\r\n", "\r", " \n\n"] {
        let text = "\u{feff}x, y\n101\nx^2\n-3*y,\nx*y+\n1/2,\n".replace('\n', end);
        assert_eq!(read(&text).unwrap(), clean, "{end:?}");
    }
    for (text, cause) in [("x,y\n0\nx^2-y\nx*y+1", "a comma or an operator is missing"), ("x\n15\nx", "15 is neither")]
    {
        assert!(read(text).unwrap_err().to_string().contains(cause), "{text}");
    }
}
