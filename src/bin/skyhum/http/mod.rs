//! Downloads that outlast a bad connection or a busy server.

mod certificates;
mod client;
mod failure;
mod network;
mod part;
mod patience;
mod proxy;

pub use client::{Client, Refusal};
pub use part::{Part, Size, part_path};
pub use patience::Patience;

/// A server's address as `--url` gives it, without a closing slash.
pub fn parse_server(url: &str) -> anyhow::Result<String> {
    anyhow::ensure!(
        url.starts_with("https://") || url.starts_with("http://"),
        "it must start with https:// or http://"
    );
    Ok(url.trim_end_matches('/').to_owned())
}
