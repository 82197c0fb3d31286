//! Paths with a closed form: x^d = time + (1 - time) a, beside multipliers whose ratio is x.

use super::*;
use crate::arith::float::real::DOUBLE_BITS;
use crate::numeric::program::Coefficient;
use crate::numeric::start::unit;
use crate::testing;

fn homotopy(degree: u32, a: Double) -> Program {
    let equation = |terms: [([u32; 3], Double); 2], group: usize| {
        terms.map(|(exponents, value)| (exponents.to_vec(), Coefficient { value, remainder: 0.0, group }))
    };
    let power = |c: Double, group| equation([([0, 1, 0], c.negated()), ([degree, 1, 0], Double::ONE)], group);
    let ratio = |group| equation([([0, 0, 1], Double::ONE), ([1, 1, 0], Double::real(-1.0))], group);
    let equations = [[power(Double::ONE, 0), power(a, 1)], [ratio(0), ratio(1)]];
    Program::new(&equations.map(|groups| groups.into_iter().flatten().collect()), 3, 1)
}

#[test]
fn paths_end_where_they_should_in_any_lane_and_any_turns() {
    let context = testing::context();
    let is_near = |a: Double, b: Double| Some(a.minus(&b, DOUBLE_BITS)).is_some_and(|z| z.re.hypot(z.im) < 1e-4);
    for (seed, mut random) in testing::seeds(40) {
        let (degree, size) = (1 + random.below(20) as u32, (2.0 * unit(&mut random).re).exp());
        let (turns, d) = (0.48 * unit(&mut random).re, f64::from(degree));
        let program = homotopy(degree, Double::cis(turns).scaled(size));
        let path = |k: u32| {
            let (x, scale) = (Double::cis(f64::from(k) / d), unit(&mut random));
            Path::new(vec![x, scale, scale.product(&x)], Course::Line)
        };
        let mut together: Vec<Path> = (0..degree).map(path).collect();
        let (apart, care) = (together.clone(), [Care::USUAL, Care::GREAT][seed as usize % 2]);
        track(&context, &program, &mut together, care, usize::MAX).unwrap();
        for (k, (path, mut alone)) in together.iter().zip(apart).enumerate() {
            let Some(&[x, first, second]) = path.end() else { panic!("seed {seed}, {:?}", path.ending) };
            assert!(is_near(x, Double::cis((k as f64 + turns) / d).scaled(size.powf(1.0 / d))), "seed {seed}");
            assert!(is_near(second.product(&first.reciprocal(DOUBLE_BITS).unwrap()), x), "seed {seed}");
            while alone.ending.is_none() {
                track(&context, &program, std::slice::from_mut(&mut alone), care, 1 + random.below(4) as usize)
                    .unwrap();
            }
            assert_eq!((&alone.ending, alone.steps()), (&path.ending, path.steps()), "seed {seed}");
        }
    }
}

#[test]
fn the_step_factor_is_near_the_fifth_root() {
    for (seed, mut random) in testing::seeds(200) {
        let excess = (3.0 * unit(&mut random).re - 1.0).exp();
        assert!((Aims::step_factor(excess) / CAUTION * excess.powf(0.2) - 1.0).abs() < 0.08, "seed {seed}");
    }
    assert_eq!([f64::INFINITY, 0.0].map(Aims::step_factor), STEP_FACTORS[..2]);
}
