//! Complex discs that are sure to hold a value: every rounding goes into the radius.
//!
//! A sum of k products has rounding errors of at most (k + 4) units times the sum of the products' sizes, so no
//! directed rounding is needed. An overflow makes the radius infinite or not a number, and every test then fails.

use super::complex::Complex;
use super::magnitude::Magnitude;
use super::real::{Float, Real};
use crate::support::wire::wire;

#[derive(Clone, Debug, Default)]
pub struct Ball<R> {
    center: Complex<R>,
    radius: Magnitude,
    /// The center's, up to rounding.
    size: Magnitude,
}

wire!(Ball<R> { center, radius, size });

impl<R: Real> Ball<R> {
    #[inline]
    pub fn new(center: Complex<R>, radius: Magnitude) -> Self {
        Self { size: center.size(), center, radius }
    }

    pub fn exact(center: Complex<R>) -> Self {
        Self::new(center, Magnitude::ZERO)
    }

    /// Holds the real number `x`.
    pub fn around(x: &Float, bits: u64) -> Self {
        Self::new(Complex::real(R::from_float(x, bits)), x.size() * R::unit(bits) * 2.0 + Magnitude::of(R::UNDERFLOW))
    }

    pub fn center(&self) -> &Complex<R> {
        &self.center
    }

    pub fn radius(&self) -> Magnitude {
        self.radius
    }

    /// At least the size of every number in the ball.
    pub fn upper(&self) -> Magnitude {
        (self.size + self.radius).inflated()
    }

    /// At most the size of every number in the ball.
    pub fn lower(&self) -> Magnitude {
        (self.size * (1.0 - 1e-9)).saturating_sub(self.radius.inflated())
    }

    /// The sum of the products.
    #[inline]
    pub fn dot<'a>(pairs: impl IntoIterator<Item = (&'a Self, &'a Self)>, bits: u64) -> Self
    where
        R: 'a,
    {
        let (mut center, mut spread, mut total, mut count) =
            (Complex::default(), Magnitude::ZERO, Magnitude::ZERO, 4.0);
        for (a, b) in pairs {
            center = a.center.times(&b.center, bits).plus(&center, bits);
            spread = spread + a.size * b.radius + a.radius * (b.size + b.radius);
            total = total + a.size * b.size;
            count += 1.0;
        }
        let mut ball = Self::new(center, spread + total * R::unit(bits) * count);
        // Underflow matters only where the radius is that small. The center's size carries any overflow into it.
        let floor = Magnitude::of(R::UNDERFLOW * 4.0 * count);
        ball.radius =
            (ball.radius + ball.size * 0.0 + if floor.is_below(ball.radius * 1e-12) { Magnitude::ZERO } else { floor })
                * (1.0 + 1e-9 + count * 1e-15);
        ball
    }

    pub fn times(&self, other: &Self, bits: u64) -> Self {
        Self::dot([(self, other)], bits)
    }

    pub fn plus(&self, other: &Self, bits: u64) -> Self {
        let rounding = (self.size + other.size) * R::unit(bits) * 2.0;
        Self::new(self.center.plus(&other.center, bits), (self.radius + other.radius + rounding).inflated())
    }

    pub fn minus(&self, other: &Self, bits: u64) -> Self {
        self.plus(&Self { center: other.center.negated(), ..*other }, bits)
    }

    pub fn conjugate(&self) -> Self {
        Self { center: self.center.conjugate(), ..*self }
    }

    /// Whether the two are sure to share no number.
    pub fn is_apart_from(&self, other: &Self, bits: u64) -> bool {
        Magnitude::ZERO.is_below(self.minus(other, bits).lower())
    }
}

impl Ball<Float> {
    /// `None` unless the ball is sure to miss zero.
    pub fn reciprocal(&self, bits: u64) -> Option<Self> {
        let lower = Some(self.lower()).filter(|lower| Magnitude::ZERO.is_below(*lower))?;
        let radius = self.radius / (lower * self.size) + Float::unit(bits) * 8.0 / self.size;
        Some(Self::new(self.center.reciprocal(bits)?, radius.inflated()))
    }

    /// Times 2^`exponent`.
    pub fn shifted(self, exponent: i64) -> Self {
        Self::new(self.center.shifted(exponent), self.radius * Magnitude::power_of_two(exponent))
    }
}

#[cfg(test)]
mod tests {
    use malachite_nz::integer::Integer;
    use malachite_q::Rational;

    use super::*;
    use crate::support::random::Random;
    use crate::testing;

    type Exact = [Rational; 2];

    /// A ball, and an exact number on its edge.
    fn sample<R: Real>(random: &mut Random, spread: i64, bits: u64) -> (Ball<R>, Exact) {
        let exponent = random.below(2 * spread as u64 + 1) as i64 - spread;
        let mut part = || Float::from(Integer::from(random.word() as i64)).shifted(exponent - 63);
        let center = Complex::<R>::from_floats(&Complex { re: part(), im: part() }, bits);
        let radius = if random.below(2) == 0 {
            Magnitude::ZERO
        } else {
            Magnitude::power_of_two(exponent - random.below(80) as i64)
        };
        let exact = [
            center.re.to_float().to_rational() + Float::from(radius).to_rational(),
            center.im.to_float().to_rational(),
        ];
        (Ball::new(center, radius), exact)
    }

    fn holds<R: Real>(ball: &Ball<R>, [re, im]: &Exact) -> bool {
        let (x, y) = (ball.center.re.to_float().to_rational() - re, ball.center.im.to_float().to_rational() - im);
        let radius = Float::from(ball.radius).to_rational();
        &x * &x + &y * &y <= &radius * &radius
    }

    fn check_sums<R: Real>(spreads: [i64; 2], bits: u64) {
        for (seed, mut random) in testing::seeds(300) {
            let terms: Vec<[(Ball<R>, Exact); 2]> =
                (0..=seed % 7).map(|_| [0; 2].map(|_| sample(&mut random, spreads[seed as usize % 2], bits))).collect();
            let mut exact = Exact::default();
            for [(_, [a, b]), (_, [c, d])] in &terms {
                exact = [&exact[0] + a * c - b * d, &exact[1] + a * d + b * c];
            }
            let ball = Ball::dot(terms.iter().map(|[(a, _), (b, _)]| (a, b)), bits);
            assert!(!ball.radius.is_finite() || holds(&ball, &exact), "seed {seed}");
            assert!(ball.radius.is_finite() || seed % 2 == 1, "seed {seed}");
            let [(a, x), (b, y)] = &terms[0];
            assert!(holds(&a.minus(b, bits), &[&x[0] - &y[0], &x[1] - &y[1]]), "seed {seed}");
        }
    }

    #[test]
    fn sums_of_products_hold_the_exact_value() {
        check_sums::<f64>([3, 700], 53);
        check_sums::<Float>([3, 5000], 40);
        check_sums::<Float>([3, 300], 200);
    }

    #[test]
    fn reciprocals_hold_the_exact_value() {
        for (seed, mut random) in testing::seeds(200) {
            let (ball, [re, im]) = sample::<Float>(&mut random, 600, 70);
            let norm = &re * &re + &im * &im;
            match ball.reciprocal(70) {
                Some(reciprocal) => assert!(holds(&reciprocal, &[re / &norm, -im / &norm]), "seed {seed}"),
                None => assert!(ball.size.is_below(ball.radius * 1.001), "seed {seed}"),
            }
        }
    }
}
