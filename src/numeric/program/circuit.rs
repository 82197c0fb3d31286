//! A graph as a straight line of sums over registers, for eight points at once.
//!
//! The registers are the matrix, two zeros, the monomials, and the sums that are still needed. A sum that only one entry
//! needs goes straight there.
//!
//! Cost: two fused operations for each real coefficient, four for a complex one, and six for a product.

use super::Weight;
use super::graph::{Multiple, Node};
use crate::arith::float::complex::Double;
use crate::arith::float::vector::{ComplexPack, Vector};
use crate::arith::simd::{LANES, Lanes, Pack};
use crate::problem::monomials::Monomials;

/// The group of a sum that has no weight.
const NO_GROUP: u32 = u32::MAX;

/// How a run reads its terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    /// One term, whose number is 1.
    Single,
    /// An even number of them.
    Real,
    /// A real and an imaginary part in turn.
    Complex,
    /// With both their registers.
    Products,
}

#[derive(Clone, Copy, Debug)]
struct Term(f64, [u32; 2]);

/// target = addend + factor · weight · the sum of the next terms.
#[derive(Clone, Copy, Debug)]
struct Run {
    kind: Kind,
    /// Whether the next registers get the same, with the weight's derivative.
    has_slope: bool,
    terms: u32,
    factor: f64,
    group: u32,
    addend: u32,
    target: u32,
}

#[derive(Clone, Debug)]
pub struct Circuit {
    unknowns: usize,
    /// The first of the two zeros.
    zero: usize,
    pub registers: usize,
    /// The factors of each monomial beyond the unknowns.
    products: Vec<[u32; 2]>,
    terms: Vec<Term>,
    runs: Vec<Run>,
    /// The entries that no run writes.
    blanks: Vec<usize>,
}

/// How often each node is read. Those that no output needs read nothing.
fn uses(nodes: &[Node]) -> Vec<usize> {
    let mut uses = vec![0; nodes.len()];
    for (k, node) in nodes.iter().enumerate().rev() {
        match node {
            Node::Output { value: Multiple(_, node), .. } => uses[*node] += 1,
            Node::Sum(terms, pairs) if uses[k] > 0 => operands(terms, pairs).for_each(|node| uses[node] += 1),
            _ => {}
        }
    }
    uses
}

fn operands(terms: &[(Double, usize)], pairs: &[(f64, [usize; 2])]) -> impl Iterator<Item = usize> {
    terms.iter().map(|(_, node)| *node).chain(pairs.iter().flat_map(|(_, nodes)| *nodes))
}

impl Circuit {
    /// Each of the matrix's rows has the derivatives by the unknowns, the value, and its derivative in time.
    pub fn new(nodes: &[Node], unknowns: usize) -> Self {
        let (mut uses, zero) = (uses(nodes), unknowns * (unknowns + 2));
        let wanted = |k: usize| if let Node::Monomial(exponents) = &nodes[k] { Some((k, exponents)) } else { None };
        let wanted: Vec<(usize, _)> = (0..nodes.len()).filter(|&k| uses[k] > 0).filter_map(wanted).collect();
        let (mut monomials, mut places) = (Monomials::new(unknowns), vec![0; nodes.len()]);
        monomials.extend(wanted.iter().map(|(_, exponents)| *exponents));
        wanted.iter().for_each(|&(k, exponents)| places[k] = (zero + 2 + monomials.position(exponents)) as u32);
        let mut is_inlined = vec![false; nodes.len()];
        for node in nodes {
            if let Node::Output { value: Multiple(_, k), .. } = *node {
                is_inlined[k] = uses[k] == 1 && matches!(nodes[k], Node::Sum(..));
            }
        }
        let mut circuit = Self {
            unknowns,
            zero,
            registers: zero + 2 + monomials.count(),
            products: monomials.products().iter().map(|factors| factors.map(|k| (zero + 2 + k) as u32)).collect(),
            terms: Vec::new(),
            runs: Vec::new(),
            blanks: Vec::new(),
        };
        let (mut free, mut is_written) = (Vec::new(), vec![false; zero]);
        for (k, node) in nodes.iter().enumerate() {
            let (addend, single) = (zero as u32, &mut [(Double::ONE, 0)]);
            let mut run =
                Run { kind: Kind::Single, has_slope: false, terms: 0, factor: 1.0, group: NO_GROUP, addend, target: 0 };
            let (terms, pairs): (&[_], &[_]) = match *node {
                Node::Sum(ref terms, ref pairs) if uses[k] > 0 && !is_inlined[k] => {
                    run.target = free.pop().unwrap_or(circuit.registers as u32);
                    (places[k], circuit.registers) = (run.target, circuit.registers.max(run.target as usize + 1));
                    (terms, pairs)
                }
                Node::Output { row, column, group, value: Multiple(c, node) } => {
                    let entry = row * (unknowns + 2) + column;
                    (run.target, run.group, run.has_slope) = (entry as u32, group as u32, column == unknowns);
                    run.addend = if is_written[entry] { run.target } else { addend };
                    is_written[entry..=entry + usize::from(run.has_slope)].fill(true);
                    if let (Node::Sum(terms, pairs), true) = (&nodes[node], is_inlined[node]) {
                        run.factor = c.re;
                        (terms, pairs)
                    } else {
                        *single = [(c, node)];
                        (single, &[])
                    }
                }
                _ => continue,
            };
            circuit.append(run, terms, pairs, &places);
            for node in operands(terms, pairs).filter(|&node| matches!(nodes[node], Node::Sum(..))) {
                uses[node] -= 1;
                free.extend((uses[node] == 0).then_some(places[node]));
            }
        }
        Self { blanks: (0..zero).filter(|&entry| !is_written[entry]).collect(), ..circuit }
    }

    fn append(&mut self, mut run: Run, terms: &[(Double, usize)], pairs: &[(f64, [usize; 2])], places: &[u32]) {
        let (first, is_real) = (self.terms.len(), terms.iter().all(|(c, _)| c.im == 0.0));
        let term = |number: f64, node: usize| Term(number, [places[node]; 2]);
        let (kind, factor) = match terms {
            [(c, node)] if is_real => {
                self.terms.push(term(1.0, *node));
                (Kind::Single, c.re)
            }
            _ if is_real => {
                self.terms.extend(terms.iter().map(|&(c, node)| term(c.re, node)));
                self.terms.extend((terms.len() % 2 == 1).then_some(Term(0.0, [self.zero as u32; 2])));
                (Kind::Real, 1.0)
            }
            _ => {
                self.terms.extend(terms.iter().flat_map(|&(c, node)| [term(c.re, node), term(c.im, node)]));
                (Kind::Complex, 1.0)
            }
        };
        if !terms.is_empty() {
            self.runs.push(Run { kind, factor: run.factor * factor, terms: (self.terms.len() - first) as u32, ..run });
            run.addend = run.target;
        }
        if !pairs.is_empty() {
            self.terms.extend(pairs.iter().map(|&(c, nodes)| Term(c, nodes.map(|node| places[node]))));
            self.runs.push(Run { kind: Kind::Products, terms: pairs.len() as u32, ..run });
        }
    }

    /// The size of one evaluation, in terms with a real coefficient.
    pub fn operations(&self) -> usize {
        let of_run = |run: &Run| 4 + run.terms as usize * if run.kind == Kind::Products { 2 } else { 1 };
        2 * self.products.len() + self.runs.iter().map(of_run).sum::<usize>()
    }

    /// Fills the matrix. Requires registers that were zero at first.
    #[inline(always)]
    pub fn evaluate<L: Lanes>(&self, l: L, point: &[ComplexPack], weights: &[Weight], registers: &mut [ComplexPack]) {
        const NO_WEIGHT: Weight = [Pack([1.0; LANES]); 2];
        registers[self.zero + 2].re = NO_WEIGHT[0];
        registers[self.zero + 3..][..self.unknowns].copy_from_slice(&point[..self.unknowns]);
        for (k, &[a, b]) in (self.zero + 3 + self.unknowns..).zip(&self.products) {
            registers[k] =
                Vector::load(l, &registers[a as usize]).times(Vector::load(l, &registers[b as usize])).store();
        }
        for &entry in &self.blanks {
            registers[entry] = Vector::zero(l).store();
        }
        let mut rest = &self.terms[..];
        for run in &self.runs {
            let terms;
            (terms, rest) = rest.split_at(run.terms as usize);
            let (sum, weight) =
                (sum(l, run.kind, terms, registers), weights.get(run.group as usize).unwrap_or(&NO_WEIGHT));
            let (addend, target, factor) = (run.addend as usize, run.target as usize, l.splat(run.factor));
            registers[target] =
                Vector::load(l, &registers[addend]).plus_multiple(l.mul(factor, l.load(&weight[0])), sum).store();
            if run.has_slope {
                registers[target + 1] = Vector::load(l, &registers[addend + 1])
                    .plus_multiple(l.mul(factor, l.load(&weight[1])), sum)
                    .store();
            }
        }
    }
}

#[inline(always)]
fn sum<L: Lanes>(l: L, kind: Kind, terms: &[Term], registers: &[ComplexPack]) -> Vector<L> {
    // Two sums, so that neither waits for its last addition.
    let (mut first, mut second) = (Vector::zero(l), Vector::zero(l));
    match kind {
        Kind::Single => Vector::load(l, &registers[terms[0].1[0] as usize]),
        Kind::Real => {
            for &[Term(c, [a, _]), Term(d, [b, _])] in terms.as_chunks().0 {
                first = first.plus_multiple(l.splat(c), Vector::load(l, &registers[a as usize]));
                second = second.plus_multiple(l.splat(d), Vector::load(l, &registers[b as usize]));
            }
            first.plus(second)
        }
        Kind::Complex => {
            for &[Term(re, [a, _]), Term(im, _)] in terms.as_chunks().0 {
                let operand = Vector::load(l, &registers[a as usize]);
                (first, second) =
                    (first.plus_multiple(l.splat(re), operand), second.plus_multiple(l.splat(im), operand));
            }
            first.plus_minus_rotated(second).0
        }
        Kind::Products => {
            for &Term(c, [a, b]) in terms {
                let product = Vector::load(l, &registers[a as usize]).times(Vector::load(l, &registers[b as usize]));
                first = first.plus_multiple(l.splat(c), product);
            }
            first
        }
    }
}
