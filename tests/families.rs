//! Parameters and families. The reference for a row is always the problem with its values typed into the text.

use std::time::Duration;

use rankdrop::{
    Coefficient, ErrorKind, Family, Fraction, Inequality, Method, Monitor, Options, Polynomial, Problem,
    ProblemBuilder, RealPoints, Result, Value,
};

/// The parameters are `A` and `B`, and no other capital occurs.
const ELLIPSE: &str =
    r#""variables": ["x", "y"], "objective": "(x - A)^2 + (y - B)^2", "equations": ["x^2 + 4 y^2 = 4"]"#;
const ORDINARY_ROWS: [[&str; 2]; 4] = [["0.71", "-1/3"], ["-23/7", "1.9"], ["1e4", "-3e4"], ["3e-6", "7e-6"]];

fn parts(members: &str) -> ProblemBuilder {
    ProblemBuilder::from_json(format!(r#"{{"parameters": ["A", "B"], {members}}}"#)).unwrap()
}

fn family(members: &str) -> Family {
    Family::new(&parts(members), &Options::new()).unwrap()
}

fn typed_in(members: &str, [a, b]: [&str; 2]) -> Result<Problem> {
    Problem::from_json(format!("{{{}}}", members.replace('A', &format!("({a})")).replace('B', &format!("({b})"))))
}

fn meet([low, high]: &[Fraction; 2], [other_low, other_high]: &[Fraction; 2]) -> bool {
    low <= other_high && other_low <= high
}

fn assert_same_points(found: &RealPoints, expected: &RealPoints, place: &str) {
    assert_eq!(found.points().len(), expected.points().len(), "{place}");
    assert_eq!(found.report().certified, expected.report().certified, "{place}");
    for point in expected.points() {
        let mut same =
            found.points().iter().filter(|own| own.sides().iter().zip(point.sides()).all(|(a, b)| meet(a, b)));
        let own = same.next().unwrap_or_else(|| panic!("{place}: {point:?} is missing"));
        assert_eq!(own.multiplicity(), point.multiplicity(), "{place}");
        assert!(own.objective().zip(point.objective()).is_none_or(|(a, b)| meet(a, b)), "{place}");
    }
}

/// Ordinary rows must follow so many paths, and `special` ones must give what typing them in gives.
fn check(members: &str, paths: Option<usize>, special: &[[&str; 2]]) {
    let (family, options) = (family(members), Options::new());
    assert_eq!(family.paths(), paths, "{members}");
    let rows = [&ORDINARY_ROWS, special].concat();
    for (k, (row, found)) in rows.iter().zip(family.rows(&rows).real_points(&options)).enumerate() {
        let place = format!("{members} at {row:?}");
        match typed_in(members, *row).and_then(|problem| rankdrop::real_points(&problem, &options)) {
            Ok(expected) => assert_same_points(found.as_ref().expect(&place), &expected, &place),
            Err(expected) => assert_eq!(found.as_ref().expect_err(&place).kind(), expected.kind(), "{place}"),
        }
        // Only a sweep leaves the curves open.
        assert!(k >= 2 || paths.is_none() || found.unwrap().report().finite.is_none(), "{place}");
    }
}

#[test]
fn rows_on_the_discriminant_are_right() {
    // The center, a cusp of the evolute, another point of it, and points 1e-30 to either side.
    let near = ["-1.536000000000000000000000000001", "-1.535999999999999999999999999999"];
    check(ELLIPSE, Some(4), &[["0", "0"], ["3/2", "0"], ["0.324", "-1.536"], ["0.324", near[0]], ["0.324", near[1]]]);
    let counts = family(ELLIPSE).rows([near[0], "-1.536", near[1]].map(|v| ["0.324", v])).real_points(&Options::new());
    assert_eq!(Vec::from_iter(counts.iter().flatten().map(|real| real.points().len())), [2, 3, 4]);
    // An equation vanishes, or a value is past the range of doubles.
    let scaled = r#""variables": ["x", "y"], "equations": ["A x^2 = 4 A", "y = B"]"#;
    check(scaled, Some(2), &[["0", "0"], ["4", "1e400"], ["1e-400", "1"]]);
    // A point escapes, or all of a circle is critical.
    check(r#""variables": ["x"], "equations": ["A x^2 + B x + 1"]"#, Some(2), &[["0", "2"], ["0", "0"], ["1", "2"]]);
    check(
        r#""variables": ["x", "y"], "objective": "A x + B y", "equations": ["x^2 + y^2 = 1"]"#,
        Some(2),
        &[["0", "0"]],
    );
}

#[test]
fn denominators_and_exclusions_hold_in_each_row() {
    let quotient = r#""variables": ["x"], "equations": ["(x^2 - 4) / (x - A) = (x - 2) / B"]"#;
    check(quotient, Some(2), &[["2", "3"], ["-2", "3"], ["5", "0"], ["5", "1"]]);
    let objective = r#""variables": ["x", "y"], "objective": "x / A + y / (B x^2 + 1)", "equations": ["y = x^2"]"#;
    check(objective, Some(4), &[["0", "1"], ["2", "0"]]);
    let excluded =
        r#""variables": ["x", "y"], "equations": ["x^2 = A", "x y = 1"], "inequalities": ["x != B", "B != 7"]"#;
    check(excluded, Some(2), &[["9", "3"], ["9", "7"], ["0", "1"], ["2", "1.414213562373095048801688724209698"]]);
    // The origin solves every member, and is excluded from all.
    check(
        r#""variables": ["x"], "equations": ["x^3 + A x^2 + B x"], "inequalities": ["x != 0"]"#,
        Some(2),
        &[["1", "0"]],
    );
}

#[test]
fn inequalities_are_decided_exactly() {
    for signs in [r#""x >= B""#, r#""x > B""#, r#""0 <= x / B < 2", "A > -1""#] {
        let members =
            format!(r#""variables": ["x", "y"], "equations": ["x^2 = A", "y^2 = 2"], "inequalities": [{signs}]"#);
        check(&members, Some(4), &[["1/9", "1/3"], ["1/9", "1/6"], ["4", "0"]]);
    }
}

#[test]
fn every_shape_may_have_parameters() {
    // One point beside a line, which swallows it.
    let beside = r#""variables": ["x", "y"], "equations": ["x (x - A)", "x (y - B)"]"#;
    check(beside, Some(1), &[["0", "1"], ["1", "0"]]);
    let pencil = r#""variables": ["x", "y"], "matrix": [["x - A", "y", "1 + x"], ["2 + y", "x + B y", "x - 3"]]"#;
    check(pencil, Some(3), &[["0", "0"]]);
    let rank_one = r#""variables": ["w", "x", "y", "z"], "rank": 1, "matrix": [["w + A", "x - y", "z + 2"],
        ["y + 3 z", "w - x + B", "x + 1"], ["x + z - 5", "2 w + y", "w + y - z + 4"]]"#;
    check(rank_one, Some(6), &[["0", "0"]]);
    // A conservation law makes one of the steady state's equations redundant.
    let steady = r#""variables": ["x", "y"], "equations": ["A x^2 - y", "2 y - 2 A x^2", "x + 2 y = B"]"#;
    check(steady, Some(2), &[["0", "1"], ["1", "-1/8"]]);
    // Only special members have points, or every member has a double one.
    check(r#""variables": ["x"], "equations": ["x^2 = A", "x = B"]"#, None, &[["4", "2"]]);
    check(r#""variables": ["x"], "equations": ["(x - A)^2 (x - B)"]"#, None, &[["1", "1"]]);
    let exponent = r#""variables": ["x"], "equations": ["x^A = B"]"#;
    let points = family(exponent).rows([["3", "8"], ["1/2", "8"]]).real_points(&Options::new());
    assert_eq!(points[0].as_ref().unwrap().points()[0].sides()[0][0].to_f64(), 2.0);
    assert_eq!(points[1].as_ref().unwrap_err().kind(), ErrorKind::Syntax);
}

#[test]
fn each_task_gives_what_typing_in_gives() {
    let (family, options) = (family(ELLIPSE), Options::new().precision(200));
    let values = [["1/2", "1/3"], ["12/5", "4"], ["3/2", "0"]];
    let (rows, problems) = (family.rows(values), values.map(|row| typed_in(ELLIPSE, row).unwrap()));
    for (k, problem) in problems.iter().enumerate() {
        assert_eq!(family.instance(values[k]).as_ref(), Ok(problem));
        let [own, expected] = [rows.solve(&options).remove(k), rankdrop::solve(problem, &options)].map(Result::unwrap);
        assert_eq!((own.eliminant(), own.coordinates()), (expected.eliminant(), expected.coordinates()));
        let expected = rankdrop::real_points(problem, &options).unwrap();
        assert_same_points(&rows.real_points(&options).remove(k).unwrap(), &expected, "200 bits");
        let [own, expected] =
            [family.complex_points(values[k], &Options::new()), rankdrop::complex_points(problem, &options)];
        let [own, expected] = [own, expected].map(|all| {
            Vec::from_iter(
                all.unwrap().points().iter().map(|z| (z.coordinates().to_vec(), z.multiplicity(), z.is_real())),
            )
        });
        assert_eq!(own, expected);
        assert_eq!(rows.minimize(&options).remove(k), rankdrop::minimize(problem, &options));
        assert_eq!(rows.maximize(&options).remove(k), rankdrop::maximize(problem, &options));
    }
    // (12/5, 4) lies on the normal at (6/5, 4/5).
    let rational = rows.rational_points(&options).remove(1).unwrap();
    assert_eq!(Vec::from_iter(rational.points()[0].coordinates().iter().map(Fraction::to_string)), ["6/5", "4/5"]);
    let forced = family.real_points(values[0], &options.method(Method::Symbolic)).unwrap();
    assert_eq!(forced.report().method, Method::Symbolic);

    let modular = self::family(r#""variables": ["x"], "characteristic": 7, "equations": ["x^2 = A / B"]"#);
    let results = modular.rows([[1, 2], [1, 14]]).rational_points(&Options::new());
    assert_eq!(
        Vec::from_iter(results[0].as_ref().unwrap().points().iter().map(|x| x.coordinates()[0].to_f64())),
        [2.0, 5.0]
    );
    assert_eq!(results[1].as_ref().unwrap_err().kind(), ErrorKind::Denominator);
}

#[test]
fn values_are_exact_and_checked() {
    let text = |value: Value| value.to_fraction().map(|x| x.to_string()).map_err(|error| error.kind());
    assert_eq!(text(0.1.into()).as_deref(), Ok("3602879701896397/36028797018963968"));
    for (given, exact) in [("0.1", "1/10"), (" −2.50E+1 ", "-25"), (".5/-4", "-1/8"), ("+3.", "3")] {
        assert_eq!(text(given.into()).as_deref(), Ok(exact));
    }
    for given in ["", ".", "-", "1e", "2024-01-05", "1/2/3", "(5)", "1,5", "1 000", "--1", "0x10", "nan"] {
        assert_eq!(text(given.into()), Err(ErrorKind::Syntax), "{given}");
    }
    assert_eq!([text("1/0".into()), text("1e99999999".into())], [Err(ErrorKind::Denominator), Err(ErrorKind::Limit)]);

    let rows = [vec![f64::NAN, 1.0], vec![1.0], vec![2.0, 1.0], vec![1e300, 5e-324]];
    let results = family(ELLIPSE).rows(rows).real_points(&Options::new());
    let outcomes = results.iter().map(|result| result.as_ref().map(|real| real.points().len()).map_err(|e| e.kind()));
    assert_eq!(Vec::from_iter(outcomes), [Err(ErrorKind::Syntax), Err(ErrorKind::Shape), Ok(2), Ok(2)]);

    let cause = |parts: ProblemBuilder| parts.build().unwrap_err().to_string();
    assert!(cause(parts(ELLIPSE).set("A", 1)).contains("`B` has no value"));
    assert!(cause(parts(ELLIPSE).set("x", 1)).contains("`x` is not a parameter"));
    assert!(cause(parts(ELLIPSE).parameters(["A", "y"])).contains("`y` is a variable too"));
    assert_eq!(
        Family::unprepared(&parts(&ELLIPSE.replace("4 y", "C y"))).unwrap_err().kind(),
        ErrorKind::UnknownVariable
    );
}

#[test]
fn results_depend_on_no_other_row_and_no_thread() {
    let family = family(ELLIPSE);
    let rows: Vec<[f64; 2]> = (0..150).map(|k| [f64::from(k % 13 - 6) / 4.0, f64::from(k % 11 - 5) * 0.7]).collect();
    let together = family.rows(&rows).real_points(&Options::new().threads(3));
    std::thread::scope(|scope| {
        for (rows, together) in rows.chunks(50).zip(together.chunks(50)) {
            let alone = |row| family.real_points(row, &Options::new().threads(1));
            scope.spawn(move || assert_eq!(Vec::from_iter(rows.iter().map(alone)), together));
        }
    });
    // Inside the evolute there are four.
    for ([u, v], real) in rows.iter().zip(together.iter().flatten()) {
        let reach = (2.0 * u).powi(2).cbrt() + v.powi(2).cbrt() - 9f64.cbrt();
        assert!(reach.abs() < 1e-9 || real.points().len() == if reach < 0.0 { 4 } else { 2 }, "{u}, {v}");
    }
}

#[test]
fn stopped_work_is_an_error_of_each_row() {
    let monitor = Monitor::new();
    monitor.cancel();
    let stops = [
        (Options::new().monitor(&monitor), ErrorKind::Cancelled),
        (Options::new().time_limit(Duration::ZERO), ErrorKind::TimeLimit),
    ];
    for (options, kind) in stops {
        assert_eq!(Family::new(&parts(ELLIPSE), &options).unwrap_err().kind(), kind);
        let results = family(ELLIPSE).rows(ORDINARY_ROWS).real_points(&options);
        assert_eq!(Vec::from_iter(results.into_iter().map(|result| result.unwrap_err().kind())), [kind; 4]);
    }
}

/// x^2 = A^2 C / 3 and y = B / x, with x + y > 0 and C = 12, in each kind of part.
fn of_every_part() -> ProblemBuilder {
    let square = Polynomial::from_terms([1.into(), Coefficient::fraction(-1, 3)], [2, 0, 0, 0, 0, 0, 0, 2, 1, 0]);
    Problem::builder(["x", "y"])
        .parameters(["A", "C", "B"])
        .set("C", 12)
        .matrix([[square, Polynomial::quotient("x y - B", "x")]])
        .inequalities([Inequality::positive("x + y"), "y != 5".into()])
        .weights([1, 2])
        .rank(0)
}

#[test]
fn a_saved_family_opens_and_a_changed_one_does_not() {
    let options = Options::new();
    let prepared = Family::new(&of_every_part(), &options).unwrap();
    let (saved, pinned) = (prepared.to_json(), include_str!("data/family-format-1.json"));
    let respaced = format!("{:#}", serde_json::from_str::<serde_json::Value>(pinned).unwrap());
    for file in [&saved, pinned, &respaced] {
        let family = Family::from_json(file, &options).unwrap();
        assert_eq!((family.parameters(), family.paths()), (&["A", "B"].map(String::from)[..], Some(2)));
        let real = family.real_points([-3, 2], &options).unwrap();
        let middles = real.points().iter().flat_map(|point| point.sides()).map(|[low, _]| low.to_f64());
        assert_eq!((Vec::from_iter(middles), real.report().finite), (vec![6.0, 1.0 / 3.0], None));
    }
    assert_eq!(Family::from_json(&saved, &options).unwrap().to_json(), saved);

    let mut one_point_less: serde_json::Value = serde_json::from_str(pinned).unwrap();
    one_point_less["family"]["member"]["points"].as_array_mut().unwrap().pop();
    let spoilt = [
        (one_point_less.to_string(), "changed or damaged"),
        (pinned.replace("x y - B", "x y^2 - B"), "changed or damaged"),
        (pinned.replace(r#""format":1"#, r#""format":2"#), "reads format 1, not 2"),
        (pinned[..pinned.len() / 2].into(), "not a saved family"),
        (include_str!("data/result-format-1.json").into(), "not a saved family"),
    ];
    for (file, cause) in spoilt {
        let error = Family::from_json(file, &options).unwrap_err();
        assert!(error.kind() == ErrorKind::Syntax && error.to_string().contains(cause), "{error}");
    }
}

#[cfg(feature = "cli")]
mod command {
    use std::io::Write;
    use std::process::{Command, Stdio};

    use serde_json::{Value, json};

    /// The exit status, standard output and standard error.
    fn run(arguments: &str, input: &[u8]) -> (Option<i32>, String, String) {
        let mut command = Command::new(env!("CARGO_BIN_EXE_rankdrop"));
        command.args(arguments.split(' ')).current_dir(env!("CARGO_MANIFEST_DIR"));
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        // The command may refuse its flags before it reads.
        let _ = child.stdin.take().unwrap().write_all(input);
        let output = child.wait_with_output().unwrap();
        (output.status.code(), String::from_utf8(output.stdout).unwrap(), String::from_utf8(output.stderr).unwrap())
    }

    fn lines(task: &str, table: &[u8]) -> (Option<i32>, Vec<Value>, String) {
        let (status, output, errors) = run(&format!("{task} examples/ellipse-family.json --json --values -"), table);
        (status, output.lines().map(|line| serde_json::from_str(line).unwrap()).collect(), errors)
    }

    #[test]
    fn tables_are_read_as_spreadsheets_save_them() {
        let utf_16 = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
        let tables: [Vec<u8>; 11] = [
            "u,v\n0.5,1250.125\n-1.125,1e-1".into(),
            "\u{feff}v;u\r\n1.250,125;0,5\r\n\r\n;\r\n1/10;-1,125\r\n".into(),
            utf_16("\u{feff}Points, as measured\r\n\r\nu\tv\r\n0,5\t1 250,125\r\n-1,125\t0,1\r\n", u16::to_le_bytes),
            utf_16("u\tv\n.5\t1250.125\n−1.125\t0.1\n", u16::to_be_bytes),
            "sep=,\rnote, U (m), \"v\"\r\"a, \"\"b\"\"\nc\", 0.5, \"1,250.125\"\r#2, -1.125, 0.10,\r".into(),
            b"lieu;u;v\nOrl\xe9ans;0.5;1250.125\nlieu;u;v\nN\xeemes;-1.125;0.1\n".into(),
            "# u v\n5.0e-01 1.250125e+03\n# the second\n-1.125  0.1\n".into(),
            "u,v\n0.5,1250.125\nV,note,U\n0.1,joined,-1.125\n".into(),
            "a;b;u;v\nu;v;1/2;1250,125\n# u;v\n\u{feff}v;u\n0,1;-9/8\n".into(),
            ",u,v\n0,1/2,10001/8\n1,-9/8,1/10\n".into(),
            "u,v\n\"0,5\",\"1250,125\"\n\"-1,125\",\"0,1\"\n".into(),
        ];
        for table in tables {
            let (status, results, errors) = lines("real", &table);
            let values = Value::from_iter(results.iter().map(|result| result["parameters"].clone()));
            let expected = json!([{"u": "1/2", "v": "10001/8"}, {"u": "-9/8", "v": "1/10"}]);
            assert_eq!((status, values), (Some(0), expected), "{}: {errors}", String::from_utf8_lossy(&table));
        }
    }

    #[test]
    fn a_row_that_fails_says_why_and_the_others_go_on() {
        let table = "u,v\n0.5,1\n\n1,5,2,5\n1,n/a\n1\n\"1,234\",1\n2024-01-05,1\n2,1\n";
        let (status, results, errors) = lines("complex", table.as_bytes());
        let causes =
            ["row 4: it has 4 cells", "row 5: the value of `v`: `n/a`", "is empty", "may be a decimal", "row 8"];
        assert_eq!((status, results.len()), (Some(2), 7));
        assert!(
            results[1..6].iter().zip(causes).all(|(result, cause)| result["error"].as_str().unwrap().contains(cause))
        );
        assert!(errors.contains("row 4") && errors.contains("5 of 7 rows failed"), "{errors}");
        let points = results[6]["complex"].as_array().unwrap();
        assert_eq!((points.len(), points.iter().filter(|point| point["is_real"] == true).count()), (4, 2));

        for (task, table, expected, cause) in [
            ("real", "u,w\n1,2\n", 2, "row 1: the header has no column for `v`"),
            ("real", "name,u,v\na,1,2\nTotal,1,2\n", 2, "row 3: it holds totals"),
            ("real", "1,2\n", 2, "should be `u,v`"),
            ("real", "u,v,u\n1,2,3\n", 2, "two columns"),
            ("real", "u,v\n1,\"2\n3,4\n", 2, "row 2: a quote is not closed"),
            ("real --set u=1", "u,v\n1,2\n", 2, "--set too"),
            ("real --set u", "v\n1\n", 2, "a name and a value"),
            ("bounds", "u,v\n1,2\n", 2, "takes no --values"),
            ("minimize --time-limit 0", "u,v\n1,2\n3,4\n", 3, "row 2: the time limit"),
        ] {
            let (status, _, errors) = lines(task, table.as_bytes());
            assert!(status == Some(expected) && errors.contains(cause), "{task}, {table}: {errors}");
        }
    }

    #[test]
    fn each_task_takes_set_and_values() {
        let typed =
            br#"{"variables": ["x", "y"], "objective": "(x - 12/5)^2 + (y - 4)^2", "equations": ["x^2 + 4*y^2 = 4"]}"#;
        let keys = ["eliminant", "real", "complex", "rational", "value", "value"];
        for (task, key) in ["solve", "real", "complex", "rational", "minimize", "maximize"].into_iter().zip(keys) {
            let parsed = |(_, output, _): (_, String, _)| serde_json::from_str::<Value>(&output).unwrap();
            let expected = parsed(run(&format!("{task} - --json"), typed));
            assert_eq!(
                parsed(run(&format!("{task} examples/ellipse-family.json --json --set u=2.4,v=4"), b"")),
                expected
            );
            let (_, results, _) = lines(&format!("{task} --set v=4"), b"u\n2,4\n");
            assert_eq!(results[0]["parameters"], json!({"u": "12/5", "v": "4"}));
            let length = |result: &Value| result[key].as_array().unwrap().len();
            assert_eq!(length(&results[0]), length(&expected), "{task}");
        }
    }
}
