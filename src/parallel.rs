//! The one place that knows whether there are threads.
//!
//! Results come back in the order of their inputs, and callers cut their work without regard to the
//! number of threads, so sums are the same to the last bit on any number of cores.

#[cfg(feature = "parallel")]
use rayon::prelude::*;

/// How many tasks can run at once.
pub(crate) fn threads() -> usize {
    #[cfg(feature = "parallel")]
    return rayon::current_num_threads();
    #[cfg(not(feature = "parallel"))]
    1
}

/// Applies `task` to every item, on all threads.
pub(crate) fn map<T: Send, R: Send>(
    items: impl IntoIterator<Item = T>,
    task: impl Fn(T) -> R + Send + Sync,
) -> Vec<R> {
    #[cfg(feature = "parallel")]
    let items = items.into_iter().collect::<Vec<_>>().into_par_iter().with_max_len(1);
    #[cfg(not(feature = "parallel"))]
    let items = items.into_iter();
    items.map(task).collect()
}

/// Like [`map`], for tasks that can fail. The error returned is the earliest item's.
pub(crate) fn try_map<T: Send, R: Send>(
    items: impl IntoIterator<Item = T>,
    task: impl Fn(T) -> crate::Result<R> + Send + Sync,
) -> crate::Result<Vec<R>> {
    map(items, task).into_iter().collect()
}

/// Cuts `0..len` into consecutive ranges of at most `size`.
pub(crate) fn blocks(len: usize, size: usize) -> impl Iterator<Item = std::ops::Range<usize>> + Clone {
    (0..len).step_by(size).map(move |start| start..len.min(start + size))
}
