//! Aligned buffers for transforms and long numbers, reused within a thread.
//!
//! Products take and drop many buffers of few sizes. Fresh ones would each cost an aligned allocation and page
//! faults. The spare ones go when their thread ends, which is before its job does.

use std::cell::RefCell;
use std::ops::{Deref, DerefMut};

use crate::arith::simd::Pack;
use crate::support::memory;

/// A thread keeps at most this many bytes of spare buffers.
pub const SPARE_BYTES: usize = 32 << 20;

/// Room comes in four sizes to a power of two.
pub const SIZES: usize = 4 * usize::BITS as usize;

#[derive(Debug, Default)]
pub struct Buffer {
    room: Vec<Pack>,
    length: usize,
}

/// Spare room by size, and its bytes in all.
struct Spare([Vec<Vec<Pack>>; SIZES], usize);

thread_local! {
    static SPARE: RefCell<Spare> = const { RefCell::new(Spare([const { Vec::new() }; SIZES], 0)) };
}

/// The least size that holds `length` packs: its position, and its packs.
pub fn size_for(length: usize) -> (usize, usize) {
    let shift = length.max(4).ilog2() as usize - 2;
    let quarters = length.max(4).div_ceil(1 << shift);
    (4 * shift + quarters - 4, quarters << shift)
}

impl Buffer {
    /// The first `arbitrary` packs hold anything, and the others are zero.
    pub fn new(length: usize, arbitrary: usize) -> Self {
        let (size, packs) = size_for(length);
        let reused = SPARE.with_borrow_mut(|Spare(sizes, bytes)| {
            let room = sizes[size].pop();
            match &room {
                Some(room) => *bytes -= size_of_val(&room[..]),
                // The work has moved on to this size, and the others only take room.
                None if *bytes > SPARE_BYTES / 2 => (*sizes, *bytes) = ([const { Vec::new() }; SIZES], 0),
                None => {}
            }
            room
        });
        let Some(mut room) = reused else { return Self { room: memory::filled(Pack::default(), packs), length } };
        room[arbitrary..length].fill(Pack::default());
        Self { room, length }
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
            let (Spare(sizes, bytes), size) = (&mut *spare.borrow_mut(), size_of_val(&self.room[..]));
            if size > 0 && *bytes + size <= SPARE_BYTES {
                *bytes += size;
                sizes[size_for(self.room.len()).0].push(std::mem::take(&mut self.room));
            }
        });
    }
}

impl Deref for Buffer {
    type Target = [Pack];

    fn deref(&self) -> &[Pack] {
        &self.room[..self.length]
    }
}

impl DerefMut for Buffer {
    fn deref_mut(&mut self) -> &mut [Pack] {
        &mut self.room[..self.length]
    }
}
