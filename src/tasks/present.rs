//! Brings points and values of the pool to the precision that was asked for.

use malachite_q::Rational;
use malachite_q::rational::arithmetic::traits::SimplestRationalInInterval;

use super::geometry::set::Set;
use super::results::points::{FeasiblePoint, Table};
use super::search::pool::{Member, Pool};
use super::search::site::{Site, VALUE};
use crate::arith::integer::bigint::Fraction;
use crate::solution::boxes::clusters;
use crate::solution::digits::{self};
use crate::solution::display::SHOWN;
use crate::solution::enclosure::{Disc, grid};
use crate::solution::exact::IntegerPoly;
use crate::solution::precision::{finer, first_accuracy, is_sharp, is_sharp_or_small};
use crate::solution::rational_roots::{cleared_value, integer_parts};
use crate::support::context::Context;
use crate::support::error::Result;

pub struct Presenter<'a> {
    pub context: &'a Context,
    pub pool: &'a mut Pool,
    pub precision: u32,
    /// Whether there is time to prove zeros. Otherwise a number may stay undecided.
    pub proves_zeros: bool,
}

impl Presenter<'_> {
    /// Disjoint boxes around distinct points.
    pub fn points(&mut self, members: &[Member], set: &Set, names: &[String]) -> Result<(Vec<FeasiblePoint>, Table)> {
        let mut bits = self.precision;
        let boxes = loop {
            self.sharpen(members, bits)?;
            let sides = |&member: &Member| (1..=set.variables).map(|j| self.bounds(member, VALUE + j, bits)).collect();
            let boxes: Vec<Vec<_>> = members.iter().map(sides).collect();
            if clusters(&boxes).len() == members.len() {
                break boxes;
            }
            bits = finer(bits);
        };
        let point = |(sides, &member): (Vec<[Rational; 2]>, &Member)| FeasiblePoint {
            sides: sides.into_iter().map(|side| side.map(Fraction)).collect(),
            active: self.pool.point(member).active.clone(),
        };
        let points: Vec<_> = boxes.into_iter().zip(members).map(point).collect();
        let row = |&member: &Member| (1..=set.variables).map(|j| self.decimal(member, VALUE + j)).collect();
        let table = Table::new(names, members.iter().take(SHOWN).map(row).collect(), &points, &set.inequalities);
        Ok((points, table))
    }

    pub fn value(&mut self, member: Member) -> Result<[Rational; 2]> {
        self.sharpen(&[member], self.precision)?;
        Ok(self.bounds(member, VALUE, self.precision))
    }

    /// A square-free polynomial, and bounds on the value that hold no other real root of it.
    pub fn exact_value(&mut self, member: Member) -> Result<(IntegerPoly, [Rational; 2])> {
        let (context, mut bits) = (self.context, self.precision);
        let polynomial = self.pool.sites[member.site].values(VALUE).polynomial(context)?;
        let mut roots = Site::of_roots(context, &polynomial)?;
        let [low, high] = loop {
            self.sharpen(&[member], bits)?;
            roots.refine(context, first_accuracy(bits))?;
            let [low, high] = self.bounds(member, VALUE, bits);
            let all = (0..roots.points.len()).map(|k| roots.bounds(k, VALUE));
            if all.filter(|root| root[0] <= high && low <= root[1]).count() == 1 {
                break [low, high];
            }
            bits = finer(bits);
        };
        let guess = Rational::simplest_rational_in_closed_interval(&low, &high);
        if cleared_value(&polynomial, &guess, polynomial.len(), &|| context.check())? != 0 {
            return Ok((polynomial, [low, high]));
        }
        let [numerator, denominator] = integer_parts(&guess);
        Ok((vec![-numerator, denominator], [guess.clone(), guess]))
    }

    /// A quantity for a person.
    pub fn decimal(&self, member: Member, quantity: usize) -> String {
        digits::decimal(&self.pool.point(member).discs[quantity], digits::count(self.precision))
    }

    fn bounds(&self, member: Member, quantity: usize, bits: u32) -> [Rational; 2] {
        let disc = &self.pool.point(member).discs[quantity];
        self.pool.sites[member.site].bounds_on_grid(member.point, quantity, grid(disc, bits))
    }

    /// Makes each quantity exactly zero, or known to so many bits both after the point and relative to its size.
    fn sharpen(&mut self, members: &[Member], bits: u32) -> Result<()> {
        let (mut accuracy, proves_zeros) = (first_accuracy(bits), self.proves_zeros);
        let is_done = |x: &Disc| if proves_zeros { is_sharp(x, bits) } else { is_sharp_or_small(x, bits) };
        for member in members.iter().filter(|_| proves_zeros) {
            self.pool.sites[member.site].prove_zeros(self.context, member.point)?;
        }
        loop {
            let is_open = |member: &Member| !self.pool.point(*member).discs.iter().all(is_done);
            let open: Vec<Member> = members.iter().copied().filter(is_open).collect();
            if open.is_empty() {
                return Ok(());
            }
            self.pool.refine(self.context, &open, accuracy)?;
            accuracy += accuracy / 2;
        }
    }
}
