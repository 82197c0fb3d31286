//! Polynomials in several variables, as a person reads them.

use malachite_base::num::arithmetic::traits::Abs;

use super::algebra::Poly;
use super::sparse::total_degree;
use crate::support::sorting::Sorting;

/// A polynomial is cut off after about so many characters.
const LINE: usize = 80;

/// Begins the next term of a sum.
pub fn push_sign(sum: &mut String, is_negative: bool) {
    *sum += match (sum.is_empty(), is_negative) {
        (true, false) => "",
        (true, true) => "-",
        (false, false) => " + ",
        (false, true) => " - ",
    };
}

/// The polynomial by decreasing degree, or its beginning.
pub fn written(f: &Poly, names: &[String]) -> String {
    let mut terms: Vec<_> = f.terms.iter().collect();
    terms.order_by_key(|(exponents, _)| std::cmp::Reverse((total_degree(exponents), exponents)));
    let mut text = String::new();
    for (exponents, c) in terms {
        if text.len() > LINE {
            return text + " + ...";
        }
        let power =
            |(name, &e): (&String, &u32)| (e > 0).then(|| if e > 1 { format!("{name}^{e}") } else { name.clone() });
        let size = (c.abs() != 1 || total_degree(exponents) == 0).then(|| c.abs().to_string());
        let factors: Vec<String> = size.into_iter().chain(names.iter().zip(exponents).filter_map(power)).collect();
        push_sign(&mut text, *c < 0);
        text += &factors.join("*");
    }
    if text.is_empty() { "0".into() } else { text }
}
