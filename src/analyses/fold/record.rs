//! What a folded file records of its fold, so that it can be added to others.

use std::path::PathBuf;
use std::sync::Arc;

use super::DROPPED;
use crate::data::FoldedData;
use crate::data::fold::{Dropped, EarlierFold};
use crate::formats::hdf5::FoldedFile;
use crate::formats::inputs::FileTree;
use crate::{Error, Result};

pub(super) fn earlier_fold(
    tree: Arc<dyn FileTree + Send + Sync>,
    path: PathBuf,
    folded: &FoldedFile,
) -> Result<EarlierFold> {
    let (Some(settings), Some(spans_gps)) = (folded.stored_settings, folded.spans_gps()?) else {
        return Err(Error::Data(
            "these folded data do not record which times they hold, so they cannot be added; \
                 `skyhum map` combines any data sets"
                .into(),
        ));
    };
    Ok(EarlierFold {
        file: path.display().to_string(),
        settings,
        spans_gps,
        dropped_segments: folded.file.array(DROPPED)?.read_all(Dropped::ALL.len())?,
        open: Box::new(move || {
            let data = FoldedFile::open(tree.open(&path)?)?.with_settings(settings)?;
            Ok(Box::new(data) as Box<dyn FoldedData>)
        }),
    })
}
