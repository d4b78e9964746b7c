//! A server of our own on loopback, and a client just large enough to talk to it.

use std::{
    fmt::Write as _,
    fs::{self, File},
    io::{BufRead, BufReader, Read, Write},
    net::TcpStream,
    process::{Child, Command, Stdio},
    time::{Duration, Instant},
};

use serde_json::Value;
use tempfile::TempDir;

pub struct Server {
    pub child: Child,
    pub address: String,
    log: std::path::PathBuf,
}

/// The arguments are split at spaces.
pub fn command(folder: &TempDir, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lgr-server"));
    command
        .args(arguments.split_whitespace())
        .args(["--listen", "127.0.0.1:0"])
        .current_dir(folder)
        .env_remove("RUST_LOG");
    command
}

impl Server {
    pub fn start(folder: &TempDir, arguments: &str) -> Self {
        Self::run(folder, &mut command(folder, arguments))
    }

    pub fn run(folder: &TempDir, command: &mut Command) -> Self {
        let log = folder.path().join("log");
        let mut child =
            command.stdout(Stdio::piped()).stderr(File::create(&log).unwrap()).spawn().unwrap();
        let mut url = String::new();
        BufReader::new(child.stdout.take().unwrap()).read_line(&mut url).unwrap();
        let server = Self { child, address: url.trim().trim_start_matches("http://").into(), log };
        assert!(url.starts_with("http://127.0.0.1:"), "{}", server.log());
        server
    }

    pub fn connect(&self) -> Client {
        let stream = TcpStream::connect(&self.address).unwrap();
        stream.set_read_timeout(Some(Duration::from_secs(60))).unwrap();
        Client { stream: BufReader::new(stream), token: String::new() }
    }

    pub fn log(&self) -> String {
        fs::read_to_string(&self.log).unwrap()
    }

    /// Sends a signal, and waits for the log to have these words once more.
    pub fn signal(&self, name: &str, words: &str) {
        let (before, start) = (self.log().matches(words).count(), Instant::now());
        let kill = format!("kill -{name} {}", self.child.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        while self.log().matches(words).count() == before {
            assert!(start.elapsed() < Duration::from_secs(120), "{}", self.log());
            std::thread::sleep(Duration::from_millis(5));
        }
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

pub struct Client {
    stream: BufReader<TcpStream>,
    pub token: String,
}

#[derive(Debug)]
pub struct Reply {
    pub status: u16,
    pub head: String,
    pub body: String,
}

impl Client {
    /// A request from a line such as `GET /київ`.
    pub fn request(&self, line: &str, body: &str) -> String {
        let mut text = String::new();
        for byte in line.bytes() {
            if byte.is_ascii() {
                text.push(byte.into());
            } else {
                write!(text, "%{byte:02X}").unwrap();
            }
        }
        text += " HTTP/1.1\r\nHost: localhost\r\n";
        if !self.token.is_empty() {
            write!(text, "Authorization: {}\r\n", self.token).unwrap();
        }
        if !body.is_empty() {
            write!(text, "Content-Type: application/json\r\nContent-Length: {}\r\n", body.len())
                .unwrap();
        }
        text + "\r\n" + body
    }

    pub fn write(&mut self, text: &str) {
        self.stream.get_mut().write_all(text.as_bytes()).unwrap();
    }

    pub fn read(&mut self) -> Reply {
        let mut head = String::new();
        while !head.ends_with("\r\n\r\n") {
            assert!(self.stream.read_line(&mut head).unwrap() > 0, "the connection closed");
        }
        let length = head.lines().find_map(|line| line.strip_prefix("content-length: "));
        let mut body = vec![0; length.map_or(0, |length| length.parse().unwrap())];
        self.stream.read_exact(&mut body).unwrap();
        Reply { status: head[9..12].parse().unwrap(), head, body: String::from_utf8(body).unwrap() }
    }

    pub fn send(&mut self, line: &str, body: &Value) -> Reply {
        self.write(
            &self.request(line, &if body.is_null() { String::new() } else { body.to_string() }),
        );
        self.read()
    }

    pub fn get(&mut self, path: &str) -> Reply {
        self.send(&format!("GET {path}"), &Value::Null)
    }
}

impl Reply {
    #[track_caller]
    pub fn json(&self, status: u16) -> Value {
        assert_eq!(self.status, status, "{self:?}");
        serde_json::from_str(&self.body).unwrap()
    }
}
