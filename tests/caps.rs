//! Under `ulimit -v` and `-d` a call gives its answer or a limit error, and the process lives.

#![cfg(target_os = "linux")]

mod common;

use std::process::{Command, Output};

use rankdrop::{ErrorKind, Form, Method, Options, Problem, Result, solve};

fn capped(flag: &str, megabytes: u64, program: &str, arguments: &str) -> Output {
    let script = format!("ulimit {flag} {} && exec \"$0\" {arguments}", megabytes * 1000);
    Command::new("sh").args(["-c", &script, program]).current_dir(env!("CARGO_MANIFEST_DIR")).output().unwrap()
}

fn is_limit<T>(outcome: Result<T>) -> bool {
    outcome.is_err_and(|error| error.kind() == ErrorKind::Limit)
}

#[test]
#[ignore = "another test runs it under a cap"]
fn capped_host() {
    let (small, large) = (common::case("paper-example").problem, common::benchmark("large-critical").problem);
    // A limit above the cap does not lift it.
    assert!(is_limit(solve(&large, &Options::new().method(Method::Symbolic).memory_limit(1_000_000))));
    assert!(is_limit(solve(&small, &Options::new().threads(100))));
    assert!(is_limit(Problem::builder(["x"]).matrix([["x+".repeat(10_000_000)]]).build()));
    assert_eq!(solve(&small, &Options::new().form(Form::Polynomial)).unwrap().len(), 9);
}

#[test]
fn a_host_outlives_its_caps() {
    let program = std::env::current_exe().unwrap();
    // The least leaves room for a thread even when the host happens to get an arena of 64 MiB.
    for (flag, megabytes) in [("-v", 120), ("-v", 300), ("-v", 500), ("-d", 150)] {
        let output = capped(flag, megabytes, program.to_str().unwrap(), "--ignored --exact capped_host");
        assert!(String::from_utf8_lossy(&output.stdout).contains("1 passed"), "{flag} {megabytes}: {output:?}");
    }
}

#[cfg(feature = "cli")]
#[test]
fn the_command_answers_or_exits_with_the_status_of_a_limit() {
    let run = |megabytes, arguments| {
        let output = capped("-v", megabytes, env!("CARGO_BIN_EXE_rankdrop"), arguments);
        (output.status.code(), String::from_utf8(output.stderr).unwrap())
    };
    assert_eq!(run(100, "solve examples/paper.json"), (Some(0), String::new()));
    for (megabytes, arguments) in [
        (60, "solve benches/problems/critical.json"),
        (100, "solve examples/paper.json --threads 100"),
        (100, "verify examples/paper.json /dev/zero"),
    ] {
        let (status, errors) = run(megabytes, arguments);
        assert!(status == Some(3) && errors.contains("memory limit"), "{arguments}: {status:?}, {errors}");
    }
}
