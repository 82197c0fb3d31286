//! Proves that points tie for the minimum, where permuting the variables and changing their signs takes one to the
//! others.
//!
//! Such a map that keeps the problem takes minimizers to minimizers. It is guessed from the points' boxes and checked
//! on the polynomials, so no parametrization is needed.
//!
//! Cost: for each point, one pass over the problem's terms and one over the other points.

use malachite_q::Rational;

use crate::problem::algebra::Poly;
use crate::tasks::geometry::set::Set;

type Sides = Vec<[Rational; 2]>;

/// Variable i of the image is this variable of the point, negated or not.
struct Map(Vec<(usize, bool)>);

/// Whether all the points are proved to be minimizers. Requires that there is one, and that every one is among them.
pub fn are_all_minimizers(set: &Set, points: &[Sides]) -> bool {
    let meets_only = |image: Sides, k: usize| {
        points.iter().enumerate().all(|(l, point)| l == k || !image.iter().zip(point).all(|(a, b)| meet(a, b)))
    };
    // If either of two points is a minimizer, its image is one, and can only be the other.
    let is_tied = |k: usize| {
        let mut maps = [false, true].into_iter().filter_map(|negated| Map::between(&points[0], &points[k], negated));
        maps.any(|map| {
            map.keeps(set) && meets_only(map.of(&points[0]), k) && meets_only(map.inverse().of(&points[k]), 0)
        })
    };
    (1..points.len()).all(is_tied)
}

fn meet(a: &[Rational; 2], b: &[Rational; 2]) -> bool {
    a[0] <= b[1] && b[0] <= a[1]
}

fn signed([low, high]: &[Rational; 2], is_negated: bool) -> [Rational; 2] {
    if is_negated { [-high, -low] } else { [low.clone(), high.clone()] }
}

impl Map {
    /// One that may take a point to another. A zero is negated or not, as told.
    fn between(from: &Sides, to: &Sides, negates_zero: bool) -> Option<Self> {
        let mut sources: Vec<(usize, bool)> = Vec::new();
        for (i, side) in to.iter().enumerate() {
            let unused = (i..from.len()).chain(0..i).filter(|j| sources.iter().all(|(used, _)| used != j));
            let mut choices = unused.flat_map(|j| [(j, negates_zero), (j, !negates_zero)]);
            sources.push(choices.find(|&(j, is_negated)| meet(&signed(&from[j], is_negated), side))?);
        }
        Some(Self(sources))
    }

    fn inverse(&self) -> Self {
        let mut sources = self.0.clone();
        self.0.iter().enumerate().for_each(|(i, &(j, is_negated))| sources[j] = (i, is_negated));
        Self(sources)
    }

    fn of(&self, point: &Sides) -> Sides {
        self.0.iter().map(|&(j, is_negated)| signed(&point[j], is_negated)).collect()
    }

    /// The polynomial after the map.
    fn pull_back(&self, f: &Poly) -> Poly {
        Poly::sum_of(f.terms.iter().map(|(exponents, c)| {
            let (mut moved, mut c) = (exponents.clone(), c.clone());
            for (&(j, is_negated), &e) in self.0.iter().zip(exponents) {
                moved[j] = e;
                c = if is_negated && e % 2 == 1 { -c } else { c };
            }
            (moved, c)
        }))
    }

    fn keeps(&self, set: &Set) -> bool {
        let keeps_zeros = |list: &[Poly]| {
            let all: Vec<Poly> = list.iter().map(Poly::primitive).collect();
            list.iter().all(|f| all.contains(&self.pull_back(f).primitive()))
        };
        let keeps_signs = set.inequalities.iter().all(|h| {
            let image = self.pull_back(&h.polynomial);
            set.inequalities.iter().any(|other| other.relation == h.relation && other.polynomial == image)
        });
        let mut objective = [&set.objective.numerator, &set.objective.denominator].into_iter();
        objective.all(|f| self.pull_back(f) == *f)
            && keeps_signs
            && keeps_zeros(&set.equations)
            && keeps_zeros(&set.units)
    }
}
