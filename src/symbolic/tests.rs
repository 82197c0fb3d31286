//! Tests that force each unlucky choice of the symbolic way, and see it detected.

use malachite_base::num::arithmetic::traits::Pow;
use malachite_nz::integer::Integer;

use super::curve::{Branches, precisions};
use super::homotopy::follow_with_form;
use super::newton::{Newton, Plan};
use super::p_adic;
use crate::arith::modular::field::Field;
use crate::arith::modular::poly;
use crate::arith::modular::radix::{Radix, Scalar};
use crate::arith::modular::series::SeriesPoly;
use crate::plan::family::Survey;
use crate::plan::recipe::Recipe;
use crate::problem::Problem;
use crate::problem::evaluation::Roles;
use crate::problem::system::System;
use crate::solution::modular::Points;
use crate::support::error::{Attempt, Setback, Unlucky};
use crate::support::options::Start;
use crate::support::random::Random;
use crate::testing;

fn prepare(variables: &[&str], matrix: &[&[&str]]) -> (System<Integer>, Recipe) {
    let context = testing::context();
    let problem = Problem::builder(variables.to_vec()).matrix(matrix.iter().map(|row| row.to_vec())).build().unwrap();
    let family = Survey::new(&context, &problem).unwrap().family(&context, Start::Column, None).unwrap();
    (problem.system, Recipe::new(&context, family).unwrap())
}

fn bad_luck<T>(attempt: Attempt<T>) -> Option<Unlucky> {
    match attempt {
        Ok(_) => None,
        Err(Setback::Unlucky(unlucky)) => Some(unlucky),
        Err(Setback::Fatal(error)) => panic!("{error}"),
    }
}

#[test]
fn a_point_whose_conjugate_the_prime_has_lost_does_not_lift() {
    let (context, mut random) = (testing::context(), Random::new(0));
    let field = Field::random(&mut random);
    let (system, _) = prepare(&["x"], &[&[&format!("{} x^2 + x + 1", field.prime())]]);
    let point = Points { eliminant: vec![1, 1], coordinates: vec![vec![field.neg(1)]] };
    let lifted = p_adic::lift(&context, &field, &system, &point, &[1], 1000.0, &mut random);
    assert_eq!(bad_luck(lifted), Some(Unlucky::Prime));
}

#[test]
fn a_form_that_confuses_points_or_misses_a_diverging_path_is_detected() {
    let (context, field) = (testing::context(), Field::new(32003));
    let problems: [(&[&str], [u64; 2]); 3] = [
        (&["x^2 - 1", "y^2 - 1"], [1, 1]),
        // The mean of the three points with x + y = 0 is itself a solution.
        (&["x^3 - x", "y^3 - y"], [1, 1]),
        (&["x + y - 1", "x + y - 2"], [1, 1]),
    ];
    for (equations, form) in problems {
        let (system, recipe) = prepare(&["x", "y"], &[equations]);
        let follow = |form: &[u64]| {
            bad_luck(follow_with_form(&context, &field, &system.reduce(&field), &recipe, form, &mut Random::new(1)))
        };
        assert_eq!((follow(&form), follow(&[100, 1])), (Some(Unlucky::LinearForm), None), "{equations:?}");
    }
}

#[test]
fn a_singular_start_point_is_detected() {
    let field = Field::new(32003);
    let (system, _) = prepare(&["x"], &[&["(x - 1)^2 (x - 2)"]]);
    let plan = Plan::new(&system.reduce(&field).kernel_system(), &Roles::square(1, 0, 1..1), |c, k| {
        Scalar::constant(field.mul(*c, k.into()))
    });
    let begin = |roots: &[Vec<u64>]| {
        bad_luck(Newton::rational(&testing::context(), &plan, Radix::series(&field), roots, &mut Random::new(0)))
    };
    assert_eq!((begin(&[vec![2], vec![1]]), begin(&[vec![2]])), (Some(Unlucky::SingularPoint), None));
}

#[test]
fn a_chart_that_misses_the_kernel_is_replaced() {
    let (context, mut random) = (testing::context(), Random::new(0));
    let field = Field::random(&mut random);
    // At x = 3 the first row vanishes, so the kernel has l_2 = 0.
    let (system, _) = prepare(&["x"], &[&["x - 3", "0"], &["x^2 + x + 1", "x + 5"]]);
    let point = Points { eliminant: vec![field.neg(3), 1], coordinates: vec![vec![3]] };
    assert_eq!(
        bad_luck(p_adic::with_kernel(&context, &field, &system.reduce(&field), &point, &mut random)),
        Some(Unlucky::SingularPoint)
    );
    assert_eq!(p_adic::lift(&context, &field, &system, &point, &[1], 1000.0, &mut random).unwrap().eliminant, [-3, 1]);
}

#[test]
fn a_fraction_that_settles_too_early_is_not_believed() {
    let (context, mut random) = (testing::context(), Random::new(0));
    let field = Field::random(&mut random);
    let (system, _) = prepare(&["x"], &[&[&format!("x - 1 - {}^5", field.prime())]]);
    let point = Points { eliminant: vec![field.neg(1), 1], coordinates: vec![vec![1]] };
    let exact = p_adic::lift(&context, &field, &system, &point, &[1], 1000.0, &mut random).unwrap();
    assert_eq!(exact.numerators, [[Integer::from(field.prime()).pow(5) + Integer::from(1)]]);
}

#[test]
fn a_series_that_settles_too_early_is_not_called_proved() {
    let (context, mut random, degree) = (testing::context(), Random::new(0), 40);
    let field = Field::random(&mut random);
    // 1 / (1 - t - t^40) has only one series to show its denominator, and few terms are not enough for that.
    let mut denominator = vec![0; degree + 1];
    (denominator[0], denominator[1], denominator[degree]) = (1, field.neg(1), field.neg(1));
    let outcomes = precisions(degree).into_iter().map(|precision| {
        let series = poly::inverse_series(&field, &denominator, precision);
        let mut eliminant = SeriesPoly::new(precision, field.scaled(field.neg(1), &series));
        eliminant.extend(&SeriesPoly::from_poly(&[1], 1).digits(0..precision));
        let curve = Branches { eliminant, numerators: vec![SeriesPoly::new(precision, series)] }.into_curve(
            &context,
            &field,
            degree,
            &mut random,
        );
        curve
            .ok()
            .filter(|curve| curve.is_proved)
            .map(|curve| curve.fibre(&field, 1).points(&field).unwrap().coordinates)
    });
    assert_eq!(outcomes.collect::<Vec<_>>(), [None, Some(vec![vec![field.neg(1)]])]);
}
