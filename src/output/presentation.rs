//! How results are shown: in a terminal, and in `report.html`.

use super::document::{Document, Image};
use super::findings::{File, Files, Findings, REPORT_FILE};
use super::text::Table;
use crate::data::example::GW150914_CREDIT;
use crate::data::published::PublishedSpectrum;
use crate::error::Result;
use crate::spec::{Job, Link, NetworkChoice, Simulation};
use crate::wording::listed;

const PAPER: &str = "L. Xiao, A. I. Renzini and A. J. Weinstein, “Model-independent search for anisotropies in stochastic \
    gravitational-wave backgrounds and application to LIGO-Virgo's first three observing runs”, arXiv:2211.10010";

/// How one kind of results is shown.
#[derive(Default)]
pub(crate) struct Presentation<'a> {
    pub(crate) title: &'static str,
    /// The data and the settings, in a line.
    pub(crate) heading: String,
    /// Whether the data are simulated.
    pub(crate) simulated: bool,
    /// The result in a sentence.
    pub(crate) sentence: String,
    pub(crate) tables: Vec<Table>,
    pub(crate) pictures: Vec<Picture>,
    pub(crate) csv: Vec<(&'static str, String)>,
    /// FITS files and matrices, which are made one at a time.
    pub(crate) maps: Option<Files<'a>>,
}

pub(crate) struct Picture {
    pub(crate) name: String,
    pub(crate) png: Vec<u8>,
    /// A picture with none is written, but left out of the report.
    pub(crate) caption: Option<String>,
}

impl Picture {
    /// Each of `pictures` with its caption, which `captions` give by its name.
    pub(crate) fn captioned(pictures: Vec<(&str, Vec<u8>)>, captions: &[(&str, &str)]) -> Vec<Self> {
        let caption =
            |name| captions.iter().find(|&&(own, _)| own == name).map(|&(_, caption)| caption.to_owned());
        pictures
            .into_iter()
            .map(|(name, png)| Self { name: name.to_owned(), png, caption: caption(name) })
            .collect()
    }
}

impl<'a> Presentation<'a> {
    pub(crate) fn findings(self, job: &'a Job, notes: &'a [String], summary: String) -> Result<Findings<'a>> {
        let report = File::from((REPORT_FILE, self.report(job, notes)?));
        let label = if self.simulated { "SIMULATED DATA: " } else { "" };
        let tables = String::from_iter(self.tables.iter().map(|table| format!("\n\n{table}")));
        let table = format!("{label}{}\n{}{tables}\n", self.heading, self.sentence);
        let pictures = self.pictures.into_iter().map(|picture| File::from((picture.name, picture.png)));
        let rest = pictures.chain(self.csv.into_iter().map(File::from)).chain([report]).map(Ok);
        Ok(Findings {
            job,
            notes,
            summary,
            table,
            files: Box::new(self.maps.into_iter().flatten().chain(rest)),
        })
    }

    fn report(&self, job: &Job, notes: &[String]) -> Result<String> {
        let mut document = Document::default();
        if self.simulated {
            document.warning("SIMULATED DATA. These results are not what any detector saw.");
        }
        if job.has_null_run() {
            document.warning("NULL RUN. The detectors' strain was shifted in time, so these results show noise, and not the sky.");
        }
        document.lead(&self.sentence);
        document.paragraph(&format!("Data: {}.", self.heading));
        self.tables.iter().for_each(|table| document.add_table(table.clone()));
        if !notes.is_empty() {
            document.heading("Notes");
        }
        notes.iter().for_each(|note| document.paragraph(&format!("Note: {note}.")));
        document.heading("Pictures");
        document.gallery(self.pictures.iter().filter_map(|Picture { name, png, caption }| {
            let caption = caption.as_deref()?;
            Some((name.as_str(), caption, Image::new(caption, png)))
        }));
        self.list_files(&mut document);
        add_job(&mut document, job)?;
        add_citations(&mut document, job);
        Ok(document.to_html(&format!("{}{}", self.title, if self.simulated { " (simulated)" } else { "" })))
    }

    fn list_files(&self, document: &mut Document) {
        document.heading("The files beside this one");
        let tables = listed(self.csv.iter().map(|(name, _)| name));
        document.paragraph(&format!(
            "summary.json has every number in full, and job.toml the job. For a spreadsheet: {tables}."
        ));
        if self.maps.is_some() {
            document.paragraph("Each .fits file holds all the maps of one spectral index or band, as HEALPix columns that healpy reads.");
        }
        let unshown = self.pictures.iter().filter(|picture| picture.caption.is_none()).count();
        if unshown > 0 {
            document.paragraph(&format!("Not shown here: {unshown} of the .png pictures."));
        }
    }
}

/// A report is passed on, so it holds no path of this computer.
fn add_job(document: &mut Document, job: &Job) -> Result<()> {
    let link = Link::new(job.clone(), None);
    document.heading("Running it again");
    let Ok(fragment) = link.to_fragment() else {
        document.paragraph(
            "The job is too large for a link, or to show here. It is in job.toml: skyhum run job.toml",
        );
        return Ok(());
    };
    document.paragraph("The job, with every default spelled out:");
    document.code(&link.job.to_toml()?);
    document.paragraph("Its link opens it after the address of skyhum's page, or on the command line. Any data files are found by their hashes, in the folder where it is run.");
    document.code(&format!("skyhum run \"{fragment}\""));
    Ok(())
}

fn add_citations(document: &mut Document, job: &Job) {
    document.heading("What to cite");
    document.paragraph(&format!("The program: skyhum {}.", env!("CARGO_PKG_VERSION")));
    document.paragraph(&format!("The method: {PAPER}."));
    if job.example.is_some() {
        document.paragraph(&format!("The data: {GW150914_CREDIT}."));
    }
    if job.spectra.iter().any(|source| source.built_in.is_some()) {
        document.paragraph(&format!("The data: {}.", PublishedSpectrum::CREDIT));
    }
    if !job.data.is_empty() || job.spectra.iter().any(|source| source.built_in.is_none()) {
        document.paragraph("The data files: as those who published them ask.");
    }
    if let Some(Simulation { network: NetworkChoice::Preset(_), .. }) = job.simulation {
        document.paragraph("The network's sensitivity: the spectra, noise curves and observing times that the LIGO, Virgo and KAGRA collaborations publish. skyhum's CITATION.cff lists them.");
    }
}
