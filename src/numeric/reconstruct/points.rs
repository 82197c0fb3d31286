//! The certified points in batches of eight, in one chart of the kernel, as far as they have been refined.

use malachite_nz::integer::Integer;

use super::precision::{count_with_conjugates, digits_for};
use super::tree::Leaves;
use crate::arith::float::ball::Ball;
use crate::arith::float::complex::Complex;
use crate::arith::float::fourier::Transforms;
use crate::arith::float::real::Float;
use crate::arith::float::wide::{DIGIT_BITS, Wide, digits_of};
use crate::arith::simd::LANES;
use crate::arith::simd::buffer::Run;
use crate::numeric::certify::{Certified, Certifier};
use crate::numeric::refine::{Batch, Refiner, Seed};
use crate::plan::cost::{self, SHORTENING, Shape, Size};
use crate::problem::system::System;
use crate::solution::enclosure::{Enclosure, first_overlap};
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::parallel::Parallel;
use crate::support::random::Random;
use crate::support::sorting::Sorting;
use crate::support::units::{Stage, Work};
use crate::support::wire::Put;

/// A chart's sum must be this many times its own uncertainty.
const CHART_MARGIN: f64 = 1e4;
/// Keep the rounding of a form's value far below its uncertainty.
const SUM_GUARD_BITS: u64 = 64;

pub static REFINEMENT: Work = Work {
    kind: "refinement",
    serve: |context, input, out| {
        let (system, goal, mut batches): (System<Integer>, _, Vec<Batch>) = input.read()?;
        let refiner = Refiner::new(&system.kernel_system(), system.variables());
        refine(context, &refiner, &Transforms::new(), &mut batches, goal)?;
        batches.put(out);
        Ok(())
    },
};

pub struct Points<'a> {
    context: &'a Context,
    /// In the chart.
    system: System<Integer>,
    refiner: Refiner,
    pub transforms: Transforms,
    batches: Vec<Batch>,
    /// In the order of the batches' lanes. One of each conjugate pair stands for both.
    pub enclosures: Vec<Enclosure>,
}

impl<'a> Points<'a> {
    /// `None` if the points cannot be refined. Requires at least one.
    pub fn new(
        context: &'a Context,
        system: &System<Integer>,
        certifier: &Certifier,
        roots: &[Certified],
        random: &mut Random,
    ) -> Result<Option<Self>> {
        let n = system.variables();
        let unscaled = |root: &Certified| -> Vec<_> {
            root.discs.iter().zip(&certifier.scaled.shifts).map(|(x, &shift)| x.clone().shifted(shift)).collect()
        };
        let in_chart = |chart: Vec<i64>| {
            let centers = roots.iter().par_map(|root| to_chart(&unscaled(root), &chart, 2 * root.bits));
            Some((centers.into_iter().collect::<Option<Vec<_>>>()?, chart))
        };
        let Some((centers, chart)) = system.charts(random.fork()).find_map(in_chart) else { return Ok(None) };
        let system = system.in_chart(&chart);
        let refiner = Refiner::new(&system.kernel_system(), n);

        let seed = |(center, root): (_, &Certified)| {
            context.check()?;
            let enclosure = Enclosure { discs: unscaled(root)[..n].to_vec(), is_real: root.is_real, multiplicity: 1 };
            Ok(refiner.seed(center, root.bits).map(|seed| (seed, enclosure)))
        };
        let seeds = centers.into_iter().zip(roots).try_par_map(seed)?;
        let Some(mut seeds) = seeds.into_iter().collect::<Option<Vec<_>>>() else {
            return Ok(None);
        };
        seeds.order_by_key(|(seed, _)| seed.guard);
        let (seeds, enclosures): (Vec<Seed>, _) = seeds.into_iter().unzip();
        let transforms = Transforms::new();
        let begin = |_: &mut Run, seeds| refiner.begin(context, &transforms, seeds);
        let batches = seeds.chunks(LANES).try_par_map_with(Run::begin, begin)?;
        let batches: Option<Vec<_>> = batches.into_iter().collect();
        Ok(batches.map(|batches| Self { context, system, refiner, transforms, batches, enclosures }))
    }

    /// Conjugates included.
    pub fn count(&self) -> usize {
        count_with_conjugates(&self.enclosures)
    }

    /// For points of so many bits.
    pub fn size(&self, bits: i64) -> Size {
        let (shape, variables) = (Shape::of(self.refiner.plan()), self.enclosures[0].discs.len());
        Size {
            shape,
            variables,
            points: self.count() as f64,
            bits: bits as f64,
            limit: self.context.available_memory(),
        }
    }

    /// The bits after the point that the points have.
    pub fn precision(&self) -> i64 {
        self.batches[0].known * DIGIT_BITS
    }

    pub fn batches(&self) -> usize {
        self.batches.len()
    }

    /// The form's value at each of the enclosures.
    pub fn values(&self, form: &[i64]) -> Vec<Ball<Float>> {
        let form = exact_balls(form);
        let value = |Enclosure { discs, .. }: &Enclosure| {
            // A center may be far shorter than it is precise.
            let known_bits = discs.iter().map(|disc| (disc.upper() / disc.radius()).log2()).filter(|x| x.is_finite());
            Ball::dot(form.iter().zip(discs), known_bits.fold(0.0, f64::max) as u64 + SUM_GUARD_BITS)
        };
        self.enclosures.iter().par_map(value)
    }

    /// Whether the form is proved to separate the points.
    pub fn is_separated_by(&self, form: &[i64]) -> bool {
        let mut values = Vec::new();
        for (value, point) in self.values(form).into_iter().zip(&self.enclosures) {
            values.extend((!point.is_real).then(|| value.conjugate()));
            values.push(value);
        }
        first_overlap(&values).is_none()
    }

    /// Makes the points right to `bits` bits after the point.
    pub fn refine(&mut self, bits: i64) -> Result<()> {
        let (context, size) = (self.context, self.size(bits));
        context.require_memory(size.refinement(), "refining the points")?;
        context.begin("refining the points");
        let (goal, more) = ((digits_for(bits), size.keeps_inverses()), (bits - self.precision()).max(0) as f64);
        let seconds = || cost::reconstruction(&self.system, 2.0 * LANES as f64, more).seconds;
        let Some(stage) = Stage::new(context, &REFINEMENT, self.batches.len(), &seconds) else {
            return refine(context, &self.refiner, &self.transforms, &mut self.batches, goal);
        };
        // The exact result is verified, so no batch needs to be.
        self.batches =
            stage.map(&(&self.system, goal), &mut std::mem::take(&mut self.batches).into_iter(), &|_, _| Ok(true))?;
        Ok(())
    }

    /// The same for the last time, most likely. So the inverses make room for the tree, and where memory counts, so do
    /// any further bits.
    pub fn fit(&mut self, bits: i64) -> Result<()> {
        if self.batches.iter().any(|batch| batch.known < digits_for(bits)) {
            self.refine(bits)?;
        }
        let keeps_inverses = self.size(self.precision()).keeps_inverses();
        let shorten = |_: &mut Run, batch: &mut Batch| {
            if keeps_inverses {
                batch.shorten_inverse(SHORTENING)
            } else {
                batch.shorten(digits_for(bits))
            }
            self.context.check()
        };
        self.batches.iter_mut().try_par_map_with(Run::begin, shorten).map(drop)
    }

    /// One batch's leaves, down to BASE^`low`, for the form L and the numerators' forms m. A conjugate pair has
    /// Y^2 - 2 Re L · Y + |L|^2 and 2 Re m · Y - 2 Re(m conj L). A real point has Y^2 - L Y and m Y, and a spare lane Y^2.
    pub fn leaves(&self, batch: usize, forms: &[Vec<i64>], low: i64) -> Result<Leaves> {
        let points = &self.enclosures[batch * LANES..];
        let real_part = |x: &Wide, [if_real, if_pair]: [f32; 2]| {
            let factors: [f32; LANES] = std::array::from_fn(|lane| {
                points.get(lane).map_or(0.0, |point| if point.is_real { if_real } else { if_pair })
            });
            x.map(|[re, _]| [std::array::from_fn(|lane| re[lane] * factors[lane]), [0.0; LANES]])
        };
        let at = |form: &Vec<i64>| {
            let coefficients: Vec<Vec<f64>> = form.iter().map(|&c| digits_of(&c.into())).collect();
            let terms = coefficients.iter().map(Vec::as_slice).zip(&self.batches[batch].point);
            Wide::combine(&terms.collect::<Vec<_>>(), low)
        };
        let sums: Vec<Wide> = forms.iter().map(at).collect();
        let multiplier = self.transforms.multiplier(2 * (sums.iter().filter_map(Wide::top).fold(low, i64::max) - low));
        let conjugate = multiplier.spectrum(&sums[0].conjugate(), low);
        let leaf = |(k, sum): (usize, &Wide)| {
            self.context.check()?;
            let product = multiplier.dot([[&multiplier.spectrum(sum, low), &conjugate]].into_iter(), low);
            let (constant, linear) = if k == 0 { ([0.0, 1.0], [-1.0, -2.0]) } else { ([0.0, -2.0], [1.0, 2.0]) };
            Ok([real_part(&product, constant), real_part(sum, linear)])
        };
        sums.iter().enumerate().map(leaf).collect()
    }
}

/// To so many digits, keeping or shortening the inverses.
fn refine(
    context: &Context,
    refiner: &Refiner,
    transforms: &Transforms,
    batches: &mut [Batch],
    (digits, keeps_inverses): (i64, bool),
) -> Result<()> {
    let share = 1.0 / batches.len() as f64;
    // The batches with the most guard digits go first.
    batches.iter_mut().rev().try_par_map_with(Run::begin, |_, batch| -> Result<()> {
        refiner.refine(context, transforms, batch, digits)?;
        if !keeps_inverses {
            batch.shorten_inverse(SHORTENING);
        }
        context.advance(share);
        Ok(())
    })?;
    Ok(())
}

fn exact_balls(integers: &[i64]) -> Vec<Ball<Float>> {
    integers.iter().map(|&c| Ball::exact(Complex::real(Integer::from(c).into()))).collect()
}

/// The center with l_p + sum of chart_i l_i = 1 and without l_p, or `None` if that sum may be near zero.
fn to_chart(point: &[Ball<Float>], chart: &[i64], bits: u64) -> Option<Vec<Complex<Float>>> {
    let (x, l) = point.split_at(point.len() - chart.len() - 1);
    let coefficients = exact_balls(&[chart, &[1]].concat());
    let sum = Some(Ball::dot(coefficients.iter().zip(l), bits))
        .filter(|sum| (sum.radius() * CHART_MARGIN).is_below(sum.lower()))?;
    let scale = sum.center().reciprocal(bits)?;
    Some(
        x.iter()
            .map(|x| x.center().clone())
            .chain(l[..chart.len()].iter().map(|l| l.center().times(&scale, bits)))
            .collect(),
    )
}
