//! The correction and the tangent must solve the linear system that the expanded terms give, one at a time.

use super::*;
use crate::arith::simd::LANES;
use crate::numeric::start::{Start, cells, unit};
use crate::plan::family::Survey;
use crate::problem::Problem;
use crate::support::options::Start::{Column, Dense};
use crate::support::random::Random;
use crate::testing;

fn plus(a: Double, b: Double) -> Double {
    a.plus(&b, DOUBLE_BITS)
}

fn value(f: &Sparse<Double>, point: &[Double]) -> Double {
    let term = |(exponents, c): &(Vec<u32>, Double)| {
        let factors = point.iter().zip(exponents).flat_map(|(x, &e)| std::iter::repeat_n(x, e as usize));
        factors.fold(*c, |product, x| product.product(x))
    };
    f.terms.iter().map(term).fold(Double::default(), plus)
}

/// In n variables, and linear in p multipliers if there are any.
fn polynomial(random: &mut Random, n: usize, p: usize, is_real: bool) -> Sparse<Double> {
    let term = |random: &mut Random| {
        let (row, c) = (random.below(p.max(1) as u64) as usize, unit(random));
        let exponents = (0..n + p).map(|j| if j < n { random.below(3) as u32 } else { u32::from(j - n == row) });
        (exponents.collect(), if is_real { Double::real(c.re) } else { c })
    };
    Sparse::collect_with((0..=random.below(7)).map(|_| term(random)), |_, _| {})
}

fn expanded(f: Sparse<Double>, g: &Sparse<Double>) -> Sparse<Double> {
    let pairs = f.terms.iter().flat_map(|a| g.terms.iter().map(move |b| (a, b)));
    let terms = pairs.map(|((a, c), (b, d))| (a.iter().zip(b).map(|(a, b)| a + b).collect(), c.product(d)));
    Sparse::collect_with(terms, |sum, c| *sum = plus(*sum, c))
}

#[test]
fn linearizations_match_the_expanded_terms() {
    for (seed, mut random) in testing::seeds(200) {
        let (n, p) = (1 + random.below(4) as usize, seed as usize % 4);
        let (m, rows, shared) = (n + p, n + p.saturating_sub(1), polynomial(&mut random, n, p, true));
        let (mut factors, mut groups) = (Vec::new(), Vec::new());
        for i in 0..rows {
            let mut own = vec![polynomial(&mut random, n, p, false)];
            own.extend((0..random.below(3)).map(|_| polynomial(&mut random, n, 0, false).widened(0, p)));
            let product = own[1..].iter().fold(own[0].clone(), expanded);
            // Dense linear terms make the Jacobian regular, and multiples of one polynomial share their nodes.
            let linear = |j: usize, k: usize| Vec::from_iter((0..m).map(|v| u32::from(v == j && j < n || v == n + k)));
            let dense = (0..=n).flat_map(|j| (0..p.max(1)).map(move |k| linear(j, k))).map(|e| (e, unit(&mut random)));
            let dense = dense.collect();
            groups.push([
                product,
                polynomial(&mut random, n, p, true),
                shared.map(|c| c.scaled(2.0 - i as f64)),
                dense,
            ]);
            factors.push(if random.below(3) == 0 { Vec::new() } else { own });
        }
        let grouped =
            |(group, f): (usize, &Sparse<Double>)| f.map(|&value| Coefficient { value, remainder: 0.0, group }).terms;
        let equations = groups.iter().map(|row| row.iter().enumerate().flat_map(grouped).collect()).collect();
        let program = Program::with_factors(equations, &factors, m, n);

        let (lane, weights) = (seed as usize % LANES, [0; 4].map(|_| [0; 2].map(|_| unit(&mut random).re)));
        let point: Vec<Double> =
            (0..m).map(|j| if p == 1 && j == n { Double::ONE } else { unit(&mut random) }).collect();
        let mut packs = vec![ComplexPack::default(); m];
        packs.iter_mut().zip(&point).for_each(|(pack, &z)| pack.set_lane(lane, z));
        let mut work = program.workspace(Tolerances { small: 1e-4, pivot: STRICT_PIVOT });
        for extended in [false, true, false] {
            program.linearize(&packs, &weights.map(|weight| weight.map(|x| Pack([x; LANES]))), extended, &mut work);
            for (order, solution) in [&work.correction, &work.tangent].into_iter().enumerate() {
                let size = solution.iter().map(|x| x.lane(lane)).map(|z| z.re.hypot(z.im)).fold(1.0, f64::max);
                let residual = |(f, weight): (&Sparse<Double>, [f64; 2])| {
                    let slope = |j: usize| value(&f.derivative(j, |c, e| c.scaled(e.into())), &point);
                    let along = (0..m).map(|j| slope(j).product(&solution[j].lane(lane)).scaled(weight[0]));
                    along.fold(value(f, &point).scaled(-weight[order]), plus)
                };
                let across = (n..m).map(|j| point[j].conjugate().product(&solution[j].lane(lane)));
                let residuals =
                    groups.iter().map(|row| row.iter().zip(weights).map(residual).fold(Double::default(), plus));
                for z in residuals.chain([across.fold(Double::default(), plus)]) {
                    assert!(z.re.hypot(z.im) < 1e-10 * size, "seed {seed}, {z:?}");
                }
            }
        }
    }
}

#[test]
fn the_factors_of_a_start_system_multiply_to_its_equations() {
    let (context, rows) =
        (testing::context(), [["x^3 + y", "x y + z - 1", "z^2 + 2"], ["y^2 - 1", "x + z", "x y z + 3"]]);
    let problems = [
        Problem::builder(["x", "y", "z"]).equations(["x^2 + y z - 4"]).matrix(rows).build().unwrap(),
        Problem::builder(["x", "y", "z"]).matrix([rows[0]]).build().unwrap(),
    ];
    for (seed, mut random) in testing::seeds(8) {
        let (problem, kind) = (&problems[seed as usize % 2], [Column, Dense][seed as usize / 2 % 2]);
        let family = Survey::new(&context, problem).unwrap().family(&context, kind, None).unwrap();
        let (cells, _) = cells(&context, &family, &mut random).unwrap();
        let start = Start::draw(&context, &family, &cells, &mut random).unwrap();
        let (equations, factors) = (start.system.homogeneous_kernel_system(), start.factors());
        let point = [0; 5].map(|_| unit(&mut random));
        assert_eq!(equations.len(), factors.len());
        for (f, factors) in equations.iter().zip(factors) {
            let product = factors.iter().fold(Double::ONE, |product, g| product.product(&value(g, &point)));
            let error = product.minus(&value(f, &point), DOUBLE_BITS);
            assert!(error.re.hypot(error.im) < 1e-12, "seed {seed}, {error:?}");
        }
    }
}

#[test]
fn an_equation_whose_squares_overflow_does_not_pass_for_solved() {
    // x^400 - 1 and y - 1, for which Newton's correction of x is nearly x / 400.
    let term =
        |exponents: [u32; 2], c| (exponents.to_vec(), Coefficient { value: Double::real(c), remainder: 0.0, group: 0 });
    let equations = [[400, 0], [0, 1]].map(|top| [term(top, 1.0), term([0, 0], -1.0)].into_iter().collect());
    let (program, mut refused) = (Program::new(&equations, 2, 2), 0);
    let mut work = program.workspace(Tolerances { small: 1e-4, pivot: STRICT_PIVOT });
    for x in (12..80).map(|k| f64::from(k) / 10.0) {
        let point = [x, 1.0].map(|x| ComplexPack { re: Pack([x; LANES]), im: Pack::default() });
        program.linearize(&point, &[[Pack([1.0; LANES]); 2]], false, &mut work);
        let correction = work.correction[0].lane(0).re;
        assert!(correction.is_nan() && x > 2.0 || (correction - x / 400.0).abs() < 1e-12, "{x}: {correction}");
        refused += usize::from(correction.is_nan());
    }
    assert!(refused > 50);
}
