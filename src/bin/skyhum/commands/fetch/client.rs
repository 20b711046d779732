//! Requests that are tried again, more and more patiently.

use std::time::{Duration, SystemTime};

use anyhow::{Result, anyhow, bail};
use ureq::Body;
use ureq::http::Response;

use super::failure::Failure;
use super::network::{Network, header};

const LONGEST_BACK_OFF: Duration = Duration::from_secs(120);
/// A server that asks for a longer wait is better tried another day.
const LONGEST_RETRY_AFTER: Duration = Duration::from_secs(3600);

#[derive(Clone, Copy)]
pub(super) struct Patience {
    pub(super) retries: u32,
    pub(super) first_wait: Duration,
    /// How long the server may say nothing.
    pub(super) timeout: Duration,
}

pub(super) struct Client {
    network: Network,
    patience: Patience,
}

impl Client {
    pub(super) fn new(patience: Patience, server: &str) -> Self {
        Self { network: Network::new(server, patience.timeout), patience }
    }

    /// Asks for `url` from the byte `start` on. A server may send the whole instead, with status 200.
    pub(super) fn get(&self, url: &str, start: u64) -> Result<Response<Body>, Failure> {
        let response = self.network.get(url, start)?;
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
