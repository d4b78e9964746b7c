#!/usr/bin/env bash
# The command on large inputs, beside the usual tools. Needs hyperfine, xmllint, Python and GNU time,
# the shared folder, and 3 GB for temporary files.
set -euo pipefail
cd "$(dirname "$0")/.."
shared=${LGR_SHARED:-../shared}
labels=$shared/labels/uk.txt
tables=$shared/corpus/second-level-reference
cargo build --quiet --release -p lgr-cli
lgr=${CARGO_TARGET_DIR:-target}/release/lgr
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
repeat() { for _ in $(seq "$1"); do echo "$2"; done | xargs -d '\n' cat; }
# The answer is no for these lists, which is exit status 1.
peak() { /usr/bin/time --quiet --format "$1: %e s, %M KB" "$lgr" "${@:2}" > /dev/null || [ $? = 1 ]; }
race() { hyperfine --ignore-failure --warmup 1 --runs "$@" 2> /dev/null; }

# A processor learns a short list, so 100,000 labels in random order are what is repeated.
repeat 20 "$labels" | shuf --random-source="$tables/zh.xml" > "$work/drawn"
python3 -c 'import sys
for label in sys.stdin.read().split():
    print(label if label.isascii() else "xn--" + label.encode("punycode").decode())' < "$work/drawn" > "$work/drawn-a"
repeat 100 "$work/drawn" > "$work/list"
repeat 100 "$work/drawn-a" > "$work/list-a"
race 20 "wc -l $work/list" "$lgr check uk --file $work/list --summary" "$lgr check uk --file $work/list-a --summary"
race 3 --parameter-list mode --summary,--format=tsv,--format=json "$lgr check uk --file $work/list {mode}"
repeat 10 "$work/drawn" | peak 'check, 1 million lines' check uk --file - --summary
repeat 10 "$work/list" | peak 'check, 100 million lines' check uk --file - --summary

# Ten million distinct labels of the same shape: each valid one, with three letters in front.
"$lgr" check uk --file "$labels" --format tsv > "$work/rows" || [ $? = 1 ]
awk -F '\t' '$4 == "valid" { label[count++] = $1 } END {
    split("а б в г д е ж з и к л м н о п р", letter, " ")
    for (i = 0; i < 1e7; i++) {
        n = int(i / count)
        print letter[n % 16 + 1] letter[int(n / 16) % 16 + 1] letter[int(n / 256) + 1] label[i % count]
    }
}' "$work/rows" > "$work/list"
race 3 "LC_ALL=C sort $work/list" "$lgr collisions sap-uk --file $work/list"
peak 'collisions, 10 million labels' collisions sap-uk --file "$work/list"

# Half of those as A-labels, each with two name servers.
head -n 5000000 "$work/list" | { "$lgr" check uk --file - --format tsv || [ $? = 1 ]; } | awk -F '\t' '
    NR == 1 { print "test.\t86400\tIN\tSOA\tns.example. root.example. 1 2 3 4 5" }
    $4 == "valid" { for (n = 1; n <= 2; n++) print $3 ".test.\t86400\tIN\tNS\tns" n ".host" NR % 97 ".example." }
' > "$work/zone"
race 5 "cut -f1 $work/zone | uniq" "$lgr check uk --file $work/zone --summary"

race 10 "xmllint --noout $tables/*.xml" "$lgr check $tables abc"

# A million names from all the languages, and ten thousand others to watch. No name has an apostrophe.
grep -hv "'" "$shared"/labels/*.txt | shuf --random-source="$tables/zh.xml" | sed 's/$/.example/' > "$work/all"
head -n 10000 "$work/all" > "$work/watched"
sed -n '10001,110000p' "$work/all" > "$work/others"
repeat 10 "$work/others" > "$work/names"
race 10 "$lgr name --file $work/names --summary" "$lgr screen --watch $work/watched --file $work/names"
race 10 "$lgr check $tables/zh.xml abc" "$lgr screen --watch $work/watched abc" "$lgr check confusables abc"
head -n 1000000 "$work/list" | peak 'screen, a million watched' screen --watch - --file "$work/names"

# One bucket in which all labels collide, and then one with nine times as many.
for word in оооооооо оооооооооо; do
    "$lgr" variants cyrillic-ru "$word" --limit 0 --format tsv | tail -n +2 | cut -f2 > "$work/$word"
done
crowds=(--parameter-list word 'оооооооо,оооооооооо')
race 3 "${crowds[@]}" "$lgr diff uk cyrillic-ru --labels $work/{word}"
race 3 "${crowds[@]}" --prepare "rm -f $work/db* && $lgr zone $work/db init --table cyrillic-ru" \
    "$lgr zone $work/db import --existing --file $work/{word}"
