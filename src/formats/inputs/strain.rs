//! Finding and describing the strain in a file of any format.

use std::path::Path;
use std::sync::Arc;

use serde_json::json;

use super::kind::is_hdf5;
use super::{Description, FileKind};
use crate::data::fold::Survey;
use crate::formats::strain::{FileStrain, RecentFiles, Series, left_out_note};
use crate::formats::{ReadAt, gwf, hdf5, text_strain};
use crate::{Progress, Result};

/// The strain in a file of this `kind`, without reading its samples.
///
/// `channels` chooses among several. `path` tells the detector if the file does not.
pub(crate) fn describe_strain(
    source: Arc<dyn ReadAt>,
    kind: FileKind,
    path: &Path,
    channels: &[String],
) -> Result<FileStrain> {
    if kind == FileKind::Gwf {
        gwf::describe_strain(&source, path, channels)
    } else if is_hdf5(&*source, &[])? {
        hdf5::describe_strain(source, path, channels)
    } else {
        text_strain::describe_strain(source, path)
    }
}

/// Adds the strain of a file to its description. A `full_read` also finds the bad samples and any damage.
pub(super) fn look_into(
    about: &mut Description,
    kind: FileKind,
    path: &Path,
    source: &Arc<dyn ReadAt>,
    full_read: Option<Progress>,
) -> Result<()> {
    if kind == FileKind::Gwf
        && let Some(fault) = gwf::version_fault(&**source)?
    {
        about.notes.push(fault);
        return Ok(());
    }
    let strain = describe_strain(Arc::clone(source), kind, path, &[])?;
    about.add("series", strain.taken.len(), ());
    let (mut series, recent) = (Vec::new(), RecentFiles::default());
    for Series { info, samples } in &strain.taken {
        let (start, end, mut values) = (info.start_gps, info.end_gps(), json!(info));
        let mut bad = format!("{} s flagged in the file as bad or missing", info.flagged_s());
        if let Some(progress) = full_read {
            let survey = Survey::new(info, &*samples.open(Arc::clone(source), &recent)?, progress)?;
            (bad, values["bad_s"]) =
                (format!("{} s flagged or found to be bad or missing", survey.bad_s), json!(survey.bad_s));
            about.notes.extend(survey.warning().map(|warning| format!("{}: {warning}", info.channel)));
        }
        series.push(values);
        let sampling = format!("{} at {} Hz, from GPS {start} to {end}", info.detector, info.rate_hz);
        about.add(&info.channel, format!("{sampling}; {bad}"), ());
    }
    about.add_values(json!({ "series": series }));
    if kind == FileKind::Gwf {
        if full_read.is_some() {
            gwf::check_whole_file(source)?;
        }
        if strain.simulated {
            about.add("simulated", "yes", ());
        }
        // A note names only a few, and --channel needs the exact name.
        about.add_values(json!({ "simulated": strain.simulated, "other_channels": strain.left_out }));
    }
    about.notes.extend(strain.notes);
    about.notes.extend((!strain.left_out.is_empty()).then(|| left_out_note(&strain.left_out)));
    Ok(())
}
