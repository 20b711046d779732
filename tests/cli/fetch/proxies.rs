//! `skyhum fetch` through proxies. One file takes two requests: the record, and the file.

use super::authority::Authority;
use super::proxy_server::Manner::{Http, HttpRefusing, HttpWithLogin, Socks5, Socks5RefusingLogins};
use super::proxy_server::ProxyServer;
use super::server::{Fault, Server};
use super::{assert_arrives, assert_failed, assert_failed_at_once, command, release, run};
use crate::sandbox::Sandbox;

/// On the loopback, but not a host that skyhum always reaches directly.
const HOST: &str = "127.0.0.2";
const TRUST: (&str, &str) = ("SSL_CERT_FILE", "authority.pem");

fn http_server(faults: &[Fault]) -> Server {
    Server::start_on(HOST, None, release(), faults)
}

fn https_server(sandbox: &Sandbox) -> Server {
    let authority = Authority::new();
    sandbox.write(TRUST.1, authority.pem());
    Server::start_on(HOST, Some(authority.certify(HOST, 4000)), release(), &[])
}

#[test]
fn https_proxy_is_preferred_to_all_proxy() {
    let (sandbox, own, general) = (Sandbox::new(), ProxyServer::start(Http), ProxyServer::start(Http));
    let server = https_server(&sandbox);
    for name in ["HTTPS_PROXY", "https_proxy"] {
        assert_arrives(&sandbox, &server, &[TRUST, (name, &own.address), ("ALL_PROXY", &general.address)]);
    }
    assert_eq!((own.tunnel_count(), general.tunnel_count(), server.requests().len()), (4, 0, 4));
}

#[test]
fn a_certificate_is_checked_through_a_proxy_too() {
    let (sandbox, proxy) = (Sandbox::new(), ProxyServer::start(Http));
    let output = run(&sandbox, &command(&https_server(&sandbox), ""), &[("HTTPS_PROXY", &proxy.address)]);
    assert_failed_at_once(&output, "of HTTPS_PROXY: the certificate is refused");
    assert_eq!(proxy.tunnel_count(), 1);
}

#[test]
fn a_socks_proxy_carries_every_request() {
    let (sandbox, proxy) = (Sandbox::new(), ProxyServer::start(Socks5));
    let server = https_server(&sandbox);
    for scheme in ["socks5", "socks5h"] {
        assert_arrives(&sandbox, &server, &[TRUST, ("ALL_PROXY", &format!("{scheme}://{}", proxy.address))]);
    }
    assert_eq!((proxy.tunnel_count(), server.requests().len()), (4, 4));
}

#[test]
fn each_redirect_takes_the_route_of_its_own_host_and_scheme() {
    let (sandbox, for_http, for_https) = (Sandbox::new(), ProxyServer::start(Http), ProxyServer::start(Http));
    let redirect_to = |server: &Server| [Fault::redirect(&format!("{}/files/2", server.url))];
    let last = https_server(&sandbox);
    let second = http_server(&redirect_to(&last));
    let local = Server::start(release(), &redirect_to(&second));
    assert_arrives(
        &sandbox,
        &local,
        &[TRUST, ("HTTP_PROXY", &for_http.address), ("HTTPS_PROXY", &for_https.address)],
    );
    assert_eq!((for_http.tunnel_count(), for_https.tunnel_count(), last.starts()), (1, 1, vec![0]));
}

#[test]
fn no_proxy_may_have_blanks() {
    let (sandbox, server, proxy) = (Sandbox::new(), http_server(&[]), ProxyServer::start(Http));
    for (list, tunnels) in [("a.test, 127.0.0.2 ,b.test", 0), ("a.test 127.0.0.2", 0), ("a.test, b.test", 2)]
    {
        assert_arrives(&sandbox, &server, &[("HTTP_PROXY", &proxy.address), ("NO_PROXY", list)]);
        assert_eq!(proxy.tunnel_count(), tunnels, "{list}");
    }
}

#[test]
fn a_proxy_gets_its_password_decoded() {
    let proxy = ProxyServer::start(HttpWithLogin("ada:se/cret"));
    let value = format!("http://ada:se%2Fcret@{}", proxy.address);
    assert_arrives(&Sandbox::new(), &http_server(&[]), &[("HTTP_PROXY", &value)]);
    assert_eq!(proxy.tunnel_count(), 2);
}

#[test]
fn a_wrong_or_refusing_proxy_stops_the_run_and_its_password_is_not_shown() {
    let server = http_server(&[]);
    for (start, manner, cause) in [
        ("ftp://ada:secret", Http, "ALL_PROXY is not a proxy's address"),
        ("http://ada:my secret", Http, "ALL_PROXY is not a proxy's address"),
        ("http://ada:secret", HttpWithLogin("ada:other"), "give a name and password"),
        ("socks5://ada:secret", Socks5RefusingLogins, "give a name and password"),
        ("http://ada:secret", HttpRefusing("403 Forbidden"), "list the server in NO_PROXY"),
    ] {
        let value = format!("{start}@{}", ProxyServer::start(manner).address);
        let output = run(&Sandbox::new(), &command(&server, ""), &[("ALL_PROXY", &value)]);
        assert_failed_at_once(&output, cause);
        assert!(!format!("{output:?}").contains("secret"), "{output:?}");
    }
    assert!(server.requests().is_empty());
}

#[test]
fn a_busy_proxy_is_named_and_tried_again_but_never_gone_around() {
    let (server, proxy) = (http_server(&[]), ProxyServer::start(HttpRefusing("503 Busy")));
    let value = format!("http://ada:secret@{}", proxy.address);
    let output = run(&Sandbox::new(), &command(&server, "--retries 2"), &[("HTTP_PROXY", &value)]);
    assert_failed(&output, &format!("through the proxy {} of HTTP_PROXY", proxy.address));
    assert_failed(&output, "gave up after 2 retries");
    assert!(server.requests().is_empty() && !format!("{output:?}").contains("secret"), "{output:?}");
}
