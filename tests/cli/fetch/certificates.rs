//! `skyhum fetch` over HTTPS.

use super::authority::Authority;
use super::server::{Fault, Server};
use super::{assert_arrives, assert_failed_at_once, command, release, run};
use crate::sandbox::Sandbox;

const TRUST: (&str, &str) = ("SSL_CERT_FILE", "trusted/authority.pem");

/// A server with a certificate for `host`, and a folder that holds its authority.
fn https_server(host: &str, last_year: i32, faults: &[Fault]) -> (Sandbox, Server) {
    let (sandbox, authority) = (Sandbox::new(), Authority::new());
    sandbox.write(TRUST.1, authority.pem());
    (sandbox, Server::start_on("127.0.0.1", Some(authority.certify(host, last_year)), release(), faults))
}

#[test]
fn an_unknown_authority_is_refused_once_and_trusted_when_it_is_named() {
    let (sandbox, server) = https_server("127.0.0.1", 4000, &[]);
    assert_failed_at_once(&run(&sandbox, &command(&server, ""), &[]), "set SSL_CERT_FILE");
    assert_eq!(server.requests(), [Vec::<String>::new()]);
    assert_arrives(&sandbox, &server, &[TRUST]);
    assert_arrives(&sandbox, &server, &[("SSL_CERT_DIR", "trusted")]);
}

#[test]
fn a_certificate_that_is_old_or_for_another_host_is_refused_once() {
    for (host, last_year, remedy) in
        [("127.0.0.1", 2001, "clock"), ("other.test", 4000, "check the server's name")]
    {
        let (sandbox, server) = https_server(host, last_year, &[]);
        assert_failed_at_once(&run(&sandbox, &command(&server, ""), &[TRUST]), remedy);
        assert_eq!(server.requests().len(), 1);
    }
}

#[test]
fn a_useless_certificate_file_is_an_error_only_for_https() {
    let (sandbox, server) = https_server("127.0.0.1", 4000, &[]);
    sandbox.write("empty.pem", "");
    sandbox.write("damaged.pem", "-----BEGIN CERTIFICATE-----\nAAAA\n-----END CERTIFICATE-----\n");
    for (file, fault) in [
        ("missing.pem", "cannot be read"),
        ("empty.pem", "holds no certificate"),
        ("damaged.pem", "holds no certificate"),
    ] {
        let output = run(&sandbox, &command(&server, ""), &[("SSL_CERT_FILE", file)]);
        assert_failed_at_once(&output, &format!("SSL_CERT_FILE names {file:?}, which {fault}"));
    }
    assert!(server.requests().is_empty());
    assert_arrives(&sandbox, &Server::start(release(), &[]), &[("SSL_CERT_FILE", "missing.pem")]);
}

#[test]
fn a_cut_https_connection_goes_on_where_it_stopped() {
    let (sandbox, server) = https_server("127.0.0.1", 4000, &[Fault::Cut(1000)]);
    assert_arrives(&sandbox, &server, &[TRUST]);
    assert_eq!(server.starts(), [0, 1000]);
}

#[test]
fn https_is_not_left_for_plain_http() {
    let plain = Server::start(release(), &[]);
    let (sandbox, server) =
        https_server("127.0.0.1", 4000, &[Fault::redirect(&format!("{}/files/0", plain.url))]);
    assert_failed_at_once(&run(&sandbox, &command(&server, ""), &[TRUST]), "which is not HTTPS");
    assert!(plain.requests().is_empty());
}
