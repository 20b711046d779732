//! Ending tidily when a person or a scheduler asks.

use anyhow::Result;

use crate::output;

/// A shell reports this plus the signal's number for a program that a signal ended.
const SIGNALLED: i32 = 128;
const INTERRUPT: i32 = 2;

/// Makes Ctrl-C, and the signals with which a scheduler or a closed terminal ends a job, remove unfinished files.
pub fn clean_up_on_signals() -> Result<()> {
    ctrlc::set_handler(|| output::abandon(SIGNALLED + INTERRUPT))?;
    #[cfg(unix)]
    {
        use signal_hook::consts::{SIGHUP, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU};

        let ending =
            [SIGHUP, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU].into_iter().filter(|&signal| !is_ignored(signal));
        let mut signals = signal_hook::iterator::Signals::new(ending)?;
        std::thread::Builder::new()
            .spawn(move || signals.forever().next().map(|signal| output::abandon(SIGNALLED + signal)))?;
    }
    Ok(())
}

/// `nohup` starts a program with SIGHUP ignored, so that it outlives the terminal. A handler would undo that.
#[cfg(unix)]
#[expect(unsafe_code, reason = "neither std nor signal-hook can ask how a signal is handled")]
fn is_ignored(signal: i32) -> bool {
    // SAFETY: all zeros is a valid `sigaction`, and with no new action the call only writes the present one to it.
    unsafe {
        let mut present: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &raw mut present) == 0
            && present.sa_sigaction == libc::SIG_IGN
    }
}
