//! Work on all the threads of a call.
//!
//! Threads take the items in order, a few at a time, so the dearest should come first. Results keep that order, and of
//! several errors the first item's is returned, so neither depends on the threads.
//!
//! rayon's iterators compile to thousands of lines at each use. Here its one `join` is called through `dyn`, which costs a
//! lock and an indirect call for each item: about 20 ns.

use std::convert::Infallible;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

use crate::support::error::Error;

/// Each thread takes items about so many times, if there are enough of them.
const TAKES: usize = 64;

pub fn threads() -> usize {
    rayon::current_num_threads()
}

pub trait Parallel: Iterator<Item: Send> + Sized {
    fn par_map<T: Send>(self, f: impl Fn(Self::Item) -> T + Sync) -> Vec<T> {
        let Ok(values) = self.par_attempt(|item| Ok::<_, Infallible>(f(item)));
        values
    }

    /// On this thread alone, unless the work `is_large` enough to pay for waking others.
    fn par_map_if<T: Send>(self, is_large: bool, f: impl Fn(Self::Item) -> T + Sync) -> Vec<T> {
        if is_large { self.par_map(f) } else { self.map(f).collect() }
    }

    /// No item is begun after one has failed.
    fn try_par_map<T: Send>(self, f: impl Fn(Self::Item) -> Result<T, Error> + Sync) -> Result<Vec<T>, Error> {
        self.par_attempt(f)
    }

    /// The same for any kind of failure.
    fn par_attempt<T: Send, E: Send>(self, f: impl Fn(Self::Item) -> Result<T, E> + Sync) -> Result<Vec<T>, E> {
        self.try_par_map_with(|| (), |(), item| f(item))
    }

    fn try_par_map_if<T: Send>(
        self,
        is_large: bool,
        f: impl Fn(Self::Item) -> Result<T, Error> + Sync,
    ) -> Result<Vec<T>, Error> {
        if is_large { self.try_par_map(f) } else { self.map(f).collect() }
    }

    /// Each thread keeps a state for all the items that it takes.
    fn try_par_map_with<S, T: Send, E: Send>(
        self,
        begin: impl Fn() -> S + Sync,
        f: impl Fn(&mut S, Self::Item) -> Result<T, E> + Sync,
    ) -> Result<Vec<T>, E> {
        let mut slots = Vec::with_capacity(self.size_hint().0);
        for item in self {
            slots.push(Mutex::new(Slot::Waiting(item)));
        }
        Queue::share(slots.len(), &|queue| {
            let (mut state, mut taken) = (begin(), 0..0);
            while let Some(i) = queue.next(&mut taken) {
                let mut slot = slots[i].lock().unwrap_or_else(PoisonError::into_inner);
                if let Slot::Waiting(item) = std::mem::replace(&mut *slot, Slot::Running) {
                    *slot = Slot::Done(f(&mut state, item).inspect_err(|_| queue.end_at(i)));
                }
            }
        });
        gather(slots)
    }
}

impl<I: Iterator<Item: Send>> Parallel for I {}

/// Runs both, at once if a thread is free.
pub fn join<A: Send, B: Send>(first: impl FnOnce() -> A + Send, second: impl FnOnce() -> B + Send) -> (A, B) {
    let (mut first, mut second, mut a, mut b) = (Some(first), Some(second), None, None);
    both(&mut || a = first.take().map(|work| work()), &mut || b = second.take().map(|work| work()));
    a.zip(b).expect("both have run")
}

fn both(first: &mut (dyn FnMut() + Send), second: &mut (dyn FnMut() + Send)) {
    rayon::join(first, second);
}

enum Slot<A, T, E> {
    Waiting(A),
    Running,
    Done(Result<T, E>),
}

fn gather<A, T, E>(slots: Vec<Mutex<Slot<A, T, E>>>) -> Result<Vec<T>, E> {
    let mut values = Vec::with_capacity(slots.len());
    for slot in slots {
        let Ok(Slot::Done(result)) = slot.into_inner() else { unreachable!("all items before a failure are done") };
        values.push(result?);
    }
    Ok(values)
}

/// The indices that no thread has taken yet.
struct Queue {
    start: AtomicUsize,
    end: AtomicUsize,
    at_once: usize,
}

impl Queue {
    /// Runs `work` on as many threads as `count` items can keep busy.
    fn share(count: usize, work: &(dyn Fn(&Self) + Sync)) {
        let threads = threads();
        let queue = Self { start: 0.into(), end: count.into(), at_once: count.div_ceil(TAKES * threads) };
        queue.spread(threads.min(count), work);
    }

    fn spread(&self, threads: usize, work: &(dyn Fn(&Self) + Sync)) {
        if self.start.load(Ordering::Relaxed) >= self.end.load(Ordering::Relaxed) {
            return;
        }
        match threads {
            0 | 1 => work(self),
            _ => both(&mut || self.spread(threads / 2, work), &mut || self.spread(threads.div_ceil(2), work)),
        }
    }

    /// The next of those that this thread has `taken`, or else of a new share.
    fn next(&self, taken: &mut std::ops::Range<usize>) -> Option<usize> {
        if taken.start == taken.end {
            let start = self.start.fetch_add(self.at_once, Ordering::Relaxed);
            *taken = start..start + self.at_once;
        }
        taken.next().filter(|&i| i < self.end.load(Ordering::Relaxed))
    }

    fn end_at(&self, i: usize) {
        self.end.fetch_min(i, Ordering::Relaxed);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::context::Context;
    use crate::support::options::Options;

    #[test]
    fn results_and_the_first_error_are_those_of_a_loop() {
        for (threads, count) in [(1, 10), (2, 0), (2, 1), (3, 7), (4, 1000), (7, 5000)] {
            let check = |_: &Context| {
                let nested = |i: usize| (0..i % 5).par_map(|j| i * j).iter().sum::<usize>();
                let squares: Vec<_> = (0..count).map(|i| (0..i % 5).map(|j| i * j).sum::<usize>()).collect();
                assert_eq!((0..count).par_map(nested), squares);
                let fails = |i: usize| if i >= count / 3 && i % 4 == 3 { Err(i) } else { Ok(i) };
                assert_eq!((0..count).par_attempt(fails), (0..count).map(fails).collect());
                assert_eq!(join(|| count, || threads), (count, threads));
                Ok(())
            };
            Context::run(&Options::new().threads(threads), check).unwrap();
        }
    }
}
