//! Requests that are tried again, more and more patiently.

use std::time::{Duration, SystemTime};

use anyhow::{Result, anyhow, bail};
use ureq::Body;
use ureq::http::{Response, StatusCode};

use super::failure::Failure;
use super::network::{Network, header};
use super::patience::Patience;

const LONGEST_BACK_OFF: Duration = Duration::from_secs(120);
/// A server that asks for a longer wait is better tried another day.
const LONGEST_RETRY_AFTER: Duration = Duration::from_secs(3600);
const MAX_DOCUMENT_BYTES: u64 = 16 << 20;

/// An answer that is not the thing asked for.
#[derive(Debug, thiserror::Error)]
#[error("{url:?} answered {status}")]
pub struct Refusal {
    url: String,
    status: StatusCode,
}

impl Refusal {
    /// Whether `error` came of a server's saying that it has no such thing.
    pub fn is_not_found(error: &anyhow::Error) -> bool {
        error.downcast_ref().is_some_and(|refusal: &Self| matches!(refusal.status.as_u16(), 404 | 410))
    }
}

pub struct Client {
    network: Network,
    patience: Patience,
    if_barred: &'static str,
}

impl Client {
    /// `if_barred` says what to do if the server refuses this whole network, as it may after much traffic.
    pub fn new(patience: Patience, server: &str, if_barred: &'static str) -> Self {
        Self { network: Network::new(server, patience.timeout), patience, if_barred }
    }

    /// The whole of a short answer, such as a list in JSON.
    pub fn document(&self, url: &str, announce: &dyn Fn(&str)) -> Result<Vec<u8>> {
        self.persist(announce, |_| {
            let mut response = self.get(url, 0)?;
            let body = response.body_mut().with_config().limit(MAX_DOCUMENT_BYTES);
            body.read_to_vec().map_err(|cause| match cause {
                ureq::Error::BodyExceedsLimit(_) => {
                    Failure::Lasting(anyhow!("{url} is too long to be a list of files"))
                }
                cause => Failure::passing(cause),
            })
        })
    }

    /// Asks for `url` from the byte `start` on. A server may send the whole instead, with status 200.
    pub(super) fn get(&self, url: &str, start: u64) -> Result<Response<Body>, Failure> {
        let response = self.network.get(url, start)?;
        let refusal = || anyhow!(Refusal { url: url.into(), status: response.status() });
        match response.status().as_u16() {
            200 | 206 => Ok(response),
            416 if start > 0 => self.get(url, 0),
            408 | 429 | 500.. => {
                Err(Failure::Passing(refusal(), header(&response, "Retry-After").and_then(wait_of)))
            }
            403 => Err(Failure::Lasting(anyhow!(
                "{}; if it has barred this network, {}",
                refusal(),
                self.if_barred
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
        let Patience { retries, retry_wait, .. } = self.patience;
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
            let wait = retry_wait
                .saturating_mul(2_u32.saturating_pow(failures - 1))
                .min(LONGEST_BACK_OFF)
                .max(asked);
            announce(&format!("{cause}; trying again in {:.1} s", wait.as_secs_f64()));
            std::thread::sleep(wait);
        }
    }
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
