//! Reads the files of orbits and of real orbits. Sizes and totals follow from the types, and are checked against them.

use num_bigint::BigInt;

use super::real::{RealOrbit, RealOrbits};
use super::{OrbitType, Orbits};
use crate::solution::Solution;
use crate::solution::boxes::check_listing;
use crate::solution::entries::{Entry, Interval};
use crate::solution::reading::{Node, Object, require};
use crate::support::aside::Aside;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::tasks::orbits::partition::Partition;

fn partition(owner: &Object, variables: usize) -> Result<Partition> {
    let parts = owner.get("parts", |list| list.list("part", &Node::positive))?;
    let total: u128 = parts.iter().copied().map(u128::from).sum();
    let is_partition = total == variables as u128 && parts.is_sorted_by(|a, b| a >= b);
    require(is_partition, "parts", "they must decrease, and add up to the number of variables")?;
    let partition = Partition(parts.into_iter().map(|part| part as usize).collect());
    check_count(owner, "size", &partition.orbit_size()).map(|()| partition)
}

/// Another program may have rounded a long count to a double.
fn check_count(owner: &Object, key: &str, count: &BigInt) -> Result<()> {
    let (written, count) = (owner.get(key, |node| Ok(node.raw()))?, count.to_string());
    let fits = written.parse::<f64>().is_ok_and(|written| Ok(written) == count.parse());
    require(fits, key, &format!("the types make it {count}"))
}

impl Orbits {
    pub(crate) fn read(context: &Context, file: &Object) -> Result<Self> {
        Self::with_solutions(file, &|node| {
            let solution = Solution::from_json(node.raw())?;
            solution.check_consistency(context).map(|()| Some(solution))
        })
    }

    fn with_solutions(file: &Object, solution: &dyn Fn(Node) -> Result<Option<Solution>>) -> Result<Self> {
        let (variables, characteristic) = (file.variables()?, file.characteristic()?);
        let types = file.each("types", "type", &|own| {
            let orbits = own.get("orbits", Node::count)?;
            require(orbits <= u64::from(u32::MAX), "orbits", "there cannot be so many")?;
            let (partition, solution) =
                (partition(&own, variables.len())?, own.optional("solution", solution)?.flatten());
            let fits = |s: &Solution| (s.len() as u64, s.variables().len()) == (orbits, partition.parts());
            let fits = solution.as_ref().is_none_or(|s| fits(s) && s.characteristic() == characteristic);
            require(fits, "solution", "it must have one point for each orbit, and one variable for each part")?;
            let read = OrbitType {
                partition,
                orbits: orbits as usize,
                finite: own.optional("finite", Node::truth)?,
                solution,
            };
            check_count(&own, "points", &read.points()).map(|()| read)
        })?;
        let order = |own: &OrbitType| (own.partition.parts(), std::cmp::Reverse(own.partition.0.clone()));
        require(types.is_sorted_by(|a, b| order(a) < order(b)), "types", "they are out of order, or one is repeated")?;
        let read = Self { variables, characteristic, types };
        check_count(file, "orbits", &read.orbits().into())?;
        check_count(file, "points", &read.points())?;
        require(file.get("finite", Node::truth)? == read.is_finite(), "finite", "it does not fit the types")
            .map(|()| read)
    }
}

impl RealOrbits {
    pub(crate) fn read(file: &Object) -> Result<Self> {
        let (all, precision) = (Orbits::with_solutions(file, &|_| Ok(None))?, file.precision()?);
        require(all.characteristic == 0, "characteristic", "real orbits are over Q")?;
        let orbits = file.each("real", "orbit", &|orbit| {
            let sides = orbit.per_variable("box", all.variables.len(), &|side| side.interval(precision))?;
            let (partition, objective) =
                (partition(&orbit, sides.len())?, orbit.optional("objective", |ends| ends.interval(precision))?);
            let runs: Vec<&[Interval]> = sides.chunk_by(|a, b| a == b).collect();
            let mut parts: Vec<usize> = runs.iter().map(|run| run.len()).collect();
            parts.sort_unstable_by(|a, b| b.cmp(a));
            let fits = parts == partition.0 && runs.is_sorted_by(|a, b| a[0][1] < b[0][0]);
            require(fits, "box", "its sides must increase, and be equal as `parts` says")?;
            let decimals = Aside(sides.iter().chain(&objective).map(|ends| ends.shown(precision)).collect());
            Ok(RealOrbit { partition, sides, objective, decimals })
        })?;
        check_listing(orbits.iter().map(|orbit| (&orbit.sides[..], orbit.objective.as_ref())).collect())?;
        let listed = |own: &OrbitType| orbits.iter().filter(|orbit| orbit.partition == own.partition).count();
        let counted: usize = all.types.iter().map(|own| listed(own).min(own.orbits)).sum();
        require(counted == orbits.len(), "real", "it has more orbits of some type than `types` counts")?;
        Ok(Self { all, precision, orbits })
    }
}
