//! Running out of memory: foreseen where the system states a limit, and otherwise reported in one line.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::io::Write;
use std::path::Path;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use crate::output;

/// A larger request comes from a size that a damaged file claims, and its reader says so itself.
const LARGEST_HONEST_REQUEST: u64 = 64 << 30;

/// What the running job was estimated to need, or zero.
static EXPECTED_BYTES: AtomicU64 = AtomicU64::new(0);

/// Remembers what the job needs, for the message if it does not get it.
pub fn expect(bytes: u64) {
    EXPECTED_BYTES.store(bytes, Ordering::Relaxed);
}

/// The most memory that this process can get, as far as Linux says. Past a control group's limit the process
/// would be killed with no message at all.
pub fn limit() -> Option<u64> {
    let read = |path: &Path| std::fs::read_to_string(path).unwrap_or_default();
    let number_after = |text: &str, label: &str| -> Option<u64> {
        text.lines().find_map(|line| line.strip_prefix(label))?.split_whitespace().next()?.parse().ok()
    };
    let [limits, machine, groups] =
        ["/proc/self/limits", "/proc/meminfo", "/proc/self/cgroup"].map(|path| read(path.as_ref()));
    let [installed, swap] =
        ["MemTotal:", "SwapTotal:"].map(|label| number_after(&machine, label).map(|kib| kib << 10));
    let of_groups = groups.lines().flat_map(limit_files).filter_map(|file| number_after(&read(&file), ""));
    let resident = of_groups.chain(installed).min().map(|bytes| bytes.saturating_add(swap.unwrap_or(0)));
    ["Max address space", "Max data size"]
        .into_iter()
        .filter_map(|label| number_after(&limits, label))
        .chain(resident)
        .min()
}

/// The files that may limit the control group in a line of `/proc/self/cgroup`, or any group above it.
fn limit_files(line: &str) -> Vec<std::path::PathBuf> {
    let (root, name, group) = match line.splitn(3, ':').collect::<Vec<_>>()[..] {
        [_, "", group] => ("/sys/fs/cgroup", "memory.max", group),
        [_, "memory", group] => ("/sys/fs/cgroup/memory", "memory.limit_in_bytes", group),
        _ => return Vec::new(),
    };
    Path::new(group.trim_start_matches('/'))
        .ancestors()
        .map(|group| Path::new(root).join(group).join(name))
        .collect()
}

/// The system's allocator, but a refusal ends the program as any other error does. Rust itself would abort, and
/// faer would panic; both would leave unfinished files behind.
struct Reporting;

#[global_allocator]
static ALLOCATOR: Reporting = Reporting;

// SAFETY: each method passes its arguments unchanged to `System`, and returns what that returns or does not return.
#[expect(unsafe_code, reason = "stable Rust has no other hook for a failed allocation")]
unsafe impl GlobalAlloc for Reporting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the contract of `alloc`.
        checked(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the contract of `alloc_zeroed`.
        checked(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, bytes: usize) -> *mut u8 {
        // SAFETY: `block` came from `System`, as all blocks do, and the caller keeps the contract of `realloc`.
        checked(unsafe { System.realloc(block, layout, bytes) }, bytes)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: `block` came from `System`, and the caller keeps the contract of `dealloc`.
        unsafe { System.dealloc(block, layout) }
    }
}

#[inline]
fn checked(block: *mut u8, bytes: usize) -> *mut u8 {
    if block.is_null() && bytes as u64 <= LARGEST_HONEST_REQUEST {
        give_up(bytes);
    }
    block
}

/// Returns only if this thread is giving up already, and lacks the memory even for that.
#[cold]
fn give_up(request: usize) {
    static IS_REPORTED: AtomicBool = AtomicBool::new(false);
    thread_local!(static IS_GIVING_UP: Cell<bool> = const { Cell::new(false) });
    if IS_GIVING_UP.replace(true) {
        return;
    }
    while IS_REPORTED.swap(true, Ordering::Relaxed) {
        std::thread::sleep(std::time::Duration::from_secs(1));
    }
    // Standard error has no buffer, so writing to it takes no memory.
    let (mut stderr, request_mb) = (std::io::stderr(), request.div_ceil(1_000_000));
    let _ = write!(stderr, "error: there is too little memory: {request_mb} MB more were refused");
    let _ = match EXPECTED_BYTES.load(Ordering::Relaxed) as f64 * 1e-9 {
        ..0.1 => writeln!(stderr, "; allow more, or use fewer --threads"),
        gigabytes => writeln!(
            stderr,
            ", and this job needs a little over {gigabytes:.1} GB; allow more, or choose a lower nside"
        ),
    };
    output::abandon(1);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_group_above_the_own_may_set_the_limit() {
        let files = |line| {
            Vec::from_iter(limit_files(line).iter().map(|file| file.to_string_lossy().replace('\\', "/")))
        };
        assert_eq!(
            files("0::/slurm/job_7"),
            [
                "/sys/fs/cgroup/slurm/job_7/memory.max",
                "/sys/fs/cgroup/slurm/memory.max",
                "/sys/fs/cgroup/memory.max"
            ]
        );
        assert_eq!(files("4:memory:/"), ["/sys/fs/cgroup/memory/memory.limit_in_bytes"]);
        assert!(files("3:cpuset:/job").is_empty());
    }
}
