//! Where the time goes, by the library's own progress reports.

use std::ops::ControlFlow;
use std::sync::Mutex;
use std::time::Instant;

use anyhow::{Result, anyhow};
use skyhum::Progress;
use skyhum::formats::inputs::{Disk, find_data_sets};
use skyhum::job::Job;

use crate::{Bench, RELEASE};

pub fn print(bench: &mut Bench) -> Result<()> {
    let sets = find_data_sets(&Disk, &[bench.path(RELEASE)])?;
    for alpha in [0.0, 3.0] {
        let starts = Mutex::new(Vec::<(String, Instant)>::new());
        let mark = |stage: String| {
            if let Ok(mut starts) = starts.lock()
                && starts.last().is_none_or(|(last, _)| *last != stage)
            {
                starts.push((stage, Instant::now()));
            }
            ControlFlow::Continue(())
        };
        let follow = |stage: skyhum::Stage, _| mark(stage.to_string());
        let mut job = Job::default();
        job.alphas = vec![alpha];
        let loaded = job.load(&sets, Progress::new(&follow))?;
        let _ = mark("spectrum applied".into());
        let report = loaded.job.run(&loaded.digests, Progress::new(&follow))?;
        let _ = mark("output".into());
        report.maps[0].summary.to_fits(&report.maps[0].layers, &report.job, true)?;
        report.pictures()?;
        let _ = mark("end".into());

        println!("The five files at α = {alpha}:");
        let starts = starts.into_inner().map_err(|_| anyhow!("a thread panicked"))?;
        for [(stage, start), (_, end)] in starts.array_windows() {
            println!("{:>18}  {stage}", format!("{:.2} s", (*end - *start).as_secs_f64()));
        }
    }
    Ok(())
}
