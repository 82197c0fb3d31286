//! Sums of products of polynomials, with their gradients, as a graph in which nothing is computed twice.
//!
//! A product is differentiated by the product rule, and is never expanded. Sums that are real multiples of each other
//! share a node. So a gradient that is also a row of the matrix is made once, and a Hessian only by half.
//!
//! Cost: one look-up for each term and each of its variables.

use rustc_hash::FxHashMap;

use crate::arith::float::complex::Double;
use crate::problem::sparse::Exponents;

/// The node of the monomial 1.
const ONE: usize = 0;

/// A number times a node. The number is real, unless the node is [`ONE`].
#[derive(Clone, Copy, Debug)]
pub struct Multiple(pub Double, pub usize);

const UNIT: Multiple = Multiple(Double::ONE, ONE);

/// Nodes refer to earlier ones only.
pub enum Node {
    Monomial(Exponents),
    /// Of numbers times nodes, and of real numbers times two nodes.
    Sum(Vec<(Double, usize)>, Vec<(f64, [usize; 2])>),
    /// Adds to an entry of the matrix, with the group's weight. Column `unknowns` is the value's.
    Output {
        row: usize,
        column: usize,
        group: usize,
        value: Multiple,
    },
}

/// A polynomial's value, and its derivatives that are not zero.
pub struct Jet(Multiple, Vec<(usize, Multiple)>);

pub struct Graph {
    unknowns: usize,
    pub nodes: Vec<Node>,
    monomials: FxHashMap<Exponents, usize>,
    sums: FxHashMap<Vec<[u64; 3]>, usize>,
}

impl Graph {
    pub fn new(unknowns: usize) -> Self {
        let mut graph = Self { unknowns, nodes: Vec::new(), monomials: Default::default(), sums: Default::default() };
        graph.monomial(&vec![0; unknowns]);
        graph
    }

    fn push(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    fn monomial(&mut self, exponents: &[u32]) -> usize {
        self.monomials.get(exponents).copied().unwrap_or_else(|| {
            self.monomials.insert(exponents.to_vec(), self.nodes.len());
            self.push(Node::Monomial(exponents.to_vec()))
        })
    }

    /// The sum of the pairs' products.
    fn sum(&mut self, products: &[[Multiple; 2]]) -> Multiple {
        let (mut terms, mut pairs) = (Vec::new(), Vec::new());
        for &[Multiple(c, a), Multiple(d, b)] in products {
            match c.product(&d) {
                c if c == Double::default() => {}
                c if a.min(b) == ONE => terms.push((c, a.max(b))),
                c => pairs.push((c.re, [a.min(b), a.max(b)])),
            }
        }
        match (&terms[..], &pairs[..]) {
            ([], []) => return Multiple(Double::default(), ONE),
            (&[(c, node)], []) if c.im == 0.0 || node == ONE => return Multiple(c, node),
            _ => {}
        }
        let parts = terms.iter().flat_map(|(c, _)| [c.re, c.im]).chain(pairs.iter().map(|(c, _)| *c));
        let top = parts.fold(0.0f64, |top, part| if part.abs() > top.abs() { part } else { top });
        // Adding zero drops the sign of a zero.
        terms.iter_mut().for_each(|(c, _)| *c = Double { re: c.re / top + 0.0, im: c.im / top + 0.0 });
        pairs.iter_mut().for_each(|(c, _)| *c /= top);
        let of_terms = terms.iter().map(|&(c, node)| [c.re.to_bits(), c.im.to_bits(), node as u64]);
        let key = of_terms.chain(pairs.iter().map(|&(c, [a, b])| [c.to_bits(), a as u64, !(b as u64)])).collect();
        let node = *self.sums.entry(key).or_insert(self.nodes.len());
        if node == self.nodes.len() {
            self.push(Node::Sum(terms, pairs));
        }
        Multiple(Double::real(top), node)
    }

    /// Exponents that are missing are zero, and those beyond the unknowns are left out.
    pub fn polynomial(&mut self, terms: &[(&[u32], Double)]) -> Jet {
        let (mut value, mut partials, mut exponents) = (Vec::new(), vec![Vec::new(); self.unknowns], Vec::new());
        for &(given, c) in terms {
            exponents.clear();
            exponents.extend_from_slice(given);
            exponents.resize(self.unknowns, 0);
            value.push([Multiple(c, ONE), Multiple(Double::ONE, self.monomial(&exponents))]);
            for (j, (&power, partial)) in given.iter().zip(&mut partials).enumerate().filter(|(_, (e, _))| **e > 0) {
                exponents[j] = power - 1;
                partial.push([Multiple(c, ONE), Multiple(Double::real(power.into()), self.monomial(&exponents))]);
                exponents[j] = power;
            }
        }
        let partials = partials.iter().enumerate().filter(|(_, partial)| !partial.is_empty());
        Jet(self.sum(&value), partials.map(|(j, partial)| (j, self.sum(partial))).collect())
    }

    /// Adds the products of these factors to an equation, with the group's weight.
    pub fn add(&mut self, row: usize, group: usize, products: &[Vec<Jet>]) {
        let mut columns = vec![Vec::new(); self.unknowns + 1];
        for factors in products {
            let mut before = vec![UNIT];
            for (k, Jet(value, _)) in factors.iter().enumerate() {
                match k + 1 < factors.len() {
                    true => before.push(self.sum(&[[before[k], *value]])),
                    false => columns[self.unknowns].push([before[k], *value]),
                }
            }
            let mut after = UNIT;
            for (Jet(value, partials), before) in factors.iter().zip(before).rev() {
                let others = self.sum(&[[before, after]]);
                partials.iter().for_each(|&(j, partial)| columns[j].push([others, partial]));
                after = self.sum(&[[after, *value]]);
            }
        }
        for (column, products) in columns.iter().enumerate().filter(|(_, products)| !products.is_empty()) {
            let value = self.sum(products);
            self.push(Node::Output { row, column, group, value });
        }
    }
}
