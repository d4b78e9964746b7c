//! A cluster on loopback, which stops when its owner does.

use std::{
    env, fs,
    net::TcpListener,
    os::unix::{fs::MetadataExt, process::CommandExt},
    path::PathBuf,
    process::{Child, Command, Stdio},
    thread,
    time::{Duration, Instant},
};

use tempfile::TempDir;

/// A part of the role's password, which no output may have.
pub const SECRET: &str = "hush";

const NOBODY: u32 = 65534;

const FILES: &str = "
    key='-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2'
    for root in root stranger; do openssl req -x509 $key -subj /CN=$root -keyout $root.key -out $root.crt; done
    initdb -D data -U admin -E UTF8 --locale=C --auth-local=trust --auth-host=scram-sha-256 --no-sync
    openssl req -x509 $key -subj /CN=localhost -CA root.crt -CAkey root.key -keyout data/server.key \
        -out data/server.crt -addext subjectAltName=DNS:localhost -addext basicConstraints=CA:FALSE
    echo 'ssl = on' >> data/postgresql.conf";

/// The role is ordinary. Its defaults and the database's order of text are ones that a zone must not rely on.
const SETUP: [&str; 5] = [
    "CREATE ROLE lgr LOGIN PASSWORD 'hush @/:ö'",
    "ALTER ROLE lgr SET synchronous_commit = off",
    "ALTER ROLE lgr SET default_transaction_isolation = serializable",
    "CREATE DATABASE registry TEMPLATE template0 LOCALE_PROVIDER icu ICU_LOCALE 'sv-u-kn-ka-shifted'",
    "GRANT CREATE ON DATABASE registry TO lgr",
];

/// A cluster with TLS, the database `registry` and the role `lgr`.
///
/// `initdb`, `postgres`, `psql` and `openssl` must be on the path.
pub struct Cluster {
    /// A shell that stops the database when its input closes.
    keeper: Option<Child>,
    folder: TempDir,
    /// Its port on 127.0.0.1.
    pub port: u16,
}

impl Cluster {
    /// Makes one, and waits until it answers.
    pub fn start() -> Self {
        let folder = tempfile::tempdir().unwrap();
        // PostgreSQL does not run as root.
        if fs::metadata(&folder).unwrap().uid() == 0 {
            std::os::unix::fs::chown(&folder, Some(NOBODY), Some(NOBODY)).unwrap();
        }
        let port = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
        let mut cluster = Self { keeper: None, folder, port };
        succeed(cluster.command("sh").args(["-ec", FILES]));
        cluster.resume();
        for statement in SETUP {
            succeed(&mut cluster.psql("postgres", statement));
        }
        cluster
    }

    /// The URL of the database for the role. More parameters may follow an `&`.
    pub fn url(&self) -> String {
        self.url_at(self.port)
    }

    /// The same through another port, with no TLS.
    pub fn url_at(&self, port: u16) -> String {
        let mode = if port == self.port { "prefer" } else { "disable" };
        format!(
            "postgres://lgr:{SECRET}%20%40%2F%3A%C3%B6@127.0.0.1:{port}/registry?sslmode={mode}"
        )
    }

    /// `root.crt` has signed the certificate for `localhost`, and `stranger.crt` has not.
    pub fn file(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// Runs a statement as the superuser, and gives what it prints.
    pub fn sql(&self, statement: &str) -> String {
        succeed(&mut self.psql("registry", statement))
    }

    /// Changes a setting of the whole server, and waits until it has been reloaded.
    pub fn configure(&self, name: &str, value: &str) {
        self.sql(&format!("ALTER SYSTEM SET {name} = '{value}'"));
        self.reload();
    }

    /// Has the server read its files again, and waits until it has.
    pub fn reload(&self) {
        let before = self.sql("SELECT pg_conf_load_time()");
        self.sql("SELECT pg_reload_conf()");
        self.wait_for(&format!("SELECT pg_conf_load_time() > '{before}'"));
    }

    /// The zone's schema, as `pg_dump` writes it.
    pub fn dump(&self) -> String {
        let dump =
            succeed(self.command("pg_dump").args(["--no-owner", "--schema=lgr", &self.url()]));
        // Without this pair of lines, it can be loaded in parts.
        let lines =
            dump.lines().filter(|line| !line.starts_with('\\') || !line.contains("restrict "));
        lines.collect::<Vec<_>>().join("\n")
    }

    /// Replaces the zone's schema with a dump of one.
    pub fn restore(&self, dump: &str) {
        self.sql("DROP SCHEMA IF EXISTS lgr CASCADE");
        self.load(dump);
    }

    /// Runs a part of a dump.
    pub fn load(&self, dump: &str) {
        fs::write(self.file("dump"), dump).unwrap();
        succeed(self.command("psql").args(["-Xq", "-vON_ERROR_STOP=1", "-fdump", &self.url()]));
    }

    /// Runs a script in the cluster's folder, as the user that owns it.
    pub fn shell(&self, script: &str) {
        succeed(self.command("sh").args(["-ec", script]));
    }

    /// What the server has logged since it started.
    pub fn log(&self) -> String {
        fs::read_to_string(self.file("log")).unwrap()
    }

    /// Starts it again as a standby, as the old primary is after a failover.
    pub fn demote(&mut self) {
        self.sql("CHECKPOINT");
        self.stop();
        self.shell("touch data/standby.signal");
        self.resume();
    }

    /// Runs a statement, and keeps its locks until the result is dropped.
    pub fn hold(&self, statement: &str) -> impl Sized + use<> {
        let mut psql = self.psql("registry", &format!("BEGIN; {statement}; SELECT 1"));
        let mut psql = psql.arg("-f-").stdin(Stdio::piped()).stdout(Stdio::null()).spawn().unwrap();
        let input = psql.stdin.take();
        thread::spawn(move || psql.wait());
        self.wait_for(
            "SELECT count(*) > 0 FROM pg_stat_activity WHERE usename = 'admin' AND state = 'idle in transaction'",
        );
        input
    }

    /// Waits until something waits for a lock.
    pub fn wait_for_a_queue(&self) {
        self.wait_for("SELECT count(*) > 0 FROM pg_locks WHERE NOT granted");
    }

    /// Waits until a query gives true.
    pub fn wait_for(&self, query: &str) {
        self.wait(|| self.sql(query) == "t");
    }

    /// Stops it at once, with no checkpoint, as a crash would.
    pub fn stop(&mut self) {
        if let Some(mut keeper) = self.keeper.take() {
            keeper.wait().unwrap();
        }
    }

    /// Starts it again.
    pub fn resume(&mut self) {
        let script = format!(
            "postgres -D data -h 127.0.0.1 -p {} -k \"$PWD\" 2> log &
            read _; kill -QUIT $!; wait",
            self.port
        );
        let keeper = self.command("sh").args(["-c", &script]).stdin(Stdio::piped()).spawn();
        self.keeper = Some(keeper.unwrap());
        self.wait(|| self.psql("postgres", "").output().unwrap().status.success());
    }

    fn wait(&self, is_done: impl Fn() -> bool) {
        let start = Instant::now();
        while !is_done() {
            let is_early = start.elapsed() < Duration::from_secs(100);
            assert!(is_early, "{}", self.log());
            thread::sleep(Duration::from_millis(20));
        }
    }

    fn psql(&self, database: &str, statement: &str) -> Command {
        let mut command = self.command("psql");
        command.args(["-XqAt", "-U", "admin", "-p", &self.port.to_string(), "-c", statement]);
        command.args(["-d", database, "-h"]).arg(self.folder.path());
        command
    }

    fn command(&self, program: &str) -> Command {
        let (mut command, owner) = (Command::new(program), fs::metadata(&self.folder).unwrap());
        command.env_clear().env("PATH", env::var_os("PATH").unwrap()).current_dir(&self.folder);
        command.env("PGCLIENTENCODING", "UTF8").uid(owner.uid());
        command
    }
}

impl Drop for Cluster {
    fn drop(&mut self) {
        self.stop();
    }
}

fn succeed(command: &mut Command) -> String {
    let output = command.output().expect("this needs PostgreSQL, as `.ci/postgres` sets it up");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap().trim().into()
}
