//! Why one try failed, and whether another could work.

use std::io;
use std::time::Duration;

use anyhow::anyhow;
use ureq::Error::{BadUri, ConnectProxyFailed, Http, Io, Rustls, Tls};

use super::certificates;
use super::proxy::ChosenProxy;

const PROXY_LOGIN: &str =
    "give a name and password that the proxy accepts, as USER:PASSWORD@ before its host";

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

    /// A request for `url` that got no answer from its server.
    pub(super) fn unanswered(url: &str, proxy: Option<&ChosenProxy>, cause: &ureq::Error) -> Self {
        let through = proxy.map(|proxy| format!(" through {proxy}")).unwrap_or_default();
        let message = |reason: String| anyhow!("cannot reach {url:?}{through}: {reason}");
        if let Some(refusal) = certificates::explain_refusal(cause) {
            Self::Lasting(message(refusal))
        } else if let Some(remedy) = proxy.and_then(|_| remedy_for_proxys_refusal(cause)) {
            Self::Lasting(message(format!("{cause}; {remedy}")))
        } else if matches!(cause, BadUri(_) | Http(_) | Rustls(_) | Tls(_)) {
            Self::Lasting(message(cause.to_string()))
        } else {
            Self::passing(message(cause.to_string()))
        }
    }
}

/// What fails on this machine, such as a full disk, lasts.
impl From<io::Error> for Failure {
    fn from(cause: io::Error) -> Self {
        Self::Lasting(cause.into())
    }
}

/// ureq gives a proxy's answer only as text. A wrong password is not tried again, which could lock the account.
fn remedy_for_proxys_refusal(cause: &ureq::Error) -> Option<&'static str> {
    match cause {
        ConnectProxyFailed(answer) if answer.ends_with("407") => Some(PROXY_LOGIN),
        Io(socks) if socks.to_string() == "password authentication failed" => Some(PROXY_LOGIN),
        ConnectProxyFailed(answer) if answer.ends_with("403") => {
            Some("ask the proxy's owner to allow this server, or list the server in NO_PROXY")
        }
        _ => None,
    }
}
