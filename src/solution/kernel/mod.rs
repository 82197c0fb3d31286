//! The kernel of the matrix at a point, as programs and people read it.

pub mod elimination;
mod exact;

use std::fmt;

use serde_json::{Value as Json, json};

use super::display::{SHOWN, UNDECIDED, write_table};
use super::entries::{Entry, list};
use super::reading::{Node, Object, require};
use crate::problem::stated::Kind;
use crate::support::error::Result;
use crate::support::wire::wire;

const KINDS: [(Kind, &str); 3] = [(Kind::Right, "right"), (Kind::Left, "left"), (Kind::Multipliers, "multipliers")];

/// The kernel of the matrix F at a point, which [`Options::kernel`](crate::Options::kernel) asks for. Entries are given
/// as the point's coordinates are: enclosed, or exactly.
///
/// Its vectors have F v = 0 if F is square or tall, and v F = 0 if it is wide. With an objective f and s equations g, each
/// of them its left side minus its right side, they have v_1 grad g_1 + ... + v_s grad g_s = v_(s+1) grad f.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Kernel<T> {
    pub(crate) kind: Kind,
    pub(crate) basis: Option<Vec<Vec<T>>>,
    pub(crate) multipliers: Option<Vec<T>>,
}

wire!(Kernel<T> { kind, basis, multipliers });

impl<T> Kernel<T> {
    /// A basis. Each vector has an entry that is exactly 1, where the others have exactly 0. For a single vector that is
    /// its first entry within 1% of the largest, and over F_P its first that is not zero.
    ///
    /// `None` if the dimension is not proved, which happens only in a result whose points may be incomplete.
    pub fn basis(&self) -> Option<&[Vec<T>]> {
        self.basis.as_deref()
    }

    /// With an objective, the l with grad f = l_1 grad g_1 + ... + l_s grad g_s. `None` unless there is exactly one such l.
    /// At a singular point of the equations, or if they are redundant, there is none or there are many.
    pub fn multipliers(&self) -> Option<&[T]> {
        self.multipliers.as_deref()
    }

    pub(crate) fn map<U>(&self, entry: &dyn Fn(&T) -> U) -> Kernel<U> {
        let vector = |entries: &Vec<T>| entries.iter().map(entry).collect();
        let basis = self.basis.as_ref().map(|basis| basis.iter().map(vector).collect());
        Kernel { kind: self.kind, basis, multipliers: self.multipliers.as_ref().map(vector) }
    }
}

/// The members that it adds to a point, each after a comma.
pub fn json_members<T: Entry>(kernel: Option<&Kernel<T>>) -> String {
    let Some(Kernel { kind, basis, multipliers }) = kernel else { return String::new() };
    let name = KINDS.iter().find(|(known, _)| known == kind).map(|(_, name)| name);
    let basis = basis.as_ref().map(|basis| Json::from_iter(basis.iter().map(|vector| list(vector))));
    let multipliers = format!(r#","multipliers":{}"#, json!(multipliers.as_deref().map(list)));
    let multipliers = if *kind == Kind::Multipliers { &multipliers } else { "" };
    format!(r#","kernel_kind":{},"kernel":{}{multipliers}"#, json!(name), json!(basis))
}

pub fn read<T: Entry>(point: &Object, precision: u32) -> Result<Option<Box<Kernel<T>>>> {
    if !point.has("kernel") {
        return Ok(None);
    }
    let kind = point.get("kernel_kind", |node| {
        let name = node.text()?;
        let known = KINDS.into_iter().find(|(_, known)| *known == name);
        known.map(|(kind, _)| kind).ok_or_else(|| node.is_not("right, left or multipliers"))
    })?;
    let vector = |node: Node| node.list("entry", &|entry| T::read(entry, precision));
    let basis = point.optional("kernel", |basis| basis.list("vector", &vector))?;
    let multipliers = point.optional("multipliers", vector)?;
    let lengths: Vec<usize> = basis.iter().flatten().map(Vec::len).collect();
    let is_even = lengths.iter().all(|&length| length == lengths[0] && length >= lengths.len());
    require(is_even, "kernel", "its vectors differ in length, or are too many")?;
    let fits = multipliers.as_ref().is_none_or(|own| kind == Kind::Multipliers && lengths == [own.len() + 1]);
    require(fits, "multipliers", "they do not fit the kernel")?;
    Ok(Some(Box::new(Kernel { kind, basis, multipliers })))
}

/// Of the vectors of all points, or 0 if there is none.
pub fn length<'a, T: 'a>(kernels: impl Iterator<Item = Option<&'a Kernel<T>>>) -> usize {
    kernels.flatten().flat_map(|kernel| kernel.basis.iter().flatten()).next().map_or(0, Vec::len)
}

/// Fails unless the kernels of a file's points are of one matrix.
pub fn check_alike<'a, T: 'a>(kernels: impl Iterator<Item = Option<&'a Kernel<T>>> + Clone) -> Result<()> {
    let (kind, length) = (kernels.clone().next().flatten().map(|kernel| kernel.kind), length(kernels.clone()));
    let has_length = |kernel: &Kernel<T>| kernel.basis.iter().flatten().all(|vector| vector.len() == length);
    let mut kernels = kernels;
    let are_alike = kernels.all(|kernel| kernel.map(|kernel| kernel.kind) == kind && kernel.is_none_or(has_length));
    require(are_alike, "kernel", "the points differ in its kind or in the length of its vectors")
}

/// Follows the table of the points, whose rows it numbers.
pub fn write_tables<'a, T: Entry + 'a>(
    f: &mut fmt::Formatter<'_>,
    kernels: impl Iterator<Item = Option<&'a Kernel<T>>>,
    precision: u32,
) -> fmt::Result {
    let shown = kernels.take(SHOWN).flatten().map(|kernel| kernel.map(&|entry| entry.shown(precision)));
    write_shown(f, &shown.collect::<Vec<_>>())
}

fn write_shown(f: &mut fmt::Formatter<'_>, kernels: &[Kernel<String>]) -> fmt::Result {
    let Some(Kernel { kind, .. }) = kernels.first() else { return Ok(()) };
    let (mut multipliers, mut vectors, mut notes) = (Vec::new(), Vec::new(), Vec::new());
    for (row, kernel) in (1..).zip(kernels) {
        let numbered = |entries: &Vec<String>| [&[format!("{row}")], &entries[..]].concat();
        match (&kernel.multipliers, &kernel.basis) {
            (Some(own), _) => multipliers.push(numbered(own)),
            (None, None) => notes.push(format!("Row {row}: the dimension of the kernel is not proved.")),
            (None, Some(basis)) => {
                vectors.extend(basis.iter().map(numbered));
                if basis.len() != 1 {
                    notes.push(format!(
                        "Row {row}: the kernel has dimension {}, and its vectors are a basis.",
                        basis.len()
                    ));
                }
            }
        }
    }
    let mut table = |title: &str, letter: char, rows: Vec<Vec<String>>| {
        let (Some(first), count) = (rows.first().filter(|first| first.len() > 1), rows.len()) else { return Ok(()) };
        let heading = ["row".into()].into_iter().chain((1..first.len()).map(|j| format!("{letter}{j}"))).collect();
        write!(f, "\n\n{title}")?;
        write_table(f, heading, rows, count)
    };
    table(
        "Multipliers, with grad f = l1 grad g1 + l2 grad g2 + ... for the objective f and the equations g:",
        'l',
        multipliers,
    )?;
    let title = match kind {
        Kind::Right => "Kernel vectors, with F v = 0:",
        Kind::Left => "Kernel vectors, with v F = 0:",
        Kind::Multipliers => {
            "These rows have no multipliers, or many. The gradients have v1 grad g1 + v2 grad g2 + ... = (the last v) grad f:"
        }
    };
    table(title, 'v', vectors)?;
    let mut cells = kernels.iter().flat_map(|kernel| kernel.basis.iter().flatten().flatten());
    if cells.any(|cell| cell.contains('<')) {
        notes.push(UNDECIDED.into());
    }
    if notes.is_empty() { Ok(()) } else { write!(f, "\n\n{}", notes.join("\n")) }
}
