//! From the files that a person names to data sets.

mod data_set;
mod describe;
mod description;
mod file_column;
mod folded;
mod framesets;
mod hashing;
mod kind;
mod overlap;
mod release;
#[cfg(test)]
pub(crate) mod samples;
mod search;
#[cfg(feature = "hdf5")]
mod strain;
#[cfg(all(test, feature = "hdf5"))]
mod tests;
mod tree;

pub use data_set::{DataSet, check_distinct};
pub use describe::{describe, describe_in_full};
pub use description::{Description, Fact, printable};
pub use file_column::FileColumn;
pub use hashing::hash_file;
pub use kind::FileKind;
pub(crate) use kind::file_kind;
pub(crate) use overlap::{check_digests_apart, check_overlaps};
pub use release::ObservingRun;
pub use search::find_data_sets;
#[cfg(feature = "hdf5")]
pub(crate) use strain::describe_strain;
#[cfg(any(unix, windows))]
pub use tree::Disk;
#[cfg(feature = "hdf5")]
pub(crate) use tree::is_hidden;
pub use tree::{FileTree, MemoryTree};
