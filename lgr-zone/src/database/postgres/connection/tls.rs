//! The settings of TLS, as a context for OpenSSL. `libpq` uses that library too.

use std::{
    fs,
    path::{Path, PathBuf},
};

use openssl::{
    error::ErrorStack,
    pkey::PKey,
    ssl::{self, SslContext, SslContextBuilder, SslFiletype, SslMethod, SslVerifyMode, SslVersion},
    x509::{X509, store::X509Lookup, verify::X509VerifyFlags},
};
use tokio_postgres::config::SslMode;

use super::{
    handshake::{Handshake, reason},
    settings::{Settings, unusable},
    usual,
};
use crate::Error;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    Disable,
    Prefer,
    Require,
    VerifyCa,
    VerifyFull,
}

const MODES: [(&str, Mode); 6] = [
    ("disable", Mode::Disable),
    ("allow", Mode::Prefer),
    ("prefer", Mode::Prefer),
    ("require", Mode::Require),
    ("verify-ca", Mode::VerifyCa),
    ("verify-full", Mode::VerifyFull),
];

const VERSIONS: [(&str, SslVersion); 4] = [
    ("TLSv1", SslVersion::TLS1),
    ("TLSv1.1", SslVersion::TLS1_1),
    ("TLSv1.2", SslVersion::TLS1_2),
    ("TLSv1.3", SslVersion::TLS1_3),
];

/// Who must have signed the server's certificate.
enum Issuers {
    Anybody,
    InFile(PathBuf),
    System,
}

pub struct Tls {
    mode: Mode,
    root: Option<String>,
    revoked: Option<String>,
    revoked_folder: Option<String>,
    sends_certificate: bool,
    certificate: Option<String>,
    key: Option<String>,
    key_password: String,
    sends_name: bool,
    oldest: SslVersion,
    newest: Option<SslVersion>,
}

impl Tls {
    pub fn new(settings: &mut Settings) -> Result<Self, Error> {
        let root = settings.take("sslrootcert");
        let mode = match settings.choice("sslmode", &MODES)? {
            Some(Mode::Disable) if root.as_deref() == Some("system") => {
                return Err(unusable("sslmode", "it turns TLS off, and `sslrootcert` asks for it"));
            }
            Some(Mode::Disable) => Mode::Disable,
            _ if root.as_deref() == Some("system") => Mode::VerifyFull,
            mode => mode.unwrap_or(Mode::Prefer),
        };
        let sends_certificate =
            settings.choice("sslcertmode", &[("disable", false), ("allow", true)]);
        let [oldest, newest] = ["ssl_min_protocol_version", "ssl_max_protocol_version"]
            .map(|name| settings.choice(name, &VERSIONS));
        let oldest = oldest?.unwrap_or(SslVersion::TLS1_2);
        let newest = newest?;
        let rank = |version| VERSIONS.iter().position(|&(_, known)| known == version);
        if newest.is_some_and(|newest| rank(newest) < rank(oldest)) {
            return Err(unusable("ssl_max_protocol_version", "it is below the minimum"));
        }
        Ok(Self {
            mode,
            root,
            revoked: settings.take("sslcrl"),
            revoked_folder: settings.take("sslcrldir"),
            sends_certificate: sends_certificate?.unwrap_or(true),
            certificate: settings.take("sslcert"),
            key: settings.take("sslkey"),
            key_password: settings.take("sslpassword").unwrap_or_default(),
            sends_name: settings.take("sslsni").is_none_or(|value| value.starts_with('1')),
            oldest,
            newest,
        })
    }

    /// Whether the driver is to ask for TLS, and to insist on it.
    pub const fn mode(&self) -> SslMode {
        match self.mode {
            Mode::Disable => SslMode::Disable,
            Mode::Prefer => SslMode::Prefer,
            Mode::Require | Mode::VerifyCa | Mode::VerifyFull => SslMode::Require,
        }
    }

    /// Prepares for one connection. The files are read each time, so a new revocation is heeded.
    pub fn handshake(&self, host: &str) -> Result<Handshake, Error> {
        let mut context = self.context().map_err(|cause| unusable("sslmode", reason(&cause)))?;
        let issuers = self.issuers();
        match &issuers {
            Issuers::Anybody => {}
            Issuers::InFile(path) => {
                context.set_ca_file(path).map_err(blaming("sslrootcert"))?;
            }
            Issuers::System => trust_the_system(&mut context),
        }
        if !matches!(issuers, Issuers::Anybody) {
            context.set_verify(SslVerifyMode::PEER);
            self.heed_revocations(&mut context)?;
        }
        if self.sends_certificate {
            self.present_certificate(&mut context)?;
        }
        // Anybody can get a certificate that the system trusts, so there only the name proves anything.
        let tests_name = self.mode == Mode::VerifyFull || matches!(issuers, Issuers::System);
        Handshake::new(&context.build(), host, self.sends_name, tests_name)
            .map_err(blaming("sslmode"))
    }

    fn context(&self) -> Result<SslContextBuilder, ErrorStack> {
        let mut context = SslContext::builder(SslMethod::tls_client())?;
        context.set_min_proto_version(Some(self.oldest))?;
        context.set_max_proto_version(self.newest)?;
        // A write that had to wait is tried again from another buffer.
        context.set_mode(
            ssl::SslMode::ACCEPT_MOVING_WRITE_BUFFER | ssl::SslMode::ENABLE_PARTIAL_WRITE,
        );
        context.set_alpn_protos(b"\x0Apostgresql")?;
        Ok(context)
    }

    fn issuers(&self) -> Issuers {
        if self.root.as_deref() == Some("system") {
            return Issuers::System;
        }
        match (file(self.root.as_deref(), "root.crt"), self.mode) {
            (Some(path), Mode::Prefer) if !path.exists() => Issuers::Anybody,
            (Some(path), _) => Issuers::InFile(path),
            (None, Mode::VerifyCa | Mode::VerifyFull) => Issuers::System,
            (None, _) => Issuers::Anybody,
        }
    }

    fn heed_revocations(&self, context: &mut SslContextBuilder) -> Result<(), Error> {
        let list = match &self.revoked_folder {
            Some(_) => self.revoked.as_ref().map(PathBuf::from),
            None => file(self.revoked.as_deref(), "root.crl"),
        };
        if list.is_none() && self.revoked_folder.is_none() {
            return Ok(());
        }
        let store = context.cert_store_mut();
        if let Some(list) = list {
            let lookup = store.add_lookup(X509Lookup::file()).map_err(blaming("sslcrl"))?;
            lookup.load_crl_file(list, SslFiletype::PEM).map_err(blaming("sslcrl"))?;
        }
        if let Some(folder) = &self.revoked_folder {
            let lookup = store.add_lookup(X509Lookup::hash_dir()).map_err(blaming("sslcrldir"))?;
            lookup.add_dir(folder, SslFiletype::PEM).map_err(blaming("sslcrldir"))?;
        }
        let whole_chain = X509VerifyFlags::CRL_CHECK | X509VerifyFlags::CRL_CHECK_ALL;
        store.set_flags(whole_chain).map_err(blaming("sslcrl"))
    }

    fn present_certificate(&self, context: &mut SslContextBuilder) -> Result<(), Error> {
        let Some(chain) = file(self.certificate.as_deref(), "postgresql.crt") else {
            return Ok(());
        };
        context.set_certificate_chain_file(chain).map_err(blaming("sslcert"))?;

        let path = file(self.key.as_deref(), "postgresql.key");
        let path = path.ok_or_else(|| unusable("sslkey", "the certificate has no key"))?;
        let bytes = fs::read(&path).map_err(|cause| unusable("sslkey", cause))?;
        if is_exposed(&path) {
            return Err(unusable("sslkey", "other users may read it; give it the mode 0600"));
        }
        let key = PKey::private_key_from_pem_passphrase(&bytes, self.key_password.as_bytes())
            .or_else(|_| PKey::private_key_from_der(&bytes))
            .map_err(|_| unusable("sslkey", "it is no key, or `sslpassword` does not open it"))?;
        context.set_private_key(&key).map_err(blaming("sslkey"))?;
        context.check_private_key().map_err(blaming("sslkey"))
    }
}

/// The file that was named, or else the usual one if it is there.
fn file(named: Option<&str>, usual_name: &str) -> Option<PathBuf> {
    let usual = || Some(usual::certificate_folder()?.join(usual_name)).filter(|it| it.exists());
    named.map(PathBuf::from).or_else(usual)
}

fn trust_the_system(context: &mut SslContextBuilder) {
    // A copy of OpenSSL that is built into the program does not know where the system keeps them.
    let roots = rustls_native_certs::load_native_certs().certs;
    for root in roots.iter().filter_map(|der| X509::from_der(der).ok()) {
        // One that is left out can only make a connection fail.
        let _ = context.cert_store_mut().add_cert(root);
    }
}

/// A key must be its owner's alone, but the superuser may let a group read one.
#[cfg(unix)]
fn is_exposed(key: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;

    fs::metadata(key).is_ok_and(|metadata| {
        let forbidden = if metadata.uid() == 0 { 0o037 } else { 0o077 };
        metadata.mode() & forbidden != 0
    })
}

#[cfg(not(unix))]
const fn is_exposed(_: &Path) -> bool {
    false
}

fn blaming(setting: &str) -> impl Fn(ErrorStack) -> Error {
    move |cause| unusable(setting, reason(&cause))
}
