/** Which detector has which noise curve. */

import type { Detector } from '../generated/skyhum';

export interface Curve {
  path: string;
  /** The person's choice, which comes before any guess. */
  chosen?: readonly Detector[] | undefined;
}

export const LIGO: readonly Detector[] = ['H1', 'L1'];

const SPELLINGS: Record<Detector, RegExp> = {
  H1: /hanford|(^|[^a-z])(h1|lho)(?![a-z\d])/,
  L1: /livingston|(^|[^a-z])(l1|llo)(?![a-z\d])/,
  // `_v1` is more often a version.
  V1: /virgo|(^|(^|[^a-z])o\d[a-c]?[-_.])v1(?![a-z\d])/,
  K1: /kagra|(^|[^a-z])k1(?![a-z\d])/,
};
const DETECTORS = Object.keys(SPELLINGS) as Detector[];

/** The detectors that a file's name suggests; none if it gives no hint. */
function namedIn(path: string): readonly Detector[] {
  const name = path.toLowerCase().split('/').at(-1) ?? '';
  const named = DETECTORS.filter((detector) => SPELLINGS[detector].test(name));
  if (named.length > 0) return named;
  if (/ligo|aplus/.test(name)) return LIGO;
  return /(^|[^a-z])v1(?![a-z\d])/.test(name) && /asd|psd|strain/.test(name) ? ['V1'] : [];
}

/** The detectors of each of `curves`, which are in the order of their opening. */
export function curveOwners(curves: readonly Curve[]): Detector[][] {
  const owned = new Map<Detector, Curve>();
  const give = (curve: Curve, detectors: readonly Detector[]) => {
    for (const detector of detectors) if (!owned.has(detector)) owned.set(detector, curve);
  };
  const firstFree = (among: readonly Detector[]) => among.filter((each) => !owned.has(each)).slice(0, 1);
  const guessed = curves.filter(({ chosen }) => !chosen);
  const naming = (test: (count: number) => boolean) =>
    guessed.filter(({ path }) => test(namedIn(path).length));

  for (const curve of curves) give(curve, curve.chosen ?? []);
  // A newer curve for a detector takes the place of an older one.
  for (const curve of naming((count) => count === 1).reverse()) give(curve, namedIn(curve.path));
  for (const curve of naming((count) => count > 1).reverse()) give(curve, namedIn(curve.path));
  for (const curve of naming((count) => count === 0)) give(curve, firstFree(DETECTORS));
  // It takes two to correlate, and the two LIGO detectors are alike.
  const [[detector, only] = []] = owned;
  if (owned.size === 1 && detector && LIGO.includes(detector) && only && !only.chosen) give(only, LIGO);

  return curves.map((curve) => DETECTORS.filter((each) => owned.get(each) === curve));
}
