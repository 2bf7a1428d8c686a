//! The allocator of the command and of the Python package.

use std::alloc::{GlobalAlloc, Layout};

use mimalloc::MiMalloc;

use crate::failure::OTHER;
use crate::terminal;

/// mimalloc, whose huge pages make a large city about a fifth faster. Where memory runs out, it ends the process
/// with a message and exit status 1, and not with Rust's abort.
#[derive(Debug)]
pub struct Allocator;

// SAFETY: Every call goes to mimalloc unchanged, and its answer comes back unchanged or not at all.
#[expect(unsafe_code, reason = "stable Rust has no other hook for a failed allocation")]
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: The caller's promises are those that mimalloc asks for.
        checked(unsafe { MiMalloc.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: As above.
        checked(unsafe { MiMalloc.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: As above, and the block came from mimalloc.
        checked(unsafe { MiMalloc.realloc(block, layout, size) })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: As above, and the block came from mimalloc.
        unsafe { MiMalloc.dealloc(block, layout) }
    }
}

#[inline]
fn checked(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        out_of_memory();
    }
    block
}

/// It neither allocates nor unwinds.
#[cold]
fn out_of_memory() -> ! {
    terminal::note(
        "error: this run does not fit in the memory that it may use. Take fewer requests with --sample, --from or \
         --until, use a smaller network, or allow more memory.",
    );
    std::process::exit(OTHER.into())
}
