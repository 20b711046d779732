//! `skyhum inspect`.

use crate::terminal::Terminal;

#[derive(clap::Args)]
pub struct Arguments {}

pub fn run(_arguments: Arguments, _terminal: &Terminal) -> anyhow::Result<()> {
    anyhow::bail!("this build has no inspect command")
}
