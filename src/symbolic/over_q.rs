//! The isolated points over Q: solve modulo one random prime, then lift.
//!
//! Simple points are lifted P-adically. Multiple points are rebuilt from their images modulo more primes, each a
//! solve of its own, until the fractions have the right multiplicity modulo a fresh prime. A first prime that is
//! outvoted on the numbers of points, or whose points do not lift, is given up.

use malachite_nz::integer::Integer;

use super::p_adic;
use super::prime_field::{self, Modular, Way};
use crate::arith::integer::chinese::Remainders;
use crate::arith::integer::rational::reconstruct;
use crate::arith::modular::field::Field;
use crate::plan::cost;
use crate::problem::system::System;
use crate::solution::assembly::Groups;
use crate::solution::exact::Exact;
use crate::solution::isolation::LocalConditions;
use crate::solution::modular::Kronecker;
use crate::support::context::Context;
use crate::support::error::{Attempt, ErrorKind, Result, Setback, Unlucky};
use crate::support::random::Random;

pub struct Lifter<'a> {
    pub context: &'a Context,
    pub system: &'a System<Integer>,
    pub way: Way<'a>,
    pub field: &'a Field,
    /// The result modulo that field's prime.
    pub modular: &'a Modular,
}

impl Lifter<'_> {
    /// The simple points are left out if they are `certified` in number: the caller has them. Fewer show a bad prime.
    pub fn lift(&self, certified: usize, random: &mut Random) -> Attempt<Groups<Exact>> {
        let (groups, simple) = (&self.modular.groups, self.modular.simple());
        if simple.map_or(0, Kronecker::count) < certified {
            return Err(Unlucky::Prime.into());
        }
        let mut sets = self.multiple_points(random)?;
        if let Some(simple) = simple.filter(|simple| simple.count() > certified) {
            let points = simple.points(self.field).ok_or(Unlucky::Prime)?;
            sets.insert(
                0,
                (
                    1,
                    p_adic::lift(
                        self.context,
                        self.field,
                        self.system,
                        &points,
                        &groups.linear_form,
                        self.most_bits(),
                        random,
                    )?,
                ),
            );
        }
        Ok(Groups { linear_form: groups.linear_form.clone(), sets })
    }

    fn most_bits(&self) -> f64 {
        let (degree, paths) = match self.way {
            Way::Homotopy(recipe) => (recipe.degree, recipe.paths),
            Way::Basis(allowance) => (allowance.degree, allowance.bound),
        };
        cost::height_bound(self.system, degree as f64, paths as f64)
    }

    /// The sets of multiplicity 2 and more.
    fn multiple_points(&self, random: &mut Random) -> Attempt<Vec<(u64, Exact)>> {
        let first = &self.modular.groups;
        let shape = |groups: &Groups<Kronecker>| {
            groups.sets.iter().map(|(multiplicity, set)| (*multiplicity, set.count())).collect::<Vec<_>>()
        };
        let (mut primes, mut images, mut dissent) = (vec![self.field.prime()], vec![first.clone()], 0);
        let mut lifted = Vec::new();
        for (index, &(multiplicity, _)) in
            first.sets.iter().enumerate().filter(|(_, (multiplicity, _))| *multiplicity > 1)
        {
            loop {
                let sets: Vec<&Kronecker> = images.iter().map(|groups| &groups.sets[index].1).collect();
                if let Some(set) = self.rebuild(&primes, &sets, multiplicity, random)? {
                    lifted.push((multiplicity, set));
                    break;
                }
                for _ in 0..primes.len().div_ceil(4) {
                    let field = Field::random(random);
                    match self.image(&field, random)?.filter(|groups| shape(groups) == shape(first)) {
                        Some(_) if primes.contains(&field.prime()) => {}
                        Some(groups) => {
                            primes.push(field.prime());
                            images.push(groups);
                        }
                        None => dissent += 1,
                    }
                }
                if dissent > primes.len() || 48.0 * primes.len() as f64 > 2.0 * self.most_bits() {
                    return Err(Unlucky::Prime.into());
                }
            }
        }
        Ok(lifted)
    }

    /// The result modulo another prime with the same linear form, or `None` if there is none.
    fn image(&self, field: &Field, random: &mut Random) -> Result<Option<Groups<Kronecker>>> {
        let (target, form) = (self.system.reduce(field), &self.modular.groups.linear_form[..]);
        match prime_field::solve(self.context, field, &target, self.way, Some(form), 0, random) {
            Ok(modular) => Ok(modular.map(|modular| modular.groups)),
            Err(Setback::Fatal(error)) if error.kind() != ErrorKind::NotSeparating => Err(error),
            Err(_) => Ok(None),
        }
    }

    /// The set with these images, if the primes are enough to show it.
    fn rebuild(
        &self,
        primes: &[u64],
        images: &[&Kronecker],
        multiplicity: u64,
        random: &mut Random,
    ) -> Result<Option<Exact>> {
        let (remainders, count) = (Remainders::new(primes), images[0].count());
        let residue = |index: usize| {
            let (which, power) = Exact::locate(count, index);
            let coefficient = |image: &&Kronecker| {
                if which == 0 { &image.eliminant } else { &image.numerators[which - 1] }.get(power).copied()
            };
            remainders.combine(&images.iter().map(|image| coefficient(image).unwrap_or(0)).collect::<Vec<_>>())
        };
        let Some(fractions) =
            reconstruct(self.context, remainders.modulus(), (self.system.variables() + 1) * count, residue)?
        else {
            return Ok(None);
        };
        let (candidate, witness) = (Exact::from_fractions(count, fractions), Field::random(random));
        let form = witness.reduce_all(&self.modular.groups.linear_form);
        let Some(points) = candidate.points(&witness).filter(|points| points.has_form(&witness, &form)) else {
            return Ok(None);
        };
        let found = LocalConditions::new(&witness, &self.system.reduce(&witness)).multiplicities(
            self.context,
            &points,
            multiplicity as usize,
        )?;
        Ok(found.iter().all(|(_, found)| *found as u64 == multiplicity).then_some(candidate))
    }
}
