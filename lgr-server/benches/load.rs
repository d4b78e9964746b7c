//! On loopback: the rate of checks beside that of `/heartbeat`, and memory over requests and reloads.

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/server/support.rs"]
mod support;

use std::{fs, thread, time::Instant};

use self::support::Server;

const CLIENTS: usize = 8;
const WORDS: [&str; 6] = ["київ", "україна", "xn--80aa2cbv", "крамниця", "їжак-24", "мы"];

/// The seconds that the clients take over `count` requests, each waiting for its last answer.
fn time(server: &Server, path: fn(&str) -> String, count: usize) -> f64 {
    let start = Instant::now();
    thread::scope(|scope| {
        for _ in 0..CLIENTS {
            scope.spawn(|| {
                let mut client = server.connect();
                let requests = WORDS.map(|word| client.request(&format!("GET {}", path(word)), ""));
                for request in requests.iter().cycle().take(count / CLIENTS) {
                    client.write(request);
                    assert_eq!(client.read().status, 200);
                }
            });
        }
    });
    start.elapsed().as_secs_f64()
}

fn memory(server: &Server) -> String {
    let status =
        fs::read_to_string(format!("/proc/{}/status", server.child.id())).unwrap_or_default();
    status.lines().find_map(|line| line.strip_prefix("VmRSS:")).unwrap_or("unknown").trim().into()
}

fn main() {
    let folder = tempfile::tempdir().unwrap();
    let server = Server::start(&folder, "");
    let own: fn(&str) -> String = |word| format!("/v1/tables/uk/labels/{word}");
    for path in [own, |word| format!("/default/uk/{word}")] {
        let round =
            |_| [|_: &str| "/heartbeat".into(), path].map(|path| time(&server, path, 20_000));
        let mut rounds: Vec<_> = (0..15).map(round).collect();
        rounds.sort_by(|a, b| (a[0] / a[1]).total_cmp(&(b[0] / b[1])));
        let [heartbeat, check] = rounds[rounds.len() / 2].map(|seconds| 20_000.0 / seconds);
        println!(
            "{:32}{check:8.0} a second, {:.0}% of /heartbeat's",
            path("LABEL"),
            100.0 * check / heartbeat
        );
    }
    println!("memory: {}", memory(&server));
    time(&server, own, 1_000_000);
    println!("after a million more requests: {}", memory(&server));
    for reloads in 1..=50 {
        server.signal("HUP", "reloaded");
        if [1, 10, 25, 50].contains(&reloads) {
            println!("after {reloads} reloads: {}", memory(&server));
        }
    }
}
