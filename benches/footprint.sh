#!/usr/bin/env bash
# What a table costs a user's crate: clean build time with Cargo's default profiles, and binary size.
# Usage: benches/footprint.sh TABLE...
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir "$work/src" "$work/xml"
cp "$checkout/Cargo.lock" "$work"
cat > "$work/Cargo.toml" <<END
[package]
name = "user"
edition = "2024"
[dependencies]
lgr-tables.path = "$checkout/lgr-tables"
[build-dependencies]
lgr-codegen.path = "$checkout/lgr-codegen"
END
echo 'fn main() -> Result<(), lgr_codegen::Error> { lgr_codegen::Builder::new().dir("xml").compile() }' > "$work/build.rs"
echo 'lgr_tables::include_lgr!();
fn main() {
    let label = std::env::args().nth(1).unwrap_or_default();
    // Hiding the table keeps all of it, and the whole runtime, in the binary.
    for table in std::hint::black_box(TABLES) {
        println!("{:?} {} {}", table.check(&label), table.is_valid(&label), table.index_label(&label));
        println!("{:?}", table.variants(&label).map(Iterator::count));
    }
}' > "$work/src/main.rs"

build() { (cd "$work" && CARGO_TARGET_DIR=target cargo build --quiet "$@"); }
seconds() { local TIMEFORMAT=%1R; { time build "$@"; } 2>&1; }
bytes() { strip "$work/target/release/user" -o "$work/stripped" && wc -c < "$work/stripped"; }

build --release
runtime=$(bytes)
printf 'table\tdebug_s\trelease_s\tadded_bytes\n'
for table in "$@"; do
    rm -rf "$work"/xml/* "$work/target"
    cp "$table" "$work/xml"
    printf '%s\t%s\t%s\t%s\n' "$(basename "$table")" "$(seconds)" "$(seconds --release)" $(($(bytes) - runtime))
done
