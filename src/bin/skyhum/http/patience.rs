//! The flags that say how long to bear with a server.

use std::time::Duration;

use anyhow::{Context, Result};

#[derive(clap::Args, Clone, Copy)]
pub struct Patience {
    /// How often to try again while no more data arrive
    #[arg(long, value_name = "N", default_value_t = 8)]
    pub(super) retries: u32,
    /// The wait before the first retry; each further one is twice as long
    #[arg(long, value_name = "SECONDS", default_value = "1", value_parser = parse_seconds)]
    pub(super) retry_wait: Duration,
    /// How long the server may be silent before a retry
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = parse_seconds)]
    pub(super) timeout: Duration,
}

impl Patience {
    /// The same choices, for another command line.
    pub fn flags(&self) -> [String; 3] {
        [
            format!("--retries={}", self.retries),
            format!("--retry-wait={}", self.retry_wait.as_secs_f64()),
            format!("--timeout={}", self.timeout.as_secs_f64()),
        ]
    }
}

fn parse_seconds(text: &str) -> Result<Duration> {
    let seconds = text.parse().ok().filter(|seconds| (0.001..=86_400.0).contains(seconds));
    seconds.map(Duration::from_secs_f64).context("it must be from 0.001 to 86400 seconds")
}
