//! A loaded table goes with its ruleset, unless `table` keeps it.

#![allow(unsafe_code, reason = "counts the bytes in use")]

use std::{
    alloc::{GlobalAlloc, Layout, System},
    sync::atomic::{AtomicUsize, Ordering::Relaxed},
};

use lgr_codegen::{Ruleset, Source};

static IN_USE: AtomicUsize = AtomicUsize::new(0);

struct Counting;

// SAFETY: every call goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        IN_USE.fetch_add(layout.size(), Relaxed);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        IN_USE.fetch_sub(layout.size(), Relaxed);
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn load(round: u32) -> Ruleset {
    let text = format!("Dialect: canonical\nU+4E00..U+{:X}\nU+6000;U+4E00", 0x5000 + round);
    Source::bytes("t.txt", text).load().unwrap()
}

#[test]
fn only_table_keeps_a_table_and_what_is_static_outlives_it() {
    let first = load(0);
    let dispositions = first.as_table().dispositions();
    let types = first.as_table().variant_of("一", "怀").unwrap().types();
    std::thread::scope(|scope| {
        assert!(scope.spawn(|| first.as_table().is_valid("一")).join().unwrap());
    });
    std::thread::spawn(|| drop(first)).join().unwrap();

    let before = IN_USE.load(Relaxed);
    assert!((1..30).all(|round| load(round).as_table().is_valid("一")));
    assert!(IN_USE.load(Relaxed) < before + 1000);
    assert_eq!((dispositions.count(), types.collect::<Vec<_>>()), (2, vec!["blocked"]));

    let kept = load(1).table();
    assert!(IN_USE.load(Relaxed) > before + 50_000);
    assert!(kept.is_valid("一") && std::ptr::eq(kept, load(1).table()));
}
