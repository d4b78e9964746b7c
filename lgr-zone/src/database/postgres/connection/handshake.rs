//! Starts TLS on a socket, for the driver.

use std::{
    io,
    net::IpAddr,
    pin::Pin,
    task::{Context, Poll},
};

use futures_util::future::BoxFuture;
use openssl::{
    error::ErrorStack,
    hash::MessageDigest,
    nid::Nid,
    ssl::{self, Ssl, SslContext, SslRef, SslVerifyMode},
    x509::X509VerifyResult,
};
use tokio::io::{AsyncRead, AsyncWrite, ReadBuf};
use tokio_openssl::SslStream;
use tokio_postgres::tls::{ChannelBinding, TlsConnect, TlsStream};

use super::{identity, socket::Socket};

pub struct Handshake {
    ssl: Ssl,
    /// The name that the certificate must have, if any.
    name: Option<String>,
}

impl Handshake {
    pub fn new(
        context: &SslContext,
        host: &str,
        sends_name: bool,
        tests_name: bool,
    ) -> Result<Self, ErrorStack> {
        let mut ssl = Ssl::new(context)?;
        // RFC 6066 section 3 allows no address there.
        if sends_name && host.parse::<IpAddr>().is_err() {
            ssl.set_hostname(host)?;
        }
        Ok(Self { ssl, name: tests_name.then(|| host.into()) })
    }

    async fn run(self, socket: Socket) -> Result<Encrypted, String> {
        let mut stream = SslStream::new(self.ssl, socket).map_err(|cause| reason(&cause))?;
        if let Err(error) = Pin::new(&mut stream).connect().await {
            return Err(failure(stream.ssl(), &error));
        }
        let certificate = stream.ssl().peer_certificate().ok_or("the server has no certificate")?;
        if self.name.is_some_and(|name| !identity::names(&certificate, &name)) {
            return Err("the server's certificate is not valid for names such as the host's".into());
        }
        Ok(Encrypted(stream))
    }
}

/// Why a handshake failed, in words.
fn failure(ssl: &SslRef, error: &ssl::Error) -> String {
    /// OpenSSL's codes for a chain that leads to no trusted root.
    const UNKNOWN_ISSUER: [i32; 5] = [2, 18, 19, 20, 21];

    let verdict = ssl.verify_result();
    if ssl.verify_mode() == SslVerifyMode::NONE || verdict == X509VerifyResult::OK {
        return error.ssl_error().map_or_else(|| error.to_string(), |it| reason(it).into());
    }
    let kind = if UNKNOWN_ISSUER.contains(&verdict.as_raw()) { " (UnknownIssuer)" } else { "" };
    format!("the server's certificate is refused{kind}: {verdict}")
}

/// How far TLS got on one connection.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Progress {
    NotBegun,
    Failed,
    Established,
}

/// A handshake that the driver may or may not get to.
pub struct Offer<'a> {
    pub handshake: Option<Handshake>,
    pub progress: &'a mut Progress,
}

impl<'a> TlsConnect<Socket> for Offer<'a> {
    type Stream = Encrypted;
    type Error = String;
    type Future = BoxFuture<'a, Result<Encrypted, String>>;

    fn connect(self, socket: Socket) -> Self::Future {
        Box::pin(async {
            *self.progress = Progress::Failed;
            let stream = self.handshake.ok_or("TLS is turned off")?.run(socket).await?;
            *self.progress = Progress::Established;
            Ok(stream)
        })
    }
}

pub struct Encrypted(SslStream<Socket>);

impl Encrypted {
    /// The hash of the server's certificate: RFC 5929 section 4.1.
    fn server_end_point(&self) -> Option<Vec<u8>> {
        let certificate = self.0.ssl().peer_certificate()?;
        let signature = certificate.signature_algorithm().object().nid();
        let digest = match signature.signature_algorithms()?.digest {
            Nid::MD5 | Nid::SHA1 => MessageDigest::sha256(),
            other => MessageDigest::from_nid(other)?,
        };
        Some(certificate.digest(digest).ok()?.to_vec())
    }
}

impl TlsStream for Encrypted {
    fn channel_binding(&self) -> ChannelBinding {
        let hash = self.server_end_point();
        hash.map_or_else(ChannelBinding::none, ChannelBinding::tls_server_end_point)
    }
}

impl AsyncRead for Encrypted {
    fn poll_read(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        buffer: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        Pin::new(&mut self.0).poll_read(context, buffer)
    }
}

impl AsyncWrite for Encrypted {
    fn poll_write(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        bytes: &[u8],
    ) -> Poll<io::Result<usize>> {
        Pin::new(&mut self.0).poll_write(context, bytes)
    }

    fn poll_flush(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.0).poll_flush(context)
    }

    fn poll_shutdown(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.0).poll_shutdown(context)
    }
}

/// The first cause, without the names of files that OpenSSL adds.
pub fn reason(errors: &ErrorStack) -> &'static str {
    let first = errors.errors().first().and_then(openssl::error::Error::reason);
    first.unwrap_or("it cannot be read")
}
