//! The Fisher matrix as a NumPy file.

use crate::Result;
use crate::mapping::FisherMatrix;
use std::io::Write;

impl FisherMatrix {
    /// Writes the full square matrix, in RING order, as a NumPy `.npy` file.
    pub fn write_npy(&self, output: &mut dyn Write) -> Result<()> {
        // The magic number, version 1.0 and the header's length take 10 bytes; the values start at byte 128.
        const HEADER_BYTES: usize = 118;
        let pixels = self.nside().pixels();
        let header = format!("{{'descr': '<f8', 'fortran_order': False, 'shape': ({pixels}, {pixels}), }}");
        output.write_all(b"\x93NUMPY\x01\x00")?;
        output.write_all(&(HEADER_BYTES as u16).to_le_bytes())?;
        writeln!(output, "{header:width$}", width = HEADER_BYTES - 1)?;
        for pixel in 0..pixels {
            output.write_all(
                &self.row(pixel).values().iter().flat_map(|value| value.to_le_bytes()).collect::<Vec<_>>(),
            )?;
        }
        Ok(())
    }
}
