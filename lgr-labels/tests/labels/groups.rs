//! Groups against a test of every pair.

use fastrand::Rng;
use lgr_codegen::Source;
use lgr_labels::{Sketch, groups};

/// Mappings that go one way, depend on a context, and change a label's length.
const TABLE: &str = "<lgr xmlns='urn:ietf:params:xml:ns:lgr-1.0'><data>
<char cp='0061'><var cp='0062' when='first'/></char><char cp='0062'/>
<char cp='0063'><var cp='0062'/><var cp='0064 0064' not-when='first'/></char><char cp='0064'><var cp='0065'/></char>
<char cp='0065'/></data><rules><rule name='first'><look-behind><start/></look-behind><anchor/></rule></rules></lgr>";

#[test]
fn groups_are_what_chains_of_pairs_link() {
    assert_groups_are_chains(TABLE);
    let erasing = TABLE.replace("<char cp='0065'/>", "<char cp='0065'><var cp=''/></char>");
    for table in [TABLE, &erasing] {
        assert_groups_are_chains(&format!("<?lgr collide-by-spelling?>{table}"));
    }
}

fn assert_groups_are_chains(xml: &str) {
    let ruleset = Source::bytes("t.xml", xml).load().unwrap();
    let (table, rng) = (ruleset.as_table(), &mut Rng::with_seed(1));
    let set = lgr_tables::TableSet::single(&table);
    for _ in 0..150 {
        let mut label = |_| (0..rng.u8(1..4)).map(|_| rng.char('a'..='f')).collect::<String>();
        let labels: Vec<_> = (0..30).map(&mut label).collect();
        let labels: Vec<_> = labels.iter().map(String::as_str).collect();
        let mut expected: Vec<Vec<usize>> = Vec::new();
        for (at, label) in labels.iter().enumerate() {
            let touches = |group: &mut Vec<usize>| {
                group.iter().any(|&other| table.collides(label, labels[other]))
            };
            let mut merged: Vec<_> =
                expected.extract_if(.., touches).flatten().chain([at]).collect();
            merged.sort_unstable();
            expected.push(merged);
        }
        expected.retain(|group| group.len() > 1);
        expected.sort_unstable();
        assert_eq!(groups(set, &labels), expected, "{labels:?}");

        for pair in labels.windows(2) {
            let [a, b] = [pair[0], pair[1]].map(|label| Sketch::new(table, label));
            assert!(a.may_be_variants(&b) || table.variant_of(pair[0], pair[1]).is_none());
            assert!(a.may_collide(&b) || !table.collides(pair[0], pair[1]), "{pair:?}");
        }
    }
}

#[test]
fn a_sketch_minds_contexts_where_a_key_cannot() {
    let ruleset = Source::bytes("t.xml", TABLE).load().unwrap();
    let table = ruleset.as_table();
    assert_eq!(table.bucket_key("ea").to_string(), table.bucket_key("eb").to_string());
    assert!(!Sketch::new(table, "ea").may_collide(&Sketch::new(table, "eb")));
}

#[test]
fn a_crowd_gives_every_rival_and_no_other_oldest_first() {
    let spelt = format!("<?lgr collide-by-spelling?>{}", TABLE.replace("'0064 0064'", "''"));
    let sources = [Source::bytes("t.xml", TABLE), Source::bytes("u.xml", spelt)];
    let rng = &mut Rng::with_seed(2);
    for members in [&sources[..1], &sources[1..], &sources] {
        let loaded = lgr_codegen::Set::load(members, &[]).unwrap();
        let (set, mut crowd, mut rivals) = (loaded.as_set(), lgr_labels::Crowd::default(), 0);
        for _ in 0..300 {
            let len = [rng.usize(..5), 600][usize::from(rng.u8(..30) == 0)];
            let label: String =
                (0..len).map(|at| if at < 5 { rng.char('a'..='e') } else { 'a' }).collect();
            let all = crowd.labels().iter().enumerate();
            let expected: Vec<_> =
                all.filter(|(_, other)| set.collides(&label, other)).map(|it| it.0).collect();
            let (mut search, memo) = (crowd.search(set, &label), &mut lgr_labels::Memo::default());
            let found = std::iter::from_fn(|| search.next(memo, |_| Ok::<_, ()>(false)).unwrap());
            assert_eq!(found.collect::<Vec<_>>(), expected, "{label}");
            rivals += expected.len();
            crowd.push(label);
        }
        assert!(rivals > 300);
    }
}
