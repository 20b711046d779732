//! The main calls of the library give what the released program gave for the same jobs.

use std::ops::ControlFlow;
use std::sync::Arc;

use serde_json::Value;
use skyhum::data::fold::FoldOptions;
use skyhum::formats::digest::{read_digest, write_digest};
use skyhum::formats::fits::read_sky_map;
use skyhum::formats::inputs::{Disk, MemoryTree, find_data_sets};
use skyhum::job::fold::{FoldInputs, SharedTree};
use skyhum::job::{Analysis, Job, JobKind, Layer, Link, Options};
use skyhum::{Error, Progress, Result};

use super::generic::Own;
use crate::release::frozen::{self, assert_keeps, thinned};
use crate::release::{inputs, outputs};

fn job(name: &str) -> Result<Job> {
    Job::from_toml(&frozen::text(&format!("{name}/job.toml")))
}

#[track_caller]
fn assert_summary(name: &str, summary: &str) {
    let released = &frozen::read(&format!("{name}/results.json"))["summary.json"];
    assert_keeps(name, released, &thinned(&outputs::summary(summary)));
}

#[test]
fn each_kind_of_job_gives_its_released_summary() -> Result<()> {
    let (sandbox, none) = (inputs::sandbox(), Progress::NONE);
    let folder = sandbox.path("");
    for (name, kind) in [
        ("map_example", JobKind::Maps),
        ("map_folded", JobKind::Maps),
        ("bands_joint", JobKind::Maps),
        ("isotropic_table", JobKind::Isotropic),
        ("fit_table", JobKind::Fit),
        ("fit_digest", JobKind::Fit),
        ("target_folded", JobKind::Target),
        ("forecast", JobKind::Forecast),
    ] {
        let job = job(name)?;
        assert_eq!(job.kind(), kind);
        let (sets, spectra) =
            (job.locate(&Disk, &folder, &[], none)?, job.locate_spectra(&Disk, &folder, &[])?);
        let summary = match kind {
            JobKind::Isotropic => job.fit_isotropic(&spectra)?.summary_json(),
            JobKind::Fit => job.run_fit(&sets, &spectra, none)?.summary_json(),
            JobKind::Target => job.run_target(&sets, none)?.summary_json(),
            JobKind::Forecast => job.run_forecast(none)?.summary_json(),
            _ if sets.is_empty() => job.run(&[], none)?.summary_json(),
            _ => {
                let loaded = job.load(&sets, none)?;
                loaded.job.run(&loaded.digests, none)?.summary_json()
            }
        };
        assert_summary(name, &summary?);
    }
    Ok(())
}

#[test]
fn an_analysis_runs_a_released_link_writes_its_maps_and_can_be_cancelled() -> Result<()> {
    let Link { job, .. } = Link::parse(&frozen::text("map_simulated/link.txt"))?;
    assert_eq!(Job::from_toml(&job.to_toml()?)?, job);
    let mut analysis = Analysis::new(1 << 20);
    let report = analysis.run(&job, &[], Options::default(), Progress::NONE)?;
    assert_summary("map_simulated", &report.summary_json()?);
    assert_eq!(analysis.eigenmode(0, 0)?.nside(), job.nside);

    let (_, fits) = report.fits_files().next().unwrap()?;
    assert_eq!(Some(&read_sky_map(&fits, Some("CLEAN"))?.map), report.maps[0].layer(Layer::Clean));
    let stopped = job.run(&[], Progress::new(&|_, _| ControlFlow::Break(())));
    assert!(matches!(stopped, Err(Error::Cancelled)));
    Ok(())
}

#[test]
fn a_digest_that_is_written_again_maps_from_a_users_own_files() -> Result<()> {
    let mut bytes = Vec::new();
    write_digest(&read_digest(&inputs::sandbox().read("digest.skyhum"))?, &mut bytes)?;
    let mut tree = MemoryTree::default();
    tree.insert("own/digest.skyhum", Arc::new(Own(bytes)));
    let loaded = job("map_digest")?.load(&find_data_sets(&Own(tree), &["own"])?, Progress::NONE)?;
    assert_summary("map_digest", &loaded.job.run(&loaded.digests, Progress::NONE)?.summary_json()?);
    Ok(())
}

#[test]
fn strain_folds_to_its_released_account() -> Result<()> {
    let (sandbox, tree): (_, SharedTree) = (inputs::sandbox(), Arc::new(Disk));
    let mut options = FoldOptions::default();
    (options.segment_s, options.f_max) = (Some(4.0), Some(30.0));
    let strain = FoldInputs::find(&tree, &[sandbox.path("strain")], &[])?;
    let folds = strain.plan(&options)?.run_in_memory(Progress::NONE)?;
    let summary: Value = serde_json::to_value(folds.summary()).unwrap();
    assert_keeps(
        "the fold",
        &frozen::read("fold.json")["out"]["fold.json"]["folds"],
        &thinned(&summary["folds"]),
    );
    Ok(())
}
