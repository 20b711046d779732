//! Walking through a frame file to find its channels.
//!
//! The file's own table of contents is optional, so the walk goes from each structure to the next.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::channel::{Channel, ChannelKind};
use super::header::{Ends, HEADER_BYTES};
use super::structure::{Structure, damaged};
use super::vector::Vector;
use crate::Result;
use crate::error::ensure_data;
use crate::formats::strain::Window;

/// The classes that describe the others. Their numbers alone are the same in every file.
const ANNOUNCEMENT: u8 = 1;
const FIELD_DESCRIPTION: u8 = 2;
/// A longer vector is checked only when its samples are wanted.
const CHECKED_VECTOR_BYTES: u64 = 1 << 12;
/// The most channels in a file, vectors in a frame, and vectors of the channels that are kept.
const MAX_COUNT: usize = 1_000_000;
/// Where LIGO's converters say which sixteenths of a second are bad.
const VALIDITY_VECTOR: &str = "dataValid";

#[derive(Clone, Copy, PartialEq)]
enum Class {
    FrameStart,
    FrameEnd,
    Channel(ChannelKind),
    Vector,
    Other,
}

impl Class {
    fn named(name: &str) -> Self {
        match name {
            "FrameH" => Self::FrameStart,
            "FrEndOfFrame" => Self::FrameEnd,
            "FrProcData" => Self::Channel(ChannelKind::Processed),
            "FrAdcData" => Self::Channel(ChannelKind::Raw),
            "FrSimData" => Self::Channel(ChannelKind::Simulated),
            "FrVect" => Self::Vector,
            _ => Self::Other,
        }
    }
}

/// One vector of a channel's samples.
pub(super) struct Piece {
    /// The number of its frame in the file.
    pub(super) frame: u32,
    /// The time of the first sample.
    pub(super) start_gps: f64,
    pub(super) channel: Channel,
    pub(super) vector: Vector,
    /// Not zero where the samples are bad.
    pub(super) validity: Option<Box<Vector>>,
}

/// The channels of a file.
#[derive(Default)]
pub(super) struct Contents {
    pub(super) names: BTreeSet<String>,
    /// The pieces of the channels that were to be kept, in the order of the file.
    pub(super) kept: BTreeMap<String, Vec<Piece>>,
    /// Whether damage could go unseen.
    pub(super) lacks_checksums: bool,
    pieces: usize,
}

/// The frame that is being walked through.
struct Frame {
    number: u32,
    start_gps: f64,
    length_s: f64,
    kept: Vec<(String, Channel)>,
    /// By instance.
    vectors: HashMap<u32, Structure>,
}

impl Contents {
    /// Lists all channels, and finds the vectors of those whose names `keeps` accepts.
    pub(super) fn read(file: &mut Window, ends: &Ends, keeps: impl Fn(&str) -> bool) -> Result<Self> {
        let mut classes = HashMap::from([(ANNOUNCEMENT, Class::Other), (FIELD_DESCRIPTION, Class::Other)]);
        let (mut contents, mut frames, mut open) = (Self::default(), 0, None::<Frame>);
        let mut start = HEADER_BYTES;
        while start < ends.last_start {
            let structure = Structure::at(file, start, ends.order)?;
            let (class, end) = (classes.get(&structure.class).copied(), structure.bytes.end);
            if class != Some(Class::Vector) || end - start <= CHECKED_VECTOR_BYTES {
                structure.check(file)?;
            }
            if !structure.has_checksum && !std::mem::replace(&mut contents.lacks_checksums, true) {
                ends.check_whole(file)?;
            }
            match (class, &mut open) {
                _ if structure.class == ANNOUNCEMENT => {
                    let mut fields = structure.fields(file);
                    let (name, number) = (fields.text()?, fields.u16()?);
                    classes.extend(u8::try_from(number).ok().map(|number| (number, Class::named(&name))));
                }
                (Some(Class::FrameStart), None) => {
                    open = Some(Frame::new(file, &structure, frames)?);
                    frames += 1;
                }
                (Some(Class::Channel(kind)), Some(frame)) => {
                    let mut fields = structure.fields(file);
                    let name = fields.text()?;
                    if keeps(&name) {
                        frame.kept.push((name.clone(), Channel::read(kind, &mut fields)?));
                    }
                    contents.names.insert(name);
                    check_count(contents.names.len().max(frame.kept.len()), "channels")?;
                }
                (Some(Class::Vector), Some(frame)) => {
                    frame.vectors.insert(structure.instance, structure);
                    check_count(frame.vectors.len(), "vectors in one frame")?;
                }
                (Some(Class::FrameEnd), Some(frame)) => {
                    contents.add(file, frame)?;
                    open = None;
                }
                // Static data, which have vectors too, may lie between frames.
                (Some(Class::Other | Class::Vector), _) => {}
                _ => return Err(damaged(format!("the structure at byte {start} is out of place"))),
            }
            start = end;
        }
        if start != ends.last_start || open.is_some() || frames != ends.frames {
            return Err(damaged(format!("it does not hold the {} whole frames that it says", ends.frames)));
        }
        contents.lacks_checksums &= ends.file_checksum.is_none();
        Ok(contents)
    }

    /// Follows the pointers of a frame's channels, now that all its vectors are known.
    fn add(&mut self, file: &mut Window, frame: &mut Frame) -> Result<()> {
        for (name, channel) in std::mem::take(&mut frame.kept) {
            let auxiliary = frame.take_vectors(file, &name, channel.auxiliary)?;
            let validity = auxiliary.into_iter().find(|vector| vector.name == VALIDITY_VECTOR).map(Box::new);
            let vectors = frame.take_vectors(file, &name, channel.data)?;
            let pieces = self.kept.entry(name.clone()).or_default();
            for (number, vector) in vectors.into_iter().enumerate() {
                let offset_s = channel.offset_s + vector.axis.map_or(0.0, |axis| axis.start);
                let length_s = vector.axis.map(|axis| axis.step * vector.samples as f64);
                // Damage must not move samples to a time at which they are never read, and so never checked.
                // The frame's own times, which have been checked, vouch for a vector that fills it.
                if (offset_s, length_s) != (0.0, Some(frame.length_s)) || vector.packing().is_err() {
                    vector.structure.check(file)?;
                }
                // Under another name, a further vector holds something about the samples.
                if number == 0 || vector.name.is_empty() || vector.name == name {
                    let (start_gps, channel) = (frame.start_gps + offset_s, channel.clone());
                    pieces.push(Piece {
                        frame: frame.number,
                        start_gps,
                        channel,
                        vector,
                        validity: validity.clone(),
                    });
                    self.pieces += 1;
                }
            }
            check_count(self.pieces, "vectors of strain and masks")?;
        }
        Ok(())
    }
}

impl Frame {
    fn new(file: &mut Window, structure: &Structure, number: u32) -> Result<Self> {
        let mut fields = structure.fields(file);
        fields.skip_text()?; // name
        fields.skip(3 * 4)?; // run, frame, dataQuality
        let start_gps = f64::from(fields.u32()?) + f64::from(fields.u32()?) / 1e9;
        fields.skip(2)?; // ULeapS
        Ok(Self { number, start_gps, length_s: fields.f64()?, kept: Vec::new(), vectors: HashMap::new() })
    }

    /// A list of vectors. Each can be taken once, so no list runs in a circle.
    fn take_vectors(&mut self, file: &mut Window, channel: &str, first: Option<u32>) -> Result<Vec<Vector>> {
        let (mut vectors, mut next) = (Vec::<Vector>::new(), first);
        while let Some(instance) = next {
            let structure = self.vectors.remove(&instance).ok_or_else(|| {
                damaged(format!("a vector of {channel:?} is missing at GPS {}", self.start_gps))
            })?;
            let vector = Vector::read(file, structure)?;
            next = vector.next;
            vectors.push(vector);
        }
        Ok(vectors)
    }
}

fn check_count(count: usize, of: &str) -> Result<()> {
    ensure_data!(count <= MAX_COUNT, "the frame file is past the limit of {MAX_COUNT} {of}");
    Ok(())
}
