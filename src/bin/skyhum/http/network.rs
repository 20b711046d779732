//! One request, followed through its redirects, each by the route that its own address calls for.

use std::sync::OnceLock;
use std::time::Duration;

use anyhow::{Result, anyhow};
use oxiri::{Iri, IriRef};
use ureq::http::{Response, Uri};
use ureq::tls::TlsConfig;
use ureq::{Agent, Body, Proxy, ProxyProtocol};

use super::failure::Failure;
use super::{certificates, proxy};

const USER_AGENT: &str = concat!(
    "skyhum/",
    env!("CARGO_PKG_VERSION"),
    " (maps the gravitational-wave background from public LIGO-Virgo data)"
);
const MAX_REDIRECTS: usize = 10;

pub(super) struct Network {
    https_only: bool,
    timeout: Duration,
    /// Read when first needed, so that plain HTTP does not depend on any certificate.
    tls: OnceLock<TlsConfig>,
}

impl Network {
    /// If `server` speaks HTTPS, no link or redirect may lead to plain HTTP.
    pub(super) fn new(server: &str, timeout: Duration) -> Self {
        Self { https_only: server.starts_with("https:"), timeout, tls: OnceLock::new() }
    }

    /// Asks for `url` from the byte `start` on. ureq could follow the redirects, but would keep one proxy for all.
    pub(super) fn get(&self, url: &str, start: u64) -> Result<Response<Body>, Failure> {
        let mut current = url.to_owned();
        for _ in 0..=MAX_REDIRECTS {
            let response = self.ask(&current, start)?;
            match header(&response, "Location").filter(|_| response.status().is_redirection()) {
                Some(location) => current = resolve(&current, location),
                None => return Ok(response),
            }
        }
        Err(Failure::Lasting(anyhow!(
            "{url:?} redirects more than {MAX_REDIRECTS} times; try it in a browser"
        )))
    }

    fn ask(&self, url: &str, start: u64) -> Result<Response<Body>, Failure> {
        let uri = url
            .parse::<Uri>()
            .map_err(|cause| Failure::Lasting(anyhow!("{url:?} is not an address: {cause}")))?;
        let is_https = uri.scheme_str() == Some("https");
        if self.https_only && !is_https {
            return Err(Failure::Lasting(anyhow!(
                "the server leads to {url:?}, which is not HTTPS; tell its owner"
            )));
        }
        let chosen = proxy::choose(&uri, |name| std::env::var_os(name)).map_err(Failure::Lasting)?;
        let agent =
            self.agent(is_https, chosen.as_ref().map(|chosen| &chosen.proxy)).map_err(Failure::Lasting)?;
        let mut request = agent.get(uri);
        if start > 0 {
            request = request.header("Range", format!("bytes={start}-"));
        }
        request.call().map_err(|cause| Failure::unanswered(url, chosen.as_ref(), &cause))
    }

    fn agent(&self, is_https: bool, proxy: Option<&Proxy>) -> Result<Agent> {
        let mut config = Agent::config_builder()
            .proxy(proxy.cloned())
            .max_redirects(0)
            .http_status_as_error(false)
            .user_agent(USER_AGENT)
            .timeout_resolve(Some(self.timeout))
            .timeout_connect(Some(self.timeout))
            .timeout_per_read(Some(self.timeout));
        if is_https || proxy.is_some_and(|proxy| proxy.protocol() == ProxyProtocol::Https) {
            let tls = self.tls.get().cloned().map_or_else(certificates::tls_config, Ok)?;
            config = config.tls_config(self.tls.get_or_init(|| tls).clone());
        }
        Ok(config.build().new_agent())
    }
}

pub(super) fn header<'a>(response: &'a Response<Body>, name: &str) -> Option<&'a str> {
    response.headers().get(name)?.to_str().ok()
}

/// Unchecked, because servers send characters that RFC 3986 forbids, such as brackets in a query.
fn resolve(url: &str, location: &str) -> String {
    Iri::parse_unchecked(url).resolve_unchecked(&IriRef::parse_unchecked(location)).into_inner()
}
