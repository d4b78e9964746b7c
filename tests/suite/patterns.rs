//! Tables as regular expressions, run in the engines that they are written for.

use std::{fmt::Write, fs, path::Path, process::Command};

use fastrand::Rng;
use lgr::Disposition;
use lgr_codegen::{Ruleset, Source};
use lgr_fixtures::{effort, random, shared};

/// A pattern, and labels with whether it should match them.
struct Case {
    name: String,
    pattern: String,
    labels: Vec<(String, bool)>,
}

/// Each reads a pattern from a line that starts with `P`, and prints 1 or 0 for a label on any other.
/// In a label, `⏎` stands for a line feed. They search, so that the pattern must anchor itself.
const JAVASCRIPT: &str = r#"
    const [flag, file] = process.argv.slice(1);
    let pattern, answers = "";
    for (const line of require("fs").readFileSync(file, "utf8").split("\n").slice(0, -1)) {
        if (line[0] === "P") pattern = new RegExp(line.slice(1), flag);
        else answers += Number(pattern.test(line.slice(1).replaceAll("⏎", "\n")));
    }
    console.log(answers);"#;
const PYTHON: &str = r#"
import re, sys
for line in open(sys.argv[1], encoding="utf-8", newline="").read().split("\n")[:-1]:
    if line[0] == "P":
        pattern = re.compile(line[1:])
    else:
        sys.stdout.write("1" if pattern.search(line[1:].replace("⏎", "\n")) else "0")"#;
const JAVA: &str = r#"
    import java.nio.file.*;
    import java.util.regex.Pattern;
    class Engine {
        public static void main(String[] arguments) throws Exception {
            Pattern pattern = null;
            StringBuilder answers = new StringBuilder();
            for (String line : Files.readString(Path.of(arguments[0])).split("\n")) {
                if (line.startsWith("P")) pattern = Pattern.compile(line.substring(1));
                else answers.append(pattern.matcher(line.substring(1).replace('\u23CE', '\n')).find() ? 1 : 0);
            }
            System.out.println(answers);
        }
    }"#;

fn run(folder: &Path, program: &str, arguments: &[&str]) -> String {
    let output = Command::new(program).args(arguments).current_dir(folder).output();
    let output = output.unwrap_or_else(|error| panic!("cannot run {program}: {error}"));
    assert!(output.status.success(), "{program}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn pcre2_answers(folder: &Path, cases: &[Case]) -> String {
    let mut script = String::new();
    for case in cases {
        writeln!(script, "/{}/utf", case.pattern).unwrap();
        for (label, _) in &case.labels {
            label.chars().for_each(|c| write!(script, r"\x{{{:x}}}", u32::from(c)).unwrap());
            script += if label.is_empty() { "\\\n" } else { "\n" };
        }
        script += "\n";
    }
    fs::write(folder.join("script"), script).unwrap();
    let output = run(folder, "pcre2test", &["-q", "script"]);
    let answer = |line: &str| {
        assert!(!line.starts_with("Failed"), "{line}");
        line.starts_with(" 0:").then_some('1').or((line == "No match").then_some('0'))
    };
    output.lines().filter_map(answer).collect()
}

fn assert_every_engine_agrees(cases: &[Case]) {
    let folder = tempfile::tempdir().unwrap();
    let (folder, mut input) = (folder.path(), String::new());
    for case in cases {
        writeln!(input, "P{}", case.pattern).unwrap();
        for (label, _) in &case.labels {
            writeln!(input, "L{}", label.replace('\n', "⏎")).unwrap();
        }
    }
    fs::write(folder.join("cases"), input).unwrap();
    fs::write(folder.join("Engine.java"), JAVA).unwrap();
    let engines = [
        ("JavaScript with u", run(folder, "node", &["-e", JAVASCRIPT, "u", "cases"])),
        ("JavaScript with v", run(folder, "node", &["-e", JAVASCRIPT, "v", "cases"])),
        ("Python", run(folder, "python3", &["-W", "error", "-c", PYTHON, "cases"])),
        ("Java", run(folder, "java", &["-Xss512k", "Engine.java", "cases"])),
        ("PCRE2", pcre2_answers(folder, cases)),
    ];
    for (engine, answers) in engines {
        let mut answers = answers.trim().chars();
        for Case { name, labels, .. } in cases {
            for (label, matches) in labels {
                let answer = answers.next().map(|answer| answer == '1');
                assert_eq!(answer, Some(*matches), "{engine}, {name}: {label:?}");
            }
        }
        assert_eq!(answers.next(), None, "{engine}");
    }
}

/// Adds the empty label, and a valid one with each kind of line break around it.
fn case(name: String, pattern: String, mut labels: Vec<(String, bool)>) -> Case {
    let valid = labels.iter().find(|(_, matches)| *matches).map(|(label, _)| label.clone());
    let valid = valid.unwrap_or_default();
    for end in ["\n", "\r", "\r\n", "\u{85}", "\u{2028}"] {
        let broken =
            [format!("{valid}{end}"), format!("{end}{valid}"), format!("{valid}{end}{valid}")];
        labels.extend(broken.map(|label| (label, false)));
    }
    labels.push((String::new(), false));
    Case { name, pattern, labels }
}

fn load(text: &str) -> Ruleset {
    Source::bytes("t.xml", text).load().unwrap()
}

#[test]
#[ignore = "needs node, java, python3 and pcre2test; `.ci/run` runs it"]
fn icanns_tables_match_their_expected_results() {
    let Some(vectors) = shared::path("vectors") else { return };
    let (mut cases, rng) = (Vec::new(), &mut Rng::with_seed(1));
    for (name, path) in shared::rulesets() {
        let ruleset = Source::file(path).load().unwrap();
        let pattern = ruleset.to_regex().unwrap_or_else(|error| panic!("{name}: {error}"));
        if !vectors.join(format!("{name}.tsv")).exists() {
            continue;
        }
        let rows = shared::rows(&format!("vectors/{name}.tsv")).unwrap();
        let mut labels: Vec<_> =
            rows.iter().map(|it| (it[0].clone(), it[2] != "invalid")).collect();
        // Pieces of those, joined at random, try the rules in more places.
        let pieces: Vec<Vec<char>> = rows.iter().map(|row| row[0].chars().collect()).collect();
        for _ in 0..600 {
            let mut label = String::new();
            for _ in 0..rng.u8(1..4) {
                let piece = &pieces[rng.usize(..pieces.len())];
                label.extend(piece.iter().skip(rng.usize(..piece.len())).take(rng.usize(1..5)));
            }
            let matches = ruleset.as_table().disposition(&label) != Disposition::Invalid;
            labels.push((label, matches));
        }
        cases.push(case(name, pattern, labels));
    }
    let second_level = cases.iter().filter(|it| it.name.starts_with("second-level-reference/"));
    assert_eq!(second_level.count(), 59);
    assert_every_engine_agrees(&cases);
}

#[test]
#[ignore = "needs node, java, python3 and pcre2test; `.ci/run` runs it"]
fn random_tables_match_the_naive_reading() {
    let (short, seeds) = (random::all_texts(&random::ALPHABET, 3), effort::seeds(120));
    let mut cases = Vec::new();
    for seed in 0..seeds {
        let (naive, rng) = (random::Ruleset::new(seed), &mut Rng::with_seed(seed));
        let pattern = match load(&naive.to_xml()).to_regex() {
            Ok(pattern) => pattern,
            Err(error) if error.to_string().contains("the rule `r") => continue,
            Err(error) => panic!("seed {seed}: {error}"),
        };
        let longer = (0..150).map(|_| String::from_iter(random::text(rng, 4..=9)));
        let labels = short.iter().cloned().chain(longer).map(|label| {
            let matches = naive.disposition(&label.chars().collect::<Vec<_>>()) != "invalid";
            (label, matches)
        });
        cases.push(case(format!("seed {seed}"), pattern, labels.collect()));
    }
    shared::announce(&format!("{} of {seeds} random tables have a pattern", cases.len()));
    assert!(cases.len() as u64 >= seeds * 9 / 10, "only {} have a pattern", cases.len());
    assert_every_engine_agrees(&cases);
}

/// If an engine took time exponential in these labels' length, the test would never end.
#[test]
#[ignore = "needs node, java, python3 and pcre2test; `.ci/run` runs it"]
fn nested_repetitions_and_punctuation_do_no_harm() {
    let nested = load(
        "<lgr xmlns='urn:ietf:params:xml:ns:lgr-1.0'><data><range first-cp='0061' last-cp='0063'/></data>
         <rules><rule name='r'><start/><rule count='1+'><rule count='1+'><choice>
           <char cp='0061'/><char cp='0061 0061'/><class>0061-0062</class>
         </choice></rule></rule><end/></rule><action disp='invalid' not-match='r'/></rules></lgr>",
    );
    let labels = vec![("a".repeat(200), true), ("a".repeat(200) + "c", false)];
    let mut cases = vec![case("nested".into(), nested.to_regex().unwrap(), labels)];

    // Both the repertoire and the rule's class have thousands of ranges.
    let hex = |step| (0x4E00..0x7000).step_by(step).map(|c| format!("{c:04X}")).collect::<Vec<_>>();
    let scattered = load(&format!(
        "<lgr xmlns='urn:ietf:params:xml:ns:lgr-1.0'><data><char cp='{}'/></data><rules><rule name='r'>
         <class count='2'>{}</class></rule><action disp='invalid' match='r'/></rules></lgr>",
        hex(2).join("'/><char cp='"),
        hex(4).join(" ")
    ));
    let labels = [
        ("\u{6FFE}\u{4E00}".repeat(2000), true),
        ("\u{6FFC}\u{4E00}".into(), false),
        ("\u{4E01}".into(), false),
    ];
    cases.push(case("scattered".into(), scattered.to_regex().unwrap(), labels.into()));

    let alphabet: Vec<_> =
        (' '..='~').chain(['\u{A0}', '\u{D7FF}', '\u{E000}', '\u{20000}']).collect();
    let rng = &mut Rng::with_seed(2);
    for _ in 0..30 {
        let [members, barred] = [50, 10].map(|count| {
            let mut chosen = rng.choose_multiple(alphabet.iter().copied(), count);
            chosen.sort_unstable();
            chosen.into_iter().map(|c| format!("{:04X}", u32::from(c))).collect::<Vec<_>>()
        });
        let ruleset = load(&format!(
            "<lgr xmlns='urn:ietf:params:xml:ns:lgr-1.0'><data><char cp='{}'/></data>
             <rules><rule name='r'><char cp='{}'/><class>{}</class></rule>
             <action disp='invalid' match='r'/></rules></lgr>",
            members.join("'/><char cp='"),
            rng.choice(&members).unwrap(),
            barred.join(" ")
        ));
        let first = ruleset.as_table().repertoire().filter(|_| rng.u8(..4) == 0);
        let pairs = first.flat_map(|a| alphabet.iter().map(move |b| format!("{a}{b}")));
        let matches = |label: &str| ruleset.as_table().disposition(label) != Disposition::Invalid;
        let labels = pairs.map(|label| (label.clone(), matches(&label))).collect();
        cases.push(case("punctuation".into(), ruleset.to_regex().unwrap(), labels));
    }
    assert_every_engine_agrees(&cases);
}

#[test]
fn a_simple_table_has_a_short_pattern() {
    let pattern = Source::file("xml/uk.xml").load().unwrap().to_regex().unwrap();
    assert_eq!(pattern, r"^(?!-|[^\-].--|.*-$)[\-0-9а-щьюяєіїґ]+(?![\s\S])");
}

#[test]
fn a_rule_that_is_too_much_is_named() {
    // The ninth letter from either end of a stretch is more than a small automaton can remember.
    let ruleset = load(
        "<lgr xmlns='urn:ietf:params:xml:ns:lgr-1.0'><data><range first-cp='0061' last-cp='0064'/></data><rules>
         <rule name='plain'><start/><char cp='0064'/></rule>
         <rule name='far'><char cp='0061'/><any count='9'/><char cp='0062'/></rule>
         <action disp='invalid' match='plain'/><action disp='invalid' not-match='far'/></rules></lgr>",
    );
    let error = ruleset.to_regex().unwrap_err();
    assert!(error.diagnostics()[0].message().contains("the rule `far`"), "{error}");
    assert_eq!(error.diagnostics()[0].line(), Some(3));
}
