import type { Sky } from '../generated/skyhum';
import { pixelAt, pixelCentre } from './healpix';
import { DEGREE, dot, type Vector } from './vectors';

export type PixelSky = Extract<Sky, { kind: 'pixels' }>;

export interface Brush {
  erases: boolean;
  radiusDeg: number;
}

/** Whole numbers up to this keep a painted sky's link short. */
const FULL_PAINT = 20;

export function emptySky(nside: number): PixelSky {
  return { kind: 'pixels', nside, values: Array<number>(12 * nside * nside).fill(0) };
}

export function isBlank(sky: Sky | undefined): boolean {
  return sky?.kind === 'pixels' && sky.values.every((value) => value === 0);
}

/** `sky` on the grid `nside`, with a soft dab at each place. It is the same object if nothing changed. */
export function paintSky(sky: PixelSky, nside: number, places: readonly Vector[], brush: Brush): PixelSky {
  const full = sky.values.reduce((most, value) => Math.max(most, value), FULL_PAINT);
  const centres = places.map((place) => pixelCentre(nside, pixelAt(nside, place)));
  const values = emptySky(nside).values.map((_, pixel) => {
    const direction = pixelCentre(nside, pixel);
    const before = sky.values[pixelAt(sky.nside, direction)] ?? 0;
    const nearest = Math.max(-1, ...centres.map((centre) => dot(centre, direction)));
    const share = Math.acos(Math.min(1, nearest)) / (brush.radiusDeg * DEGREE);
    if (share >= 1) return before;
    return brush.erases ? 0 : Math.max(before, Math.round(full * Math.cos((Math.PI / 2) * share) ** 2));
  });
  const isSame = nside === sky.nside && values.every((value, pixel) => value === sky.values[pixel]);
  return isSame || places.length === 0 ? sky : { kind: 'pixels', nside, values };
}
