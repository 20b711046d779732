//! From RING numbers to NESTED ones, in whole numbers alone and on grids of any size.
//!
//! The healpix crate has no such function, and a way through directions is too slow for 200 million pixels.

/// The NESTED number of a RING `pixel` on the grid of nside 2^`order` (Górski et al. 2005, section 4).
pub(crate) fn nested_from_ring(order: u32, pixel: u64) -> u64 {
    let (side, pixel) = (1_i64 << order, pixel as i64);
    let (cap, last) = (2 * side * (side - 1), 12 * side * side - 1);
    let cap_ring = |from_pole: i64| ((2 * from_pole + 1).isqrt() + 1) / 2;
    // In the HEALPix projection, in steps of half a pixel's diagonal: `down` from the north pole, and `along` from
    // the first meridian.
    let in_cap = |ring: i64, place: i64| side * (2 * (place / ring) + 1) + 2 * (place % ring) + 1 - ring;
    let (down, along) = if pixel < cap {
        let ring = cap_ring(pixel);
        (ring, in_cap(ring, pixel - 2 * ring * (ring - 1)))
    } else if pixel > last - cap {
        let ring = cap_ring(last - pixel);
        (4 * side - ring, in_cap(ring, 2 * ring * (ring + 1) - 1 - (last - pixel)))
    } else {
        let (row, place) = ((pixel - cap) >> (order + 2), (pixel - cap) & (4 * side - 1));
        (side + row, 2 * place + 1 - (row & 1))
    };
    // Along the two diagonals the base pixels are squares of `side` by `side`.
    let [north_east, north_west] = [along, -along].map(|across| (3 * side - down + across - 1) >> 1);
    let (column, row) = (north_east >> order, north_west >> order);
    let face = 4 * (1 - column - row) + ((column - row) >> 1 & 3);
    (face as u64) << (2 * order)
        | even_bits(north_east & (side - 1))
        | even_bits(north_west & (side - 1)) << 1
}

/// Moves bit k of a number below 2³² to bit 2k.
fn even_bits(number: i64) -> u64 {
    const MASKS: [(u32, u64); 5] = [
        (16, 0x0000_ffff_0000_ffff),
        (8, 0x00ff_00ff_00ff_00ff),
        (4, 0x0f0f_0f0f_0f0f_0f0f),
        (2, 0x3333_3333_3333_3333),
        (1, 0x5555_5555_5555_5555),
    ];
    MASKS.iter().fold(number as u64, |bits, (shift, mask)| (bits | bits << shift) & mask)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nested_numbers_match_cdshealpix() {
        for (order, step) in [(0, 1), (1, 1), (2, 1), (5, 1), (11, 1009), (12, 4001)] {
            let layer = cdshealpix::nested::get(order as u8);
            for pixel in (0..12 << (2 * order)).step_by(step) {
                assert_eq!(
                    nested_from_ring(order, pixel),
                    layer.from_ring(pixel),
                    "order {order}, pixel {pixel}"
                );
            }
        }
    }
}
