//! `skyhum fold --gwosc`: the fold of a run that is far larger than the disk.

mod api;
mod archive;
mod download;
mod listing;
mod order;
mod stream;
mod workspace;

use std::ops::Range;

use anyhow::Result;
use indicatif::DecimalBytes;
use skyhum::data::fold::FoldOptions;
use skyhum::job::text::duration;

pub(super) use self::archive::Archive;
pub(super) use self::listing::{Listing, file_bytes};
use self::order::Order;
use self::stream::Stream;
use self::workspace::Workspace;
use super::results;
use super::settings::Settings;
use crate::output::OutputOptions;
use crate::terminal::Terminal;

const CREDIT: &str = "the strain is by the LIGO Scientific, Virgo and KAGRA collaborations; acknowledge it as \
                      https://gwosc.org/acknowledgement/ asks";

pub(super) fn run(
    (archive, run): (&Archive, &str),
    settings: &Settings,
    options: &FoldOptions,
    output: &OutputOptions,
    terminal: &Terminal,
) -> Result<()> {
    let simulated = settings.inputs(&[])?.simulated;
    let workspace = Workspace::open(output, &Order::new(archive, run, options, simulated)?)?;
    let out = output.out.display();
    if workspace.is_finished() {
        if output.dry_run {
            terminal.say(format_args!("Would move the finished fold to {out}"));
        } else {
            workspace.deliver(output)?;
            terminal.say(format_args!("Moved the finished fold to {out}"));
        }
        return Ok(());
    }
    let listing = Listing::new(archive, run, options, terminal)?;
    let names = results::names(listing.outlook.iter().map(|pair| pair.settings.pair));
    output.check(&names)?;

    let mut rest = listing.coincidence.span.clone();
    if let Some(done) = workspace.parts()?.last() {
        rest.start = done.gps.end;
        terminal.say(format_args!("Going on from GPS {}", listing.coincidence.bounds(&done.gps).end));
    }
    announce(&listing, &rest, &workspace, simulated, terminal);
    // They are worth hearing before days of downloading.
    terminal.notes(&listing.warnings);
    if output.dry_run {
        terminal.say(format_args!("Would write to {out}"));
        return Ok(());
    }
    let client = archive.client();
    let stream =
        Stream { archive, client, listing: &listing, settings, options, workspace: &workspace, terminal };
    let folds = stream.run(&rest)?;
    workspace.deliver(output)?;
    results::show(&folds, &output.out, terminal);
    if !simulated {
        terminal.say(format_args!("note: {CREDIT}"));
    }
    Ok(())
}

/// Says what is still to be downloaded, and how much disk it takes.
fn announce(
    listing: &Listing,
    rest: &Range<f64>,
    workspace: &Workspace,
    simulated: bool,
    terminal: &Terminal,
) {
    let is_to_come = |name| !workspace.strain(name).exists() && !workspace.is_left_out(name);
    let to_come = listing.downloads(rest).filter(|file| !rest.is_empty() && is_to_come(file.path()));
    let sizes: Vec<_> = to_come.map(file_bytes).collect();
    let folded_bytes = listing.outlook.iter().map(|pair| pair.bytes).sum();
    let label = if simulated { "SIMULATED DATA: " } else { "" };
    let times = listing
        .outlook
        .iter()
        .map(|pair| format!("{} of {}", duration(pair.coincident_s), pair.settings.pair));
    terminal.say(format_args!(
        "{label}{} has files for {}\nTo download: {} files, up to {}, with up to {} on disk at a time",
        listing.run,
        archive::listed(times, ", "),
        sizes.len(),
        DecimalBytes(sizes.iter().sum()),
        DecimalBytes(listing.disk_bytes(rest, folded_bytes)),
    ));
}
