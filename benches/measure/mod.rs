//! Timing the built program.

use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};

/// What one run of a command took.
#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    /// Known on Linux only.
    pub peak_mb: Option<f64>,
}

impl std::fmt::Display for Cost {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let memory = self.peak_mb.map(|peak| format!(", {peak:.0} MB")).unwrap_or_default();
        formatter.pad(&format!("{:.2} s{memory}", self.seconds))
    }
}

pub fn skyhum() -> Command {
    Command::new(env!("CARGO_BIN_EXE_skyhum"))
}

pub fn cost_of(command: &mut Command) -> Result<Cost> {
    let (started, mut child, mut peak_mb) = (Instant::now(), command.stdout(Stdio::null()).spawn()?, None);
    while child.try_wait()?.is_none() {
        peak_mb = peak_mb_so_far(child.id()).or(peak_mb);
        std::thread::sleep(Duration::from_millis(5));
    }
    let seconds = started.elapsed().as_secs_f64();
    ensure!(child.wait()?.success(), "{command:?} failed");
    Ok(Cost { seconds, peak_mb })
}

fn peak_mb_so_far(process: u32) -> Option<f64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let kibibytes = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB"))?;
    Some(kibibytes.trim().parse::<f64>().ok()? * 1024.0 / 1e6)
}
