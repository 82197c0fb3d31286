//! Subsets, and other choices.

/// The number of `size`-subsets of `count` things.
pub fn binomial(count: usize, size: usize) -> f64 {
    let Some(rest) = count.checked_sub(size) else { return 0.0 };
    (0..size.min(rest)).fold(1.0, |product, i| (product * (count - i) as f64 / (i + 1) as f64).round())
}

/// The `size`-subsets of 0..count, in lexicographic order. Requires size <= count.
pub fn subsets(count: usize, size: usize) -> impl Iterator<Item = Vec<usize>> {
    std::iter::successors(Some((0..size).collect::<Vec<_>>()), move |subset| {
        let raised = (0..size).rfind(|&i| subset[i] < count - size + i)?;
        Some(subset[..raised].iter().copied().chain(subset[raised] + 1..).take(size).collect())
    })
}

/// Each sorted list that `size` of the values can form, with the number of subsets that form it.
pub fn multisets<T: Copy + Ord>(values: &[T], size: usize) -> Vec<(Vec<T>, u64)> {
    let mut sorted = values.to_vec();
    sorted.sort_unstable();
    let (mut kinds, mut remaining) = (vec![(Vec::new(), 1)], values.len());
    for run in sorted.chunk_by(T::eq) {
        remaining -= run.len();
        let extend = |(kind, subsets): (Vec<T>, u64)| {
            let missing = size - kind.len();
            (missing.saturating_sub(remaining)..=missing.min(run.len()))
                .map(move |taken| ([&kind[..], &run[..taken]].concat(), subsets * binomial(run.len(), taken) as u64))
        };
        kinds = kinds.into_iter().flat_map(extend).collect();
    }
    kinds
}

/// Every way to pick an index below each count.
pub fn choices(counts: Vec<usize>) -> impl Iterator<Item = Vec<usize>> {
    choices_from(counts, 0)
}

/// The same without the first few. Requires that some are left, if there are any.
pub fn choices_from(counts: Vec<usize>, mut skipped: usize) -> impl Iterator<Item = Vec<usize>> {
    let digit = |&count: &usize| {
        let lowest = skipped % count;
        skipped /= count;
        lowest
    };
    std::iter::successors((!counts.contains(&0)).then(|| counts.iter().map(digit).collect::<Vec<_>>()), move |choice| {
        let raised = (0..counts.len()).find(|&i| choice[i] + 1 < counts[i])?;
        Some([&vec![0; raised][..], &[choice[raised] + 1], &choice[raised + 1..]].concat())
    })
}
