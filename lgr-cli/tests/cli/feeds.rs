//! Block lists and threat feeds, and the look-alikes in them.

use crate::{Folder, Outcome};

/// `рос` and `poc` collide under `sap-uk`.
const PAIR: [&str; 2] = ["рос.example", "poc.example"];

fn collisions(text: impl AsRef<[u8]>, options: &str) -> Outcome {
    let command = format!("collisions sap-uk --file list --names --format tsv{options}");
    Folder::new().write("list", text).run(&command)
}

fn names(text: &str, options: &str) -> Outcome {
    Folder::new().write("list", text).run(&format!("name --file list --format tsv{options}"))
}

#[test]
fn each_format_gives_its_names() {
    let preamble = "# A long licence.\n".repeat(300) + "address=/рос.example/poc.example/::\n";
    for (text, says) in [
        ("[Adblock Plus 2.0]\n! Title\n||рос.example^$all\n@@||*.poc.example^|\n", "Adblock"),
        (
            "||рос.example/a.js\n##.ad\nb.example#@#.ad\n/ads?/\n-ad.gif\n||ads.\n||a*.example^\n\
             ads/top\n|https://poc.example:8080/\n",
            "7 with another kind of rule",
        ),
        ("! Mixed\n0.0.0.0 рос.example\npoc.example\n", "1 comment"),
        (
            "no-resolv\nserver=192.0.2.1\nlocal=/рос.example/\naddress=/.poc.example/# # x\n",
            "2 with",
        ),
        (&preamble, "dnsmasq"),
        (
            "server:\n  verbosity: 1\n  local-zone: \"рос.example\" static\n\
             server: local-data:'poc.example A 0.0.0.0'\n",
            "Unbound",
        ),
        ("hXXps[://]рос[.]example/a\ninfo[at]poc(dot)example\n", "for a dot: 2"),
        ("; Wildcards\n*.рос.example\n.poc.example\n", "1 comment"),
        ("0 рос.example\n0\tpoc.example # old\n", ""),
        ("https://рос.example/a poc.example\n", "more than one name"),
        ("0\tрос.example\n1\tpoc.example\n", "column 2"),
        ("rank,site_name\n1,рос.example\n2,poc.example\n", "1 heading"),
        ("name,ioc_host\nA,рос.example\nB,poc.example\n", "column 2"),
        ("\"рос.example\"\n\"poc.example\"\n", "column 1"),
        ("type;Indicator\nd;рос[.]example\nu;hxxp://poc.example/\n", "`Indicator`"),
        ("# id,url,page\n1,//рос.example,a.example\n2,//poc.example,a.example\n", "`url`"),
        ("seen,URL,brand\n1,https://рос.example/a,b,X\n2,poc.example/?u=a@b.example,Y\n", "`URL`"),
        ("email\nfirst.last#ops@рос.example\nDesk <a.b/c@poc.example>\n", "`email`"),
        (
            "@ SOA a. b. 1 1 1 1 1\n  NS a.\nрос.example CNAME .\n*.рос.example CNAME .\n\
             32.1.2.0.192.rpz-ip CNAME .\n*.poc.example.rpz-nsdname CNAME rpz-drop.\n",
            "response policy zone; names taken: 2",
        ),
        (
            "block.test. SOA a. b. 1 1 1 1 1\nрос.example.block.test. A 0.0.0.0\n\
             poc.example.block.test. CNAME garden.test.\n",
            "response policy zone",
        ),
    ] {
        assert_eq!(names(text, "").exits(0).says(says).column("unicode"), PAIR, "{text}");
        assert_eq!(collisions(text, "").exits(1).column("label"), PAIR, "{text}");
        names(text, " --summary").prints("names\tvalid\tinvalid\tunchecked\n2\t2\t0\t0\n");
    }
}

#[test]
fn a_heading_says_how_to_read_a_column_that_is_given_too() {
    let sheet = "email,url\na.example/x@b.example,a.example/x@b.example\n";
    for (column, host) in [("email", "b.example"), ("1", "b.example"), ("2", "a.example")] {
        assert_eq!(names(sheet, &format!(" --column {column}")).column("unicode"), [host]);
    }
}

#[test]
fn a_file_that_could_be_misread_stops() {
    for (text, says) in [
        ("---\nhosts:\n  - a.example\n", "list:1: the file is YAML"),
        ("# Rules\npayload:\n  - '+.a.example'\n", "list:2: the file is YAML"),
        ("- host: a.example\n  added: 2026\n", "YAML"),
        ("https://a.example/x,b.example\n", "`--column`"),
        ("1,a.example,ns.b.example\n2,c.example,ns.b.example\n", "`--column`"),
    ] {
        names(text, "").exits(2).prints("").says(says);
    }
    let urls = "https://a.example/x,b.html\nhttps://c.example/1,2\n";
    assert_eq!(names(urls, "").exits(0).column("input"), urls.lines().collect::<Vec<_>>());
}

#[test]
fn only_lists_are_read_as_defanged() {
    Folder::new().run("name a[.]example *.example").exits(1).says("U+005B").says("U+002A");
    // Past the first block, lines take another path.
    let long = "a.example\n".repeat(40_000) + "hxxp://мы.example\\@a.example/\n*.b.example\n";
    let counts = names(&long, " --summary --table uk --profile url").says("for a dot: 1");
    assert_eq!(counts.column("invalid"), ["1"]);
}

#[test]
fn names_collide_below_any_suffix_that_they_share() {
    let groups = |text: &str, options: &str| {
        let found = collisions(text, options);
        found.stdout.lines().skip(1).map(|row| row.replace('\t', " ")).collect::<Vec<_>>()
    };
    assert_eq!(
        groups("https://www.рос.example/\na.b.poc.example\nwww.poc.test\nпоc.example\n", ""),
        ["1 www.рос.example", "1 a.b.poc.example"]
    );
    assert_eq!(
        groups("сор.poc.test\ncop.poc.test\nрос.test\n", ""),
        ["1 сор.poc.test", "1 cop.poc.test", "2 сор.poc.test", "2 cop.poc.test", "2 рос.test"]
    );
    assert_eq!(groups("a.рос\nb.poc.\n", ""), ["1 a.рос", "1 b.poc."]);
    let zone =
        "$ORIGIN test.\n@ SOA a b 1 1 1 1 1\nshop NS a\nрос.shop A 192.0.2.1\n*.poc.shop TXT a\n";
    assert_eq!(groups(zone, ""), ["1 рос.shop.test", "1 poc.shop.test"]);

    // More names than a packet remembers, and than a block holds.
    let many: Vec<_> = (0..30_000).map(|number| format!("www.n{number}.example")).collect();
    let long = format!("www.рос.example\n{}\nwww.poc.example\n", many.join("\n"));
    assert_eq!(groups(&long, ""), ["1 www.рос.example", "1 www.poc.example"]);
}

#[test]
fn nothing_collides_with_itself() {
    collisions("https://Рос.example/a\nрос.EXAMPLE.\nwww.xn--n1ade.example\n", "").exits(0);
    let folder = Folder::new();
    folder.write("labels", "сор\nxn--n1aeb\nXN--N1AEB\nshop\nSHOP\n").write("zone", "сор\n");
    folder.run("collisions sap-uk --file labels").exits(0).prints("");
    folder.run("collisions sap-uk --file labels --against zone").exits(1);
    folder.run("collisions sap-uk --file labels --against zone --names --origin a").exits(0);
}

#[test]
fn lines_that_cannot_hide_a_look_alike_raise_no_doubt() {
    let hosts = "127.0.0.1 localhost desk\n::1 ip6-loopback\n0.0.0.0 0.0.0.0\n0 a.example\n";
    collisions(hosts, "").exits(0).says("such as IP addresses: 3");
    collisions("||zip^\n||рф^\n", "").exits(0);
    collisions("seen,url,brand\n", "").exits(0);

    let long = "a".repeat(70);
    let feed = format!(
        "url,seen\nhttp://192.0.2.7/,1\nhttp://[2001:db8::1]:80/,1\nhttp://0xC0000207/,1\n,1\n\
         d41d8cd98f00b204e9800998ecf8427e,1\nhttp://localhost:8080/,1\nhttp://intranet/,1\n\
         https://{long}.a.example/,1\nhttps://a$b.xn--0.a.example/,1\nhttps://xn--1.a.example/,1\n\
         https://{long}b.a.example/,1\nhttps://https://a.example/,1\n\
         https://a.example/?u=1;https://b.example/,1\nhttps://a.example/"
    );
    collisions([feed.as_bytes(), b"\xFF,1\n"].concat(), "").exits(0).says("IP addresses: 6");
    collisions("a.example/login?user=x@b.example\n", "").exits(0);
}

#[test]
fn a_look_alike_is_found_or_doubted_wherever_it_stands_on_a_line() {
    for hiding in [
        "a.example/x@рос.example",
        "рос.example/x@a.example&b",
        "Bank <a.example/x@рос.example>",
        "https://a.example/login www.рос.example",
        "https://a.example/a,рос.example",
        "https://https://рос.example/",
        "a@a.example; b@рос.example",
        "192.0.2.0/24 рос.example",
        "https://a$b.рос.example/",
    ] {
        let found = collisions(format!("poc.example\n{hiding}\n"), "").exits(1);
        assert!(found.column("label")[1].ends_with("рос.example"), "{hiding}");
    }
    for doubtful in [
        "https://рос/",
        "0.0.0.0 рос",
        "a.example/x@рос (a) .example",
        "https://https//рос.example",
        "file:////рос.example/a",
        "url=рос.example",
        "https://рос.example$/",
        "mailto:a@a.example?to=b@рос.example",
    ] {
        collisions(format!("poc.example\n{doubtful}\n"), "").exits(2).says("list:2:");
    }
    collisions("url,note\nhttps://poc.example/,\n,see рос.example\n", "").exits(2);
}

#[test]
fn a_rule_hides_no_name_that_it_spells_out() {
    for rule in [
        "_dmarc.рос.example",
        "https://рос.example/##a",
        "https://рос.example/a$$b",
        "||ad*.рос.example^",
        "||www.*.рос.example^",
        "||рос.example*^",
        "||user:secret@рос.example^",
        "||a.example^||рос.example^",
        "||a.example^ рос.example # b.example",
    ] {
        collisions(format!("||poc.example^\nadframe\n{rule}\n"), "").exits(1).says("1 with");
    }
    for rule in ["host-record=рос.example,0.0.0.0", "cname=рос.example,a.test", "a=b@рос.example"]
    {
        collisions(format!("local=/poc.example/\n{rule}\n"), "").exits(1);
    }
    for rule in [
        "local-zone: a.example static local-zone: \"рос.example\" static",
        "forward-zone: name: \"рос.example\"",
    ] {
        collisions(format!("local-zone: poc.example static\n{rule}\n"), "").exits(1);
    }
    for rest in ["\tрос.example", ",https://рос.example"] {
        let list = [b"poc.example\nhttps://a.example/\xFF", rest.as_bytes()].concat();
        collisions(list, "").exits(2).says("list:2:");
    }
    collisions("poc.example\nx@a.example#.рос.example\n", "").exits(1);
}

#[test]
fn no_column_of_a_sheet_is_passed_over_on_a_guess() {
    let labels = "рос,ns.a.example\npoc,ns.a.example\n";
    collisions(format!("name,ns\n{labels}"), " --origin example").exits(1);
    collisions(format!("name,ns\n{labels}"), "").exits(2).says("give its zone");
    collisions(labels, " --origin example").exits(2).says("`--column`");

    let late = "1,,a.example\n".repeat(200) + "1,poc.example,a.example\n";
    collisions(late, "").exits(2).says("list:201: column 2 has a name too");
    names("id,url\n1,https://a.example/,мы.укр\n", " --table uk").exits(1);
    collisions("domain,seen\n-,1\nN/A,2\na.example,3\n", "").exits(0);
}

#[test]
fn a_summary_heeds_the_heading_however_long_the_list() {
    let list = format!("email\n{}a.example/x@b_c\n", "a@b.example\n".repeat(40_000));
    assert_eq!(names(&list, " --summary").column("invalid"), ["1"]);
}

#[test]
fn a_zone_file_that_may_be_a_policy_zone_is_compared_as_both() {
    for records in [
        "$ORIGIN example.\n@ SOA a b 1 1 1 1 1\nрос A 192.0.2.1\nold CNAME .",
        "$ORIGIN example.\n@ SOA a b 1 1 1 1 1\nwww.рос CNAME a.test.",
        "$ORIGIN block.test.\n@ SOA a b 1 1 1 1 1\nzip A 0.0.0.0\nрос.example A 192.0.2.1",
        "$ORIGIN rpz.test.\n@ SOA a b 1 1 1 1 1\nzip A 0.0.0.0\nрос.example.rpz.test A 0.0.0.0",
    ] {
        let folder = Folder::new();
        folder.write("zone", records).write("list", "poc.example\n");
        let found = folder.run("collisions sap-uk --names --file list --against zone").exits(1);
        assert_eq!(found.stdout.lines().count(), 2, "{records}");
    }
}

#[test]
fn a_name_is_compared_as_far_as_the_dns_could_hold_it() {
    let deep = "a.".repeat(30_000);
    collisions(format!("poc.example\n{deep}рос.example\n"), "").exits(1);
    collisions(format!("poc.{deep}example\nрос.{deep}example\n"), "").exits(0);
}
