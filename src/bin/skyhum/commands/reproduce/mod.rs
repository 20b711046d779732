//! `skyhum reproduce`.

mod jobs;
mod observations;
mod pictures;
mod simulations;

use std::path::PathBuf;

use skyhum::formats::inputs::{Disk, find_data_sets};
use skyhum::job::{Document, Job, REPORT_FILE};
use skyhum::mapping::Threshold;
use skyhum::sky::Nside;

use crate::output::OutputOptions;
use crate::simulation::parse_nside;
use crate::terminal::Terminal;

/// Remake the tables and figures of arXiv:2211.10010 as one HTML report, our values beside the paper's
#[derive(clap::Args)]
#[command(after_help = "Example: skyhum reproduce --nside 4 --out paper")]
pub struct Arguments {
    /// The folded O1-O3 data or their digests; without them, simulated noise stands in
    #[arg(value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// The same as INPUT
    #[arg(long, value_name = "DIR")]
    data: Vec<PathBuf>,
    /// A coarser grid than the paper's, for a quick look
    #[arg(long, value_name = "N", default_value_t = Nside::PAPER, value_parser = parse_nside)]
    nside: Nside,
    #[command(flatten)]
    output: OutputOptions,
}

pub fn run(arguments: Arguments, terminal: &Terminal) -> anyhow::Result<()> {
    let mut job = Job::default();
    (job.nside, job.threshold) = (arguments.nside, Threshold::Paper);
    job.check()?;
    let inputs = [arguments.inputs, arguments.data].concat();
    let sets = if inputs.is_empty() { Vec::new() } else { find_data_sets(&Disk, &inputs)? };
    let mut output = arguments.output.prepare(&[REPORT_FILE])?;
    let path = arguments.output.out.join(REPORT_FILE);
    if arguments.output.dry_run {
        terminal.say(format_args!(
            "Would write {} from simulations and {} data sets",
            path.display(),
            sets.len()
        ));
        return Ok(());
    }

    let mut document = Document::default();
    introduce(&mut document, &job);
    terminal.with_progress(|progress| {
        // The data first, so that a bad file is found before a minute of simulation.
        let observed = observations::Observed::new(&job, sets, progress)?;
        simulations::write(&mut document, &job, progress)?;
        observed.write(&mut document)
    })?;
    output.write(
        REPORT_FILE,
        document.to_html("Mapping the gravitational-wave background: the paper, remade"),
    )?;
    output.commit()?;
    let of_the_paper = document.tables.iter().filter(|table| table.title.starts_with("Table"));
    of_the_paper.for_each(|table| terminal.say(format_args!("{table}\n")));
    terminal.say(format_args!("Wrote {}", path.display()));
    Ok(())
}

fn introduce(document: &mut Document, job: &Job) {
    document.paragraph(&format!(
        "skyhum {} made every table and figure here after Xiao, Renzini and Weinstein, arXiv:2211.10010, and numbers \
         them as the paper does. Nothing is tuned toward the paper's values. H₀ is {} km/s/Mpc, and Ω and power are \
         quoted at {} Hz.",
        env!("CARGO_PKG_VERSION"),
        job.hubble,
        job.f_ref
    ));
    if job.nside != Nside::PAPER {
        document.warning(&format!(
            "This report has nside {}. The paper's values hold for nside 16 only.",
            job.nside
        ));
    }
}
