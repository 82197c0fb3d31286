//! The command, as a user runs it.

#![cfg(feature = "cli")]

use std::io::Write;
use std::process::{Child, Command, Stdio};

use serde_json::{Value, json};

fn start(arguments: &str, input: &str) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_rankdrop"));
    command.args(arguments.split(' ')).current_dir(env!("CARGO_MANIFEST_DIR"));
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    child
}

/// The exit status, standard output and standard error.
fn finish(child: Child) -> (Option<i32>, String, String) {
    let output = child.wait_with_output().unwrap();
    (output.status.code(), String::from_utf8(output.stdout).unwrap(), String::from_utf8(output.stderr).unwrap())
}

fn output(arguments: &str, input: &str) -> String {
    let (status, output, errors) = finish(start(arguments, input));
    assert_eq!((status, errors.as_str()), (Some(0), ""), "{arguments}");
    output
}

fn parsed(arguments: &str, input: &str) -> Value {
    serde_json::from_str(&output(arguments, input)).unwrap()
}

const ROOT_TWO: &str = r#"{"variables": ["x", "y"], "matrix": [["x^2 - 2", "y - 3*x"]]}"#;

#[test]
fn solve_writes_the_result_file_or_a_summary() {
    let mut expected: Value = serde_json::from_str(include_str!("data/result-format-1.json")).unwrap();
    expected["finite"] = json!(true);
    assert_eq!(parsed("solve - --json --method symbolic --start column", ROOT_TWO), expected);
    assert_eq!(
        parsed("solve - --json --linear-form -1,0 --characteristic 101", ROOT_TWO)["eliminant"],
        json!(["99", "0", "1"])
    );
    let summary = output("solve - --form polynomial", ROOT_TWO);
    assert!(
        summary.starts_with("2 isolated points over Q.") && summary.contains("w = T^2 - 18\n  x = (T) / 3\n  y = T"),
        "{summary}"
    );
}

#[test]
fn verify_accepts_a_saved_result_and_refuses_a_spoilt_one() {
    let result = output("solve examples/paper.json --json", "");
    assert!(output("verify examples/paper.json -", &result).contains("all 9 points"));
    let (status, _, errors) =
        finish(start("verify examples/paper.json -", &result.replacen("\"scale\":\"", "\"scale\":\"1", 1)));
    assert!(status == Some(1) && errors.contains("does not vanish"), "{errors}");
}

#[test]
fn real_and_bounds_have_the_documented_keys() {
    let real = parsed("real - --json --precision 1", r#"{"variables": ["x"], "objective": "x^3/3 - 2*x"}"#);
    assert_eq!((&real["precision"], &real["completeness"]), (&json!(1), &json!("bound")));
    // The value -1.886 at sqrt 2 comes first.
    assert_eq!(real["real"][0], json!({"box": [["11/8", "3/2"]], "multiplicity": 1, "objective": ["-2", "-15/8"]}));
    assert!(output("real -", ROOT_TWO).contains("-1.414213562373095049  -4.242640687119285146"));
    let bounds = parsed("bounds examples/paper.json --json", "");
    assert_eq!(["column", "dense", "entry", "rho"].map(|key| bounds[key].as_u64()), [9, 24, 9, 55].map(Some));
}

#[test]
fn numbers_in_flags_may_have_a_point_or_an_exponent() {
    let real = parsed("real - --json --memory-limit 1e3 --threads 2.0 --precision 1e2", ROOT_TWO);
    assert_eq!(real["precision"], json!(100));
    for flag in ["--memory-limit=-1", "--memory-limit=nan", "--threads=1.5", "--precision=1e30"] {
        assert_eq!(finish(start(&format!("real examples/paper.json {flag}"), "")).0, Some(2), "{flag}");
    }
}

#[test]
fn the_modelling_examples_give_the_tables_that_the_manual_shows() {
    let examples: Vec<&str> = include_str!("../docs/modelling.md").split("```json\n").skip(1).collect();
    assert!(examples.len() >= 6);
    for example in examples {
        let (problem, session) = example.split_once("```\n```console\n$ rankdrop ").unwrap();
        let (arguments, table) = session.split("```").next().unwrap().split_once('\n').unwrap();
        assert_eq!(output(arguments, problem).split_once("\n\n").unwrap().1, table, "{problem}");
    }
}

#[test]
fn exit_statuses_tell_the_kind_of_failure() {
    let failures = [
        ("solve missing.json", 2, "cannot read missing.json"),
        ("solve examples/paper.json --start sparse", 2, "column, weighted, dense, entry"),
        ("solve examples/paper.json --characteristic 100", 2, "neither 0 nor a prime"),
        ("real examples/paper.json --characteristic 101", 2, "over Q"),
        ("solve examples/paper.json --characteristic 5 --method symbolic", 3, "too small"),
        ("solve benches/problems/pencil.json --time-limit 0.01", 3, "time limit"),
        ("solve benches/problems/pencil.json --memory-limit 1", 3, "memory limit"),
    ];
    for (arguments, expected, cause) in failures {
        let (status, output, errors) = finish(start(arguments, ""));
        assert!(
            status == Some(expected) && output.is_empty() && errors.contains(cause),
            "{arguments}: {status:?}, {errors}"
        );
    }
}

#[test]
fn a_partial_result_is_printed_with_the_status_of_the_limit() {
    let run = |flag| finish(start(&format!("real benches/problems/pencil.json --partial --time-limit 0 {flag}"), ""));
    let (status, summary, errors) = run("--quiet");
    assert!(status == Some(3) && errors.contains("partial"), "{status:?}, {errors}");
    assert!(
        summary.lines().nth(1).unwrap().starts_with("Partial: the run was stopped at the time limit."),
        "{summary}"
    );
    assert!(summary.contains("Certified so far: 0 isolated points"), "{summary}");
    let result: Value = serde_json::from_str(&run("--json").1).unwrap();
    assert_eq!(
        ["completeness", "finite", "stopped", "certified"].map(|key| result[key].clone()),
        [json!("unknown"), json!(null), json!("time_limit"), json!(0)]
    );
    assert!(result["bound"].as_u64() >= Some(792));
}

#[cfg(target_os = "linux")]
#[test]
fn an_interrupt_ends_the_work_cleanly() {
    let child = start("solve benches/problems/large-critical.json", "");
    // The handler is in place once the solver's threads exist.
    while std::fs::read_dir(format!("/proc/{}/task", child.id())).unwrap().count() < 3 {
        std::thread::yield_now();
    }
    assert!(Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success());
    assert_eq!(finish(child), (Some(130), String::new(), "rankdrop: interrupted\n".into()));
}

#[test]
fn minimize_maximize_and_sample_write_summaries_and_files() {
    let disc = r#"{"variables": ["x", "y"], "objective": "x + y", "inequalities": ["x^2 + y^2 <= 2", "x < 1"]}"#;
    let summary = output("minimize - --exact", disc);
    assert!(summary.starts_with("The minimum is -2, at exactly 1 point.\nProved: "), "{summary}");
    assert!(
        summary.ends_with("T + 2.\n\n   x   y  active\n  -1  -1     (1)\n\n  (1) -x^2 - y^2 + 2 >= 0\n"),
        "{summary}"
    );
    let largest = parsed("maximize - --json --exact", disc);
    assert_eq!(
        [&largest["status"], &largest["value"], &largest["real"]],
        [&json!("supremum"), &json!(["2", "2"]), &json!([])]
    );
    assert!(output("sample -", r#"{"variables": ["x"], "inequalities": ["x^2 < 0"]}"#).starts_with("The set is empty"));

    let (status, partial, _) = finish(start("minimize - --partial --time-limit 0", disc));
    assert!(status == Some(3) && partial.starts_with("Undecided."), "{partial}");
    assert!(output("real -", r#"{"variables": ["x"], "objective": "x^2"}"#).contains("`minimize`"));
}

/// Sessions in a shell, each in a folder of its own with a link to the examples.
#[cfg(unix)]
mod shell {
    use std::path::{Path, PathBuf};

    use super::*;

    struct Folder(PathBuf);

    impl Folder {
        fn new(name: &str) -> Self {
            let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{name}-{}", std::process::id()));
            std::fs::create_dir_all(&path).unwrap();
            std::os::unix::fs::symlink(concat!(env!("CARGO_MANIFEST_DIR"), "/examples"), path.join("examples"))
                .unwrap();
            Self(path)
        }

        fn start(&self, line: &str) -> Child {
            let binaries = Path::new(env!("CARGO_BIN_EXE_rankdrop")).parent().unwrap().display();
            let mut shell = Command::new("sh");
            shell.args(["-c", line]).current_dir(&self.0).env("PATH", format!("{binaries}:{}", env!("PATH")));
            shell.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
        }

        fn output(&self, line: &str) -> String {
            let (status, output, errors) = finish(self.start(line));
            assert_eq!((status, errors.as_str()), (Some(0), ""), "{line}");
            output
        }
    }

    impl Drop for Folder {
        fn drop(&mut self) {
            std::fs::remove_dir_all(&self.0).unwrap();
        }
    }

    fn blocks<'a>(page: &'a str, language: &str) -> Vec<&'a str> {
        page.split(&format!("```{language}\n")).skip(1).map(|block| block.split("```").next().unwrap()).collect()
    }

    fn page(name: &str) -> String {
        std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(name)).unwrap()
    }

    /// Three dots stand for any text. The manual adds spaces and line breaks to JSON.
    fn is_shown(output: &str, shown: &str) -> bool {
        let [output, shown] = [output, shown].map(|text| {
            if output.starts_with('{') { text.split_whitespace().collect() } else { text.trim_end().to_owned() }
        });
        let parts: Vec<&str> = shown.split("...").map(|part| part.trim_matches('\n')).collect();
        let [first, middle @ .., last] = &parts[..] else { return output == shown };
        let rest = middle.iter().fold(output.strip_prefix(first), |rest, part| Some(rest?.split_once(part)?.1));
        rest.is_some_and(|rest| rest.ends_with(last))
    }

    #[test]
    fn the_manual_shows_what_the_command_prints() {
        let folder = Folder::new("manual");
        let names =
            ["command", "files", "examples", "minimize", "families", "orbits"].map(|name| format!("docs/{name}.md"));
        for page in names.iter().map(String::as_str).chain(["README.md"]).map(page) {
            for step in blocks(&page, "console").concat().strip_prefix("$ ").unwrap().split("\n$ ") {
                let (line, shown) = step.split_once('\n').unwrap_or((step, ""));
                let output = folder.output(line);
                assert!(is_shown(&output, shown), "{line}\n{output}");
            }
            for file in blocks(&page, "json") {
                let mut expected: Value = file.parse().unwrap();
                expected.as_object_mut().unwrap().retain(|_, value| *value != json!([]));
                assert_eq!(parsed("show - --json", file), expected);
            }
        }
        assert!(folder.output("cat minimum.svg").contains("<title>x = -1.6"));
        let readme = page("README.md");
        let (arguments, _) = readme.split_once("cargo run --release -- ").unwrap().1.split_once('\n').unwrap();
        assert!(folder.output(&format!("rankdrop {arguments}")).starts_with("9 isolated points"));
    }

    #[test]
    fn the_manuals_checkpoint_is_made_and_resumed() {
        let (folder, page) = (Folder::new("checkpoint"), page("docs/large.md"));
        folder.output(concat!("cp '", env!("CARGO_MANIFEST_DIR"), "/benches/problems/distance.json' problem.json"));
        let expected = folder.output("rankdrop solve problem.json --json");
        for _ in 0..2 {
            folder.output(blocks(&page, "sh")[0]);
            assert!(folder.output("cat result.json") == expected && folder.output("ls problem.run").contains("paths-"));
        }
    }

    #[test]
    fn the_manual_lists_every_task_and_flag() {
        let (page, help) = (page("docs/command.md"), output("--help", ""));
        let tasks = help.split_once("Commands:\n").unwrap().1.split_once("  help").unwrap().0;
        for task in tasks.lines().filter_map(|line| line.split_whitespace().next()) {
            let help = output(&format!("{task} --help"), "");
            let flags =
                help.split_whitespace().filter(|word| word.starts_with("--") && !["--help", "--output"].contains(word));
            for name in flags.chain([task]).map(|name| name.trim_end_matches([',', '.'])) {
                assert!(page.lines().any(|line| line.starts_with('|') && line.contains(name)), "{name}");
            }
        }
    }

    #[test]
    fn every_task_writes_to_a_file_what_it_would_print() {
        let folder = Folder::new("tasks");
        let tasks =
            ["solve", "real", "complex", "rational", "minimize", "maximize", "sample", "orbits", "orbits --real"];
        folder.output(r#"echo '{"objective": "x + y", "equations": ["x^2 + y^2 = 2"]}' > p.json"#);
        for task in tasks {
            let (summary, file) = (
                folder.output(&format!("rankdrop {task} p.json")),
                folder.output(&format!("rankdrop {task} p.json --json")),
            );
            assert_eq!(folder.output(&format!("rankdrop {task} p.json -o r.txt && cat r.txt")), summary);
            assert_eq!(
                folder.output(&format!("rankdrop {task} p.json -o r.json && rankdrop show r.json --json")),
                file
            );
        }
        let rows = "rankdrop real examples/ellipse-family.json --values examples/ellipse-points.csv";
        assert_eq!(
            folder.output(&format!("{rows} -o r.jsonl && cat r.jsonl")),
            folder.output(&format!("{rows} --json"))
        );
        let of_family =
            "rankdrop family examples/ellipse-family.json -o f.json && rankdrop real f.json --json --values";
        assert_eq!(folder.output(&format!("{of_family} examples/ellipse-points.csv")), folder.output("cat r.jsonl"));
        assert!(folder.output("head -1 r.jsonl | rankdrop show -").contains("real isolated points"));
        assert!(folder.output("rankdrop bounds p.json -o r.json && cat r.json").contains("\"dense\""));
        // A link and the file's permissions stay, and a stream is written as it is.
        let kept =
            "chmod 600 r.json; ln -s r.json l.json; rankdrop solve p.json -o l.json; test -L l.json && ls -l r.json";
        assert!(folder.output(kept).starts_with("-rw-------"));
        assert!(
            folder
                .output("(echo a; rankdrop verify p.json r.json -o /dev/stdout) > log; cat log")
                .starts_with("a\nVerified")
        );
    }

    #[test]
    fn a_failure_leaves_the_old_file_and_no_other() {
        let folder = Folder::new("failures");
        folder.output("rankdrop real examples/minimum.json -o old.json");
        let state = || folder.output("ls -A; cat old.json");
        let (before, rows) = (state(), "rankdrop real examples/ellipse-family.json --values");
        for (line, expected, cause) in [
            ("rankdrop solve examples/minimum.json -o old.json", 2, "no signs"),
            ("rankdrop solve examples/paper.json --time-limit 0 -o old.json", 3, "time limit"),
            ("trap '' XFSZ; ulimit -f 1; rankdrop complex examples/paper.json -o old.json", 1, "cannot write old.json"),
            ("rankdrop solve examples/paper.json -o missing/new.json", 1, "cannot write missing/new.json"),
            ("rankdrop solve examples/paper.json -o .", 1, "cannot write ."),
            ("rankdrop show old.json -o ./old.json", 2, "named twice"),
            ("rankdrop real old.json", 2, "the result of `solve`"),
            ("rankdrop verify examples/minimum.json old.json", 2, "of the kind `real`"),
            ("rankdrop show examples/minimum.json old.json", 2, "only for --plot"),
            ("rankdrop real examples/minimum.json -o new.svg", 2, "--plot FILE.svg"),
            ("rankdrop real examples/minimum.json -o new.csv", 2, "no CSV"),
            ("rankdrop real examples/minimum.json -o new.jl", 2, "only `solve`"),
            ("rankdrop solve examples/paper.json --language Sage --json", 2, "not both"),
            ("rankdrop minimize old.json", 2, "a problem file is needed"),
            ("rankdrop real examples/paper.json --plot new.svg -o old.json", 2, "two variables"),
            ("rankdrop real --plot old.json examples/minimum.json", 2, "ends in .svg"),
            (
                "rankdrop solve examples/paper.json --json | rankdrop rational - --characteristic 7",
                2,
                "change a problem",
            ),
            (&format!("printf 'u,v\\n1,2\\n\"3' | {rows} - -o old.json"), 2, "quote"),
        ] {
            let (status, _, errors) = finish(folder.start(line));
            assert!(status == Some(expected) && errors.contains(cause), "{line}: {status:?}, {errors}");
            assert_eq!(state(), before, "{line}");
        }

        // Ctrl-C comes once rows are in the draft, and while more are awaited.
        let mut child = folder.start(&format!("exec {rows} - -o old.json"));
        let mut input = child.stdin.take().unwrap();
        input.write_all(format!("u,v\n{}", "1,2\n".repeat(250)).as_bytes()).unwrap();
        while folder.output("find . -name '*.part' -size +0").is_empty() {
            assert!(child.try_wait().unwrap().is_none());
        }
        folder.output(&format!("kill -INT {}", child.id()));
        while input.write_all(b"1,2\n").is_ok() {}
        assert_eq!((finish(child).0, state()), (Some(130), before));
    }
}
