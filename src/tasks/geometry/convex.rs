//! A polyhedron is connected, so one point samples it. Linear programming finds one that is inside every inequality.

use super::face::Face;
use super::polyhedron::Polyhedron;
use super::set::Set;
use crate::problem::algebra::Poly;
use crate::support::context::Context;
use crate::support::error::Result;

/// A face that is one point of the set, if all its conditions are linear, none is `!=`, and the inequalities can all be
/// strict at once.
pub fn inner_point(context: &Context, set: &Set) -> Result<Option<Face>> {
    let (n, inequalities) = (set.variables, set.inequalities.iter().map(|h| &h.polynomial));
    if set.has_exclusions() || inequalities.clone().chain(&set.equations).any(|f| f.degree() > 1) {
        return Ok(None);
    }
    let margin = Poly::variable(n + 1, n);
    let both_ways = set.equations.iter().flat_map(|g| [g.widened(0, 1), g.negated().widened(0, 1)]);
    let mut linear: Vec<Poly> = inequalities.map(|h| h.widened(0, 1).minus(&margin)).chain(both_ways).collect();
    linear.extend([Poly::constant(n + 1, 1).minus(&margin), margin]);
    let Some(mut polyhedron) = Polyhedron::new(context, n + 1, &linear)? else { return Ok(None) };
    if polyhedron.range(context, n)?.is_none_or(|[_, widest]| widest == 0) {
        return Ok(None);
    }
    let solved = (0..n).map(|j| (j, Poly::constant(n, polyhedron.vertex(j)))).collect();
    Ok(Some(Face { solved, ..Face::space() }))
}
