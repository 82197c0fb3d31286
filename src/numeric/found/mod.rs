//! The certified points, and what can be made of them: discs, an exact parametrization, or points of a wider system.

mod units;

use std::convert::Infallible;

use malachite_nz::integer::Integer;
use malachite_q::Rational;

pub use self::units::{BOXES, EXTENSION};
use super::certify::{Certified, Certifier, Proof, Tested};
use super::foresight::{Foresight, point_key};
use super::reconstruct::{Heights, Points, Reconstruction};
use super::roster::{Place, Roster};
use super::scaling::Scaled;
use crate::arith::float::ball::Ball;
use crate::arith::float::complex::{Complex, Double};
use crate::arith::float::real::{DOUBLE_BITS, Float};
use crate::arith::modular::field::Field;
use crate::arith::simd::LANES;
use crate::problem::monomials::Monomials;
use crate::problem::sparse::{Exponents, Sparse};
use crate::problem::system::System;
use crate::solution::enclosure::{Enclosure, holding};
use crate::solution::exact::Exact;
use crate::solution::linear_form;
use crate::solution::modular::first_separating;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::parallel::{self, Parallel};
use crate::support::random::Random;

/// So many precisions, each twice the last, are tried on a point of a wider system.
const EXTENSION_ATTEMPTS: usize = 8;
/// So many packs of ends may share the buffers of one test.
const MOST_PACKS: usize = 8;
/// Doubles hardly certify a point that has another within this relative distance.
const SAME: f64 = 1e-9;
/// Points that cannot be refined or told apart are certified again with this many times their bits.
const BOOSTS: [u64; 3] = [1, 4, 16];

/// Distinct simple isolated points, each proved to be one.
pub struct Found {
    system: System<Integer>,
    pub(super) certifier: Certifier,
    pub(super) roster: Roster,
}

impl Found {
    pub(super) fn none(context: &Context, system: &System<Integer>) -> Result<Self> {
        Ok(Self {
            system: system.clone(),
            certifier: Certifier::new(Scaled::new(context, system)?),
            roster: Roster::new(system.variables()),
        })
    }

    pub(super) fn system(&self) -> &System<Integer> {
        &self.system
    }

    pub fn count(&self) -> usize {
        self.roster.count()
    }

    /// Adds those of the points that doubles or their pairs certify. Returns their places, and the counted work.
    pub(super) fn enrol(&mut self, context: &Context, points: &[&[Double]]) -> Result<(Vec<Option<Place>>, f64)> {
        self.enrol_foreseen(context, points, None)
    }

    /// The same for points that workers may have tested.
    pub(super) fn enrol_foreseen(
        &mut self,
        context: &Context,
        points: &[&[Double]],
        mut foresight: Option<&mut Foresight>,
    ) -> Result<(Vec<Option<Place>>, f64)> {
        let (mut places, mut spent) = (vec![None; points.len()], 0.0);
        // One of each conjugate pair goes first, and the other is then recognized.
        for is_upper in [true, false] {
            let (mut open, mut unknown) = (Vec::new(), Vec::new());
            for (place, point) in places.iter_mut().zip(points).filter(|(_, point)| (point[0].im >= 0.0) == is_upper) {
                *place = self.roster.recognize(point, SAME, DOUBLE_BITS);
                if place.is_none() && is_finite(point) {
                    open.push(place);
                    unknown.push(*point);
                }
            }
            let foreseen = unknown.iter().map(|point| foresight.as_mut()?.tests.remove(&point_key(point)));
            let proofs = foreseen.collect::<Option<_>>().map_or_else(|| self.test_ends(context, &unknown), Ok)?;
            let tests = proofs.into_iter().par_map(|proof| self.certifier.outcome(&proof));
            let (found, seconds) = self.insert(tests);
            open.into_iter().zip(found).for_each(|(place, found)| *place = found);
            spent += seconds;
        }
        Ok((places, spent))
    }

    /// The same for any points. Each precision is tried on those that the one before was too low for.
    pub(super) fn enrol_with(
        &mut self,
        context: &Context,
        points: &[Vec<Complex<Float>>],
        precisions: &[u64],
    ) -> Result<(Vec<Option<Place>>, f64)> {
        let certify = |point: &Vec<Complex<Float>>| self.certifier.certify_with(context, point, precisions);
        let tests = points.iter().try_par_map(certify)?;
        Ok(self.insert(tests))
    }

    fn insert(&mut self, tests: Vec<Tested>) -> (Vec<Option<Place>>, f64) {
        let spent = tests.iter().map(|(_, spent)| spent).sum();
        (tests.into_iter().map(|(root, _)| root.map(|root| self.roster.insert(root))).collect(), spent)
    }

    /// Requires finite points.
    pub(super) fn test_ends(&self, context: &Context, ends: &[&[Double]]) -> Result<Vec<Proof>> {
        let at_once = LANES * (ends.len() / (4 * LANES * parallel::threads())).clamp(1, MOST_PACKS);
        let tests = ends.chunks(at_once).try_par_map(|ends| self.certifier.certify_ends(context, ends))?;
        Ok(tests.into_iter().flatten().collect())
    }

    /// The points in discs of radius at most 2^-`accuracy`.
    pub fn enclose(&self, context: &Context, accuracy: i64, real_only: bool) -> Result<Vec<Enclosure>> {
        let roots: Vec<_> = self.roster.entries.iter().filter(|root| root.is_real || !real_only).collect();
        let enclosure = |(discs, root): (_, &&Certified)| Enclosure { discs, is_real: root.is_real, multiplicity: 1 };
        let mut enclosures: Vec<_> =
            self.sharpen_anywhere(context, &roots, accuracy)?.into_iter().zip(&roots).map(enclosure).collect();
        enclosures
            .extend(enclosures.iter().filter(|point| !point.is_real).map(Enclosure::conjugate).collect::<Vec<_>>());
        Ok(enclosures)
    }

    /// The points' Kronecker form for the first of `forms` that separates them, with that form. `None` if they are not
    /// all the conjugates of each other over Q, or cannot be refined. `heights` tells those of a form.
    ///
    /// # Errors
    /// `NotSeparating` if none of the forms does.
    pub fn exact(
        &self,
        context: &Context,
        forms: &[Vec<i64>],
        heights: &mut dyn FnMut(&[i64]) -> Result<Heights>,
        random: &mut Random,
    ) -> Result<Option<(Vec<i64>, Exact)>> {
        let n = self.system.variables();
        if self.count() == 0 {
            return Ok(Some((forms[0].clone(), Exact::empty(n))));
        }
        let fallbacks = linear_form::candidates(n, None);
        let Some((points, working)) = self.refinable(context, forms.iter().chain(&fallbacks), random)? else {
            return Ok(None);
        };
        let mut work = Reconstruction { context, system: &self.system, points };
        let Some(exact) = work.exact(working, heights(working)?, random)? else { return Ok(None) };
        // Discs that meet do not show that values are equal: the exact result decides for the forms before this one.
        let earlier = &forms[..forms.iter().position(|form| form == working).unwrap_or(forms.len())];
        if !earlier.is_empty() {
            let field = Field::random(random);
            let Some(points) = exact.points(&field) else { return Ok(None) };
            if let Some(form) = first_separating(context, &field, &[&points], earlier)? {
                return Ok(work.exact(form, heights(form)?, random)?.map(|exact| (form.clone(), exact)));
            }
        }
        if earlier == forms { Err(linear_form::not_separating(&forms[0])) } else { Ok(Some((working.clone(), exact))) }
    }

    /// The points, ready for Newton's method, and the first of the forms that is proved to separate them.
    fn refinable<'c, 'f>(
        &self,
        context: &'c Context,
        forms: impl Iterator<Item = &'f Vec<i64>> + Clone,
        random: &mut Random,
    ) -> Result<Option<(Points<'c>, &'f Vec<i64>)>> {
        for boost in BOOSTS {
            let polish = |root: &Certified| self.certifier.polished(context, root, boost * root.bits);
            let roots = self.roster.entries.iter().try_par_map(polish)?;
            if let Some(points) = Points::new(context, &self.system, &self.certifier, &roots, random)?
                && let Some(form) = forms.clone().find(|form| points.is_separated_by(form))
            {
                return Ok(Some((points, form)));
            }
        }
        Ok(None)
    }

    /// The same points, certified in a system with other variables and the same rows, whose variable j is
    /// `coordinates[j]`. `None` if one of them cannot be certified.
    pub fn extended(
        &self,
        context: &Context,
        system: &System<Integer>,
        coordinates: &[Sparse<Rational>],
    ) -> Result<Option<Self>> {
        let mut wider = Found::none(context, system)?;
        let Some(roots) = self.extend_anywhere(context, &wider, coordinates)?.into_iter().collect::<Option<Vec<_>>>()
        else {
            return Ok(None);
        };
        for root in roots {
            context.check()?;
            wider.roster.insert(root);
        }
        Ok((wider.count() == self.count()).then_some(wider))
    }

    fn sharpen(&self, context: &Context, roots: &[&Certified], accuracy: i64) -> Result<Vec<Vec<Ball<Float>>>> {
        roots.iter().try_par_map(|root| self.certifier.sharpen(context, root, accuracy))
    }

    fn extend(
        &self,
        context: &Context,
        wider: &Self,
        coordinates: &[Sparse<Rational>],
        roots: &[Certified],
    ) -> Result<Vec<Option<Certified>>> {
        let mut monomials = Monomials::new(self.system.variables());
        monomials.extend(coordinates.iter().flat_map(Sparse::exponents));
        let image = |root: &Certified, bits: u64| -> Vec<_> {
            let point = self.certifier.unscaled_center(root);
            let (x, multipliers) = point.split_at(self.system.variables());
            let image = values(coordinates, &monomials, x, 2 * bits).into_iter().chain(multipliers.iter().cloned());
            image.zip(&wider.certifier.scaled.shifts).map(|(x, &k)| x.shifted(-k)).collect()
        };
        let alone = |root: &Certified| {
            let precisions = std::iter::successors(Some(root.bits), |bits| Some((2 * bits).next_multiple_of(64)));
            for bits in precisions.take(EXTENSION_ATTEMPTS) {
                let point = image(&self.certifier.polished(context, root, bits)?, bits);
                if let Ok(root) = wider.certifier.certify(context, &point, bits)? {
                    return Ok(Some(root));
                }
            }
            Ok(None)
        };
        let extend = |roots: &[Certified]| {
            context.check()?;
            let rounded = |x: &Complex<Float>| Double::from_floats(x, DOUBLE_BITS);
            let points: Vec<Vec<_>> =
                roots.iter().map(|root| image(root, DOUBLE_BITS).iter().map(rounded).collect()).collect();
            let proved = wider.certifier.prove_in_lanes(&Vec::from_iter(points.iter().map(Vec::as_slice)));
            let settle = |(root, proved): (&Certified, Option<_>)| match proved {
                Some(wide) if root.bits == DOUBLE_BITS => Ok(Some(wide)),
                _ => alone(root),
            };
            roots.iter().zip(proved).map(settle).collect::<Result<Vec<_>>>()
        };
        Ok(roots.chunks(LANES).try_par_map(extend)?.into_iter().flatten().collect())
    }
}

pub(super) fn is_finite(point: &[Double]) -> bool {
    point.iter().all(|x| x.re.is_finite() && x.im.is_finite())
}

/// The polynomials' values at `x`, given a schedule of their monomials.
fn values(
    polynomials: &[Sparse<Rational>],
    monomials: &Monomials,
    x: &[Complex<Float>],
    bits: u64,
) -> Vec<Complex<Float>> {
    let Ok(powers) = monomials.evaluate([&[Complex::one()], x].concat(), |a, b| Ok::<_, Infallible>(a.times(b, bits)));
    let term = |(exponents, c): &(Exponents, Rational)| {
        powers[monomials.position(exponents)].times(holding(c, bits).center(), bits)
    };
    let sum = |f: &Sparse<Rational>| f.terms.iter().map(term).fold(Complex::default(), |sum, x| sum.plus(&x, bits));
    polynomials.iter().map(sum).collect()
}
