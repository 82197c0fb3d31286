//! Work units and checkpoints: the result is the local one, whatever happens to the units on their way.

mod common;

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use rankdrop::{ErrorKind, Family, Method, Monitor, Options, Problem, ProblemBuilder, Start, Unit};
use rankdrop::{complex_points, minimize, real_points, run_unit, sample, solve};
use sha2::{Digest, Sha256};

/// The units that have gone out, by kind.
type Counts = Arc<Mutex<BTreeMap<String, usize>>>;

fn answer(unit: &Unit) -> Vec<u8> {
    let answer = run_unit(unit.bytes(), &Options::new().threads(1)).unwrap();
    // One without a result would leave the work to the caller, and hide a worker's fault.
    assert!(answer.len() > line_of(&answer).len() + 64, "{unit:?} was declined");
    answer
}

fn line_of(bytes: &[u8]) -> &[u8] {
    bytes.split_inclusive(|&byte| byte == b'\n').next().unwrap()
}

fn counting(options: &Options, serve: impl Fn(Unit) + Send + Sync + 'static) -> (Options, Counts) {
    let counts = Counts::default();
    let own = counts.clone();
    let submit = move |unit: Unit| {
        *own.lock().unwrap().entry(unit.kind().into()).or_default() += 1;
        serve(unit);
    };
    (options.clone().executor(submit), counts)
}

/// Compares all that a result holds, its discs too.
fn same_by_units<T: Debug>(options: &Options, kinds: &[&str], call: impl Fn(&Options) -> T) {
    let (spread, counts) = counting(options, |unit| unit.finish(&answer(&unit)).unwrap());
    let (local, by_units) = (format!("{:?}", call(options)), format!("{:?}", call(&spread)));
    let counts = counts.lock().unwrap();
    assert!(local == by_units, "{options:?}: {local:.300} against {by_units:.300}");
    assert!(kinds.iter().all(|kind| counts.contains_key(*kind)), "{kinds:?} are not all in {counts:?}");
}

fn distance() -> Problem {
    common::benchmark("distance").problem
}

fn quartic() -> ProblemBuilder {
    ProblemBuilder::from_json(include_str!("../benches/families/nearest-on-quartic.json")).unwrap()
}

fn folder(name: &str) -> PathBuf {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("checkpoints").join(name);
    let _ = fs::remove_dir_all(&path);
    path
}

fn answers_in(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|kind| kind == "answer")).collect()
}

/// The same contents with their right checksum.
fn resealed(bytes: &[u8], change: impl FnOnce(&mut Vec<u8>)) -> Vec<u8> {
    let mut checked = bytes[..bytes.len() - 32].to_vec();
    change(&mut checked);
    [&checked[..], &Sha256::digest(&checked)].concat()
}

#[test]
fn paths_from_each_start_give_the_local_points() {
    let problem = distance();
    for (seed, start) in (0..).zip([Start::Auto, Start::Column, Start::Weighted, Start::Dense, Start::Entry]) {
        let options = Options::new().start(start).seed(seed).precision(120);
        same_by_units(&options, &["paths", "boxes"], |options| real_points(&problem, options).unwrap());
    }
}

#[test]
fn only_the_discs_that_are_too_wide_go_to_workers() {
    let problem = distance();
    for (precision, kind) in [(72, "paths"), (80, "boxes")] {
        same_by_units(&Options::new().precision(precision), &[kind], |options| complex_points(&problem, options));
    }
    let (spread, counts) = counting(&Options::new().precision(20), |unit| unit.finish(&answer(&unit)).unwrap());
    complex_points(&problem, &spread).unwrap();
    assert!(!counts.lock().unwrap().contains_key("boxes"));
}

#[test]
fn lost_paths_and_loops_give_the_local_points() {
    for (name, kind) in [("deficient", "paths"), ("orthogonal-quadratic-3-3", "loops"), ("low-rank-5-5-2-1", "loops")] {
        let problem = common::benchmark(name).problem;
        same_by_units(&Options::new(), &[kind], |options| complex_points(&problem, options).unwrap());
    }
}

#[test]
fn points_of_a_presolved_problem_are_extended_by_units() {
    let equations = ["x^12 + 3*y^2*z - z = 2", "y^13 - 5*x*z^3 + w = 3", "z^11 + 7*x*y = 1", "w = 2*x"];
    let problem = Problem::builder(["x", "y", "z", "w"]).equations(equations).build().unwrap();
    same_by_units(&Options::new(), &["extension"], |options| complex_points(&problem, options).unwrap());
}

#[test]
fn refinement_and_primes_give_the_local_parametrization() {
    let symbolic = Options::new().method(Method::Symbolic);
    for (case, options, kind) in [
        (common::benchmark("deficient"), Options::new(), "refinement"),
        (common::benchmark("double-points-1000-digits"), Options::new(), "replays"),
        (common::case("coordinate-planes"), symbolic, "primes"),
    ] {
        same_by_units(&options, &[kind], |options| solve(&case.problem, options).unwrap());
    }
}

#[test]
fn active_sets_give_the_local_optimum_and_samples() {
    let box_and_ball = ["-1 <= x <= 2", "-2 <= y <= 1", "-1 <= z <= 1", "x^2 + y^2 + z^2 <= 4"];
    let open = ["x > 0", "y + x^2 >= 1", "y - x > -5", "y^3 + x > -7"];
    for (objective, inequalities) in [
        ("x^3*y - 2*y^2*z^2 + x*z - y", box_and_ball),
        ("(x^2 + y^2 - 1)^2 * (z + 3)", box_and_ball),
        ("x^2 + (x*y - 1)^2", open),
    ] {
        let problem = ProblemBuilder::default().objective(objective).inequalities(inequalities).build().unwrap();
        same_by_units(&Options::new().exact(true), &["sets"], |options| minimize(&problem, options).unwrap());
        // The open set's samples take too little work to hand out.
        let kinds: &[&str] = if inequalities == open { &[] } else { &["sets"] };
        same_by_units(&Options::new(), kinds, |options| sample(&problem, options).unwrap());
    }
}

#[test]
fn rows_give_their_local_results_and_errors() {
    let (family, plain) = (Family::new(&quartic(), &Options::new()).unwrap(), Options::new());
    let row =
        |k: i32| if k == 3 { vec!["1/0".into(), "2".into()] } else { vec![format!("{k}/7"), format!("{}", k % 5)] };
    let (many, few) = (family.rows((0..200).map(row)), family.rows((0..6).map(row)));
    assert_eq!(few.real_points(&plain)[3].as_ref().unwrap_err().kind(), ErrorKind::Denominator);
    same_by_units(&plain, &["rows"], |options| many.real_points(options));
    same_by_units(&plain, &["rows"], |options| many.complex_points(options));
    same_by_units(&Options::new().kernel(true), &["rows"], |options| few.real_points(options));
    same_by_units(&plain, &["rows"], |options| few.solve(options));
    same_by_units(&plain, &["rows"], |options| few.rational_points(options));
    same_by_units(&plain, &["rows"], |options| (few.minimize(options), few.maximize(options)));
    // The second row fails on the worker.
    let line = Family::unprepared(&Problem::builder(["x"]).parameters(["a"]).equations(["x = 1/a"])).unwrap();
    same_by_units(&plain, &["rows"], |options| line.rows([[1], [0], [2]]).real_points(options));
}

#[test]
fn units_may_be_lost_come_late_or_come_twice() {
    let (problem, turn) = (distance(), AtomicUsize::new(0));
    let local = real_points(&problem, &Options::new()).unwrap();
    let (unreliable, counts) = counting(&Options::new(), move |unit| {
        let turn = turn.fetch_add(1, Ordering::Relaxed);
        std::thread::spawn(move || {
            std::thread::sleep(Duration::from_millis([0, 30, 0, 10][turn % 4]));
            if turn > 5 || turn % 2 == 1 {
                let answer = answer(&unit);
                assert_eq!([unit.finish(&answer), unit.finish(&answer)], [Ok(()), Ok(())]);
            }
        });
    });
    assert_eq!(real_points(&problem, &unreliable).unwrap(), local);
    let (reliable, least) = counting(&Options::new(), |unit| unit.finish(&answer(&unit)).unwrap());
    real_points(&problem, &reliable).unwrap();
    assert_eq!(counts.lock().unwrap().values().sum::<usize>(), least.lock().unwrap().values().sum::<usize>() + 3);

    let error = real_points(&problem, &Options::new().executor(drop)).unwrap_err();
    assert_eq!((error.kind(), error.to_string()), (ErrorKind::Internal, "a unit of paths was lost 8 times".into()));
}

#[test]
fn a_unit_past_a_workers_memory_is_run_by_the_caller() {
    let (problem, declined) = (common::case("coordinate-planes").problem, Arc::new(AtomicUsize::new(0)));
    let (own, local) = (declined.clone(), Options::new().method(Method::Symbolic));
    let options = local.clone().executor(move |unit| {
        let answer = run_unit(unit.bytes(), &Options::new().memory_limit(0)).unwrap();
        own.fetch_add(usize::from(answer.len() == line_of(&answer).len() + 64), Ordering::Relaxed);
        unit.finish(&answer).unwrap();
    });
    assert_eq!(solve(&problem, &options).unwrap(), solve(&problem, &local).unwrap());
    assert!(declined.load(Ordering::Relaxed) > 0);
}

#[test]
fn a_shortage_of_memory_leaves_no_trace_in_a_result_or_a_checkpoint() {
    let family = Family::unprepared(&quartic()).unwrap();
    let (rows, folder) = (family.rows([[1, 2], [3, 4]]), folder("short"));
    let (local, options) = (rows.real_points(&Options::new()), Options::new().checkpoint(&folder));
    assert_ne!(rows.real_points(&options.clone().memory_limit(0)), local);
    assert_eq!(answers_in(&folder).len(), 0);
    let short = options.executor(|unit| {
        unit.finish(&run_unit(unit.bytes(), &Options::new().memory_limit(0)).unwrap()).unwrap();
    });
    assert_eq!(rows.real_points(&short), local);
    assert_eq!(answers_in(&folder).len(), 2);
}

/// The first unit of a call that is then cancelled.
fn first_unit(problem: &Problem, options: Options) -> Unit {
    let (monitor, units) = (Monitor::new(), Arc::new(Mutex::new(Vec::new())));
    let (own, kept) = (monitor.clone(), units.clone());
    let options = options.monitor(&monitor).executor(move |unit| {
        kept.lock().unwrap().push(unit);
        own.cancel();
    });
    assert_eq!(real_points(problem, &options).unwrap_err().kind(), ErrorKind::Cancelled);
    units.lock().unwrap().remove(0)
}

#[test]
fn damaged_and_foreign_bytes_are_refused() {
    let (unit, options) = (first_unit(&distance(), Options::new()), Options::new());
    let right = answer(&unit);
    let refuses = |outcome: rankdrop::Result<()>, words: &str| {
        let error = outcome.unwrap_err();
        assert!(error.kind() == ErrorKind::Syntax && error.to_string().contains(words), "{error}");
    };
    let run = |bytes: &[u8]| run_unit(bytes, &options).map(drop);
    for (bytes, take) in [(unit.bytes(), &run as &dyn Fn(&[u8]) -> _), (&right, &|bytes| unit.finish(bytes))] {
        let length = bytes.len();
        for place in (0..80).chain((80..length).step_by(length / 50)).chain(length - 48..length) {
            let mut flipped = bytes.to_vec();
            flipped[place] ^= 1 << (place % 8);
            refuses(take(&flipped), "damaged");
            refuses(take(&bytes[..place]), "damaged");
        }
        refuses(take(&resealed(bytes, |checked| checked["rankdrop ".len()] = b'9')), "was made by rankdrop 9.");
    }
    refuses(unit.finish(unit.bytes()), "is something else");
    refuses(
        unit.finish(&answer(&first_unit(&common::benchmark("sparse").problem, options.clone()))),
        "another problem",
    );
    refuses(unit.finish(&answer(&first_unit(&distance(), options.clone().seed(1)))), "another unit");
    assert_eq!(unit.finish(&right), Ok(()));
}

#[test]
fn a_whole_answer_with_wrong_points_is_refused_and_not_kept() {
    let (folder, other) =
        (folder("wrong"), answer(&first_unit(&common::benchmark("deficient").problem, Options::new())));
    let turn = AtomicUsize::new(0);
    let options = Options::new().checkpoint(&folder).executor(move |unit| {
        let (right, start) = (answer(&unit), line_of(&other).len() + 32);
        let wrong = resealed(&other, |checked| checked[..start].copy_from_slice(&right[..start]));
        unit.finish(if turn.fetch_add(1, Ordering::Relaxed) == 0 { &wrong } else { &right }).unwrap();
    });
    let error = real_points(&distance(), &options).unwrap_err();
    assert!(error.kind() == ErrorKind::WrongResult && error.to_string().contains("a unit of paths"), "{error}");
    assert_eq!(real_points(&distance(), &Options::new().checkpoint(folder)), real_points(&distance(), &Options::new()));
}

#[test]
fn the_time_limit_ends_the_wait_and_the_worker() {
    let held = Arc::new(Mutex::new(Vec::new()));
    let own = held.clone();
    let silent = Options::new().executor(move |unit| own.lock().unwrap().push(unit));
    let limited = silent.time_limit(Duration::from_millis(500));
    assert_eq!(real_points(&distance(), &limited).unwrap_err().kind(), ErrorKind::TimeLimit);
    assert_eq!(real_points(&distance(), &limited.partial(true)).unwrap().report().stopped, Some(ErrorKind::TimeLimit));

    // A unit ends with the seconds that are left.
    let unit = first_unit(&distance(), Options::new().time_limit(Duration::from_secs(1000)));
    let seconds = unit.bytes().len() - 40;
    assert!((900.0..1000.0).contains(&f64::from_le_bytes(unit.bytes()[seconds..][..8].try_into().unwrap())));
    let late = resealed(unit.bytes(), |checked| checked[seconds..].fill(0));
    assert_eq!(run_unit(&late, &Options::new()).unwrap_err().kind(), ErrorKind::TimeLimit);
}

#[test]
fn a_checkpoint_spares_exactly_its_whole_answers() {
    let (folder, problem) = (folder("whole"), distance());
    let (local, options) = (real_points(&problem, &Options::new()).unwrap(), Options::new().checkpoint(&folder));
    let units_of_a_run = || {
        let (spread, counts) = counting(&options.clone().threads(3), |unit| unit.finish(&answer(&unit)).unwrap());
        assert_eq!(real_points(&problem, &spread).unwrap(), local);
        counts.lock().unwrap().values().sum::<usize>()
    };
    assert_eq!(real_points(&problem, &options.clone().threads(1)).unwrap(), local);
    let files = answers_in(&folder);
    assert!(files.len() >= 5 && units_of_a_run() == 0);

    let contents = fs::read(&files[0]).unwrap();
    fs::write(&files[0], &contents[..contents.len() / 2]).unwrap();
    fs::write(&files[1], "").unwrap();
    fs::write(&files[2], &contents).unwrap();
    fs::rename(&files[3], files[3].with_extension("part")).unwrap();
    assert_eq!([units_of_a_run(), units_of_a_run()], [4, 0]);
    assert_eq!(fs::read_dir(&folder).unwrap().count(), files.len() + 1);
}

#[test]
fn a_folder_is_shared_by_problems_and_refused_to_other_versions() {
    let (folder, problems) = (folder("shared"), [distance(), common::benchmark("sparse").problem]);
    let (options, notes) = (Options::new().checkpoint(&folder), folder.join("notes.answer"));
    fs::create_dir_all(&folder).unwrap();
    fs::write(&notes, "mine").unwrap();
    let mut earlier = Vec::new();
    for problem in &problems {
        assert_eq!(real_points(problem, &options), real_points(problem, &Options::new()));
        let files = answers_in(&folder);
        assert!(files.len() > earlier.len() + 1 && earlier.iter().all(|file| files.contains(file)));
        earlier = files;
    }
    fs::write(folder.join("rankdrop-checkpoint.txt"), "rankdrop 0.0.7+0\n").unwrap();
    for (path, words) in
        [(&folder, "written by `rankdrop 0.0.7+0`"), (&notes, "expected a folder"), (&notes.join("in"), "cannot make")]
    {
        let error = real_points(&problems[0], &Options::new().checkpoint(path)).unwrap_err();
        assert!(error.kind().is_bad_input() && error.place() == Some("checkpoint"), "{error}");
        assert!(error.to_string().contains(words), "{error}");
    }
    assert_eq!((answers_in(&folder).len(), fs::read_to_string(notes).unwrap()), (earlier.len(), "mine".into()));
}

#[cfg(all(unix, feature = "cli"))]
#[test]
fn a_command_that_is_killed_goes_on() {
    use std::process::{Command, Stdio};

    let values = folder("values");
    fs::create_dir_all(&values).unwrap();
    let values = values.join("values.csv");
    fs::write(&values, (0..600).fold("u,v\n".into(), |text: String, k| text + &format!("{k}/99,{}\n", k % 7))).unwrap();
    let rows = ["real", "benches/families/nearest-on-quartic.json", "--values", values.to_str().unwrap()];
    for (name, arguments) in [("solve", &["solve", "benches/problems/sparse.json"][..]), ("rows", &rows)] {
        let folder = folder(name);
        let command = |flags: &[&str]| {
            let mut command = Command::new(env!("CARGO_BIN_EXE_rankdrop"));
            command.current_dir(env!("CARGO_MANIFEST_DIR")).args(arguments).arg("--json").args(flags);
            command
        };
        let saving = |threads| command(&["--checkpoint", folder.to_str().unwrap(), "--threads", threads]);
        let stamps = || {
            let stamp = |path: PathBuf| (fs::metadata(&path).unwrap().modified().unwrap(), path);
            answers_in(&folder).into_iter().map(stamp).collect::<Vec<_>>()
        };
        // A whole run tells the order in which the units end.
        let local = command(&[]).output().unwrap();
        assert!(local.status.success() && saving("1").output().unwrap().stdout == local.stdout, "{name}");
        let mut order = stamps();
        order.sort();
        assert!(order.len() >= 5, "{name}: {} units", order.len());
        order.iter().for_each(|(_, path)| fs::remove_file(path).unwrap());

        let mut kept = Vec::new();
        for (time, next) in [0, 1, 2, 3, 4].map(|quarter| &order[quarter * (order.len() - 1) / 4]) {
            // Nobody reads this pipe, so the run cannot get past that unit, however late the kill is.
            let part = next.with_extension("part");
            assert!(Command::new("mkfifo").arg(&part).status().unwrap().success());
            let mut child = saving("1").stdout(Stdio::null()).spawn().unwrap();
            while order.iter().any(|(earlier, path)| earlier < time && !path.exists()) {
                assert_eq!(child.try_wait().unwrap(), None, "{name}");
                std::thread::sleep(Duration::from_millis(1));
            }
            child.kill().unwrap();
            assert!(!child.wait().unwrap().success() && !next.exists(), "{name}");
            fs::remove_file(&part).unwrap();
            fs::write(&part, "half an answ").unwrap();
            let now = stamps();
            assert!(kept.iter().all(|stamp| now.contains(stamp)), "{name}: a finished unit was run again");
            kept = now;
        }
        assert!(saving("2").output().unwrap().stdout == local.stdout, "{name}");
        let (all, again) = (stamps(), saving("3").output().unwrap());
        assert!(all.len() == order.len() && kept.iter().all(|stamp| all.contains(stamp)), "{name}");
        assert!(again.stdout == local.stdout && stamps() == all, "{name}");
    }
}
