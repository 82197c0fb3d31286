//! The points of several solves, and exact comparisons between them: by discs first, and by a count where discs stay
//! together.

use std::collections::BTreeMap;

use malachite_q::Rational;

use super::site::{Point, Site, VALUE};
use crate::solution::boxes::clusters;
use crate::solver::ties;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::parallel::Parallel;

/// Discs that still meet at this accuracy are likely to hold the same number.
const LIKELY_TIE: i64 = 300;

#[derive(Default)]
pub struct Pool {
    pub sites: Vec<Site>,
}

/// A point of the pool.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Member {
    pub site: usize,
    pub point: usize,
}

impl Pool {
    pub fn members(&self) -> Vec<Member> {
        (0..self.sites.len()).flat_map(|site| self.members_of(site)).collect()
    }

    fn members_of(&self, site: usize) -> impl Iterator<Item = Member> + use<> {
        (0..self.sites[site].points.len()).map(move |point| Member { site, point })
    }

    pub fn add(&mut self, site: Site) -> Vec<Member> {
        self.sites.push(site);
        self.members_of(self.sites.len() - 1).collect()
    }

    pub fn point(&self, member: Member) -> &Point {
        &self.sites[member.site].points[member.point]
    }

    pub fn bounds(&self, member: Member, quantity: usize) -> [Rational; 2] {
        self.sites[member.site].bounds(member.point, quantity)
    }

    /// Bounds on each variable.
    pub fn sides(&self, member: Member) -> Vec<[Rational; 2]> {
        (VALUE + 1..self.point(member).discs.len()).map(|quantity| self.bounds(member, quantity)).collect()
    }

    /// A member with the least upper bound on its value.
    pub fn best(&self) -> Option<Member> {
        self.members().into_iter().min_by_key(|member| self.sites[member.site].upper(member.point))
    }

    /// Drops the points that are seen to have a larger value than another. Returns an upper bound on the least.
    pub fn keep_contenders(&mut self) -> Option<Rational> {
        let ceiling = self.best().map(|member| self.sites[member.site].upper(member.point));
        self.sites.iter_mut().for_each(|site| site.keep_below(ceiling.as_ref()));
        self.sites.retain(|site| !site.points.is_empty());
        ceiling
    }

    /// The sites of some members, in their order.
    fn sites_of(&mut self, members: &[Member]) -> Vec<(usize, &mut Site)> {
        let mut is_wanted = vec![false; self.sites.len()];
        members.iter().for_each(|member| is_wanted[member.site] = true);
        self.sites.iter_mut().enumerate().filter(|(site, _)| is_wanted[*site]).collect()
    }

    pub fn refine(&mut self, context: &Context, members: &[Member], accuracy: i64) -> Result<()> {
        self.sites_of(members).into_iter().try_par_map(|(_, site)| site.refine(context, accuracy)).map(drop)
    }

    /// The members by the exact value of a quantity, in increasing order. Different values get disjoint bounds.
    pub fn by_value(&mut self, context: &Context, members: &[Member], quantity: usize) -> Result<Vec<Vec<Member>>> {
        let (mut labels, mut has_counted) = (BTreeMap::new(), false);
        loop {
            let groups = group(members, |member| vec![self.bounds(member, quantity)]);
            let is_one_value = |group: &&Vec<Member>| {
                let is_exact = |&member: &Member| matches!(self.bounds(member, quantity), [low, high] if low == high);
                let is_tied = |member| labels.get(member).is_some_and(|own| Some(own) == labels.get(&group[0]));
                group.len() == 1 || group.iter().all(is_exact) || group.iter().all(is_tied)
            };
            let open: Vec<Member> = groups.iter().filter(|group| !is_one_value(group)).flatten().copied().collect();
            let Some(accuracy) = open.iter().map(|member| self.sites[member.site].accuracy).min() else {
                return Ok(groups);
            };
            if accuracy < LIKELY_TIE || has_counted {
                self.refine(context, &open, 2 * accuracy)?;
                continue;
            }
            let (sites, mut lists): (Vec<_>, Vec<_>) =
                self.sites_of(&open).into_iter().map(|(k, site)| (k, site.values(quantity))).unzip();
            let found: BTreeMap<usize, Vec<usize>> = sites.into_iter().zip(ties(context, &mut lists)?).collect();
            labels = open.iter().map(|&member| (member, found[&member.site][self.point(member).position])).collect();
            has_counted = true;
        }
    }

    /// The members whose boxes cannot be told apart as they are.
    pub fn by_box(&self, members: &[Member]) -> Vec<Vec<Member>> {
        group(members, |member| self.sides(member))
    }

    /// The members that are the same point, in lexicographic order.
    pub fn by_point(&mut self, context: &Context, members: &[Member]) -> Result<Vec<Vec<Member>>> {
        let (mut pending, mut found): (Vec<_>, _) =
            (self.by_box(members).into_iter().rev().map(|group| (VALUE + 1, group)).collect(), Vec::new());
        while let Some((quantity, group)) = pending.pop() {
            if group.len() == 1 || quantity == self.point(group[0]).discs.len() {
                found.push(group);
            } else {
                let parts = self.by_value(context, &group, quantity)?;
                pending.extend(parts.into_iter().rev().map(|part| (quantity + 1, part)));
            }
        }
        Ok(found)
    }
}

fn group(members: &[Member], bounds: impl Fn(Member) -> Vec<[Rational; 2]>) -> Vec<Vec<Member>> {
    let boxes: Vec<_> = members.iter().copied().map(bounds).collect();
    clusters(&boxes).into_iter().map(|cluster| cluster.into_iter().map(|k| members[k]).collect()).collect()
}
