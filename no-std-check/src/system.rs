//! All that a program without `std` needs of its system, here from the C library.

use core::alloc::{GlobalAlloc, Layout};

#[link(name = "c")]
unsafe extern "C" {
    fn aligned_alloc(alignment: usize, size: usize) -> *mut u8;
    fn free(memory: *mut u8);
    fn write(file: i32, bytes: *const u8, count: usize) -> isize;
    safe fn abort() -> !;
}

pub fn print(text: &str) {
    // SAFETY: the pointer and the length are those of one string.
    unsafe { write(1, text.as_ptr(), text.len()) };
}

struct Heap;

// SAFETY: `aligned_alloc` gives null or a block of at least the size and alignment asked.
unsafe impl GlobalAlloc for Heap {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let alignment = layout.align().max(size_of::<usize>());
        unsafe { aligned_alloc(alignment, layout.size().next_multiple_of(alignment)) }
    }

    unsafe fn dealloc(&self, memory: *mut u8, _: Layout) {
        unsafe { free(memory) }
    }
}

#[global_allocator]
static HEAP: Heap = Heap;

#[panic_handler]
fn halt(_: &core::panic::PanicInfo) -> ! {
    abort()
}

// The toolchain's `alloc` was built to unwind, so it names these two, though nothing here unwinds.
#[unsafe(no_mangle)]
extern "C" fn rust_eh_personality() {}

#[unsafe(no_mangle)]
extern "C" fn _Unwind_Resume() -> ! {
    abort()
}
