//! The authorities that are trusted, and what to do when a certificate is refused.

use std::path::Path;
use std::sync::Arc;

use anyhow::{Result, bail, ensure};
use rustls::CertificateError::{
    self, Expired, ExpiredContext, NotValidForName, NotValidForNameContext, NotValidYet, NotValidYetContext,
};
use rustls::RootCertStore;
use rustls::pki_types::CertificateDer;
use ureq::tls::{Certificate, RootCerts, TlsConfig};

/// Trusts the built-in authorities and the system's, for which `SSL_CERT_FILE` and `SSL_CERT_DIR` can stand.
pub(super) fn tls_config() -> Result<TlsConfig> {
    if let Some(file) = std::env::var_os("SSL_CERT_FILE") {
        check_bundle(Path::new(&file))?;
    }
    // A system's store may hold files that only root can read, so its errors are no reason to stop.
    let of_the_system = rustls_native_certs::load_native_certs().certs;
    #[expect(deprecated, reason = "ring has no post-quantum key exchange, which public data do not need")]
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    Ok(TlsConfig::builder()
        .root_certs(with_built_in(&of_the_system))
        .unversioned_rustls_crypto_provider(provider)
        .build())
}

fn check_bundle(file: &Path) -> Result<()> {
    const REMEDY: &str = "set it to a PEM file of certificate authorities, or unset it";
    let bundle = rustls_native_certs::load_certs_from_paths(Some(file), None);
    if let Some(error) = bundle.errors.first() {
        let cause = std::error::Error::source(error).unwrap_or(error);
        bail!("SSL_CERT_FILE names {file:?}, which cannot be read ({cause}); {REMEDY}");
    }
    let (usable, _) = RootCertStore::empty().add_parsable_certificates(bundle.certs);
    ensure!(usable > 0, "SSL_CERT_FILE names {file:?}, which holds no certificate; {REMEDY}");
    Ok(())
}

/// Mozilla's authorities are built in, because a bare container has none.
fn with_built_in(others: &[CertificateDer]) -> RootCerts {
    let all = webpki_root_certs::TLS_SERVER_ROOT_CERTS.iter().chain(others);
    all.map(|certificate| Certificate::from_der(certificate).to_owned()).into()
}

/// If `error` is about a certificate, says what is wrong with it and what to do.
pub(super) fn explain_refusal(error: &ureq::Error) -> Option<String> {
    // ureq reports a failed handshake as an error of input and output, with that of rustls inside.
    let ureq::Error::Io(error) = error else { return None };
    let rustls::Error::InvalidCertificate(fault) = error.get_ref()?.downcast_ref()? else { return None };
    Some(format!("the certificate is refused ({fault}); {}", remedy(fault)))
}

fn remedy(fault: &CertificateError) -> &'static str {
    match fault {
        Expired | ExpiredContext { .. } | NotValidYet | NotValidYetContext { .. } => {
            "check this computer's clock, and if that is right tell the server's owner"
        }
        NotValidForName | NotValidForNameContext { .. } => {
            "check the server's name, and whether this network wants you to sign in with a browser"
        }
        _ => {
            "if the server or this network has a certificate authority of its own, set SSL_CERT_FILE to a PEM \
             file that holds it"
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_system_with_no_certificates_still_trusts_the_public_authorities() {
        let RootCerts::Specific(roots) = with_built_in(&[]) else { panic!("the roots are not a list") };
        for name in ["ISRG Root X1", "USERTrust RSA Certification Authority"] {
            assert!(roots.iter().any(|root| String::from_utf8_lossy(root.der()).contains(name)), "{name}");
        }
    }
}
