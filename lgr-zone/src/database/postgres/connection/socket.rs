//! Opens a socket, and counts what passes through it.

use std::{
    io,
    net::SocketAddr,
    path::Path,
    pin::Pin,
    sync::{
        Arc,
        atomic::{AtomicUsize, Ordering},
    },
    task::{Context, Poll, ready},
    time::Duration,
};

use socket2::{SockRef, TcpKeepalive};
use tokio::{
    io::{AsyncRead, AsyncWrite, ReadBuf},
    net::TcpStream,
};

use super::{hosts::Endpoint, settings::Settings};
use crate::Error;

pub struct SocketOptions {
    keepalive: Option<TcpKeepalive>,
    #[cfg_attr(not(target_os = "linux"), expect(dead_code, reason = "only Linux has the option"))]
    user_timeout: Option<Duration>,
    /// The system's user that the server behind a Unix socket must run as.
    peer: Option<String>,
}

impl SocketOptions {
    pub fn new(settings: &mut Settings) -> Result<Self, Error> {
        let mut keepalive = TcpKeepalive::new();
        if let Some(idle) = settings.seconds("keepalives_idle", 30)? {
            keepalive = keepalive.with_time(idle);
        }
        if let Some(interval) = settings.seconds("keepalives_interval", 0)? {
            keepalive = keepalive.with_interval(interval);
        }
        if let Some(count @ 1..) = settings.number("keepalives_count")? {
            keepalive = keepalive.with_retries(count);
        }
        let is_kept_alive = settings.number("keepalives")? != Some(0);
        let user_timeout = settings.number("tcp_user_timeout")?;
        Ok(Self {
            keepalive: is_kept_alive.then_some(keepalive),
            user_timeout: user_timeout.map(|millis| Duration::from_millis(millis.into())),
            peer: settings.take("requirepeer"),
        })
    }

    pub async fn open(&self, endpoint: &Endpoint) -> io::Result<Socket> {
        let stream = match endpoint {
            Endpoint::Tcp(address) => self.open_tcp(*address).await?,
            Endpoint::Unix(path) => self.open_unix(path).await?,
        };
        Ok(Socket { stream, traffic: Traffic::default() })
    }

    async fn open_tcp(&self, address: SocketAddr) -> io::Result<Box<dyn Stream>> {
        let stream = TcpStream::connect(address).await?;
        stream.set_nodelay(true)?;
        if let Some(keepalive) = &self.keepalive {
            SockRef::from(&stream).set_tcp_keepalive(keepalive)?;
        }
        #[cfg(target_os = "linux")]
        SockRef::from(&stream).set_tcp_user_timeout(self.user_timeout)?;
        Ok(Box::new(stream))
    }

    #[cfg(unix)]
    async fn open_unix(&self, path: &Path) -> io::Result<Box<dyn Stream>> {
        let stream = tokio::net::UnixStream::connect(path).await?;
        if let Some(wanted) = &self.peer {
            let user = nix::unistd::User::from_uid(stream.peer_cred()?.uid().into())?;
            if user.is_none_or(|user| user.name != *wanted) {
                let cause = "the server runs as another user";
                return Err(io::Error::other(super::settings::unusable("requirepeer", cause)));
            }
        }
        Ok(Box::new(stream))
    }

    #[cfg(not(unix))]
    async fn open_unix(&self, _: &Path) -> io::Result<Box<dyn Stream>> {
        Err(io::Error::other("this system has no Unix sockets"))
    }
}

trait Stream: AsyncRead + AsyncWrite + Unpin + Send {}

impl<S: AsyncRead + AsyncWrite + Unpin + Send> Stream for S {}

/// The bytes that a socket has sent and received. The count wraps around.
#[derive(Clone, Default)]
pub struct Traffic(Arc<AtomicUsize>);

impl Traffic {
    pub fn bytes(&self) -> usize {
        self.0.load(Ordering::Relaxed)
    }

    fn add(&self, bytes: usize) {
        self.0.fetch_add(bytes, Ordering::Relaxed);
    }
}

pub struct Socket {
    stream: Box<dyn Stream>,
    pub traffic: Traffic,
}

impl AsyncRead for Socket {
    fn poll_read(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        buffer: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        let before = buffer.filled().len();
        ready!(Pin::new(&mut self.stream).poll_read(context, buffer))?;
        self.traffic.add(buffer.filled().len() - before);
        Poll::Ready(Ok(()))
    }
}

impl AsyncWrite for Socket {
    fn poll_write(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        bytes: &[u8],
    ) -> Poll<io::Result<usize>> {
        let written = ready!(Pin::new(&mut self.stream).poll_write(context, bytes))?;
        self.traffic.add(written);
        Poll::Ready(Ok(written))
    }

    fn poll_flush(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.stream).poll_flush(context)
    }

    fn poll_shutdown(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.stream).poll_shutdown(context)
    }
}
