//! Tells a database that has stopped answering from one that is at work.
//!
//! Both are silent. So after a while, a second connection asks what the first one's process is doing.

use std::time::Duration;

use tokio::time::{Instant, sleep, sleep_until, timeout};

use super::{
    connection::{Address, Failure, Traffic},
    dial::{ANSWER, Server, last_row},
};

/// How long one statement about the whole zone may be at work with nothing to send.
const LONGEST: Duration = Duration::from_secs(3600);
/// The same, if the database cannot be asked whether it is at work.
const LONGEST_UNSEEN: Duration = Duration::from_secs(60);

/// How often the traffic is looked at.
const TICK: Duration = Duration::from_secs(1);
/// How long to wait before each question, and for its answer.
const QUIET: Duration = Duration::from_secs(10);
/// How long to spend on ending a session that has been given up.
const FAREWELL: Duration = Duration::from_secs(2);

/// How long a silence may last.
#[derive(Clone, Copy)]
pub enum Limit {
    /// For a statement that is quick once it has its locks.
    Fixed(Duration),
    /// For one about the whole zone.
    WhileAtWork,
}

/// What the process behind a connection is doing.
#[derive(PartialEq, Eq)]
enum Activity {
    AtWork,
    /// It is gone, or waits for its client, or the database does not answer.
    Idle,
    /// The database answers, but takes no second connection.
    Unseen,
}

/// Watches one connection while it waits for an answer.
pub struct Watch<'a> {
    pub address: &'a Address,
    pub server: &'a Server,
    pub traffic: &'a Traffic,
}

impl Watch<'_> {
    /// Ends once no answer is to be expected, or nothing has passed for as long as the limit.
    pub async fn until_hopeless(&self, limit: Limit) {
        loop {
            let before = self.traffic.bytes();
            self.while_hopeful(limit, before).await;
            if self.traffic.bytes() == before {
                return;
            }
        }
    }

    /// Waits out one stretch of silence. It ends early if the traffic moves on from `before`.
    async fn while_hopeful(&self, limit: Limit, before: usize) {
        let (longest, longest_unseen) = match limit {
            Limit::Fixed(longest) => (longest, longest),
            Limit::WhileAtWork => (LONGEST, LONGEST_UNSEEN),
        };
        let start = Instant::now();
        let mut last_asked = start;
        loop {
            sleep(TICK).await;
            if self.traffic.bytes() != before || start.elapsed() >= longest {
                return;
            }
            if last_asked.elapsed() < QUIET || longest <= ANSWER {
                continue;
            }
            let patience = QUIET.min(longest.saturating_sub(start.elapsed()));
            let activity = timeout(patience, Box::pin(self.activity())).await;
            match activity.unwrap_or(Activity::Idle) {
                Activity::Idle => {
                    // The answer may be on its way.
                    sleep(TICK).await;
                    return sleep_until(start + ANSWER).await;
                }
                Activity::Unseen if start.elapsed() >= longest_unseen => return,
                Activity::Unseen | Activity::AtWork => last_asked = Instant::now(),
            }
        }
    }

    /// Has the database end the session, if it can be reached. That frees any locks at once.
    pub async fn abandon(&self) {
        let _ = timeout(FAREWELL, Box::pin(self.ask("pg_terminate_backend(pid)"))).await;
    }

    async fn activity(&self) -> Activity {
        match self.ask("wait_event_type IS DISTINCT FROM 'Client'").await {
            Ok(row) if row == ["t"] => Activity::AtWork,
            Ok(_) | Err(Failure::Absent(_)) => Activity::Idle,
            Err(Failure::Crowded(_) | Failure::Refused(_)) => Activity::Unseen,
        }
    }

    /// Evaluates an expression on the process's row in `pg_stat_activity`, over a second connection.
    async fn ask(&self, expression: &str) -> Result<Vec<String>, Failure> {
        let Server { host, endpoint, process, started, .. } = self.server;
        let connection = self.address.connect(&self.address.hosts[*host], endpoint).await?;
        // Only the role that logged in may see the process. Its id may have gone to another by now.
        let query = format!(
            "SET transaction_isolation = 'read committed'; SET ROLE NONE;
            SELECT {expression} FROM pg_stat_activity
            WHERE pid = {process} AND extract(epoch FROM backend_start) <= {started}"
        );
        let answer = connection.client.simple_query(&query).await;
        answer.map(last_row).map_err(|error| Failure::of(&error))
    }
}
