//! Stable sorting, compiled once.
//!
//! The standard sorts compile to thousands of lines for each comparison that they are given. These sort positions through
//! `dyn`, and then move the items. Use the standard ones for plain numbers, and where sorting shows in a profile.

use std::cmp::Ordering;

pub trait Sorting<T> {
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);
    /// Each key is computed once.
    fn order_by_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K);
}

impl<T> Sorting<T> for [T] {
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        let swaps = swaps(self.len(), &|i, j| compare(&self[i], &self[j]));
        apply(self, &swaps);
    }

    fn order_by_key<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        if self.len() > 1 {
            let mut keys = Vec::with_capacity(self.len());
            for item in &*self {
                keys.push(key(item));
            }
            apply(self, &swaps(keys.len(), &|i, j| keys[i].cmp(&keys[j])));
        }
    }
}

fn apply<T>(items: &mut [T], swaps: &[usize]) {
    for (i, &other) in swaps.iter().enumerate() {
        items.swap(i, other);
    }
}

/// For each position in turn, the one to exchange it with.
fn swaps(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut sources: Vec<usize> = (0..count).collect();
    sources.sort_by(|&i, &j| compare(i, j));
    for i in 0..count {
        // An item from an earlier position has been moved to where that one's own came from.
        while sources[i] < i {
            sources[i] = sources[sources[i]];
        }
    }
    sources
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::random::Random;

    #[test]
    fn the_order_is_that_of_a_stable_sort() {
        let mut random = Random::new(1);
        for count in (0..40).chain([1000]) {
            let mut expected: Vec<(u64, usize)> = (0..count).map(|i| (random.below(12), i)).collect();
            let (mut by_key, mut by_comparison) = (expected.clone(), expected.clone());
            expected.sort();
            by_key.order_by_key(|item| item.0);
            by_comparison.order_by(|a, b| a.0.cmp(&b.0));
            assert_eq!((&by_key, &by_comparison), (&expected, &expected));
        }
    }
}
