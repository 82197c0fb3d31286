//! Polynomials as people paste them, and files as people save them.

use rankdrop::{ErrorKind, Problem};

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
        ("y + sin(x)", 5, "not polynomial"),
        ("y + 1/x", 6, "multiply through"),
        ("x^0.5", 2, "fractional exponent"),
        ("x^-1", 2, "negative exponent"),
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
        (r#"{"matrix": [["x"]]}"#, "`variables` is missing"),
        (r#"{"variables": ["x"], "matrix": ["x"]}"#, "matrix row 1: expected a list"),
        (r#"{"variables": ["x"], "matrix": [[true]]}"#, "matrix row 1, column 1"),
        (r#"{"variables": ["x"], "matrix": [["x"]], "characteristic": -7}"#, "characteristic: -7"),
        ("{\"variables\": [\"x\"],\n \"matrix\": [[\"x\"]],}", "line 2"),
    ];
    for (text, cause) in refused {
        let error = Problem::from_json(text).unwrap_err();
        assert!(error.kind().is_bad_input() && error.to_string().contains(cause), "{error}");
    }
}
