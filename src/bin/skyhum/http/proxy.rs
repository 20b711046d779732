//! The proxy that the environment names for an address.
//!
//! ureq's own choice would not do: it prefers `ALL_PROXY`, and goes direct when a value is wrong.

use std::ffi::OsString;
use std::fmt;

use anyhow::{Context, Result};
use ureq::http::Uri;
use ureq::{Proxy, ProxyProtocol};

/// In order of preference. The other scheme's proxy comes last, so that no request goes direct while one is set.
const FOR_HTTPS: [&str; 6] =
    ["HTTPS_PROXY", "https_proxy", "ALL_PROXY", "all_proxy", "HTTP_PROXY", "http_proxy"];
const FOR_HTTP: [&str; 6] =
    ["HTTP_PROXY", "http_proxy", "ALL_PROXY", "all_proxy", "HTTPS_PROXY", "https_proxy"];
/// A proxy has another loopback than ours.
const LOOPBACK: [&str; 3] = ["localhost", "127.0.0.1", "[::1]"];

pub(super) struct ChosenProxy {
    pub(super) proxy: Proxy,
    variable: &'static str,
}

/// Leaves out the user's name and password.
impl fmt::Display for ChosenProxy {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "the proxy {}:{} of {}", self.proxy.host(), self.proxy.port(), self.variable)
    }
}

/// The proxy for `uri`, or none if the request is to go direct. `environment` gives a variable's value.
pub(super) fn choose(
    uri: &Uri,
    environment: impl Fn(&str) -> Option<OsString>,
) -> Result<Option<ChosenProxy>> {
    let first_set = |variables: &[&'static str]| {
        variables.iter().find_map(|&variable| {
            let value = environment(variable)?.to_string_lossy().trim().to_owned();
            (!value.is_empty()).then_some((variable, value))
        })
    };
    let (_, no_proxy) = first_set(&["NO_PROXY", "no_proxy"]).unwrap_or_default();
    if is_exempt(uri, &no_proxy)? {
        return Ok(None);
    }
    let variables = if uri.scheme_str() == Some("https") { FOR_HTTPS } else { FOR_HTTP };
    let Some((variable, value)) = first_set(&variables) else { return Ok(None) };
    // The value may hold a password, so the message does not quote it.
    let proxy = parse(&value).with_context(|| {
        format!(
            "{variable} is not a proxy's address; write it as http://HOST:PORT or \
             http://USER:PASSWORD@HOST:PORT, with a password's punctuation percent-encoded, or unset it"
        )
    })?;
    Ok(Some(ChosenProxy { proxy, variable }))
}

fn is_exempt(uri: &Uri, no_proxy: &str) -> Result<bool> {
    let entries = no_proxy.split(',').flat_map(str::split_whitespace).chain(LOOPBACK);
    // ureq matches hosts only as a method of a proxy, so this one is made to hold the list.
    let list = entries.fold(Proxy::builder(ProxyProtocol::Http), |list, entry| list.no_proxy(entry));
    Ok(list.build()?.is_no_proxy(uri))
}

fn parse(value: &str) -> Option<Proxy> {
    let proxy = Proxy::new(value).ok()?;
    let authority = proxy.uri().authority()?;
    // A bare `/`, `?` or `#` in a password ends the authority, and the user's name would be taken for the host.
    let is_cut_short = authority.as_str().matches('@').count() < value.matches('@').count();
    // ureq takes the default port in place of one that is not a number.
    let has_bad_port =
        authority.port().is_none() && !authority.as_str().trim_end_matches(':').ends_with(authority.host());
    (!is_cut_short && !has_bad_port && !authority.host().is_empty()).then_some(proxy)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn route(url: &str, variables: &[(&str, &str)]) -> String {
        let environment = |name: &str| variables.iter().find(|each| each.0 == name).map(|each| each.1.into());
        match choose(&url.parse().unwrap(), environment) {
            Ok(chosen) => chosen.map_or("direct".to_owned(), |chosen| chosen.to_string()),
            Err(error) => format!("{error:#}"),
        }
    }

    #[test]
    fn the_schemes_own_proxy_is_preferred_then_the_general_one_then_the_other_schemes() {
        for (url, order) in [
            ("https://a.test", "HTTPS_PROXY https_proxy ALL_PROXY all_proxy HTTP_PROXY http_proxy"),
            ("http://a.test", "HTTP_PROXY http_proxy ALL_PROXY all_proxy HTTPS_PROXY https_proxy"),
        ] {
            let mut variables: Vec<_> = order.split(' ').map(|name| (name, "gate:3128")).collect();
            for index in 0..variables.len() {
                assert_eq!(route(url, &variables), format!("the proxy gate:3128 of {}", variables[index].0));
                variables[index].1 = " ";
            }
            assert_eq!(route(url, &variables), "direct");
        }
    }

    #[test]
    fn a_proxy_is_read_in_its_usual_spellings_and_shown_without_its_password() {
        for (value, shown) in [
            ("gate", "gate:80"),
            (" http://gate:3128/ ", "gate:3128"),
            ("https://ada:p@ss%2F@gate", "gate:443"),
            ("socks5h://[::1]", "[::1]:1080"),
        ] {
            let chosen = route("https://a.test", &[("HTTPS_PROXY", value)]);
            assert_eq!(chosen, format!("the proxy {shown} of HTTPS_PROXY"));
        }
    }

    #[test]
    fn a_wrong_proxy_is_an_error_even_beside_a_right_one() {
        for value in
            ["ftp://gate", "http://", "http://:80", "gate:port", "gate:99999", "a b", "http://ada:12/34@gate"]
        {
            let message = route("https://a.test", &[("HTTPS_PROXY", value), ("ALL_PROXY", "gate")]);
            assert!(message.starts_with("HTTPS_PROXY is not a proxy's address"), "{value}: {message}");
        }
    }

    #[test]
    fn no_proxy_and_the_loopback_go_direct() {
        let variables = [("ALL_PROXY", "gate"), ("no_proxy", " a.test , .b.test\tC.test,, 10.*")];
        for host in ["a.test", "x.b.test", "c.test:8443", "10.0.0.1", "localhost:1", "127.0.0.1", "[::1]"] {
            assert_eq!(route(&format!("https://{host}"), &variables), "direct", "{host}");
        }
        for host in ["aa.test", "b.test", "d.test"] {
            assert_eq!(route(&format!("https://{host}"), &variables), "the proxy gate:80 of ALL_PROXY");
        }
        assert_eq!(route("https://a.test", &[("ALL_PROXY", "gate"), ("NO_PROXY", " * ")]), "direct");
    }
}
