//! Writes frame files, for the tests and for `benches/readers.rs`. They have only what the reader looks at.

use std::io::Write;

use flate2::write::ZlibEncoder;

const CLASSES: [&str; 7] =
    ["FrameH", "FrEndOfFrame", "FrProcData", "FrAdcData", "FrSimData", "FrVect", "FrEndOfFile"];
const FIRST_CLASS: u8 = 3;
const BLOCK_LENGTH: usize = 12;

/// One channel in one frame.
#[derive(Clone)]
pub struct Channel {
    pub name: String,
    pub class: &'static str,
    /// The format's code for the type of sample, and its size.
    pub number: (u16, usize),
    /// The bits of each sample.
    pub words: Vec<u64>,
    pub compression: u16,
    pub rate_hz: f64,
    /// `timeOffset` and `startX`.
    pub offsets_s: [f64; 2],
    pub shift_hz: f64,
    pub unit: &'static str,
    /// Of a converter: its bias and slope, and `dataValid`.
    pub converter: ([f32; 2], u16),
}

impl Channel {
    /// As GWOSC writes its strain.
    pub fn new(name: &str, rate_hz: f64, values: &[f64]) -> Self {
        Self {
            name: name.into(),
            class: "FrProcData",
            number: (2, 8),
            words: values.iter().map(|value| value.to_bits()).collect(),
            compression: 1,
            rate_hz,
            offsets_s: [0.0; 2],
            shift_hz: 0.0,
            unit: "",
            converter: ([0.0, 1.0], 0),
        }
    }
}

/// The GPS second at which a frame starts, and its channels. The first of them gives its length.
pub type Frame = (u32, Vec<Channel>);

#[derive(Clone, Copy, Default)]
pub struct Writer {
    pub is_big_endian: bool,
    pub omits_structure_checksums: bool,
    pub omits_file_checksum: bool,
}

impl Writer {
    pub fn file(self, frames: &[Frame]) -> Vec<u8> {
        let mut file = b"IGWD\0\x08\x01\x02\x04\x08\x04\x08".to_vec();
        file.extend(
            [self.word(0x1234, 2), self.word(0x1234_5678, 4), self.word(0x0123_4567_89ab_cdef, 8)].concat(),
        );
        file.extend([self.f32(std::f32::consts::PI), self.f64(std::f64::consts::PI)].concat());
        file.extend([0, u8::from(!self.omits_file_checksum)]);
        let header_checksum = self.checksum(&file);
        for name in CLASSES {
            file.extend(self.structure(
                1,
                0,
                &[self.text(name), self.word(class(name).into(), 2), self.text("")],
            ));
        }
        for (start, channels) in frames {
            let length = self.f64(channels[0].words.len() as f64 / channels[0].rate_hz);
            let fields =
                [self.text("simulated"), vec![0; 12], self.word((*start).into(), 4), vec![0; 6], length];
            file.extend(self.structure(class("FrameH"), 0, &fields));
            for (instance, channel) in (0..).zip(channels) {
                file.extend(self.structure(class(channel.class), instance, &self.channel(channel, instance)));
                file.extend(self.structure(class("FrVect"), instance, &self.vector(channel)));
            }
            file.extend(self.structure(class("FrEndOfFrame"), 0, &[]));
        }
        let mut end = [self.word(46, 8), vec![1, class("FrEndOfFile")], vec![0; 4]].concat();
        end.extend(
            [self.word(frames.len() as u64, 4), self.word(file.len() as u64 + 46, 8), vec![0; 8]].concat(),
        );
        end.extend(header_checksum);
        file.extend([end.clone(), self.checksum(&end)].concat());
        file.extend(self.checksum(&file));
        file
    }

    fn channel(self, channel: &Channel, instance: u64) -> Vec<Vec<u8>> {
        let (offset, shift) = (self.f64(channel.offsets_s[0]), self.f64(channel.shift_hz));
        let ([bias, slope], validity) = channel.converter;
        let mut fields = vec![self.text(&channel.name), self.text("made up")];
        fields.extend(match channel.class {
            "FrProcData" => vec![self.word(1, 2), vec![0; 2], offset, vec![0; 8], shift, vec![0; 22]],
            "FrSimData" => vec![self.f64(channel.rate_hz), offset, shift, vec![0; 4]],
            _ => vec![
                vec![0; 12],
                [self.f32(bias), self.f32(slope), self.text("counts"), self.f64(channel.rate_hz)].concat(),
                [offset, shift, vec![0; 4], self.word(validity.into(), 2)].concat(),
            ],
        });
        fields.extend([self.word(class("FrVect").into(), 2), self.word(instance, 4), vec![0; 24]]);
        fields
    }

    fn vector(self, channel: &Channel) -> Vec<Vec<u8>> {
        let (packed, samples) = (self.pack(channel), self.word(channel.words.len() as u64, 8));
        let code = channel.compression + if self.is_big_endian { 0 } else { 256 };
        vec![
            [self.text(&channel.name), self.word(code.into(), 2), self.word(channel.number.0.into(), 2)]
                .concat(),
            [samples.clone(), self.word(packed.len() as u64, 8), packed].concat(),
            [self.word(1, 4), samples, self.f64(channel.rate_hz.recip()), self.f64(channel.offsets_s[1])]
                .concat(),
            [self.text("s"), self.text(channel.unit), vec![0; 6]].concat(),
        ]
    }

    fn pack(self, Channel { words, number: (_, size), compression, .. }: &Channel) -> Vec<u8> {
        let earlier = [0].iter().chain(words);
        let differences: Vec<u64> =
            words.iter().zip(earlier).map(|(word, last)| word.wrapping_sub(*last)).collect();
        let bytes =
            |words: &[u64]| words.iter().flat_map(|&word| self.word(word, *size)).collect::<Vec<u8>>();
        let deflated = |words| {
            let mut packed = ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
            packed.write_all(&bytes(words)).unwrap();
            packed.finish().unwrap()
        };
        match compression {
            0 => bytes(words),
            1 => deflated(words),
            3 => deflated(&differences),
            _ => bytes(&suppress_zeros(&differences, 8 * *size as u32)),
        }
    }

    fn structure(self, class: u8, instance: u64, fields: &[Vec<u8>]) -> Vec<u8> {
        let (fields, kind) = (fields.concat(), u8::from(!self.omits_structure_checksums));
        let mut bytes =
            [self.word(18 + fields.len() as u64, 8), vec![kind, class], self.word(instance, 4), fields]
                .concat();
        bytes.extend(if self.omits_structure_checksums { vec![0; 4] } else { self.checksum(&bytes) });
        bytes
    }

    fn checksum(self, bytes: &[u8]) -> Vec<u8> {
        static CKSUM: crc::Crc<u32> = crc::Crc::<u32>::new(&crc::CRC_32_CKSUM);
        let (mut digest, mut length) = (CKSUM.digest(), bytes.len());
        digest.update(bytes);
        while length > 0 {
            digest.update(&[length as u8]);
            length >>= 8;
        }
        self.word(digest.finalize().into(), 4)
    }

    fn word(self, value: u64, size: usize) -> Vec<u8> {
        if self.is_big_endian {
            value.to_be_bytes()[8 - size..].into()
        } else {
            value.to_le_bytes()[..size].into()
        }
    }

    fn f32(self, value: f32) -> Vec<u8> {
        self.word(value.to_bits().into(), 4)
    }

    fn f64(self, value: f64) -> Vec<u8> {
        self.word(value.to_bits(), 8)
    }

    fn text(self, text: &str) -> Vec<u8> {
        [&self.word(text.len() as u64 + 1, 2), text.as_bytes(), b"\0"].concat()
    }
}

fn class(name: &str) -> u8 {
    FIRST_CLASS + CLASSES.iter().position(|&each| each == name).unwrap() as u8
}

/// Words of `word_bits` bits, made a bit at a time.
fn suppress_zeros(differences: &[u64], word_bits: u32) -> Vec<u64> {
    let mut bits = Vec::new();
    let mut push = |value: i128, count: u32| bits.extend((0..count).map(|bit| (value >> bit & 1) as u64));
    push(BLOCK_LENGTH as i128, 16);
    let signed = |word: &u64| i128::from((word << (64 - word_bits)).cast_signed() >> (64 - word_bits));
    for block in differences.chunks(BLOCK_LENGTH) {
        let Some(log) = block.iter().map(|word| signed(word).abs()).max().and_then(i128::checked_ilog2)
        else {
            push(0, word_bits.ilog2());
            continue;
        };
        let width = word_bits.min(log + 2);
        push((width - 1).into(), word_bits.ilog2());
        block.iter().for_each(|word| push(signed(word) + (1 << (width - 1)) - 1, width));
    }
    bits.chunks(word_bits as usize).map(|word| word.iter().rev().fold(0, |sum, bit| sum << 1 | bit)).collect()
}
