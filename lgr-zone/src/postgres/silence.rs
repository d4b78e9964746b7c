//! Tells a database that has stopped answering from one that is at work.
//!
//! Both are silent. So after a while, a second connection asks what the first one's process is doing.

use std::time::Duration;

use tokio::time::{Instant, sleep, sleep_until, timeout};

use super::{
    connection::{Address, Failure, Traffic},
    dial::{Server, last_row},
};

/// How long the database may be silent without showing that it is at work.
pub const ANSWER: Duration = Duration::from_secs(15);
/// How long one statement about the whole zone may be at work with nothing to send.
pub const LONGEST: Duration = Duration::from_secs(3600);

/// How often the traffic is looked at.
const TICK: Duration = Duration::from_secs(1);
/// How long to wait before each question, and for its answer.
const QUIET: Duration = Duration::from_secs(10);

/// Watches one connection while it waits for an answer.
pub struct Watch<'a> {
    pub address: &'a Address,
    pub server: &'a Server,
    pub traffic: &'a Traffic,
}

impl Watch<'_> {
    /// Ends once no answer is to be expected, or nothing has passed for as long as the limit.
    pub async fn until_hopeless(&self, limit: Duration) {
        loop {
            let before = self.traffic.bytes();
            self.while_hopeful(limit, before).await;
            if self.traffic.bytes() == before {
                return;
            }
        }
    }

    /// Waits out one stretch of silence. It ends early if the traffic moves on from `before`.
    async fn while_hopeful(&self, limit: Duration, before: usize) {
        let start = Instant::now();
        let mut last_asked = start;
        loop {
            sleep(TICK).await;
            if self.traffic.bytes() != before || start.elapsed() >= limit {
                return;
            }
            if last_asked.elapsed() >= QUIET && limit > ANSWER {
                let patience = QUIET.min(limit.saturating_sub(start.elapsed()));
                let question = Box::pin(self.is_at_work());
                if timeout(patience, question).await != Ok(true) {
                    // The answer may be on its way.
                    sleep(TICK).await;
                    return sleep_until(start + ANSWER).await;
                }
                last_asked = Instant::now();
            }
        }
    }

    /// Whether the process is there, and waits for something else than its client.
    async fn is_at_work(&self) -> bool {
        let Server { host, endpoint, process, .. } = self.server;
        let connection = match self.address.connect(&self.address.hosts[*host], endpoint).await {
            Ok(connection) => connection,
            // The database answers, though it cannot be asked.
            Err(Failure::Crowded(_) | Failure::Refused(_)) => return true,
            Err(Failure::Absent(_)) => return false,
        };
        let query = format!(
            "SELECT wait_event_type IS DISTINCT FROM 'Client' FROM pg_stat_activity WHERE pid = {process}"
        );
        match connection.client.simple_query(&query).await {
            Ok(answer) => last_row(answer) == ["t"],
            Err(error) => error.as_db_error().is_some(),
        }
    }
}
