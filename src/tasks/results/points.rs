//! Points of a real set in boxes, and their table.

use std::collections::BTreeSet;
use std::fmt;

use serde_json::{Value, json};

use crate::arith::integer::bigint::Fraction;
use crate::problem::printing::written;
use crate::problem::statement::Condition;
use crate::solution::boxes::{check_listing, clusters};
use crate::solution::display::{SHOWN, unused_name, write_rows};
use crate::solution::entries::{self, Entry};
use crate::solution::reading::{Node, Object, require};
use crate::support::error::Result;
use crate::support::wire::wire;

/// A box around a point that satisfies all equations and inequalities exactly.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FeasiblePoint {
    pub(crate) sides: Vec<[Fraction; 2]>,
    pub(crate) active: Vec<usize>,
}

wire!(FeasiblePoint { sides, active });

impl FeasiblePoint {
    /// The low and high end of each side, in the variables' order. A side of a coordinate below 1 is narrow relative to
    /// that. Both ends are 0 if the coordinate is. Only in an undecided or partial result can another side hold 0.
    pub fn sides(&self) -> &[[Fraction; 2]] {
        &self.sides
    }

    /// The middles of the sides, rounded.
    pub fn coordinates(&self) -> Vec<f64> {
        self.sides.iter().map(entries::rounded).collect()
    }

    /// The inequalities that hold with equality, in increasing order. They are counted from 0, with each link of a
    /// chain as one, and without those that are `!=`.
    pub fn active(&self) -> &[usize] {
        &self.active
    }
}

/// The value of `"real"`.
pub fn to_json(points: &[FeasiblePoint]) -> Value {
    points.iter().map(|point| json!({"box": entries::list(&point.sides), "active": point.active})).collect()
}

/// A file does not hold the inequalities, so its table only numbers them.
pub fn read(file: &Object, names: &[String], precision: u32) -> Result<(Vec<FeasiblePoint>, Table)> {
    let points = file.each("real", "point", &|point| {
        let sides = point.per_variable("box", names.len(), &|side| side.interval(precision))?;
        let active = point.optional("active", |list| list.list("entry", &Node::count))?.unwrap_or_default();
        let is_valid = active.is_sorted_by(|a, b| a < b) && active.iter().all(|&k| k < u64::from(u32::MAX));
        require(is_valid, "active", "they must be increasing numbers of inequalities")?;
        Ok(FeasiblePoint { sides, active: active.into_iter().map(|k| k as usize).collect() })
    })?;
    let ends = |point: &FeasiblePoint| point.sides.iter().map(|side| side.clone().map(|end| end.0)).collect();
    // Boxes that no hyperplanes part may still be disjoint.
    for cluster in clusters(&points.iter().map(ends).collect::<Vec<_>>()) {
        check_listing(cluster.into_iter().map(|k| (points[k].sides(), None)).collect())?;
    }
    let row = |point: &FeasiblePoint| point.sides.iter().map(|side| side.shown(precision)).collect();
    let table = Table::new(names, points.iter().take(SHOWN).map(row).collect(), &points, &[]);
    Ok((points, table))
}

/// The first points in decimal, and their active inequalities. `Display` puts an empty line before it, if it has a
/// point.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Table {
    /// The headings come first.
    rows: Vec<Vec<String>>,
    notes: Vec<String>,
}

wire!(Table { rows, notes });

impl Table {
    /// `rows` has the coordinates of the first points.
    pub fn new(
        names: &[String],
        mut rows: Vec<Vec<String>>,
        points: &[FeasiblePoint],
        inequalities: &[Condition],
    ) -> Self {
        let active: BTreeSet<usize> = points[..rows.len()].iter().flat_map(|point| &point.active).copied().collect();
        let (mut headings, hidden) = (names.to_vec(), points.len() - rows.len());
        if !active.is_empty() {
            headings.push(unused_name(&["active"], names));
            for (row, point) in rows.iter_mut().zip(points) {
                row.push(point.active.iter().map(|k| format!("({})", k + 1)).collect::<Vec<_>>().join(" "));
            }
        }
        let more = (hidden > 0).then(|| format!("and {hidden} more. The JSON result has them all."));
        let stated =
            |&k: &usize| Some(format!("({}) {} >= 0", k + 1, written(&inequalities.get(k)?.polynomial, names)));
        let legend = active.iter().filter_map(stated);
        rows.insert(0, headings);
        Self { rows, notes: more.into_iter().chain(legend).collect() }
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.rows.len() < 2 {
            return Ok(());
        }
        write_rows(f, &self.rows)?;
        if self.notes.is_empty() { Ok(()) } else { write!(f, "\n\n  {}", self.notes.join("\n  ")) }
    }
}
