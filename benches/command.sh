#!/usr/bin/env bash
# The command on large lists: speed beside ripgrep, and peak memory. Needs hyperfine, rg and GNU time.
# Usage: benches/command.sh WORDS, where WORDS is a list of 20,000 Ukrainian words.
set -euo pipefail
words=$(realpath "$1")
cd "$(dirname "$0")/.."
cargo build --quiet --release -p lgr-cli
lgr=${CARGO_TARGET_DIR:-target}/release/lgr
list=$(mktemp)
trap 'rm -f "$list"' EXIT
repeat() { for _ in $(seq "$1"); do cat "$words"; done; }
# The answer is no for these lists, which is exit status 1.
peak() { /usr/bin/time --quiet --format "$1: %e s, %M KB" "$lgr" "${@:2}" > /dev/null || [ $? = 1 ]; }

repeat 500 > "$list"
hyperfine --shell none --ignore-failure --warmup 1 --runs 10 \
    "$lgr check uk --file $list --summary" "rg -c ^[-0-9а-щьюяєіїґ]+$ $list" 2> /dev/null

# Rows, in runs of `--summary`.
hyperfine --shell none --ignore-failure --warmup 1 --runs 5 --parameter-list mode --summary,--format=tsv,--format=json \
    "$lgr check uk --file $list {mode}" 2> /dev/null

repeat 50 | peak 'check, 1 million lines' check uk --file - --summary
repeat 5000 | peak 'check, 100 million lines' check uk --file - --summary

awk '{ word[NR] = $0 } END { for (i = 0; i < 1e7; i++) print word[i % NR + 1] word[int(i / NR) + 1] }' "$words" > "$list"
peak 'collisions, 10 million labels' collisions sap-uk --file "$list"
