//! Requests that are tried again, more and more patiently.

use std::sync::Arc;
use std::time::{Duration, SystemTime};

use anyhow::{Result, anyhow, bail};
use ureq::http::{Response, Uri};
use ureq::tls::TlsConfig;
use ureq::{Agent, Body, Proxy};

const LONGEST_BACK_OFF: Duration = Duration::from_secs(120);
/// A server that asks for a longer wait is better tried another day.
const LONGEST_RETRY_AFTER: Duration = Duration::from_secs(3600);

/// Why one try failed.
pub(super) enum Failure {
    /// Trying again cannot help.
    Lasting(anyhow::Error),
    /// Another try may work, after the wait that the server asked for, if any.
    Passing(anyhow::Error, Option<Duration>),
}

impl Failure {
    pub(super) fn passing(cause: impl Into<anyhow::Error>) -> Self {
        Self::Passing(cause.into(), None)
    }
}

/// What fails on this machine, such as a full disk, lasts.
impl From<std::io::Error> for Failure {
    fn from(cause: std::io::Error) -> Self {
        Self::Lasting(cause.into())
    }
}

#[derive(Clone, Copy)]
pub(super) struct Patience {
    pub(super) retries: u32,
    pub(super) first_wait: Duration,
    /// How long the server may say nothing.
    pub(super) timeout: Duration,
}

pub(super) struct Client {
    agent: Agent,
    patience: Patience,
}

impl Client {
    /// If `server` speaks HTTPS, no link or redirect may lead to plain HTTP.
    pub(super) fn new(patience: Patience, server: &str) -> Self {
        // A proxy has another loopback than ours.
        let host = server.parse::<Uri>().ok().and_then(|uri| uri.host().map(str::to_owned));
        let local = matches!(host.as_deref(), Some("localhost" | "127.0.0.1" | "[::1]"));
        #[expect(deprecated, reason = "ring has no post-quantum key exchange, which public data do not need")]
        let provider = Arc::new(rustls::crypto::ring::default_provider());
        let config = Agent::config_builder()
            .tls_config(TlsConfig::builder().unversioned_rustls_crypto_provider(provider).build())
            .https_only(server.starts_with("https:"))
            .proxy(Proxy::try_from_env().filter(|_| !local))
            .http_status_as_error(false)
            .user_agent(concat!("skyhum/", env!("CARGO_PKG_VERSION")))
            .timeout_resolve(Some(patience.timeout))
            .timeout_connect(Some(patience.timeout))
            .timeout_per_read(Some(patience.timeout))
            .build();
        Self { agent: config.new_agent(), patience }
    }

    /// Asks for `url` from the byte `start` on. A server may send the whole instead, with status 200.
    pub(super) fn get(&self, url: &str, start: u64) -> Result<Response<Body>, Failure> {
        use ureq::Error::{BadUri, Http, InvalidProxyUrl, RequireHttpsOnly, Rustls, Tls, TooManyRedirects};
        let mut request = self.agent.get(url);
        if start > 0 {
            request = request.header("Range", format!("bytes={start}-"));
        }
        let response = request.call().map_err(|cause| {
            let lasts = matches!(
                cause,
                BadUri(_)
                    | Http(_)
                    | InvalidProxyUrl
                    | RequireHttpsOnly(_)
                    | Rustls(_)
                    | Tls(_)
                    | TooManyRedirects
            );
            let cause = anyhow!("cannot reach {url:?}: {cause}");
            if lasts { Failure::Lasting(cause) } else { Failure::passing(cause) }
        })?;
        let refusal = || anyhow!("{url:?} answered {}", response.status());
        match response.status().as_u16() {
            200 | 206 => Ok(response),
            416 if start > 0 => self.get(url, 0),
            408 | 429 | 500.. => {
                Err(Failure::Passing(refusal(), header(&response, "Retry-After").and_then(wait_of)))
            }
            // Zenodo bars whole networks from which it sees much traffic.
            403 => Err(Failure::Lasting(anyhow!(
                "{}; if it has barred this network, download the files in a browser and map their folder",
                refusal()
            ))),
            _ => Err(Failure::Lasting(refusal())),
        }
    }

    /// Repeats `attempt` until it works. An attempt that sets its flag got further than any before, and
    /// renews the retries. `announce` hears of each wait.
    pub(super) fn persist<T>(
        &self,
        announce: &dyn Fn(&str),
        mut attempt: impl FnMut(&mut bool) -> Result<T, Failure>,
    ) -> Result<T> {
        let Patience { retries, first_wait, .. } = self.patience;
        let mut failures = 0;
        loop {
            let mut advanced = false;
            let (cause, asked) = match attempt(&mut advanced) {
                Ok(value) => return Ok(value),
                Err(Failure::Lasting(cause)) => return Err(cause),
                Err(Failure::Passing(cause, asked)) => (cause, asked.unwrap_or_default()),
            };
            failures = if advanced { 1 } else { failures + 1 };
            if failures > retries {
                bail!("{cause}; gave up after {retries} retries, and the same command goes on from here");
            } else if asked > LONGEST_RETRY_AFTER {
                bail!("{cause}, and asks for a wait of {} s; run the same command then", asked.as_secs());
            }
            let wait = first_wait
                .saturating_mul(2_u32.saturating_pow(failures - 1))
                .min(LONGEST_BACK_OFF)
                .max(asked);
            announce(&format!("{cause}; trying again in {:.1} s", wait.as_secs_f64()));
            std::thread::sleep(wait);
        }
    }
}

pub(super) fn header<'a>(response: &'a Response<Body>, name: &str) -> Option<&'a str> {
    response.headers().get(name)?.to_str().ok()
}

/// `Retry-After` is a number of seconds or a date (RFC 9110, section 10.2.3).
fn wait_of(retry_after: &str) -> Option<Duration> {
    let until = || httpdate::parse_http_date(retry_after.trim()).ok()?.duration_since(SystemTime::now()).ok();
    retry_after.trim().parse().ok().map(Duration::from_secs).or_else(until)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn retry_after_is_read_as_seconds_or_as_a_date() {
        assert_eq!(wait_of("61"), Some(Duration::from_secs(61)));
        // 2400 began 13,569,465,600 s after 1970 did.
        let due = SystemTime::now() + wait_of("Sat, 01 Jan 2400 00:00:00 GMT").unwrap();
        assert!(due.duration_since(SystemTime::UNIX_EPOCH).unwrap().as_secs().abs_diff(13_569_465_600) < 60);
        assert_eq!([wait_of("Sun, 06 Nov 1994 08:49:37 GMT"), wait_of("soon")], [None, None]);
    }
}
