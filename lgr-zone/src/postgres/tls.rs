//! TLS, with the meanings that `libpq` gives to `sslmode`.

use std::{env, fmt::Display, path::PathBuf, sync::Arc};

use rustls::{
    ClientConfig, DigitallySignedStruct, RootCertStore, SignatureScheme,
    client::{
        danger::{HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier},
        verify_server_cert_signed_by_trust_anchor, verify_server_name,
    },
    crypto::{self, WebPkiSupportedAlgorithms},
    pki_types::{CertificateDer, PrivateKeyDer, ServerName, UnixTime, pem::PemObject},
    server::ParsedCertificate,
};
use tokio_postgres::config::SslMode;
use tokio_postgres_rustls::MakeRustlsConnect;

use crate::Error;

/// `sslrootcert`, `sslcert` and `sslkey`.
pub struct Files {
    pub root: Option<String>,
    pub cert: Option<String>,
    pub key: Option<String>,
}

/// The file that was named, or else the usual one if it is there.
fn file(named: Option<String>, usual: &str) -> Option<PathBuf> {
    let usual = || Some(env::home_dir()?.join(".postgresql").join(usual)).filter(|it| it.exists());
    named.map(PathBuf::from).or_else(usual)
}

fn unusable<E: Display>(setting: &str) -> impl Fn(E) -> Error {
    move |cause| Error::Unsuitable(format!("cannot use `{setting}`: {cause}"))
}

fn certificates(path: PathBuf, setting: &str) -> Result<Vec<CertificateDer<'static>>, Error> {
    CertificateDer::pem_file_iter(path).and_then(Iterator::collect).map_err(unusable(setting))
}

pub fn connector(
    mode: Option<&str>,
    Files { root, cert, key }: Files,
) -> Result<(SslMode, MakeRustlsConnect), Error> {
    // Anybody can get a certificate that the system trusts, so there only the name proves anything.
    let is_system = root.as_deref() == Some("system");
    let root = file(root, "root.crt").filter(|_| !is_system);
    let (mode, tests_issuer, tests_name) =
        match mode.unwrap_or(if is_system { "verify-full" } else { "prefer" }) {
            "disable" => (SslMode::Disable, false, false),
            "allow" | "prefer" if !is_system => (SslMode::Prefer, false, false),
            "require" if !is_system => (SslMode::Require, root.is_some(), false),
            "verify-ca" if root.is_some() => (SslMode::Require, true, false),
            "allow" | "prefer" | "require" | "verify-ca" | "verify-full" => {
                (SslMode::Require, true, true)
            }
            _ => {
                return Err(unusable("sslmode")(
                    "it is none of disable, allow, prefer, require, verify-ca and verify-full",
                ));
            }
        };
    let trusted = tests_issuer.then(|| match root {
        Some(path) => certificates(path, "sslrootcert"),
        None => Ok(rustls_native_certs::load_native_certs().certs),
    });
    #[allow(deprecated, reason = "the provider with post-quantum keys takes minutes to build")]
    let provider = Arc::new(crypto::ring::default_provider());
    let mut verifier = Verifier {
        trusted: trusted.transpose()?,
        roots: RootCertStore::empty(),
        tests_name,
        algorithms: provider.signature_verification_algorithms,
    };
    verifier.roots.add_parsable_certificates(verifier.trusted.iter().flatten().cloned());
    let builder =
        ClientConfig::builder_with_provider(provider).with_safe_default_protocol_versions();
    let builder = builder
        .map_err(unusable("sslmode"))?
        .dangerous()
        .with_custom_certificate_verifier(Arc::new(verifier));
    let mut config = match file(cert, "postgresql.crt").filter(|_| mode != SslMode::Disable) {
        Some(cert) => {
            let key = PrivateKeyDer::from_pem_file(file(key, "postgresql.key").unwrap_or_default());
            let (chain, key) = (certificates(cert, "sslcert")?, key.map_err(unusable("sslkey"))?);
            builder.with_client_auth_cert(chain, key).map_err(unusable("sslcert"))?
        }
        None => builder.with_no_client_auth(),
    };
    config.alpn_protocols = vec![b"postgresql".into()];
    Ok((mode, MakeRustlsConnect::new(config)))
}

/// Tests as much of the server's certificate as the mode asks for. The handshake's signatures are
/// always tested.
#[derive(Debug)]
struct Verifier {
    /// `None` if any certificate will do.
    trusted: Option<Vec<CertificateDer<'static>>>,
    roots: RootCertStore,
    tests_name: bool,
    algorithms: WebPkiSupportedAlgorithms,
}

impl ServerCertVerifier for Verifier {
    fn verify_server_cert(
        &self,
        own: &CertificateDer<'_>,
        chain: &[CertificateDer<'_>],
        name: &ServerName<'_>,
        _ocsp: &[u8],
        now: UnixTime,
    ) -> Result<ServerCertVerified, rustls::Error> {
        if let Some(trusted) = &self.trusted {
            let parsed = ParsedCertificate::try_from(own)?;
            // A self-signed certificate is often given as its own root.
            if !trusted.contains(own) {
                verify_server_cert_signed_by_trust_anchor(
                    &parsed,
                    &self.roots,
                    chain,
                    now,
                    self.algorithms.all,
                )?;
            }
            if self.tests_name {
                verify_server_name(&parsed, name)?;
            }
        }
        Ok(ServerCertVerified::assertion())
    }

    fn verify_tls12_signature(
        &self,
        message: &[u8],
        own: &CertificateDer<'_>,
        signed: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, rustls::Error> {
        crypto::verify_tls12_signature(message, own, signed, &self.algorithms)
    }

    fn verify_tls13_signature(
        &self,
        message: &[u8],
        own: &CertificateDer<'_>,
        signed: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, rustls::Error> {
        crypto::verify_tls13_signature(message, own, signed, &self.algorithms)
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        self.algorithms.supported_schemes()
    }
}
