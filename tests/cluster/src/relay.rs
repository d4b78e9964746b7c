//! A network that fails at a chosen moment.

use std::{
    io::{self, Read, Write},
    net::{Shutdown, TcpListener, TcpStream},
    sync::{
        Arc, Mutex,
        atomic::{AtomicBool, Ordering},
    },
    thread,
};

/// Passes connections on to another port of 127.0.0.1.
pub struct Relay {
    /// Its own port.
    pub port: u16,
    state: Arc<State>,
}

#[derive(Default)]
struct State {
    trap: Mutex<Option<(&'static str, Fault)>>,
    is_down: AtomicBool,
}

#[derive(Clone, Copy)]
enum Fault {
    Cut,
    Stall,
    Outage,
}

impl Relay {
    /// It runs until the process ends.
    pub fn to(port: u16) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let relay = Self { port: listener.local_addr().unwrap().port(), state: Arc::default() };
        let state = Arc::clone(&relay.state);
        thread::spawn(move || {
            for client in listener.incoming().flatten() {
                let state = Arc::clone(&state);
                thread::spawn(move || pass(&client, port, &state));
            }
        });
        relay
    }

    /// The next message to the server with this text in it arrives, and its answer does not.
    pub fn cut_after(&self, text: &'static str) {
        *self.state.trap.lock().unwrap() = Some((text, Fault::Cut));
    }

    /// The next connection with this text for the server passes nothing from there on. Neither side
    /// is told.
    pub fn stall_at(&self, text: &'static str) {
        *self.state.trap.lock().unwrap() = Some((text, Fault::Stall));
    }

    /// As [`stall_at`](Self::stall_at), and new connections then stall too.
    pub fn go_down_at(&self, text: &'static str) {
        *self.state.trap.lock().unwrap() = Some((text, Fault::Outage));
    }
}

fn pass(mut client: &TcpStream, port: u16, state: &State) -> io::Result<()> {
    if state.is_down.load(Ordering::Relaxed) {
        stall();
    }
    let mut server = &TcpStream::connect(("127.0.0.1", port))?;
    let is_stalled = &AtomicBool::new(false);
    thread::scope(|scope| {
        scope.spawn(move || {
            let mut buffer = [0; 1 << 14];
            while let Ok(length @ 1..) = server.read(&mut buffer) {
                if is_stalled.load(Ordering::Relaxed) {
                    stall();
                }
                client.write_all(&buffer[..length])?;
            }
            client.shutdown(Shutdown::Both)
        });
        let mut buffer = [0; 1 << 14];
        while let Ok(length @ 1..) = client.read(&mut buffer) {
            let message = &buffer[..length];
            match state.spring(message) {
                Some((_, Fault::Cut)) => client.shutdown(Shutdown::Both)?,
                Some((place, fault)) => {
                    state.is_down.store(matches!(fault, Fault::Outage), Ordering::Relaxed);
                    is_stalled.store(true, Ordering::Relaxed);
                    server.write_all(&message[..place])?;
                    stall();
                }
                None => {}
            }
            server.write_all(message)?;
        }
        server.shutdown(Shutdown::Write)
    })
}

impl State {
    /// The fault that a message sets off, and the place of its text.
    fn spring(&self, message: &[u8]) -> Option<(usize, Fault)> {
        let mut trap = self.trap.lock().unwrap();
        let (text, fault) = (*trap)?;
        let place = message.windows(text.len()).position(|window| window == text.as_bytes())?;
        *trap = None;
        Some((place, fault))
    }
}

fn stall() -> ! {
    loop {
        thread::park();
    }
}
