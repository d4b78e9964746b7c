#!/usr/bin/env bash
# Loads 1,500 zones that share 20 sets of ten tables, beside those 20 alone. Needs hyperfine, GNU
# time, the shared folder, and 5 GB for temporary files.
set -euo pipefail
cd "$(dirname "$0")/.."
shared=$(realpath "${LGR_SHARED:-../shared}")
tables=("$shared"/corpus/second-level-reference/*.xml)
cargo build --quiet --release -p lgr-cli
lgr=$(realpath "${CARGO_TARGET_DIR:-target}/release/lgr")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# Arguments: the folder, its number of zones, and the command that puts a table in a zone.
lay_out() {
    for ((zone = 0; zone < $2; zone++)); do
        mkdir -p "$1/tld$zone"
        for ((member = 0; member < 10; member++)); do
            "$3" "${tables[(zone % 20 * 3 + member * 7) % ${#tables[@]}]}" "$1/tld$zone"
        done
    done
}
link() { ln -s "$1" "$2"; }
copy() { cp "$1" "$2"; }
rename() { ln -s "$1" "$2/${RANDOM}_${1##*/}"; }
lay_out alone 20 link
lay_out linked 1500 link
lay_out renamed 1500 rename
lay_out copied 1500 copy

hyperfine --warmup 1 --runs 5 --parameter-list zones alone,linked,renamed,copied \
    "$lgr name a.tld0 --zones {zones}"
for zones in alone linked renamed copied; do
    /usr/bin/time --format "$zones: %M KB" "$lgr" name a.tld0 --zones "$zones" 2>&1 | tail -n 1
done
