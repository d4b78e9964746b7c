//! On loopback: the rate of checks beside that of `/heartbeat`, and memory over requests and reloads.

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../../tests/fixtures/src/shared.rs"]
mod shared;
#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/server/support.rs"]
mod support;

use std::{fs, thread, time::Instant};

use lgr::internal::{DrawnOut, seeded};

use self::support::Server;

const CLIENTS: usize = 8;

/// The requests in a round.
const ROUND: usize = 20_000;

/// The seconds that the clients take over a request for each label, each waiting for its last answer.
fn time(server: &Server, path: fn(&str) -> String, labels: &[&str]) -> f64 {
    let clients = labels.chunks(labels.len().div_ceil(CLIENTS)).map(|share| {
        let client = server.connect();
        let request = |label: &&str| client.request(&format!("GET {}", path(label)), "");
        let requests: Vec<_> = share.iter().map(request).collect();
        (client, requests)
    });
    let clients: Vec<_> = clients.collect();
    let start = Instant::now();
    thread::scope(|scope| {
        for (mut client, requests) in clients {
            scope.spawn(move || {
                for request in &requests {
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
    let mut labels =
        shared::lines("labels/uk.txt").unwrap_or_else(|| seeded(&lgr::uk::TABLE, 5000));
    // The drop-in route answers 404 for the others, as it would for a wrong path.
    labels.retain(|label| lgr::uk::is_valid(label));
    let drawn = DrawnOut::new(&labels);
    let labels = drawn.labels();

    let own: fn(&str) -> String = |label| format!("/v1/tables/uk/labels/{label}");
    for path in [own, |label| format!("/default/uk/{label}")] {
        let round =
            |labels| [|_: &str| "/heartbeat".into(), path].map(|path| time(&server, path, labels));
        let mut rounds: Vec<_> = labels.chunks_exact(ROUND).cycle().take(15).map(round).collect();
        rounds.sort_by(|a, b| (a[0] / a[1]).total_cmp(&(b[0] / b[1])));
        #[expect(clippy::cast_precision_loss, reason = "a count far below 2^52")]
        let [heartbeat, check] = rounds[rounds.len() / 2].map(|seconds| ROUND as f64 / seconds);
        println!(
            "{:32}{check:8.0} a second, {:.0}% of /heartbeat's",
            path("LABEL"),
            100.0 * check / heartbeat
        );
    }
    println!("memory: {}", memory(&server));
    for _ in 0..1_000_000 / labels.len() {
        time(&server, own, &labels);
    }
    println!("after a million more requests: {}", memory(&server));
    for reloads in 1..=50 {
        server.signal("HUP", "reloaded");
        if [1, 10, 25, 50].contains(&reloads) {
            println!("after {reloads} reloads: {}", memory(&server));
        }
    }
}
