//! A network that fails at a chosen moment.

use std::{
    io::{self, Read, Write},
    net::{Shutdown, TcpListener, TcpStream},
    sync::{Arc, Mutex},
    thread,
};

/// Passes connections on to another port of 127.0.0.1.
pub struct Relay {
    /// Its own port.
    pub port: u16,
    trap: Arc<Mutex<Option<&'static str>>>,
}

impl Relay {
    /// It runs until the process ends.
    pub fn to(port: u16) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let relay = Self { port: listener.local_addr().unwrap().port(), trap: Arc::default() };
        let trap = Arc::clone(&relay.trap);
        thread::spawn(move || {
            for client in listener.incoming().flatten() {
                let trap = Arc::clone(&trap);
                thread::spawn(move || pass(&client, port, &trap));
            }
        });
        relay
    }

    /// The next message to the server with this text in it arrives, and its answer does not.
    pub fn cut_after(&self, text: &'static str) {
        *self.trap.lock().unwrap() = Some(text);
    }
}

fn pass(mut client: &TcpStream, port: u16, trap: &Mutex<Option<&str>>) -> io::Result<()> {
    let mut server = &TcpStream::connect(("127.0.0.1", port))?;
    thread::scope(|scope| {
        scope
            .spawn(move || io::copy(&mut server, &mut client).and(client.shutdown(Shutdown::Both)));
        let mut buffer = [0; 1 << 14];
        while let Ok(length @ 1..) = client.read(&mut buffer) {
            let message = String::from_utf8_lossy(&buffer[..length]);
            if trap.lock().unwrap().take_if(|text| message.contains(*text)).is_some() {
                client.shutdown(Shutdown::Both)?;
            }
            server.write_all(&buffer[..length])?;
        }
        server.shutdown(Shutdown::Write)
    })
}
