//! No call into the runtime allocates, from the very first.

#![allow(unsafe_code, reason = "a global allocator cannot be written without")]

use std::{
    alloc::{GlobalAlloc, Layout, System},
    cell::Cell,
    fmt::{self, Write},
    hint::black_box,
};

use lgr::{Disposition, Kernel, Policy, Table};
use lgr_codegen::Source;

thread_local!(static ALLOCATIONS: Cell<usize> = const { Cell::new(0) });

struct Counting;

// SAFETY: every call goes on to the system's allocator as it is.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn allocations(work: impl FnOnce()) -> usize {
    let before = ALLOCATIONS.get();
    work();
    ALLOCATIONS.get() - before
}

struct Discard;

impl Write for Discard {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        black_box(text);
        Ok(())
    }
}

fn use_everything(table: &Table, labels: &[&str]) {
    black_box(table.validate_all(labels, drop));
    let batch: [_; 500] = std::array::from_fn(|index| labels[index % labels.len()]);
    black_box(table.check_all(&batch, drop));
    black_box((table.key_version(), table.repertoire().count()));
    for &label in labels {
        black_box(Kernel::available().filter(|&kernel| table.is_valid_with(kernel, label)).count());
        black_box((
            table.disposition(label),
            lgr::to_a_label(label).is_ok(),
            lgr::to_u_label(label).is_ok(),
        ));
        if let Err(rejection) = table.check(label) {
            write!(Discard, "{rejection}").unwrap();
        }
        write!(Discard, "{}{}", table.index_label(label), table.bucket_key(label)).unwrap();
        for &other in labels {
            black_box((table.collides(label, other), table.variant_of(label, other)));
        }
        if let Ok(variants) = table.variants(label) {
            black_box(table.count_variants(label).unwrap());
            black_box(
                variants
                    .only(&[Disposition::Allocatable])
                    .take(50)
                    .filter_map(|v| v.a_label())
                    .count(),
            );
            black_box(
                table.variants(label).unwrap().take(50).flat_map(|variant| variant.types()).count(),
            );
        }
        if let Ok(bundle) = table.bundle(label) {
            for policy in [Policy::Block, Policy::Allocate, Policy::SameScript] {
                black_box(bundle.allocated(policy, 50).map(Iterator::count).ok());
            }
            black_box(bundle.allocated_by(50, |_| true).map(Iterator::count).ok());
        }
    }
}

#[test]
fn nothing_allocates() {
    assert_eq!(allocations(|| drop(black_box(Box::new(1)))), 1, "the counter works");
    let from_file = Source::file("tests/fixtures/tables/constructs.xml").load().unwrap().table();
    let long = "о".repeat(57);
    let labels = [
        "київ",
        "сор",
        "cop",
        "XN--B1ALF1J",
        "xn--0",
        "мы",
        "",
        "са\u{304}мь",
        "zoex",
        "क्\u{200C}क",
        &long,
    ];
    let count = allocations(|| {
        let generated =
            [lgr::table("uk").unwrap(), lgr_fixtures::own::table("constructs").unwrap()];
        for table in lgr::TABLES.iter().copied().chain(generated).chain([from_file]) {
            use_everything(table, &labels);
        }
    });
    assert_eq!(count, 0);
}

#[test]
fn a_set_answers_without_allocating() {
    let set = lgr_fixtures::own::offered::SET;
    let work = || {
        assert_eq!(set.check_all(&["xn--n1aeb"; 70], drop), 70);
        assert_eq!(["12", "xn--n1aeb", "сop"].map(|label| set.accepting(label).count()), [3, 1, 0]);
        assert!(set.collides("οο", "оо") && !set.collides("ж", "x"));
        write!(Discard, "{}", set.bucket_key("сор")).unwrap();
        for label in ["сор", "xn--n1aeb", "Сop", "с’о_р", "xn--0", ""] {
            black_box((set.check(label).is_ok(), set.table_for(label)));
            black_box(set.variants(label).map(Iterator::count).ok());
            black_box(set.bundle(label).map(|bundle| bundle.input()).ok());
        }
    };
    assert_eq!(allocations(work), 0);
}

#[test]
fn a_name_and_its_zone_take_no_allocation() {
    use lgr::{Domain, Profile};
    let marks = format!("ж{}.укр", "\u{301}".repeat(20));
    let long = format!("{}example", "Сор.".repeat(24));
    let names = [
        "WWW.Сор.УКР.",
        "XN--N1AEB.укр",
        "A.Example",
        "קרן.example",
        "हिन्दी.भारत",
        "𠮷.jp",
        &marks,
        &long,
    ];
    let work = || {
        for text in names {
            let name = Domain::new(text, Profile::Lookup).unwrap();
            let ruling = name.in_zones(&lgr_fixtures::own::zones::ZONES);
            black_box((
                name.labels().count(),
                ruling.map(|it| (it.is_allowed(), it.tables().count())),
            ));
        }
        write!(Discard, "{}", Domain::new("a_b.укр", Profile::Lookup).unwrap_err()).unwrap();
    };
    assert_eq!(allocations(work), 0);
}
