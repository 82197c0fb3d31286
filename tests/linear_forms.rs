//! A requested linear form is used if it separates the points and refused if not, however degenerate it is.

mod common;

use common::integers;
use rankdrop::{ErrorKind, Form, Method, Options, Problem, solve};

#[test]
fn degenerate_forms_are_used_or_refused_under_every_method() {
    let problems: [([&str; 2], &[[i128; 2]]); 7] = [
        (["x - 1", "y - 3"], &[[1, 3]]),
        (["x", "y"], &[[0, 0]]),
        (["x y - 1", "x"], &[]),
        (["(x - 1)^2", "y - 3"], &[[1, 3]]),
        (["x (y - 1)", "x (x - 2)"], &[[2, 1]]),
        (["x^2 - 1", "y"], &[[1, 0], [-1, 0]]),
        (["x (x - 1)^2", "y"], &[[0, 0], [1, 0]]),
    ];
    let forms = [[0, 0], [0, 1], [3, -1], [65521, 0], [i64::MIN, i64::MAX]];
    let ways = [
        (0, Method::Auto),
        (0, Method::Numeric),
        (0, Method::Symbolic),
        (65521, Method::Auto),
        (65521, Method::Symbolic),
    ];
    for (equations, points) in problems {
        let has_multiple = equations[0].contains(")^2");
        for (prime, method) in ways.into_iter().filter(|(_, method)| !has_multiple || *method != Method::Numeric) {
            let problem = Problem::builder(["x", "y"]).matrix([equations]).characteristic(prime).build().unwrap();
            let reduce = |c: i128| if prime == 0 { c } else { c.rem_euclid(prime.into()) };
            for (form, shape) in forms.into_iter().flat_map(|f| [(f, Form::Rational), (f, Form::Polynomial)]) {
                let value = |[x, y]: &[i128; 2]| reduce(i128::from(form[0]) * x + i128::from(form[1]) * y);
                let expected = match points.iter().map(value).collect::<Vec<_>>()[..] {
                    [] => Ok(vec![1]),
                    [a] => Ok(vec![-a, 1]),
                    [a, b] if a != b => Ok(vec![a * b, -a - b, 1]),
                    _ => Err(ErrorKind::NotSeparating),
                };
                let found = solve(&problem, &Options::new().threads(1).method(method).form(shape).linear_form(form));
                assert_eq!(
                    found.map(|solution| solution.eliminant()).map_err(|error| error.kind()),
                    expected.map(|w| integers(w.into_iter().map(reduce))),
                    "{equations:?} by {form:?}, {method} in characteristic {prime}"
                );
            }
        }
    }
}
