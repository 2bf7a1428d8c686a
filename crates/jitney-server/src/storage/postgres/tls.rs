//! TLS to PostgreSQL, with the meaning that libpq gives to `sslmode`.

use std::path::Path;
use std::sync::Arc;

use rustls::client::danger::{HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier};
use rustls::client::{verify_server_cert_signed_by_trust_anchor, verify_server_name};
use rustls::crypto::{WebPkiSupportedAlgorithms, ring, verify_tls12_signature, verify_tls13_signature};
use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, PrivateKeyDer, ServerName, UnixTime};
use rustls::server::ParsedCertificate;
use rustls::{ClientConfig, DigitallySignedStruct, RootCertStore, SignatureScheme};
use tokio_postgres::config::SslMode;
use tokio_postgres_rustls::MakeRustlsConnect;

use super::options::Options;
use crate::{Error, Result};

pub(super) struct Tls {
    /// The ways to try each host, in order.
    pub(super) attempts: &'static [SslMode],
    pub(super) connector: MakeRustlsConnect,
}

impl Tls {
    /// Takes the options that are about TLS.
    pub(super) fn new(options: &mut Options) -> Result<Self> {
        let given_root = options.take("sslrootcert");
        let default_mode = if given_root.is_some() { "verify-full" } else { "prefer" };
        let mode = options.take("sslmode").unwrap_or_else(|| default_mode.into());
        let attempts: &[SslMode] = match mode.as_str() {
            "disable" => &[SslMode::Disable],
            // Whoever names a root wants the server checked, which plain text would get round.
            "allow" | "prefer" if given_root.is_some() => &[SslMode::Require],
            "allow" => &[SslMode::Disable, SslMode::Require],
            "prefer" => &[SslMode::Require, SslMode::Disable],
            "require" | "verify-ca" | "verify-full" => &[SslMode::Require],
            _ => {
                return Err(Error::input(
                    "sslmode must be disable, allow, prefer, require, verify-ca or verify-full",
                ));
            }
        };
        let root = given_root.or_else(|| usual_file("root.crt")).filter(|_| mode != "disable");
        let roots = match (root.as_deref(), mode.as_str()) {
            (None | Some("system"), "verify-full") => Some(rustls_native_certs::load_native_certs().certs),
            (Some("system"), _) => return Err(Error::input("sslrootcert=system needs sslmode=verify-full")),
            (None, "verify-ca") => Some(Vec::new()),
            (Some(path), _) => Some(certificates("sslrootcert", path)?),
            (None, _) => None,
        };
        #[allow(
            deprecated,
            reason = "it lacks only post-quantum key exchange, and builds far sooner than aws-lc"
        )]
        let provider = Arc::new(ring::default_provider());
        let verifier = Verifier {
            roots: roots.map(root_store).transpose()?,
            checks_name: mode == "verify-full",
            algorithms: provider.signature_verification_algorithms,
        };
        let builder = ClientConfig::builder_with_provider(provider)
            .with_safe_default_protocol_versions()
            .map_err(Error::fault)?
            .dangerous()
            .with_custom_certificate_verifier(Arc::new(verifier));
        let key = options.take("sslkey").or_else(|| usual_file("postgresql.key"));
        let config = match options.take("sslcert").or_else(|| usual_file("postgresql.crt")) {
            None => builder.with_no_client_auth(),
            Some(path) => {
                let key = key.ok_or_else(|| Error::input("sslcert needs its key in sslkey"))?;
                let key = PrivateKeyDer::from_pem_file(&key)
                    .map_err(|error| Error::input(format_args!("cannot read sslkey {key}: {error}")))?;
                builder.with_client_auth_cert(certificates("sslcert", &path)?, key).map_err(Error::input)?
            }
        };
        Ok(Self { attempts, connector: MakeRustlsConnect::new(config) })
    }
}

/// The file of that name in `~/.postgresql`, if there is one.
fn usual_file(name: &str) -> Option<String> {
    let path = std::env::home_dir()?.join(".postgresql").join(name);
    path.to_str().filter(|path| Path::new(path).exists()).map(String::from)
}

fn certificates(option: &str, path: &str) -> Result<Vec<CertificateDer<'static>>> {
    CertificateDer::pem_file_iter(path)
        .and_then(Iterator::collect)
        .map_err(|error| Error::input(format_args!("cannot read {option} {path}: {error}")))
}

fn root_store(certificates: Vec<CertificateDer>) -> Result<RootCertStore> {
    let mut roots = RootCertStore::empty();
    roots.add_parsable_certificates(certificates);
    if roots.is_empty() {
        return Err(Error::input("found no root certificate; name a PEM file with sslrootcert"));
    }
    Ok(roots)
}

#[derive(Debug)]
struct Verifier {
    /// With none, the connection is encrypted, but nobody asks who the server is.
    roots: Option<RootCertStore>,
    checks_name: bool,
    algorithms: WebPkiSupportedAlgorithms,
}

impl ServerCertVerifier for Verifier {
    fn verify_server_cert(
        &self,
        certificate: &CertificateDer,
        intermediates: &[CertificateDer],
        name: &ServerName,
        _: &[u8],
        now: UnixTime,
    ) -> Result<ServerCertVerified, rustls::Error> {
        if let Some(roots) = &self.roots {
            let parsed = ParsedCertificate::try_from(certificate)?;
            verify_server_cert_signed_by_trust_anchor(
                &parsed,
                roots,
                intermediates,
                now,
                self.algorithms.all,
            )?;
            if self.checks_name {
                verify_server_name(&parsed, name)?;
            }
        }
        Ok(ServerCertVerified::assertion())
    }

    fn verify_tls12_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, rustls::Error> {
        verify_tls12_signature(message, certificate, signature, &self.algorithms)
    }

    fn verify_tls13_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, rustls::Error> {
        verify_tls13_signature(message, certificate, signature, &self.algorithms)
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        self.algorithms.supported_schemes()
    }
}
