//! The isolated points over a field that is too small for a random linear form to tell them apart.
//!
//! Generators of the finite part H are stacked into one vector v, so that only what kills H kills v. Take any polynomial
//! u, and the minimal polynomial μ of u on v. If each x_j v is a polynomial in u times v, those polynomials give the
//! points at the roots of μ. If not, v splits into one part for each irreducible factor of μ, and each gets another u.
//! A part that will not split is taken to be one fat point, and is pushed towards its socle. Only that can lose a point,
//! which the multiplicities then show.
//!
//! Cost: a few times n D^3 for the dimension D, and less where the variables mostly keep the staircase.

use super::{Quotient, Sum, times};
use crate::arith::modular::factor::factors;
use crate::arith::modular::field::Field;
use crate::arith::modular::poly::{self, Poly};
use crate::arith::modular::span::Span;
use crate::basis::price;
use crate::solution::isolation::LocalConditions;
use crate::solution::modular::{Points, Sets};
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::random::Random;
use crate::support::sorting::Sorting;

/// Each polynomial splits two points with a chance of about a half or more. So many fail before a part counts as one.
const PATIENCE: usize = 40;

/// For each variable, its products with the inner terms, on the staircase.
struct Products<'a> {
    context: &'a Context,
    field: &'a Field,
    inner: usize,
    of_variables: Vec<Vec<Product>>,
}

enum Product {
    Term(usize),
    Sum(Vec<u64>),
}

impl Products<'_> {
    /// x_j times each of the stacked elements of H.
    fn times_variable(&self, j: usize, stack: &[u64]) -> Result<Vec<u64>> {
        let (mut result, mut products) = (vec![0; stack.len()], 0);
        for (target, element) in result.chunks_mut(self.inner).zip(stack.chunks(self.inner)) {
            for (&c, product) in element.iter().zip(&self.of_variables[j]).filter(|(c, _)| **c != 0) {
                match product {
                    Product::Term(place) => target.get_mut(*place).into_iter().for_each(|x| *x = self.field.add(*x, c)),
                    Product::Sum(sum) => {
                        self.field.add_scaled(target, c, sum);
                        products += 2 * sum.len();
                    }
                }
            }
        }
        self.context.spend((products + 20 * stack.len()) as f64 * price::product(self.field)).map(|()| result)
    }

    /// u times the stack, where u = l_k (... (l_1 + l_0) ...) alternates sums and products of affine forms.
    fn times_polynomial(&self, forms: &[Vec<u64>], stack: &[u64]) -> Result<Vec<u64>> {
        let times_form = |form: &[u64], stack: &[u64]| -> Result<Vec<u64>> {
            let (constant, linear) = form.split_last().expect("a form has a constant");
            let mut sum = self.field.scaled(*constant, stack);
            for (j, &c) in linear.iter().enumerate().filter(|(_, c)| **c != 0) {
                self.field.add_scaled(&mut sum, c, &self.times_variable(j, stack)?);
            }
            Ok(sum)
        };
        forms[1..].chunks(2).try_fold(times_form(&forms[0], stack)?, |product, pair| {
            let mut sum = times_form(&pair[0], &product)?;
            self.field.add_scaled(&mut sum, 1, &times_form(&pair[1], stack)?);
            Ok(sum)
        })
    }

    /// The functional composed with each variable.
    fn compose(&self, functional: &[u64]) -> Result<Vec<Vec<u64>>> {
        let value = |product: &Product| match product {
            Product::Term(place) => functional.get(*place).copied().unwrap_or(0),
            Product::Sum(sum) => self.field.dot(functional, sum),
        };
        self.context.spend((self.of_variables.len() * self.inner.pow(2)) as f64 * price::product(self.field))?;
        Ok(self.of_variables.iter().map(|products| products.iter().map(value).collect()).collect())
    }

    /// Generators of H, which is all that no monomial takes beyond the inner terms, out of `outer`.
    fn generators_of_finite_part(&self, outer: usize) -> Result<Vec<Vec<u64>>> {
        let Self { context, field, inner, .. } = *self;
        let unit = |k: usize, length: usize| (0..length).map(|i| u64::from(i == k)).collect::<Vec<_>>();
        let mut conditions = Span::new(field, inner);
        for k in inner..outer {
            for functional in self.compose(&unit(k, outer))? {
                conditions.close(context, functional, |functional| self.compose(functional))?;
            }
        }
        let multiples =
            |element: &[u64]| (0..self.of_variables.len()).map(|j| self.times_variable(j, element)).collect();
        let (mut generated, mut generators) = (Span::new(field, inner), Vec::new());
        for free in (0..inner).filter(|&k| conditions.rows.iter().all(|(pivot, _)| *pivot != k)) {
            let mut element = unit(free, inner);
            for (pivot, condition) in conditions.rows.iter().rev() {
                element[*pivot] = field.neg(field.dot(condition, &element));
            }
            if generated.close(context, element.clone(), multiples)? {
                generators.push(element);
            }
        }
        Ok(generators)
    }

    /// Where the stack lives: sets with irreducible eliminants.
    fn support(&self, stack: Vec<u64>, random: &mut Random) -> Result<Vec<Points>> {
        let (context, field, n) = (self.context, self.field, self.of_variables.len());
        let (mut pending, mut found) = (vec![(stack, 0)], Vec::new());
        while let Some((stack, failures)) = pending.pop() {
            let forms: Vec<_> =
                (0..1 + 2 * usize::isqrt(failures)).map(|_| random.vector(n + 1, field.prime())).collect();
            let (mut powers, mut span) = (vec![stack.clone()], Span::new(field, stack.len()));
            let minimal = loop {
                let (k, last) = (powers.len() - 1, &powers[powers.len() - 1]);
                context.require_memory(32.0 * (k * stack.len()) as f64, "the points of a Gröbner basis")?;
                match span.insert(context, [&last[..], &vec![0; k], &[1]].concat())? {
                    Some(dependence) => break dependence,
                    None => powers.push(self.times_polynomial(&forms, last)?),
                }
            };
            let parts = factors(context, field, &minimal, random)?;
            if let Some(coordinates) = self.coordinates(&span, &stack)? {
                let all = Points { eliminant: minimal, coordinates };
                found.extend(parts.iter().map(|(factor, _)| all.restrict(field, factor)));
                continue;
            }
            let without = |factor: &Poly, exponent: usize| {
                let cofactor = (0..exponent).fold(minimal.clone(), |f, _| poly::div_rem(field, &f, factor).0);
                let mut part = poly::combination(field, cofactor.into_iter().zip(&powers));
                part.resize(stack.len(), 0);
                part
            };
            match &parts[..] {
                [(factor, _)] if failures >= PATIENCE => pending.push((without(factor, 1), failures + 1)),
                [_] => pending.push((stack.clone(), failures + 1)),
                _ => pending.extend(parts.iter().map(|(factor, exponent)| (without(factor, *exponent), 0))),
            }
        }
        Ok(found)
    }

    /// Each variable as a polynomial in u, if the span of the u^k times the stack holds the variables' multiples.
    fn coordinates(&self, span: &Span, stack: &[u64]) -> Result<Option<Vec<Poly>>> {
        let coordinate = |j: usize| {
            let rest = span.reduced(self.context, self.times_variable(j, stack)?)?;
            let (remainder, record) = rest.split_at(stack.len());
            Ok(remainder.iter().all(|&c| c == 0).then(|| poly::sub(self.field, &[], record)))
        };
        (0..self.of_variables.len()).map(coordinate).collect()
    }
}

impl Quotient<'_> {
    /// Requires a finished basis. `None` if a point is seen to be lost. This is not cut short by an allowance.
    pub fn points_by_splitting(&mut self, context: &Context, random: &mut Random) -> Result<Option<Sets>> {
        let work = context.within(f64::INFINITY, |context| self.split(context, random))?;
        context.charge(work.seconds);
        Ok(work.value.flatten())
    }

    fn split(&mut self, context: &Context, random: &mut Random) -> Result<Option<Sets>> {
        let (field, inner, outer) = (self.field, self.inner, self.staircase.len());
        let n = self.basis.terms.variables();
        context.require_memory(8.0 * ((n + 2) * inner * outer) as f64, "the points of a Gröbner basis")?;
        let of_variables = (0..n).map(|j| self.products_with(context, j)).collect::<Result<_>>()?;
        let products = Products { context, field, inner, of_variables };
        let generators = match self.is_finite {
            true => {
                let units: Vec<Sum> =
                    (0..self.system.rows()).map(|row| vec![(self.basis.terms.unit(row), 1)]).collect();
                let mut units = self.basis.normal_forms(context, field, &self.staircase, units)?;
                units.iter_mut().for_each(|unit| unit.resize(inner, 0));
                units
            }
            false => products.generators_of_finite_part(outer)?,
        };
        if generators.is_empty() {
            return Ok(Some(Vec::new()));
        }
        let mut support = products.support(generators.concat(), random)?;
        if self.is_finite {
            // Multiple points are likeliest among the smallest sets, and those are tested first.
            support.order_by_key(|points| std::cmp::Reverse(points.count()));
            return self.with_multiplicities(context, support.into_iter().map(|points| (1, points)).collect());
        }
        let sum = |element: Vec<u64>| self.staircase.iter().copied().zip(element).filter(|(_, c)| *c != 0).collect();
        let sums: Vec<Sum> = generators.into_iter().map(sum).collect();
        let widened = super::with_columns(self.system, &self.basis.terms, &sums);
        let (conditions, mut found) = (LocalConditions::new(field, self.system), Sets::new());
        for points in &support {
            found.extend(self.where_generated(context, &conditions, &widened, points, inner)?);
        }
        found.order_by_key(|(multiplicity, _)| *multiplicity);
        Ok(Some(found))
    }

    fn products_with(&mut self, context: &Context, j: usize) -> Result<Vec<Product>> {
        let (basis, staircase) = (&mut *self.basis, &self.staircase);
        let variable = vec![(basis.terms.variable(j), 1)];
        let sums: Vec<Sum> =
            staircase[..self.inner].iter().map(|&term| times(&mut basis.terms, &variable, term)).collect();
        let places: Vec<_> = sums.iter().map(|sum| basis.place(staircase, sum[0].0)).collect();
        let leaving = sums.into_iter().zip(&places).filter(|(_, place)| place.is_none()).map(|(sum, _)| sum).collect();
        let mut forms = basis.normal_forms(context, self.field, staircase, leaving)?.into_iter();
        let product =
            |place: Option<usize>| place.map_or_else(|| Product::Sum(forms.next().unwrap_or_default()), Product::Term);
        Ok(places.into_iter().map(product).collect())
    }
}
