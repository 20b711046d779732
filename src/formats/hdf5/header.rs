//! The start of an HDF5 file whose arrays follow it one after another.
//!
//! hdf5-pure wants each array whole in memory, and folded data are too large for that. The structures
//! here are those of the HDF5 File Format Specification 3.0, which HDF5 1.8 and later read.

use hdf5_reader::checksum::jenkins_lookup3;

const SUPERBLOCK_BYTES: usize = 48;
/// The arrays start at a multiple of this.
const ALIGNMENT: usize = 4096;
const UNDEFINED: [u8; 8] = [0xff; 8];
/// IEEE 754 binary64, little-endian: class and flags, size, then where its bit fields lie and its bias.
const F64_TYPE: [u8; 20] = [0x11, 0x20, 63, 0, 8, 0, 0, 0, 0, 0, 64, 0, 52, 11, 0, 52, 0xff, 3, 0, 0];
/// A message's size must fit in 16 bits.
const MAX_TEXT_BYTES: usize = 60_000;

/// The types of header message (specification, section IV.A.2).
#[derive(Clone, Copy)]
enum Message {
    Dataspace = 0x01,
    LinkInfo = 0x02,
    Datatype = 0x03,
    FillValue = 0x05,
    Link = 0x06,
    Layout = 0x08,
    GroupInfo = 0x0a,
    Attribute = 0x0c,
    AttributeInfo = 0x15,
}

/// The value of an attribute of the root group.
pub(super) enum Attribute<'a> {
    Number(f64),
    Text(&'a str),
}

/// A contiguous little-endian array of f64, or of complex numbers `{r, i}`, in the root group.
pub(super) struct ArrayPlan<'a> {
    pub(super) name: &'a str,
    pub(super) shape: Vec<usize>,
    pub(super) complex: bool,
}

impl ArrayPlan<'_> {
    fn bytes(&self) -> u64 {
        self.shape.iter().map(|&len| len as u64).product::<u64>() * if self.complex { 16 } else { 8 }
    }

    fn object_header(&self, address: u64) -> Vec<u8> {
        let complex_type = [&[0x36, 2, 0, 0, 16, 0, 0, 0][..], b"r\0\x00", &F64_TYPE, b"i\0\x08", &F64_TYPE];
        // The HDF5 library takes an address for no bytes as a sign of damage.
        let address = if self.bytes() == 0 { UNDEFINED } else { address.to_le_bytes() };
        object_header([
            (Message::Dataspace, dataspace(&self.shape)),
            (Message::Datatype, if self.complex { complex_type.concat() } else { F64_TYPE.into() }),
            // Version 3, with no fill value.
            (Message::FillValue, vec![3, 0x0a]),
            // Version 3, contiguous.
            (Message::Layout, [&[3, 1][..], &address, &self.bytes().to_le_bytes()].concat()),
        ])
    }
}

/// Everything that comes before the elements of `arrays`.
pub(super) fn header(attributes: &[(&str, Attribute)], arrays: &[ArrayPlan]) -> Vec<u8> {
    // The length does not depend on the addresses, so a first pass finds where the arrays can start.
    let start = header_for_arrays_at(0, attributes, arrays).len().next_multiple_of(ALIGNMENT);
    let mut bytes = header_for_arrays_at(start as u64, attributes, arrays);
    bytes.resize(start, 0);
    bytes
}

fn header_for_arrays_at(mut end: u64, attributes: &[(&str, Attribute)], arrays: &[ArrayPlan]) -> Vec<u8> {
    // Links and attributes lie in the group's own header, so it has no heap and no index for either.
    let no_heap = [&[0, 0][..], &UNDEFINED, &UNDEFINED].concat();
    let mut root = vec![
        (Message::LinkInfo, no_heap.clone()),
        (Message::GroupInfo, vec![0, 0]),
        (Message::AttributeInfo, no_heap),
    ];
    root.extend(attributes.iter().map(|(name, value)| (Message::Attribute, attribute(name, value))));
    let mut objects = Vec::new();
    for array in arrays {
        let address = (SUPERBLOCK_BYTES + objects.len()) as u64;
        let link = [&[1, 0, array.name.len() as u8], array.name.as_bytes(), &address.to_le_bytes()];
        root.push((Message::Link, link.concat()));
        objects.extend(array.object_header(end));
        end += array.bytes();
    }
    let root_address = (SUPERBLOCK_BYTES + objects.len()) as u64;
    // Version 2, 8-byte offsets and lengths, no flags; then the base, extension, end and root addresses.
    let superblock = [
        &b"\x89HDF\r\n\x1a\n\x02\x08\x08\0"[..],
        &[0; 8],
        &UNDEFINED,
        &end.to_le_bytes(),
        &root_address.to_le_bytes(),
    ];
    [with_checksum(superblock.concat()), objects, object_header(root)].concat()
}

fn object_header(messages: impl IntoIterator<Item = (Message, Vec<u8>)>) -> Vec<u8> {
    let mut body = Vec::new();
    for (kind, content) in messages {
        body.extend([&[kind as u8][..], &size_of_part(&content), &[0], &content].concat());
    }
    // Version 2, with a 4-byte size.
    with_checksum([&b"OHDR\x02\x02"[..], &(body.len() as u32).to_le_bytes(), &body].concat())
}

fn attribute(name: &str, value: &Attribute) -> Vec<u8> {
    let terminated = |text: &str| [text.as_bytes(), &[0]].concat();
    let (datatype, data) = match value {
        Attribute::Number(number) => (F64_TYPE.to_vec(), number.to_le_bytes().to_vec()),
        Attribute::Text(text) => {
            let data = terminated(&text[..text.floor_char_boundary(MAX_TEXT_BYTES)]);
            // A null-terminated UTF-8 string.
            ([[0x13, 0x10, 0, 0], (data.len() as u32).to_le_bytes()].concat(), data)
        }
    };
    let parts = [terminated(name), datatype, dataspace(&[])];
    let sizes = parts.each_ref().map(|part| size_of_part(part));
    // Version 3, no flags; after the sizes, an ASCII name.
    [&[3, 0], sizes.as_flattened(), &[0], &parts.concat(), &data].concat()
}

fn dataspace(shape: &[usize]) -> Vec<u8> {
    // Version 2, the rank, no flags, then scalar or simple.
    let start = [2, shape.len() as u8, 0, u8::from(!shape.is_empty())];
    start.into_iter().chain(shape.iter().flat_map(|&len| (len as u64).to_le_bytes())).collect()
}

fn size_of_part(part: &[u8]) -> [u8; 2] {
    (part.len() as u16).to_le_bytes()
}

fn with_checksum(mut bytes: Vec<u8>) -> Vec<u8> {
    bytes.extend(jenkins_lookup3(&bytes).to_le_bytes());
    bytes
}
