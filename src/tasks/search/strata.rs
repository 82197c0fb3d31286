//! Finite systems that hold the local minimizers of a generic function on a face, however singular that is.
//!
//! | the face's singular points | the systems |
//! |---|---|
//! | finitely many | the Jacobian drops rank |
//! | all real points, as for a sum of squares | the same again, with that equation's gradient as more equations |
//! | a set that is simple to describe | Lagrange's system, and the same again on the singular set |
//! | any other | the limits of a penalty |
//!
//! Each system is checked to be finite. So a center that is not generic costs a new draw, and never a minimizer.

use std::sync::Arc;

use malachite_q::Rational;

use crate::problem::Problem;
use crate::problem::algebra::Poly;
use crate::solver::{Deformation, Isolated};
use crate::support::context::Context;
use crate::support::error::{Attempt, Result, Unlucky};
use crate::support::options::Options;
use crate::support::random::Random;
use crate::tasks::geometry::chart::{Chart, Gradient};
use crate::tasks::geometry::face::Face;
use crate::tasks::geometry::set::Set;

/// How often a singular set is taken.
const DEPTH: usize = 3;
const DRAWS: u32 = 6;
/// A center's coordinates have so many bits at the first draw, and twice as many at each next one. Short ones keep the
/// points' heights low.
const FIRST_BITS: u32 = 4;

/// The gradient of the function, for the barrier's center.
pub type Function = fn(&Chart, &[Rational]) -> Gradient;

pub struct Stratum {
    pub chart: Arc<Chart>,
    pub gradient: Gradient,
    /// Its solutions, or their limits, are the candidates.
    pub deformation: Deformation,
    pub is_penalized: bool,
}

/// A stratum has the face's own chart, or that of a singular part.
pub fn strata(
    context: &Context,
    set: &Set,
    chart: &Arc<Chart>,
    function: Function,
    random: &mut Random,
) -> Attempt<Vec<Stratum>> {
    for draw in 0..DRAWS {
        let mut drawing = Drawing { context, set, function, bits: (FIRST_BITS << draw).min(60), random };
        if let Some(strata) = drawing.smooth(chart, DEPTH)? {
            return Ok(strata);
        }
        let gradient = drawing.gradient(chart);
        if let Some(stratum) = drawing.finite(chart, &gradient, &chart.penalized(&gradient)?, true)? {
            return Ok(vec![stratum]);
        }
    }
    Err(Unlucky::SingularPoint.into())
}

/// The first center to try for the barrier.
pub fn first_center(chart: &Chart, random: &mut Random) -> Vec<Rational> {
    center(chart, FIRST_BITS, random)
}

/// Odd multiples of a power of two, between -4 and 4, with distinct sizes as far as they can be.
fn center(chart: &Chart, bits: u32, random: &mut Random) -> Vec<Rational> {
    let (mut sizes, choices) = (Vec::new(), 1 << (bits - 1));
    while sizes.len() < chart.dimension() {
        let size = 2 * random.below(choices) as i64 + 1;
        sizes.extend((!sizes.contains(&size) || sizes.len() as u64 >= choices).then_some(size));
    }
    sizes
        .into_iter()
        .map(|size| Rational::from(if random.below(2) == 0 { size } else { -size }) >> (bits - 2))
        .collect()
}

struct Drawing<'a> {
    context: &'a Context,
    set: &'a Set,
    function: Function,
    bits: u32,
    random: &'a mut Random,
}

impl Drawing<'_> {
    fn gradient(&mut self, chart: &Chart) -> Gradient {
        (self.function)(chart, &center(chart, self.bits, self.random))
    }

    /// Strata without a penalty, if there are any.
    fn smooth(&mut self, chart: &Arc<Chart>, depth: usize) -> Result<Option<Vec<Stratum>>> {
        let (context, set, gradient) = (self.context, self.set, self.gradient(chart));
        if let Some(stratum) = self.finite(chart, &gradient, &chart.critical(&gradient)?, false)? {
            return Ok(Some(vec![stratum]));
        }
        if depth == 0 {
            return Ok(None);
        }
        let (face, mut strata) = (&chart.face, Vec::new());
        let parts = if let Some(g) = self.semidefinite(face)? {
            face.cut(context, set, &(0..set.variables).map(|j| g.partial(j)).collect::<Vec<_>>())?
        } else if !chart.should_be_finite()
            && !face.equations.is_empty()
            && let Some(regular) = self.finite(chart, &gradient, &chart.lagrange(&gradient)?, false)?
        {
            strata.push(regular);
            face.singular_parts(context, set)?
        } else {
            return Ok(None);
        };
        for part in parts {
            let Some(part) = Chart::new(context, set, &part)? else { continue };
            let Some(more) = self.smooth(&Arc::new(part), depth - 1)? else { return Ok(None) };
            strata.extend(more);
        }
        Ok(Some(strata))
    }

    /// An equation g that does not take both signs, if the equations do not hold its gradient already. The barrier of
    /// g != 0 has a critical point on each component of that set.
    fn semidefinite<'f>(&mut self, face: &'f Face) -> Result<Option<&'f Poly>> {
        let (context, n) = (self.context, self.set.variables);
        for g in face.equations.iter().filter(|g| g.degree() % 2 == 0 && !(0..n).all(|j| face.implies(&g.partial(j)))) {
            let Some(chart) = Chart::new(context, &Set::complement(n, g), &Face::space())? else { continue };
            let barrier = chart.barrier(&center(&chart, self.bits, self.random));
            let mut points = Isolated::find(context, &chart.critical(&barrier)?, &Options::new())?;
            let signs = points.signs(context, &chart.pull_back(context, g)?)?;
            if points.report().finite == Some(true) && signs.iter().all(|sign| *sign == signs[0]) {
                return Ok(Some(g));
            }
        }
        Ok(None)
    }

    fn finite(
        &mut self,
        chart: &Arc<Chart>,
        gradient: &Gradient,
        system: &Problem,
        is_penalized: bool,
    ) -> Result<Option<Stratum>> {
        let deformation = Deformation::new(system, gradient.parameters + usize::from(is_penalized), &chart.variety()?);
        let is_finite = deformation.is_finite(self.context, self.random)?;
        Ok(is_finite.then(|| Stratum { chart: chart.clone(), gradient: gradient.clone(), deformation, is_penalized }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::error::Setback;
    use crate::testing;

    #[test]
    fn a_center_with_a_circle_of_critical_points_is_drawn_again() {
        let (context, circle) = (testing::context(), Problem::builder(["x", "y"]).equations(["x^2 + y^2 = 1"]));
        let set = Set::new(&context, &circle.build().unwrap(), None).unwrap();
        let face = Face::space().cut(&context, &set, &set.equations).unwrap().remove(0);
        let chart = Arc::new(Chart::new(&context, &set, &face).unwrap().unwrap());
        let draw = |function| strata(&context, &set, &chart, function, &mut Random::new(0));

        let at_origin: Function = |chart, _| chart.barrier(&[0.into(), 0.into()]);
        assert!(matches!(draw(at_origin), Err(Setback::Unlucky(_))));
        let at_origin_first: Function = |chart, center| match *center[0].denominator_ref() == 4u8 {
            true => chart.barrier(&[0.into(), 0.into()]),
            false => chart.barrier(center),
        };
        let critical = chart.critical(&draw(at_origin_first).unwrap()[0].gradient).unwrap();
        assert_eq!(Isolated::find(&context, &critical, &Options::new()).unwrap().report().certified, 2);
    }
}
