//! Hashing a file from the reads that are made of it anyway.
//!
//! BLAKE3 is a binary tree over the file, so any aligned run of 2ⁿ kB can be hashed on its own, in any order.

use std::collections::BTreeMap;
use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use blake3::hazmat::{self, ChainingValue, HasherExt, Mode};

use crate::data::ContentHash;
use crate::formats::ReadAt;
use crate::formats::source::read_up_to;
use crate::{Progress, Result, Stage, parallel};

/// Less than this does not fill the vector lanes.
const SMALLEST_SUBTREE: u64 = 16 << 10;
/// The most that is read at once to fill a gap.
const LARGEST_GAP: u64 = 1 << 20;

/// The length and the hash of subtrees, by their offset.
type Subtrees = BTreeMap<u64, (u64, ChainingValue)>;

/// The BLAKE3 hash of a whole file, on all threads.
pub fn hash_file(source: Arc<dyn ReadAt>, progress: Progress) -> Result<ContentHash> {
    Hashing::new(source)?.finish(progress)
}

/// A source that hashes what is read through it.
pub(super) struct Hashing {
    source: Arc<dyn ReadAt>,
    size: u64,
    subtrees: Mutex<Subtrees>,
}

impl Hashing {
    pub(super) fn new(source: Arc<dyn ReadAt>) -> Result<Self> {
        Ok(Self { size: source.size()?, source, subtrees: Mutex::default() })
    }

    /// Reads what has not been hashed yet, and returns the hash of the whole file.
    pub(super) fn finish(&self, progress: Progress) -> Result<ContentHash> {
        if self.size <= SMALLEST_SUBTREE {
            return Ok(ContentHash::of(&read_up_to(&*self.source, 0, self.size as usize)?));
        }
        let mut subtrees = std::mem::take(&mut *self.subtrees());
        let mut gaps = Vec::new();
        for half in halves(0, self.size) {
            find_gaps(&subtrees, half, &mut gaps);
        }
        let steps = progress.start(Stage::Reading, gaps.len())?;
        subtrees.extend(parallel::try_map(gaps, |(offset, len)| {
            let bytes = read_up_to(&*self.source, offset, len as usize)?;
            steps.advance(1)?;
            Ok((offset, (len, hash_subtree(offset, &bytes))))
        })?);
        let [left, right] = halves(0, self.size).map(|half| merge(&subtrees, half));
        Ok(ContentHash(hazmat::merge_subtrees_root(&left, &right, Mode::Hash).into()))
    }

    fn subtrees(&self) -> MutexGuard<'_, Subtrees> {
        self.subtrees.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl ReadAt for Hashing {
    fn size(&self) -> io::Result<u64> {
        Ok(self.size)
    }

    fn read_exact_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        self.source.read_exact_at(offset, buffer)?;
        let end = self.size.min(offset + buffer.len() as u64);
        let mut start = offset.next_multiple_of(SMALLEST_SUBTREE);
        while start + SMALLEST_SUBTREE <= end {
            // The root is hashed differently, so the whole file is never one subtree.
            let allowed =
                hazmat::max_subtree_len(start).unwrap_or_else(|| hazmat::left_subtree_len(self.size));
            let len = allowed.min(1 << (end - start).ilog2());
            if self.subtrees().get(&start).is_none_or(|&(known, _)| known < len) {
                let hash = hash_subtree(start, &buffer[(start - offset) as usize..][..len as usize]);
                self.subtrees().insert(start, (len, hash));
            }
            start += len;
        }
        Ok(())
    }
}

fn hash_subtree(offset: u64, bytes: &[u8]) -> ChainingValue {
    blake3::Hasher::new().set_input_offset(offset).update(bytes).finalize_non_root()
}

/// The offsets and lengths of a subtree's children.
fn halves(offset: u64, len: u64) -> [(u64, u64); 2] {
    let left = hazmat::left_subtree_len(len);
    [(offset, left), (offset + left, len - left)]
}

fn find_gaps(known: &Subtrees, (offset, len): (u64, u64), gaps: &mut Vec<(u64, u64)>) {
    match known.range(offset..offset + len).next() {
        Some((_, &(known_len, _))) if known_len == len => {}
        None if len <= LARGEST_GAP => gaps.push((offset, len)),
        _ => halves(offset, len).into_iter().for_each(|half| find_gaps(known, half, gaps)),
    }
}

fn merge(known: &Subtrees, (offset, len): (u64, u64)) -> ChainingValue {
    match known.get(&offset) {
        Some(&(known_len, hash)) if known_len == len => hash,
        _ => {
            let [left, right] = halves(offset, len).map(|half| merge(known, half));
            hazmat::merge_subtrees_non_root(&left, &right, Mode::Hash)
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering};

    use proptest::prelude::*;

    use super::*;

    fn noise(len: usize) -> Vec<u8> {
        let mut bytes = vec![0; len];
        blake3::Hasher::new().finalize_xof().fill(&mut bytes);
        bytes
    }

    proptest! {
        #[test]
        fn any_reads_give_the_ordinary_hash(
            size in prop_oneof![0..3_000_000_usize, (0..22_u32, 0..3_usize).prop_map(|(n, d): (u32, usize)| (1 << n) + d - 1)],
            reads in prop::collection::vec((-0.3..1.0, 0.0..1.3), 0..8),
        ) {
            let bytes = Arc::new(noise(size));
            let hashing = Hashing::new(bytes.clone()).unwrap();
            parallel::map(reads, |(start, share): (f64, f64)| {
                let start = (start * size as f64) as usize;
                let len = ((share * size as f64) as usize).min(size - start);
                hashing.read_exact_at(start as u64, &mut vec![0; len]).unwrap();
            });
            prop_assert_eq!(hashing.finish(Progress::NONE).unwrap(), ContentHash::of(&bytes));
        }
    }

    #[test]
    fn only_the_seams_between_reads_are_read_again() {
        struct Counted(Vec<u8>, AtomicUsize);
        impl ReadAt for Counted {
            fn size(&self) -> io::Result<u64> {
                self.0.size()
            }

            fn read_exact_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
                self.1.fetch_add(buffer.len(), Ordering::Relaxed);
                self.0.read_exact_at(offset, buffer)
            }
        }
        let counted = Arc::new(Counted(noise(8_000_000), AtomicUsize::new(0)));
        let hashing = Hashing::new(counted.clone()).unwrap();
        for piece in [2, 0, 3, 1] {
            hashing.read_exact_at(piece * 2_000_000, &mut vec![0; 2_000_000]).unwrap();
        }
        hashing.finish(Progress::NONE).unwrap();
        assert!(counted.1.load(Ordering::Relaxed) <= 8_000_000 + 4 * SMALLEST_SUBTREE as usize);
    }
}
