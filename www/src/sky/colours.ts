/** A HEALPix map in RING order, with what is needed to show it. */
export interface SkyLayer {
  values: ArrayLike<number>;
  unit: string;
  /** Signed maps get a diverging scale centred on zero. */
  signed: boolean;
  /** The end of the scale, for maps that move or are compared. Values past it take its colour. */
  reach?: number | undefined;
  /** Words for the two ends of the scale, for a colour bar without numbers. */
  ends?: readonly [string, string] | undefined;
}

export interface ColourScale {
  low: number;
  high: number;
  /** 256 colours from `low` to `high`, as ImageData stores them. */
  ramp: Uint32Array;
}

/** From tools/ramps.ts. */
declare const RAMPS: Record<'sequential' | 'diverging', string>;

function rampOf(hex: string): Uint32Array {
  const bytes = new Uint8Array(4 * 256).fill(255);
  for (let at = 0; at < 3 * 256; at++)
    bytes[at + Math.floor(at / 3)] = Number.parseInt(hex.slice(2 * at, 2 * at + 2), 16);
  return new Uint32Array(bytes.buffer);
}

const { sequential, diverging } = RAMPS;
const [SEQUENTIAL, DIVERGING] = [rampOf(sequential), rampOf(diverging)];

/** The pixels with the least and the greatest value. */
export function extremes(values: ArrayLike<number>): { lowest: number; highest: number } {
  let [lowest, highest, low, high] = [0, 0, Infinity, -Infinity];
  for (let pixel = 0; pixel < values.length; pixel++) {
    const value = values[pixel] ?? Number.NaN;
    if (value < low) [lowest, low] = [pixel, value];
    if (value > high) [highest, high] = [pixel, value];
  }
  return { lowest, highest };
}

/** The largest size of any value, at which a scale that shows them all would end. */
export function reachOf(values: ArrayLike<number> = []): number {
  return scaleOf({ values, unit: '', signed: true }).high;
}

export function scaleOf({ values, signed, reach }: SkyLayer): ColourScale {
  const { lowest, highest } = extremes(values);
  const [least, most] = [values[lowest] || 0, values[highest] || 0];
  if (!signed)
    return { low: reach ? 0 : Math.min(0, least), high: reach || Math.max(0, most), ramp: SEQUENTIAL };
  const high = reach || Math.max(-least, most);
  return { low: -high, high, ramp: DIVERGING };
}

/** A pixel with no finite value stays transparent. */
export function pixelColours(values: ArrayLike<number>, { low, high, ramp }: ColourScale): Uint32Array {
  const colours = new Uint32Array(values.length);
  for (let pixel = 0; pixel < values.length; pixel++) {
    const step = Math.round((255 * ((values[pixel] ?? Number.NaN) - low)) / (high - low || 1));
    colours[pixel] = ramp[Math.min(255, Math.max(0, step))] ?? 0;
  }
  return colours;
}
