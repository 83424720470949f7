//! Memory for the kernels: aligned scratch that is reused, and huge pages for large blocks.
//!
//! Fresh memory costs a page fault per 4 KiB, which is as much as a transform of those bytes.

use std::cell::RefCell;
use std::ops::{Deref, DerefMut, Range};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::Vector;
use crate::tasks;

/// Words in a cache line.
const LINE: usize = 8;
/// What one thread keeps for reuse, at most: blocks, and words in all (1 GiB).
const KEPT_BLOCKS: usize = 32;
const KEPT_WORDS: usize = 1 << 27;

/// Blocks below this size (2 MiB) are too small to be worth counting.
const LARGE_WORDS: usize = 1 << 18;

thread_local! {
    static KEPT: RefCell<Vec<Vec<u64>>> = const { RefCell::new(Vec::new()) };
}

/// The blocks that one thread made and another dropped. If the second kept them, the first would
/// need fresh pages for every task that it shares.
fn strays() -> MutexGuard<'static, Vec<Vec<u64>>> {
    static STRAYS: Mutex<Vec<Vec<u64>>> = Mutex::new(Vec::new());
    STRAYS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A number that no other running thread has.
fn address(kept: &RefCell<Vec<Vec<u64>>>) -> usize {
    std::ptr::from_ref(kept).addr()
}

/// A block of at least `size` words from a list.
#[inline]
fn take(kept: &mut Vec<Vec<u64>>, size: usize) -> Option<Vec<u64>> {
    // A block far too large stays for a task of its own size.
    let fits = |block: &Vec<u64>| (size..=4 * size).contains(&block.len());
    let found = kept.iter().rposition(fits).map(|at| kept.remove(at));
    // A growing computation has left its smaller blocks behind; they would add to its peak.
    if found.is_none() && size >= LARGE_WORDS {
        kept.retain(|block| !(LARGE_WORDS / 8..size).contains(&block.len()));
    }
    found
}

#[inline]
fn keep(kept: &mut Vec<Vec<u64>>, block: Vec<u64>) {
    let large = block.len() >= LARGE_WORDS;
    kept.push(block);
    while kept.len() > KEPT_BLOCKS
        || (large && kept.iter().map(Vec::len).sum::<usize>() > KEPT_WORDS)
    {
        kept.remove(0);
    }
}

/// Frees the large blocks that this thread keeps, between two stages that would not share them.
pub(crate) fn release_scratch() {
    let release = |kept: &mut Vec<Vec<u64>>| kept.retain(|block| block.len() < LARGE_WORDS);
    let _ = KEPT.try_with(|kept| release(&mut kept.borrow_mut()));
    release(&mut strays());
}

/// Scratch words that start on a cache line. Their first contents are arbitrary.
#[derive(Debug)]
pub(crate) struct Buffer {
    block: Vec<u64>,
    start: usize,
    len: usize,
    /// The thread that made it.
    maker: usize,
}

impl Buffer {
    pub(crate) fn new(len: usize) -> Self {
        let size = (len + LINE).max(64 * LINE);
        let own = KEPT.try_with(|kept| (take(&mut kept.borrow_mut(), size), address(kept)));
        let (reused, maker) = own.unwrap_or_default();
        let block = (reused.or_else(|| take(&mut strays(), size))).unwrap_or_else(|| {
            let mut block = vec![0; size];
            advise_huge_pages(&mut block);
            block
        });
        let start = block.as_ptr().addr().wrapping_neg() / 8 % LINE;
        let mut buffer = Self {
            block,
            start,
            len,
            maker,
        };
        // Fresh blocks are zero, which would hide from tests a kernel that counts on it.
        if cfg!(test) {
            buffer.fill(0x0005_a5a5_a5a5_a5a5);
        }
        buffer
    }

    /// Frees the large blocks that this thread keeps, before a step that sets the peak of memory.
    pub(crate) fn release_kept() {
        let is_small = |block: &Vec<u64>| block.len() < LARGE_WORDS / 8;
        let _ = KEPT.try_with(|kept| kept.borrow_mut().retain(is_small));
    }

    pub(crate) fn zeroed(len: usize) -> Self {
        let mut buffer = Self::new(len);
        buffer.fill(0);
        buffer
    }
}

impl Clone for Buffer {
    fn clone(&self) -> Self {
        let mut copy = Self::new(self.len);
        copy.copy_from_slice(self);
        copy
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        let block = std::mem::take(&mut self.block);
        if block.len() > KEPT_WORDS {
            return;
        }
        // While a thread ends, its list may be gone already; the block is then just freed.
        let _ = KEPT.try_with(|kept| match address(kept) == self.maker {
            true => keep(&mut kept.borrow_mut(), block),
            false => keep(&mut strays(), block),
        });
    }
}

impl Deref for Buffer {
    type Target = [u64];

    #[inline]
    fn deref(&self) -> &[u64] {
        &self.block[self.start..][..self.len]
    }
}

impl DerefMut for Buffer {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u64] {
        &mut self.block[self.start..][..self.len]
    }
}

/// Words on the stack that start on a cache line.
#[repr(align(64))]
pub(crate) struct OnStack<const N: usize>(pub(crate) [u64; N]);

/// `with_zeros!(len, |words| body)` evaluates the body with `len` zeros, on the stack if few.
macro_rules! with_zeros {
    ($len:expr, |$words:ident| $body:expr) => {{
        let (len, mut few, mut more, mut most, mut many);
        len = $len;
        let $words = if len <= 64 {
            few = $crate::simd::OnStack([0; 64]);
            &mut few.0[..len]
        } else if len <= 128 {
            more = $crate::simd::OnStack([0; 128]);
            &mut more.0[..len]
        } else if len <= 256 {
            most = $crate::simd::OnStack([0; 256]);
            &mut most.0[..len]
        } else {
            many = $crate::simd::Buffer::zeroed(len);
            &mut many[..]
        };
        $body
    }};
}

pub(crate) use with_zeros;

/// An empty vector with room for `len` words and one more vector, on huge pages if it is large.
#[inline]
pub(crate) fn reserve(len: usize) -> Vec<u64> {
    let mut words = Vec::with_capacity(len + super::MAX_LANES);
    advise_huge_pages(words.spare_capacity_mut());
    words
}

/// What appends the words with the given numbers to a vector.
type Maker<'a> = &'a (dyn Fn(&mut Vec<u64>, Range<usize>) + Sync);

/// Appends the words `range` on several threads, so that each takes its own page faults too.
pub(crate) fn append_shared(words: &mut Vec<u64>, range: Range<usize>, make: Maker) {
    /// So many words stay in the first cache on their way.
    const RUN: usize = if cfg!(test) { 100 } else { 1 << 11 };
    let (count, end) = (range.len(), words.len() + range.len());
    let share = (count.div_ceil(4 * tasks::threads()).max(1)).next_multiple_of(RUN);
    words.reserve(count);
    let shares = words.spare_capacity_mut()[..count].chunks_mut(share);
    let filled = AtomicUsize::new(0);
    tasks::for_each(true, shares.enumerate(), |(i, room)| {
        let mut run = reserve(RUN);
        for (j, room) in room.chunks_mut(RUN).enumerate() {
            let first = range.start + i * share + j * RUN;
            run.clear();
            make(&mut run, first..first + room.len());
            assert_eq!(run.len(), room.len());
            for (place, &word) in room.iter_mut().zip(&run) {
                place.write(word);
            }
        }
        filled.fetch_add(room.len(), Relaxed);
    });
    assert_eq!(filled.into_inner(), count);
    // SAFETY: the shares are disjoint, and those that were filled add up to all the new words.
    unsafe { words.set_len(end) };
}

/// Appends a known number of words to a vector, one whole register at a time. The lanes past that
/// number are dropped. The vector gets its new length when this is dropped.
pub(crate) struct Appender<'a, S: Vector> {
    s: S,
    words: &'a mut Vec<u64>,
    start: *mut u64,
    /// The words before this index are initialised.
    next: usize,
    /// A register fits in the allocation at any index below this.
    end: usize,
}

impl<'a, S: Vector> Appender<'a, S> {
    #[inline(always)]
    pub(crate) fn new(s: S, words: &'a mut Vec<u64>, count: usize) -> Self {
        words.reserve(count.saturating_add(S::LANES));
        let (start, next, end) = (words.as_mut_ptr(), words.len(), words.len() + count);
        Self {
            s,
            words,
            start,
            next,
            end,
        }
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, a: S::V) {
        if self.next < self.end {
            let lanes = self.s.to_array(a);
            // SAFETY: `new` reserved a register's room past `end`, and nothing has moved the words.
            unsafe {
                self.start
                    .add(self.next)
                    .copy_from_nonoverlapping(lanes.as_ptr(), S::LANES)
            };
            self.next += S::LANES;
        }
    }
}

impl<S: Vector> Drop for Appender<'_, S> {
    #[inline(always)]
    fn drop(&mut self) {
        // SAFETY: the words before `next` are initialised, and so within the allocation.
        unsafe { self.words.set_len(self.next.min(self.end)) };
    }
}

#[cfg(target_os = "linux")]
#[inline]
fn advise_huge_pages<T>(block: &mut [T]) {
    const HUGE_PAGE: usize = 2 << 20;
    if size_of_val(block) < 2 * HUGE_PAGE {
        return;
    }
    let start = block.as_mut_ptr().cast::<u8>();
    let skipped = start.addr().wrapping_neg() % HUGE_PAGE;
    let bytes = (size_of_val(block) - skipped) / HUGE_PAGE * HUGE_PAGE;
    // SAFETY: the range lies within the block, and this advice changes no contents. If the system
    // declines it, the pages stay small.
    unsafe { libc::madvise(start.add(skipped).cast(), bytes, libc::MADV_HUGEPAGE) };
}

#[cfg(not(target_os = "linux"))]
fn advise_huge_pages<T>(_: &mut [T]) {}
