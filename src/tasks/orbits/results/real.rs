//! The real orbits of a symmetric problem, in boxes.

use std::fmt;

use num_bigint::BigInt;
use serde_json::json;

use super::{Orbits, totals};
use crate::arith::integer::bigint::Fraction;
use crate::solution::display::{SHOWN, unused_name, write_table};
use crate::solution::entries::{self, Entry};
use crate::support::aside::Aside;
use crate::tasks::orbits::partition::Partition;

/// The real isolated points of a symmetric problem over Q, by orbits. `Display` gives a summary, and `{:#}` adds a
/// table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RealOrbits {
    pub(in crate::tasks::orbits) all: Orbits,
    pub(in crate::tasks::orbits) precision: u32,
    pub(in crate::tasks::orbits) orbits: Vec<RealOrbit>,
}

/// A box around the point of an orbit that has increasing coordinates. It holds no other real point that is listed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RealOrbit {
    pub(in crate::tasks::orbits) partition: Partition,
    pub(in crate::tasks::orbits) sides: Vec<[Fraction; 2]>,
    pub(in crate::tasks::orbits) objective: Option<[Fraction; 2]>,
    /// The coordinates and the objective, for a person.
    pub(in crate::tasks::orbits) decimals: Aside<Vec<String>>,
}

impl RealOrbit {
    /// The low and high end of each side. Equal coordinates have the same side, and distinct ones disjoint sides. A
    /// side of a coordinate below 1 is narrow relative to that, and both ends are 0 if the coordinate is.
    pub fn sides(&self) -> &[[Fraction; 2]] {
        &self.sides
    }

    /// Bounds on the objective's value, if the problem has an objective.
    pub fn objective(&self) -> Option<&[Fraction; 2]> {
        self.objective.as_ref()
    }

    /// As in [`OrbitType::parts`](crate::OrbitType::parts).
    pub fn parts(&self) -> &[usize] {
        &self.partition.0
    }

    /// The number of points in the orbit.
    pub fn size(&self) -> BigInt {
        self.partition.orbit_size()
    }

    fn to_json(&self) -> String {
        let objective =
            self.objective.as_ref().map(|bounds| format!(r#""objective":{},"#, bounds.json())).unwrap_or_default();
        let (sides, parts) = (entries::list(&self.sides), json!(self.parts()));
        format!(r#"{{"box":{sides},{objective}"parts":{parts},"size":{}}}"#, self.size())
    }
}

impl RealOrbits {
    /// The variables, the counts of all complex orbits by type, and whether they are finitely many. It has no
    /// parametrizations, and heeds no inequality but `!=`.
    pub fn complex(&self) -> &Orbits {
        &self.all
    }

    /// Each side of each box, and each objective's interval, is at most 2^-precision wide.
    pub fn precision(&self) -> u32 {
        self.precision
    }

    /// By increasing objective if there is one, and otherwise in lexicographic order.
    pub fn orbits(&self) -> &[RealOrbit] {
        &self.orbits
    }

    /// The output of `rankdrop orbits --real --json`.
    pub fn to_json(&self) -> String {
        let types: String = self.all.types.iter().enumerate().map(|(k, own)| own.json_start(k) + "}").collect();
        let real: Vec<String> = self.orbits.iter().map(RealOrbit::to_json).collect();
        format!(r#"{}{types}],"precision":{},"real":[{}]}}"#, self.all.json_start(), self.precision, real.join(","))
    }
}

impl fmt::Display for RealOrbits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let real = totals(self.orbits.len(), "real isolated ", &self.orbits.iter().map(RealOrbit::size).sum());
        writeln!(f, "{real}, among {}.", totals(self.all.orbits(), "complex ", &self.all.points()))?;
        self.all.write_extent(f)?;
        if !self.all.is_finite() {
            write!(f, "\nThe curves or surfaces are complex, and may have real points too.")?;
        }
        let Some(first) = self.orbits.first().filter(|_| f.alternate()) else { return Ok(()) };
        if first.objective.is_some() {
            write!(f, "\nThe first row need not be the minimum, which `minimize` finds.")?;
        }
        let variables = self.all.variables();
        let extra =
            first.objective.iter().map(|_| "objective").chain(["size"]).map(|name| unused_name(&[name], variables));
        let row = |orbit: &RealOrbit| [&orbit.decimals.0[..], &[orbit.size().to_string()]].concat();
        let heading = variables.iter().cloned().chain(extra).collect();
        write_table(f, heading, self.orbits.iter().take(SHOWN).map(row).collect(), self.orbits.len())
    }
}
