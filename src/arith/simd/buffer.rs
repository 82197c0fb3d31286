//! Aligned buffers for transforms and long numbers, reused within a thread.
//!
//! Products take and drop many buffers of few sizes. Fresh ones would each cost an aligned allocation and page
//! faults. The spare ones go when their thread ends, which is before its job does.
//!
//! Spare room is capped, since most buffers hold numbers that last. Within a [`Run`], scratch room is exempt: it is never
//! more than one step of the run has needed at once, and any piece that is large enough will serve.

use std::cell::RefCell;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};

use crate::arith::simd::Pack;
use crate::support::memory;

/// A thread keeps at most this many bytes of spare buffers, beside a run's scratch.
pub const SPARE_BYTES: usize = 32 << 20;

/// Room comes in four sizes to a power of two.
pub const SIZES: usize = 4 * usize::BITS as usize;

#[derive(Debug, Default)]
pub struct Buffer {
    room: Vec<Pack>,
    length: usize,
    /// Whether it was taken as scratch within a run.
    is_scratch: bool,
}

/// Room by size.
type Shelves = [Vec<Vec<Pack>>; SIZES];
const EMPTY: Shelves = [const { Vec::new() }; SIZES];

struct Spare {
    capped: Shelves,
    /// Of the capped room.
    bytes: usize,
    scratch: Shelves,
    runs: usize,
}

thread_local! {
    static SPARE: RefCell<Spare> = const { RefCell::new(Spare { capped: EMPTY, bytes: 0, scratch: EMPTY, runs: 0 }) };
}

/// Many like steps on one thread. When this is dropped, so is all spare room: the next work has other sizes, and room
/// that has been used before costs no page faults.
pub struct Run(PhantomData<*const ()>);

impl Run {
    pub fn begin() -> Self {
        SPARE.with_borrow_mut(|spare| spare.runs += 1);
        Self(PhantomData)
    }
}

impl Drop for Run {
    fn drop(&mut self) {
        SPARE.with_borrow_mut(|spare| {
            spare.runs -= 1;
            if spare.runs == 0 {
                (spare.scratch, spare.capped, spare.bytes) = (EMPTY, EMPTY, 0);
            }
        });
    }
}

/// The least size that holds `length` packs: its position, and its packs.
#[inline]
pub fn size_for(length: usize) -> (usize, usize) {
    let shift = length.max(4).ilog2() as usize - 2;
    let quarters = length.max(4).div_ceil(1 << shift);
    (4 * shift + quarters - 4, quarters << shift)
}

impl Buffer {
    /// The first `arbitrary` packs hold anything, and the others are zero.
    pub fn new(length: usize, arbitrary: usize) -> Self {
        let (size, packs) = size_for(length);
        let reused = SPARE.with_borrow_mut(|Spare { capped, bytes, .. }| {
            let room = capped[size].pop();
            match &room {
                Some(room) => *bytes -= size_of_val(&room[..]),
                // The work has moved on to this size, and the others only take room.
                None if *bytes > SPARE_BYTES / 2 => (*capped, *bytes) = (EMPTY, 0),
                None => {}
            }
            room
        });
        let Some(mut room) = reused else {
            return Self { room: memory::filled(Pack::default(), packs), length, is_scratch: false };
        };
        room[arbitrary..length].fill(Pack::default());
        Self { room, length, is_scratch: false }
    }

    /// Room that is soon given back, and holds anything.
    pub fn scratch(length: usize) -> Self {
        let (size, packs) = size_for(length);
        let reused = |spare: &mut Spare| (spare.runs > 0).then(|| spare.scratch[size..].iter_mut().find_map(Vec::pop));
        match SPARE.with_borrow_mut(reused) {
            Some(room) => {
                Self { room: room.unwrap_or_else(|| memory::filled(Pack::default(), packs)), length, is_scratch: true }
            }
            None => Self::new(length, length),
        }
    }

    pub fn truncate(&mut self, length: usize) {
        self.length = self.length.min(length);
    }
}

impl Clone for Buffer {
    fn clone(&self) -> Self {
        let mut copy = Self::new(self.length, self.length);
        copy.copy_from_slice(self);
        copy
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        // While the thread is ending, the buffer is simply freed.
        let _ = SPARE.try_with(|spare| {
            let (spare, bytes) = (&mut *spare.borrow_mut(), size_of_val(&self.room[..]));
            let shelves = if self.is_scratch && spare.runs > 0 {
                &mut spare.scratch
            } else if bytes > 0 && spare.bytes + bytes <= SPARE_BYTES {
                spare.bytes += bytes;
                &mut spare.capped
            } else {
                return;
            };
            shelves[size_for(self.room.len()).0].push(std::mem::take(&mut self.room));
        });
    }
}

impl Deref for Buffer {
    type Target = [Pack];

    #[inline]
    fn deref(&self) -> &[Pack] {
        &self.room[..self.length]
    }
}

impl DerefMut for Buffer {
    #[inline]
    fn deref_mut(&mut self) -> &mut [Pack] {
        &mut self.room[..self.length]
    }
}
