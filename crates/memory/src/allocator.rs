//! An allocator for programs that solve large models.

use std::alloc::{GlobalAlloc, Layout, System};

/// The system's allocator, with three changes on Linux. A program opts in with
/// `#[global_allocator]`.
///
/// - When memory runs out, it says so and exits with status 4, instead of aborting. The estimates
///   of [`require`](crate::require) refuse most such runs before that.
/// - Large blocks ask for huge pages, which makes their first touch quicker.
/// - Under a limit on address space, threads share one heap. Otherwise each reserves 64 MB, and one
///   that cannot makes a system call for every allocation.
#[derive(Clone, Copy, Debug, Default)]
pub struct Allocator;

// SAFETY: every call is passed to `System` unchanged, and so is its result.
#[allow(unsafe_code)]
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the contract, which is the same for `System`.
        received(unsafe { System.alloc(layout) }, layout.size())
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as for `alloc`.
        received(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as for `alloc`; the block came from `System`.
        received(unsafe { System.realloc(block, layout, size) }, size)
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: as for `realloc`.
        unsafe { System.dealloc(block, layout) }
    }
}

#[cfg(not(target_os = "linux"))]
fn received(block: *mut u8, _: usize) -> *mut u8 {
    block
}

#[cfg(target_os = "linux")]
#[inline]
fn received(block: *mut u8, size: usize) -> *mut u8 {
    /// A block of four huge pages or more gains enough to repay a system call.
    const LARGE_BLOCK: usize = 8 << 20;
    static SET_UP: std::sync::Once = std::sync::Once::new();
    SET_UP.call_once(linux::share_heap_if_limited);
    if block.is_null() {
        linux::give_up(size);
    }
    if size >= LARGE_BLOCK {
        linux::advise_huge_pages(block, size);
    }
    block
}

/// Nothing here may allocate.
#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
mod linux {
    use std::io::Write;

    pub fn share_heap_if_limited() {
        #[cfg(target_env = "gnu")]
        {
            let mut limit =
                libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: libc::RLIM_INFINITY };
            // SAFETY: `limit` is valid to write, and the option only tunes the heap.
            unsafe {
                if libc::getrlimit(libc::RLIMIT_AS, &mut limit) == 0
                    && limit.rlim_cur != libc::RLIM_INFINITY
                {
                    libc::mallopt(libc::M_ARENA_MAX, 1);
                }
            }
        }
    }

    /// The advice covers every page that the block touches. Advising only a part would split its
    /// mapping, and it could then no longer grow without being copied.
    #[cold]
    pub fn advise_huge_pages(block: *mut u8, size: usize) {
        const PAGE: usize = 4096;
        let lead = block.addr() % PAGE;
        // SAFETY: this advice never changes what the pages hold, and a refusal does no harm.
        unsafe { libc::madvise(block.wrapping_sub(lead).cast(), size + lead, libc::MADV_HUGEPAGE) };
    }

    #[cold]
    pub fn give_up(size: usize) -> ! {
        let mut line = std::io::Cursor::new([0_u8; 128]);
        let _ =
            writeln!(line, "error: out of memory: another {} kB were needed", size.div_ceil(1000));
        // SAFETY: the buffer holds that many bytes. `_exit` runs no handler, which might allocate.
        unsafe {
            libc::write(
                libc::STDERR_FILENO,
                line.get_ref().as_ptr().cast(),
                line.position() as usize,
            );
            libc::_exit(4)
        }
    }
}
