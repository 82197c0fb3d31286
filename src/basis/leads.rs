//! The leading terms of a basis: which of them divides a term, and which pairs are still to be reduced.
//!
//! Pairs are pruned by the criteria of Gebauer and Möller. Cost of a new term: linear in the pairs so far, and in the
//! terms times the new pairs.

use super::terms::{Mask, Term, Terms};

#[derive(Clone, Debug)]
pub struct Pair {
    pub lcm: Term,
    pub degree: u64,
    pub members: [usize; 2],
    mask: Mask,
}

#[derive(Clone, Copy, Debug)]
struct Lead {
    mask: Mask,
    term: Term,
    position: u32,
}

pub struct Leads {
    all: Vec<Term>,
    is_minimal: Vec<bool>,
    /// For each row, the terms that no other divides, from the oldest.
    minimal: Vec<Vec<Lead>>,
    pairs: Vec<Pair>,
    /// For each term of the table, no minimal lead before this position divides it.
    searched: Vec<Search>,
    /// Tests of divisibility that have not been paid for.
    pub comparisons: usize,
}

#[derive(Clone, Copy, Debug, Default)]
struct Search {
    position: u32,
    /// Whether the lead at that position divides the term.
    is_found: bool,
}

impl Leads {
    pub fn new(rows: usize) -> Self {
        let minimal = vec![Vec::new(); rows];
        Self { all: vec![], is_minimal: vec![], minimal, pairs: vec![], searched: vec![], comparisons: 0 }
    }

    pub fn term(&self, position: usize) -> Term {
        self.all[position]
    }

    /// The terms of a row that no other divides.
    pub fn minimal(&self, row: usize) -> impl Iterator<Item = Term> {
        self.minimal[row].iter().map(|lead| lead.term)
    }

    /// Requires a term that no earlier one divides.
    pub fn insert(&mut self, terms: &mut Terms, term: Term) {
        let (new, row) = (Lead { mask: terms.mask(term), term, position: self.all.len() as u32 }, terms.row(term));
        let divides = |mask: Mask, other: Term| {
            new.mask & !mask == 0 && terms.divides(terms.packed(term), terms.packed(other)) && terms.row(other) == row
        };
        let has_same_lcm =
            |pair: &Pair, i: usize| terms.packed_lcm(self.all[i], term).eq(terms.packed(pair.lcm).iter().copied());
        self.comparisons += 2 * self.pairs.len();
        self.pairs.retain(|pair| !divides(pair.mask, pair.lcm) || pair.members.iter().any(|&i| has_same_lcm(pair, i)));

        let (partners, comparisons) = least_partners(terms, &self.minimal[row], new);
        self.comparisons += comparisons;
        for lead in self.minimal[row].extract_if(.., |lead| divides(lead.mask, lead.term)) {
            self.is_minimal[lead.position as usize] = false;
        }
        for partner in partners {
            let (lcm, members) = (terms.lcm(partner.term, term), [partner.position, new.position].map(|i| i as usize));
            self.pairs.push(Pair { lcm, degree: terms.degree(lcm), members, mask: partner.mask | new.mask });
        }
        self.minimal[row].push(new);
        self.all.push(term);
        self.is_minimal.push(true);
    }

    pub fn pairs(&self) -> &[Pair] {
        &self.pairs
    }

    pub fn drop_pairs(&mut self, degree: u64) {
        self.pairs.retain(|pair| pair.degree != degree);
    }

    /// The position of the oldest minimal lead that divides the term. Its vector is likely to be the shortest.
    pub fn divisor(&mut self, terms: &Terms, term: Term) -> Option<usize> {
        if self.searched.len() <= term as usize {
            self.searched.resize(terms.count(), Search::default());
        }
        let search = &mut self.searched[term as usize];
        let is_current = match search.is_found {
            true => self.is_minimal[search.position as usize],
            false => search.position as usize == self.all.len(),
        };
        if !is_current {
            let (leads, mask, packed) = (&self.minimal[terms.row(term)], terms.mask(term), terms.packed(term));
            let unseen = &leads[leads.partition_point(|lead| lead.position < search.position)..];
            let found =
                unseen.iter().position(|lead| lead.mask & !mask == 0 && terms.divides(terms.packed(lead.term), packed));
            self.comparisons += terms.variables() + found.unwrap_or(unseen.len());
            let position = found.map_or(self.all.len() as u32, |k| unseen[k].position);
            *search = Search { position, is_found: found.is_some() };
        }
        search.is_found.then_some(search.position as usize)
    }
}

/// The leads whose pairs with the new one no other such pair implies, and the comparisons that were made.
fn least_partners(terms: &Terms, leads: &[Lead], new: Lead) -> (Vec<Lead>, usize) {
    let own = terms.packed(new.term);
    let lcms: Vec<u64> = leads.iter().flat_map(|lead| terms.packed_lcm(lead.term, new.term)).collect();
    let lcm = |k: usize| &lcms[k * own.len()..][..own.len()];
    // Coprime terms spare a pair in an ideal, but not in a module.
    let is_needed = |k: usize| {
        let product = terms.packed(leads[k].term).iter().zip(own).map(|(a, b)| a + b);
        terms.rows() > 1 || product.ne(lcm(k).iter().copied())
    };
    // Divisors come before their multiples in this order.
    let key = |k: usize| {
        let size: u128 = lcm(k).iter().copied().map(u128::from).sum();
        ((leads[k].mask | new.mask).count_ones(), size, is_needed(k), k)
    };
    let mut candidates: Vec<_> = (0..leads.len()).map(key).collect();
    candidates.sort_unstable();
    let (mut least, mut partners, mut comparisons) = (Vec::<(Mask, usize)>::new(), Vec::new(), 40 * leads.len());
    for (_, _, is_needed, k) in candidates {
        let mask = leads[k].mask | new.mask;
        let implier = least.iter().position(|&(other, i)| other & !mask == 0 && terms.divides(lcm(i), lcm(k)));
        comparisons += implier.unwrap_or(least.len());
        if implier.is_none() {
            least.push((mask, k));
            partners.extend(is_needed.then_some(leads[k]));
        }
    }
    (partners, comparisons)
}
