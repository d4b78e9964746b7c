//! The `lgr` command, run as a user runs it.

mod docs;
mod elsewhere;
mod escrow;
mod feeds;
mod labels;
mod lists;
mod names;
#[cfg(unix)]
mod postgres;
#[cfg(unix)]
mod psql;
mod register;
mod reserved;
mod screening;
mod sets;
mod subsets;
mod tables;
mod tlds;
mod upgrades;
#[cfg(unix)]
mod waits;
mod zone;

use std::{
    fs,
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

use tempfile::TempDir;

const LGR: &str = env!("CARGO_BIN_EXE_lgr");

/// An empty folder to run in.
struct Folder(TempDir);

#[derive(Debug)]
struct Outcome {
    code: i32,
    stdout: String,
    stderr: String,
}

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        fs::write(self.path(name), content).unwrap();
        self
    }

    /// The URL that stands for `db`, if the tests keep their zones in a database.
    fn url(&self) -> Option<String> {
        let (file, place) = (self.path("db"), lgr_cluster::place(self.path("db")));
        (place != file && !file.exists()).then(|| place.display().to_string())
    }

    /// Changes the zone `db` behind its back.
    fn tamper(&self, statement: &str) {
        if !lgr_cluster::tamper(self.path("db"), statement) {
            let db = rusqlite::Connection::open(self.path("db")).unwrap();
            db.execute_batch(&format!("PRAGMA foreign_keys = OFF; {statement}")).unwrap();
        }
    }

    /// The arguments are split at spaces.
    fn command(&self, arguments: &str) -> Command {
        let (mut command, url) = (Command::new(LGR), self.url());
        let mut words: Vec<_> = arguments.split(' ').collect();
        if let (["zone", db @ "db", ..], Some(url)) = (&mut words[..], &url) {
            *db = url;
        }
        command.args(words).current_dir(&self.0).stdin(Stdio::null());
        command.env_remove("LGR_TABLES");
        command
    }

    fn run(&self, arguments: &str) -> Outcome {
        Outcome::of(&mut self.command(arguments))
    }

    /// Runs a script with `lgr` on the path.
    fn shell(&self, script: &str) -> Outcome {
        let zone = self.url().map_or("zone db ".into(), |url| format!("zone '{url}' "));
        let script = &script.replace("zone db ", &zone);
        let path = format!(
            "{}:{}",
            Path::new(LGR).parent().unwrap().display(),
            std::env::var("PATH").unwrap()
        );
        Outcome::of(
            Command::new("bash").args(["-c", script]).env("PATH", path).current_dir(&self.0),
        )
    }
}

impl Outcome {
    fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { code: output.status.code().expect(&stderr), stdout, stderr }
    }

    #[track_caller]
    fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, code, "{self:?}");
        self
    }

    #[track_caller]
    fn prints(self, expected: &str) -> Self {
        assert_eq!(self.stdout, expected, "{}", self.stderr);
        self
    }

    /// On either stream.
    #[track_caller]
    fn says(self, expected: &str) -> Self {
        assert!(
            self.stdout.contains(expected) || self.stderr.contains(expected),
            "no `{expected}` in {self:?}"
        );
        self
    }

    /// One column of TSV output.
    fn column(&self, name: &str) -> Vec<&str> {
        let mut rows = self.stdout.lines().map(|line| line.split('\t').collect::<Vec<_>>());
        let header = rows.next().expect(&self.stderr);
        let index = header.iter().position(|&heading| heading == name).unwrap();
        rows.inspect(|row| assert_eq!(row.len(), header.len())).map(|row| row[index]).collect()
    }

    fn json(&self) -> Vec<serde_json::Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}
