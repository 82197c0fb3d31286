//! Simultaneous Padé approximation: the common denominator of several power series.
//!
//! The vectors (D, N_1, ..., N_m) with D S_i = N_i modulo t^n form a module. A basis of least degrees is built by
//! halving n (Beckermann and Labahn; Giorgi, Jeannerod and Villard), and its smallest row is the answer. For
//! fractions of degree tau, one series needs n = 2 tau + 1, and m unrelated ones only about tau (1 + 1/m).
//!
//! Cost: O(m^2 M(n) log n + m^3 n log n).

use super::convolution::{Convolver, Spectrum, Window};
use super::field::Field;
use super::poly::{self, Poly};
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::sorting::Sorting;

/// Up to this order the basis is built one condition at a time.
const ITERATIVE: usize = 48;

type Matrix = Vec<Vec<Poly>>;

/// The D != 0 that makes the largest degree of D and of all (D S_i mod t^`order`) least, with that degree.
pub fn common_denominator(context: &Context, field: &Field, series: &[Poly], order: usize) -> Result<(Poly, usize)> {
    let (mut denominator, degree) = common_denominators(context, field, &[series.to_vec()], order)?.swap_remove(0);
    Ok((denominator.swap_remove(0), degree))
}

/// For a matrix S of k rows, k such D of the least degrees, which are now row vectors and multiply S from the left.
pub fn common_denominators(
    context: &Context,
    field: &Field,
    series: &[Vec<Poly>],
    order: usize,
) -> Result<Vec<(Vec<Poly>, usize)>> {
    let (k, m) = (series.len(), series[0].len());
    let mut rows = series.to_vec();
    rows.extend((0..m).map(|i| (0..m).map(|j| if i == j { vec![1] } else { Vec::new() }).collect()));
    let mut degrees = vec![0; k + m];
    let basis = approximant_basis(context, field, &rows, order, &mut degrees)?;
    let mut candidates: Vec<_> = basis.into_iter().map(|row| row[..k].to_vec()).zip(degrees).collect();
    // A basis has full rank, so at least k are left.
    candidates.retain(|(denominator, _)| denominator.iter().any(|f| !f.is_empty()));
    candidates.order_by_key(|(_, degree)| *degree);
    candidates.truncate(k);
    Ok(candidates)
}

/// A basis of the row vectors v with v · `rows` = 0 modulo t^`order`. `degrees` holds the shifts on entry, and
/// the basis's shifted row degrees on return.
fn approximant_basis(
    context: &Context,
    field: &Field,
    rows: &Matrix,
    order: usize,
    degrees: &mut [usize],
) -> Result<Matrix> {
    context.check()?;
    if order <= ITERATIVE {
        return Ok(iterative_basis(field, rows, order, degrees));
    }
    let half = order / 2;
    let first = approximant_basis(context, field, rows, half, degrees)?;
    let residual = product(field, &first, rows, half, order);
    let second = approximant_basis(context, field, &residual, order - half, degrees)?;
    Ok(product(field, &second, &first, 0, order + 1))
}

fn iterative_basis(field: &Field, rows: &Matrix, order: usize, degrees: &mut [usize]) -> Matrix {
    let (size, columns) = (rows.len(), rows[0].len());
    // Each row holds its basis entries and its residuals, interleaved by power of t.
    let width = size + columns;
    let mut table = vec![vec![0; (order + 1) * width]; size];
    for (i, row) in table.iter_mut().enumerate() {
        row[i] = 1;
        for (j, entry) in rows[i].iter().enumerate() {
            entry.iter().take(order).enumerate().for_each(|(k, &c)| row[k * width + size + j] = c);
        }
    }
    for position in (0..order).flat_map(|k| (0..columns).map(move |j| k * width + size + j)) {
        let Some(pivot) = (0..size).filter(|&i| table[i][position] != 0).min_by_key(|&i| degrees[i]) else { continue };
        let mut pivot_row = std::mem::take(&mut table[pivot]);
        let scale = field.neg(field.inv(pivot_row[position]));
        for row in table.iter_mut().filter(|row| !row.is_empty()) {
            let factor = field.mul(row[position], scale);
            field.add_scaled(row, factor, &pivot_row);
        }
        pivot_row.copy_within(..order * width, width);
        pivot_row[..width].fill(0);
        table[pivot] = pivot_row;
        degrees[pivot] += 1;
    }
    let entry = |row: &[u64], j: usize| poly::trimmed(row[j..].iter().step_by(width).copied().collect());
    table.iter().map(|row| (0..size).map(|j| entry(row, j)).collect()).collect()
}

/// The coefficients `from..to` of the matrix product.
fn product(field: &Field, a: &Matrix, b: &Matrix, from: usize, to: usize) -> Matrix {
    let longest = |matrix: &Matrix| matrix.iter().flatten().map(|f| f.len().min(to)).max().unwrap_or(0).max(1);
    let length = longest(a) + longest(b) - 1;
    let convolver = Convolver::modular(field, length, b.len() * longest(a));
    let spectra =
        |row: &Vec<Poly>| -> Vec<Spectrum> { row.iter().map(|f| convolver.spectrum(&f[..f.len().min(to)])).collect() };
    let right: Vec<_> = b.iter().map(spectra).collect();
    let window = Window::contiguous(from.min(length)..to.min(length));
    let entry = |left: &[Spectrum], j: usize| {
        let pairs: Vec<_> = left.iter().zip(&right).map(|(x, row)| (x, &row[j])).collect();
        poly::trimmed(convolver.dot(&pairs, &window))
    };
    a.iter().map(spectra).map(|left| (0..b[0].len()).map(|j| entry(&left, j)).collect()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing;

    #[test]
    fn a_planted_denominator_is_found_from_few_terms() {
        for (seed, mut random) in testing::seeds(60) {
            let field = if seed % 2 == 0 { Field::random(&mut random) } else { Field::new((1 << 61) - 1) };
            let (degree, m) = (testing::length(&mut random, 300), 1 + random.below(6) as usize);
            let order = degree + degree / m + 2;
            let denominator = random.vector(degree + 1, field.prime());
            let inverse = poly::inverse_series(&field, &denominator, order);
            let mut fraction = || poly::mul_series(&field, &random.vector(degree + 1, field.prime()), &inverse, order);
            let series: Vec<Poly> = (0..m).map(|_| fraction()).collect();
            let (found, found_degree) = common_denominator(&testing::context(), &field, &series, order).unwrap();
            assert_eq!(
                (poly::monic(&field, &found), found_degree),
                (poly::monic(&field, &denominator), degree),
                "seed {seed}"
            );
        }
    }
}
