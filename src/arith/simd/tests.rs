//! Each operation of the current instruction set, against its definition on one lane.

use super::*;
use crate::support::random::Random;
use crate::testing;

#[inline(always)]
fn check_doubles<L: Lanes>(l: L, random: &mut Random) {
    let rows: [Pack; LANES] = [0; LANES].map(|_| Pack([0; LANES].map(|_| random.word() as i64 as f64 / 3e18)));
    let ([a, b, c, ..], [x, y, z, ..]) = (rows.map(|row| row.0), rows.map(|row| l.load(&row)));
    let fused = |a: f64, b: f64, c: f64| if L::FUSED { a.mul_add(b, c) } else { a * b + c };
    let is = |vector, lane: &dyn Fn(usize) -> f64| assert_eq!(l.store(vector).0, lanewise(lane));
    is(l.add(x, l.splat(b[0])), &|i| a[i] + b[0]);
    is(l.sub(x, y), &|i| a[i] - b[i]);
    is(l.mul(x, y), &|i| a[i] * b[i]);
    is(l.div(x, y), &|i| a[i] / b[i]);
    is(l.mul_add(x, y, z), &|i| fused(a[i], b[i], c[i]));
    is(l.mul_sub(x, y, z), &|i| fused(a[i], b[i], -c[i]));
    is(l.neg_mul_add(x, y, z), &|i| fused(-a[i], b[i], c[i]));
    is(l.select(l.less(x, y), z, x), &|i| if a[i] < b[i] { c[i] } else { a[i] });
    is(l.load_singles(&l.store_singles(x)), &|i| (a[i] as f32).into());
    for (j, column) in l.transpose(rows.map(|row| l.load(&row))).into_iter().enumerate() {
        is(column, &|i| rows[i].0[j]);
        assert!(l.any(l.less(x, l.load(&Pack(lanewise(|i| a[i] + f64::from(i == j)))))));
    }
    assert!(!l.any(l.less(x, x)) && !l.any(l.less(x, l.splat(f64::NAN))));
}

#[inline(always)]
fn check_words<L: Lanes>(l: L, random: &mut Random) {
    let wrap = (1 << 63) - random.below(2) * random.below(1 << 62);
    let factor = random.below(1 << 31) << random.below(2);
    let halves = [0; LANES].map(|_| random.below(1 << 31) as u32);
    let sums = [0; LANES].map(|_| [0, wrap - 1, wrap, random.below(wrap)][random.below(4) as usize]);
    let is = |vector: L::Vector, lane: &dyn Fn(usize) -> u64| {
        assert_eq!(bytemuck::cast::<_, [u64; LANES]>(vector), std::array::from_fn(lane));
    };
    is(l.load_half_words(&halves.map(|half| !half)), &|i| (!halves[i]).into());
    is(l.mul_add_words(l.load_half_words(&halves), factor, bytemuck::cast(sums)), &|i| {
        sums[i] + u64::from(halves[i]) * factor
    });
    is(l.wrap_words(bytemuck::cast(sums.map(|sum| sum + sum / 2)), wrap), &|i| (sums[i] + sums[i] / 2) % wrap);
    is(l.wrap_words(bytemuck::cast(sums), wrap), &|i| sums[i] % wrap);
    let words = sums.map(|sum| sum >> 12);
    assert_eq!(l.store(l.load_words(&words)).0, words.map(|word| word as f64));
    assert_eq!(l.store_words(l.load_words(&words)), words);
}

#[test]
fn lanes_match_scalar_arithmetic() {
    for (_, mut random) in testing::seeds(50) {
        with_lanes!(l => check_doubles(l, &mut random));
        with_lanes!(l => check_words(l, &mut random));
    }
}
