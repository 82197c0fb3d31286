//! Runs an evaluation plan on [`Wide`] numbers, in fixed point.

use std::ops::Range;

use crate::arith::float::fourier::Transforms;
use crate::arith::float::wide::matrix::Transformed;
use crate::arith::float::wide::product::Spectrum;
use crate::arith::float::wide::{DIGIT_BITS, Wide, top};
use crate::problem::evaluation::{Combination, EvaluationPlan, Expression, factored_out};
use crate::support::context::Context;
use crate::support::error::Result;

/// Coefficients with more digits than this are multiplied through the transform.
const SHORT_COEFFICIENT: usize = 24;
/// So many of those terms share an inverse transform.
const LONG_TERMS: usize = 4;

/// Coefficients are given by their digits.
pub type Plan = EvaluationPlan<Vec<f64>>;

pub struct Evaluator<'a> {
    pub context: &'a Context,
    pub transforms: &'a Transforms,
    pub plan: &'a Plan,
    /// For each entry of the Jacobian, the first that equals it. For critical points it is symmetric.
    pub originals: &'a [usize],
    /// The digits of the longest coefficient.
    pub coefficient_digits: i64,
}

impl Evaluator<'_> {
    /// The values down to BASE^`low`, and the Jacobian down to BASE^`jacobian_low`. If the point is `known` to be
    /// right to so many digits, those that cancel in the values are not computed.
    pub fn evaluate(
        &self,
        point: &[Wide],
        known: Option<i64>,
        low: i64,
        jacobian_low: i64,
    ) -> Result<(Vec<Wide>, Vec<Wide>)> {
        let plan = self.plan;
        let mut monomials = [&[Wide::constant(&[1.0])], point].concat();
        self.extend_monomials(&mut monomials, plan.monomials_of_values, low)?;
        let slope = self.cofactor_top(&monomials) + top(point).unwrap_or(0).max(0);
        let high = known.map_or(i64::MAX, |known| slope - known);
        let values = self.expressions(&plan.values.iter().collect::<Vec<_>>(), &monomials, low..high)?;
        self.extend_monomials(&mut monomials, plan.monomials.count(), jacobian_low)?;
        let repeat = Expression { plain: Vec::new(), factored: Vec::new() };
        let entries = plan.jacobian.iter().flatten().enumerate();
        let entries: Vec<_> = entries.map(|(k, entry)| if self.originals[k] == k { entry } else { &repeat }).collect();
        let mut jacobian = self.expressions(&entries, &monomials, jacobian_low..i64::MAX)?;
        for (k, &original) in self.originals.iter().enumerate().filter(|&(k, &original)| original < k) {
            jacobian[k] = jacobian[original].clone();
        }
        Ok((values, jacobian))
    }

    fn extend_monomials(&self, values: &mut Vec<Wide>, count: usize, low: i64) -> Result<()> {
        let inputs = self.plan.monomials.inputs();
        let products = &self.plan.monomials.products()[values.len() - inputs..count - inputs];
        // Bounds on each monomial's lowest place and its top give one length for all products.
        let mut spans: Vec<[i64; 2]> = values
            .iter()
            .map(|value| [value.low().max(low), value.top().unwrap_or(0).max(value.low().max(low))])
            .collect();
        // Tops alone would grow by a digit with every factor, which is far too much for a high power.
        // What is cut may come out as large as its last digit, however small it is.
        let least = ((low + 1) * DIGIT_BITS) as f64;
        let mut log_sizes: Vec<f64> = values.iter().map(|value| value.log_size().max(least)).collect();
        let mut length = 1;
        for &[a, b] in products {
            length = length.max(spans[a][1] - spans[a][0] + spans[b][1] - spans[b][0]);
            let log_size = (log_sizes[a] + log_sizes[b]).max(least);
            log_sizes.push(log_size);
            let by_size = (log_size / DIGIT_BITS as f64).floor() as i64 + 2;
            let lowest = (spans[a][0] + spans[b][0]).max(low);
            spans.push([lowest, (spans[a][1] + spans[b][1] + 1).min(by_size).max(lowest)]);
        }
        let multiplier = self.transforms.multiplier(length);
        let transform = |factors: &[usize], values: &[Wide]| {
            self.context.check()?;
            Ok(factors.iter().map(|&k| multiplier.spectrum(&values[k], spans[k][0])).collect())
        };
        let multiply =
            |pairs: &[[&Spectrum; 2]]| Ok(pairs.iter().map(|&pair| multiplier.dot([pair].into_iter(), low)).collect());
        self.plan.monomials.extend_by_transforms(values, count, false, transform, multiply)
    }

    /// Every combination of the monomials is below the base to this power, and so are its derivatives' factors.
    fn cofactor_top(&self, monomials: &[Wide]) -> i64 {
        top(monomials).unwrap_or(0) + self.coefficient_digits + 4
    }

    /// Their digits at these places.
    fn expressions(
        &self,
        expressions: &[&Expression<Vec<f64>>],
        monomials: &[Wide],
        places: Range<i64>,
    ) -> Result<Vec<Wide>> {
        let low = places.start;
        let mut used = vec![Wide::default(); self.plan.monomials.inputs()];
        factored_out(expressions).into_iter().for_each(|position| used[position] = monomials[position].cut(low));
        let lowest = used.iter().filter(|factor| factor.top().is_some()).map(Wide::low).min();
        let span = lowest.zip(top(&used)).map_or(0..0, |(lowest, top)| lowest..top);
        let multiplier =
            self.transforms.middle_multiplier([span.clone(), low..self.cofactor_top(monomials)], places.clone());
        let factors = Transformed::new(self.context, multiplier, &used, span.end - span.start)?;
        let value = |expression: &&Expression<Vec<f64>>| {
            self.context.check()?;
            let cofactor = |(position, terms): &(usize, _)| {
                let factor = factors.entries[*position].as_ref()?;
                Some((
                    factor,
                    multiplier.spectrum(&self.combine(terms, monomials, &Wide::default(), low..i64::MAX), low),
                ))
            };
            let pairs: Vec<_> = expression.factored.iter().filter_map(cofactor).collect();
            let sum = multiplier.dot(pairs.iter().map(|(factor, cofactor)| [*factor, cofactor]), low);
            Ok(self.combine(&expression.plain, monomials, &sum, places.clone()))
        };
        expressions.iter().map(value).collect()
    }

    /// The combination plus `addend`.
    fn combine(&self, terms: &Combination<Vec<f64>>, monomials: &[Wide], addend: &Wide, places: Range<i64>) -> Wide {
        let low = places.start;
        let (mut long, mut short) = (Vec::new(), Vec::with_capacity(terms.len() + 1));
        for (c, position) in terms {
            if c.len() > SHORT_COEFFICIENT { &mut long } else { &mut short }.push((&c[..], &monomials[*position]));
        }
        let sum_of = |group: &[(&[f64], &Wide)]| {
            let operands: Vec<_> = group.iter().map(|(c, value)| [Wide::constant(c), value.cut(low)]).collect();
            self.transforms.dot(&operands.iter().map(<[Wide; 2]>::each_ref).collect::<Vec<_>>(), low)
        };
        let sums: Vec<Wide> = long.chunks(LONG_TERMS).map(sum_of).collect();
        short.extend(sums.iter().chain([addend]).map(|sum| (&[1.0][..], sum)));
        Wide::combine_at(&short, places)
    }
}
