//! The staircase of a basis: the terms that no leading term divides.
//!
//! Its corners are the terms that every variable takes off it. Each exponent of a corner is one less than that of some
//! leading term, which the corner's other exponents reach. So corners are searched for one variable at a time, among
//! few values, even where the staircase is infinite.
//!
//! Cost: at most n products of terms for each term that is listed. The search for corners is exponential in n at worst.

use super::leads::Leads;
use super::price::COMPARISON;
use super::terms::{Term, Terms};
use crate::problem::sparse::{Exponents, weighted_degree};
use crate::support::context::Context;
use crate::support::error::Result;

/// What listing a term takes until the list is done.
const TERM_BYTES: usize = 200;

/// Whether the staircase is finite.
pub fn is_finite(terms: &Terms, leads: &Leads) -> bool {
    (0..terms.rows()).all(|row| {
        let mut is_bounded = vec![false; terms.variables()];
        for exponents in leads.minimal(row).map(|lead| terms.exponents(lead)) {
            match (0..exponents.len()).filter(|&j| exponents[j] > 0).take(2).collect::<Vec<_>>()[..] {
                [] => return true,
                [j] => is_bounded[j] = true,
                _ => {}
            }
        }
        !is_bounded.contains(&false)
    })
}

/// The staircase up to `degree`, in increasing order, or `None` if it has more than `most` terms or too high a degree.
/// There is then room for the terms' products with the variables.
pub fn list(
    context: &Context,
    terms: &mut Terms,
    leads: &mut Leads,
    degree: u64,
    most: usize,
) -> Result<Option<Vec<Term>>> {
    let variables: Vec<Term> = (0..terms.variables()).map(|j| terms.variable(j)).collect();
    let heaviest = u64::from(terms.weights().iter().copied().fold(0, u32::max));
    // Each term is reached once, by raising its variables in order.
    let mut pending: Vec<(Term, usize)> = (0..terms.rows()).map(|row| (terms.unit(row), 0)).collect();
    let mut found = Vec::new();
    while let Some((term, first)) = pending.pop() {
        if terms.degree(term) > degree || leads.divisor(terms, term).is_some() {
            continue;
        }
        if found.len() == most || !terms.reserve(terms.degree(term) + heaviest) {
            return Ok(None);
        }
        found.push(term);
        pending.extend((first..variables.len()).map(|j| (terms.product(variables[j], term), j)));
        let comparisons = std::mem::take(&mut leads.comparisons);
        context.spend((variables.len() - first) as f64 * terms.lookup_price() + comparisons as f64 * COMPARISON)?;
        context.require_memory((TERM_BYTES * found.len() + terms.bytes()) as f64, "a Gröbner basis")?;
    }
    terms.sort_by(&mut found, |term| term);
    Ok(Some(found))
}

/// The highest degree of a corner, if there is one.
pub fn corner_degree(context: &Context, terms: &mut Terms, leads: &Leads) -> Result<Option<u64>> {
    let mut highest = None;
    for row in 0..terms.rows() {
        let unit = terms.unit(row);
        let exponents: Vec<Exponents> = leads.minimal(row).map(|lead| terms.exponents(lead)).collect();
        let mut search = Corners { context, weights: terms.weights(), corner: Vec::new(), highest: None };
        search.extend(&exponents.iter().collect::<Vec<_>>(), &[])?;
        highest = highest.max(search.highest.map(|degree| degree + terms.degree(unit)));
    }
    Ok(highest)
}

struct Corners<'a> {
    context: &'a Context,
    weights: &'a [u32],
    /// The exponents chosen so far.
    corner: Exponents,
    highest: Option<u64>,
}

impl Corners<'_> {
    /// `dividing` has the leads that divide the corner in the variables so far. For each of those variables,
    /// `witnesses` has the leads that do so once that variable is raised.
    fn extend(&mut self, dividing: &[&Exponents], witnesses: &[Vec<&Exponents>]) -> Result<()> {
        let j = self.corner.len();
        if dividing.iter().any(|lead| lead[j..].iter().all(|&e| e == 0)) {
            return Ok(());
        }
        if j == self.weights.len() {
            self.highest = self.highest.max(Some(weighted_degree(self.weights, &self.corner)));
            return Ok(());
        }
        let mut values: Vec<u32> = dividing.iter().filter_map(|lead| lead[j].checked_sub(1)).collect();
        values.sort_unstable();
        values.dedup();
        let leads = dividing.len() + witnesses.iter().map(Vec::len).sum::<usize>();
        self.context.spend((1 + values.len()) as f64 * (100 + 4 * leads) as f64 * COMPARISON)?;
        for e in values {
            let mut kept: Vec<_> = witnesses.iter().map(|leads| select(leads, |lead| lead[j] <= e)).collect();
            if kept.iter().all(|leads| !leads.is_empty()) {
                kept.push(select(dividing, |lead| lead[j] == e + 1));
                self.corner.push(e);
                self.extend(&select(dividing, |lead| lead[j] <= e), &kept)?;
                self.corner.pop();
            }
        }
        Ok(())
    }
}

fn select<'a>(leads: &[&'a Exponents], keep: impl Fn(&Exponents) -> bool) -> Vec<&'a Exponents> {
    leads.iter().copied().filter(|lead| keep(lead)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::sparse::{Sparse, total_degree};
    use crate::support::subsets::choices;
    use crate::testing;

    #[test]
    fn the_staircase_and_its_corners_match_a_search_of_the_whole_box() {
        let mut with_corners = [0; 2];
        for (seed, mut random) in testing::seeds(300) {
            let (context, n) = (testing::context(), 1 + random.below(4) as usize);
            let mut generators: Vec<Exponents> = (0..1 + random.below(12))
                .map(|_| (0..n).map(|_| (random.below(2) * (1 + random.below(4))) as u32).collect())
                .filter(|exponents: &Exponents| total_degree(exponents) > 1)
                .collect();
            generators.sort_by_key(|exponents| total_degree(exponents));
            let (mut terms, mut leads) = (Terms::new(&[vec![Sparse::<u64>::default()]], &vec![1; n]), Leads::new(1));
            for exponents in &generators {
                let term = terms.term(exponents, Some(0)).unwrap();
                if leads.divisor(&terms, term).is_none() {
                    leads.insert(&mut terms, term);
                }
            }
            let is_on =
                |point: &[usize]| !generators.iter().any(|g| g.iter().zip(point).all(|(&a, &b)| a as usize <= b));
            let raised = |point: &[usize], j: usize| (0..n).map(|k| point[k] + usize::from(k == j)).collect::<Vec<_>>();
            let inside: Vec<Vec<usize>> = choices(vec![6; n]).filter(|point| is_on(point)).collect();
            let degree = |point: &Vec<usize>| point.iter().sum::<usize>() as u64;
            let corner = inside.iter().filter(|point| (0..n).all(|j| !is_on(&raised(point, j)))).map(degree).max();
            let finite = !inside.iter().any(|point| point.contains(&5));

            assert_eq!(is_finite(&terms, &leads), finite, "seed {seed}");
            assert_eq!(corner_degree(&context, &mut terms, &leads).unwrap(), corner, "seed {seed}");
            let listed = list(&context, &mut terms, &mut leads, 5, usize::MAX).unwrap().unwrap();
            assert_eq!(listed.len(), inside.iter().filter(|point| degree(point) <= 5).count(), "seed {seed}");
            with_corners[usize::from(finite)] += usize::from(corner.is_some());
        }
        assert!(with_corners.iter().all(|&count| count > 15), "{with_corners:?}");
    }
}
