//! Each kind of lost path, on a problem whose points are known in closed form.

use malachite_base::num::arithmetic::traits::{Abs, Pow};
use malachite_q::Rational;

use super::*;
use crate::arith::float::complex::Double;
use crate::numeric::Heights;
use crate::numeric::tracker::Path;
use crate::plan::family::Survey;
use crate::problem::Problem;
use crate::solution::exact::primitive_part;
use crate::support::options::{self, Options};
use crate::testing;

fn problem(variables: &[&str], rows: &[&[&str]]) -> Problem {
    Problem::builder(variables.to_vec()).matrix(rows.iter().map(|row| row.to_vec())).build().unwrap()
}

fn paths(context: &Context, problem: &Problem) -> Paths {
    let family = Survey::new(context, problem).unwrap().family(context, options::Start::Column, None).unwrap();
    Paths::new(context, &problem.system, &family, Random::new(0)).unwrap()
}

fn ten_to(power: i64) -> Rational {
    Rational::from(10).pow(power)
}

/// Checks that the points are real, and that their first coordinates are the expected ones to 2^-`accuracy`.
fn assert_first_coordinates(found: &Found, mut expected: Vec<Rational>, accuracy: i64) {
    let points = found.enclose(&testing::context(), accuracy, true).unwrap();
    let mut firsts: Vec<Rational> = points.iter().map(|point| point.discs[0].center().re.to_rational()).collect();
    firsts.sort();
    expected.sort();
    assert_eq!([found.count(), firsts.len()], [expected.len(); 2]);
    for (x, y) in firsts.into_iter().zip(expected) {
        assert!((x - y).abs() << accuracy <= 1);
    }
}

fn finds(variables: &[&str], equations: &[&str], first_coordinates: Vec<Rational>, accuracy: i64) {
    let (context, problem) = (testing::context(), problem(variables, &[equations]));
    let mut paths = paths(&context, &problem);
    paths.advance(&context, f64::INFINITY, Goal::Exactly(first_coordinates.len())).unwrap();
    assert_first_coordinates(paths.found(), first_coordinates, accuracy);
}

#[test]
fn a_close_pair_is_split_in_long_floats() {
    for digits in [12, 30, 90] {
        let f = format!("(x - 1) (x - 1 - 10^-{digits}) (x + 2) + (y - 3 x) (x + 7)");
        let roots = vec![1.into(), Rational::from(1) + ten_to(-digits), Rational::from(-2)];
        finds(&["x", "y"], &[&f, "y - 3 x"], roots, 4 * digits);
    }
}

#[test]
fn a_close_pair_is_split_while_another_coordinate_moves_fast() {
    let near = ten_to(-40);
    let roots = vec![1.into(), Rational::from(1) + ten_to(-50), near.clone(), near + ten_to(-50)];
    finds(&["y", "x"], &["(10^40 x - 1) (x - 1)", "(y - x) (y - x - 10^-50)"], roots, 200);
}

#[test]
fn coefficients_that_are_nearly_integers_are_rebuilt() {
    let (context, problem) = (testing::context(), problem(&["x"], &[&["10^70 (x^2 - 2) - x"]]));
    let mut paths = paths(&context, &problem);
    paths.advance(&context, f64::INFINITY, Goal::AtMost(2)).unwrap();
    let (_, exact) = paths
        .found()
        .exact(&context, &[vec![1]], &mut |_| Ok(Heights { expected: None, most: 1e3 }), &mut Random::new(1))
        .unwrap()
        .unwrap();
    let lead = Integer::from(10).pow(70);
    assert_eq!(primitive_part(&context, &exact.eliminant).unwrap(), [&lead * Integer::from(-2), (-1).into(), lead]);
}

#[test]
fn a_high_power_of_a_unit_is_rebuilt() {
    let (context, problem) = (testing::context(), problem(&["x", "y"], &[&["x + 1", "y - x^999999"]]));
    let mut paths = paths(&context, &problem);
    paths.advance(&context, f64::INFINITY, Goal::AtMost(1)).unwrap();
    let (_, exact) = paths
        .found()
        .exact(&context, &[vec![0, 1]], &mut |_| Ok(Heights { expected: Some(1e6), most: 1e7 }), &mut Random::new(1))
        .unwrap()
        .unwrap();
    assert_eq!(primitive_part(&context, &exact.eliminant).unwrap(), [1, 1]);
}

#[test]
fn a_cluster_is_split_beside_a_double_point() {
    let roots = [0, 1, -2].map(|k| Rational::from(3) + Rational::from(k) * ten_to(-25)).to_vec();
    finds(&["x", "y"], &["(x - 3) (x - 3 - 10^-25) (x - 3 + 2 * 10^-25) (x + 1)^2", "x y - 1"], roots, 120);
}

#[test]
fn points_beyond_the_range_of_doubles_are_reached() {
    let roots = vec![1.into(), 2.into(), ten_to(400), -ten_to(-500)];
    finds(&["x", "y"], &["(x - 1) (x - 2) (x - 10^400) (10^500 x + 1)", "y - x^2"], roots, 1700);
}

#[test]
fn a_point_whose_powers_overflow_is_reached() {
    for (degree, root) in [(300, 4), (200, 7), (150, 90)] {
        let f = format!("(x - {root}) (x^{degree} + 3 x^{} + 5)", degree / 25 * 2);
        let (context, problem) = (testing::context(), problem(&["x"], &[&[&f]]));
        let mut paths = paths(&context, &problem);
        paths.advance(&context, 10.0, Goal::Exactly(degree + 1)).unwrap();
        // The other factor is positive on the real line.
        let real = paths.found().enclose(&context, 60, true).unwrap();
        assert_eq!([paths.found().count(), real.len()], [degree + 1, 1]);
        assert!((real[0].discs[0].center().re.to_rational() - Rational::from(root)).abs() << 60 <= 1);
    }
}

#[test]
fn a_far_point_where_leading_terms_nearly_cancel_is_reached() {
    // The difference of the equations is (x - 2) (1 - x / 10^40).
    let equations = ["x y - x^2 - 1", "x y - x^2 - 1 + (x - 2) (1 - x / 10^40)"];
    finds(&["x", "y"], &equations, vec![2.into(), ten_to(40)], 20);
}

#[test]
fn loops_alone_find_the_nearest_points_of_a_cone() {
    // The matrices of rank 1 that are critical for the distance to diag(3, 5) are diag(3, 0) and diag(0, 5).
    let problem = Problem::builder(["a", "b", "c", "d"])
        .equations(["a d - b c"])
        .matrix([["d", "-c", "-b", "a"], ["a - 3", "b", "c", "d - 5"]])
        .build()
        .unwrap();
    let context = testing::context();
    let mut found = Found::none(&context, &problem.system).unwrap();
    let mut loops = Loops::new(&found.certifier.scaled, false, Random::new(0));
    for _ in 0..20 {
        loops.advance(&context, &mut found, 1e-3).unwrap();
    }
    assert_first_coordinates(&found, vec![0.into(), 3.into()], 60);
}

#[test]
fn slices_give_the_same_on_any_number_of_threads() {
    let problem =
        problem(&["x", "y"], &[&["(x y - 1)^2 (x^5 - y^4 + 3)", "(x - y)^3 (x^4 + y - 7) + x y - 1 + 10^-20"]]);
    let history = |threads: usize| {
        let slices = |context: &Context| {
            let mut paths = paths(context, &problem);
            let mut slice = |goal| paths.advance(context, 1e-4, goal).map(|()| (paths.spent(), paths.found().count()));
            (0..40).map(|k| slice(if k < 8 { Goal::AtMost(99) } else { Goal::Exactly(50) })).collect::<Result<Vec<_>>>()
        };
        Context::run(&Options::new().threads(threads), slices).unwrap()
    };
    let alone = history(1);
    assert!(alone[0].1 < alone[39].1 && alone[0].0 < 2e-4);
    assert_eq!(history(3), alone);
}

#[test]
fn points_extend_to_a_system_with_more_variables() {
    let context = testing::context();
    let narrow = problem(&["x"], &[&["(x - 2) (x - 2 - 10^-30) (x + 5)"]]);
    let wide = problem(&["y", "x"], &[&["3 y - x^2", "(x - 2) (x - 2 - 10^-30) (x + 5) + (3 y - x^2) y"]]);
    let mut paths = paths(&context, &narrow);
    paths.advance(&context, f64::INFINITY, Goal::Exactly(3)).unwrap();
    let third = Rational::from_signeds(1, 3);
    let coordinates = [(2, third.clone()), (1, 1.into())].map(|(k, c)| [(vec![k], c)].into_iter().collect());
    let extended = paths.found().extended(&context, &wide.system, &coordinates).unwrap().unwrap();
    let squares = [2.into(), Rational::from(2) + ten_to(-30), Rational::from(-5)].map(|x| &x * &x * &third);
    assert_first_coordinates(&extended, squares.to_vec(), 150);
}

/// The roots are (±1, 2), (±1, 3) and (±1, -5): all real, so no conjugate makes up for a lost one.
fn recovers_from(damage: impl Fn(&mut Vec<Path>)) {
    let problem = problem(&["x", "y"], &[&["x^2 - 1", "(y - 2) (y - 3) (y + 5)"]]);
    let (context, goal) = (testing::context(), Goal::AtMost(6));
    let mut paths = paths(&context, &problem);
    while paths.draws.first_mut().is_none_or(|draw| draw.fresh_paths().len() < 6) {
        paths.advance(&context, 0.0, goal).unwrap();
    }
    damage(paths.draws[0].fresh_paths());
    paths.advance(&context, f64::INFINITY, goal).unwrap();
    let found = paths.into_found();
    let (_, exact) = found
        .exact(&context, &[vec![10, 1]], &mut |_| Ok(Heights { expected: None, most: 1e3 }), &mut Random::new(1))
        .unwrap()
        .unwrap();
    let product = [12, 13, 5, -8, -7, -15].iter().fold(vec![1i64], |f, root| {
        (0..=f.len()).map(|k| f.get(k.wrapping_sub(1)).unwrap_or(&0) - root * f.get(k).unwrap_or(&0)).collect()
    });
    assert_eq!(primitive_part(&context, &exact.eliminant).unwrap(), product);
}

#[test]
fn a_dropped_path_is_recovered() {
    recovers_from(|paths| drop(paths.pop()));
}

#[test]
fn a_duplicated_path_is_recovered() {
    recovers_from(|paths| paths[1] = paths[4].clone());
}

#[test]
fn a_spoilt_path_is_recovered() {
    recovers_from(|paths| paths[0].point[0] = Double::default());
    recovers_from(|paths| paths[3].point[1].re = f64::NAN);
}

#[test]
fn a_polyhedral_path_that_has_jumped_is_retraced() {
    // All twelve points are real, so no conjugate makes up for a lost one.
    let (f, g) = ("(x + 2) (x + 1) (x - 1) (x - 2) (x - 3) (x - 4)", "(y - x) (y - 7)");
    let [row, matrix] = [problem(&["x", "y"], &[&[f, g]]), problem(&["x", "y"], &[&[f, g, "0"], &["0", "0", "1"]])];
    let (context, goal) = (testing::context(), Goal::AtMost(12));
    for (problem, start) in [(&row, options::Start::Column), (&matrix, options::Start::Entry)] {
        let family = Survey::new(&context, problem).unwrap().family(&context, start, None).unwrap();
        for (from, to) in (0..12).map(|k| (k, (k + 5) % 12)) {
            let mut paths = Paths::new(&context, &problem.system, &family, Random::new(from as u64)).unwrap();
            while paths.draws.first_mut().is_none_or(|draw| draw.fresh_paths().len() < 12) {
                paths.advance(&context, 0.0, goal).unwrap();
            }
            paths.draws[0].jump(from, to);
            paths.advance(&context, f64::INFINITY, goal).unwrap();
            assert!(paths.draws.len() == 1 && paths.loops.is_none() && paths.followed() == 12, "{start:?}, {from}");
            assert_first_coordinates(
                paths.found(),
                [-2, -1, 1, 2, 3, 4].repeat(2).into_iter().map(Into::into).collect(),
                60,
            );
        }
    }
}
