/** How a job is shown, and the state of the figures that need no job. All of it is in the link. */

import {
  DEFAULT_FIT,
  EXPECTED_OMEGA,
  type Frame,
  type Layer,
  type Model,
  type Parameter,
  type PublishedSpectrum,
  STORY,
} from '../generated/skyhum';
import { FITS, type FitKind } from './fits';
import { STORY_OMEGA } from './jobs';

export const TABS = ['start', 'learn', 'explore', 'beam', 'spectrum', 'data', 'fit'] as const;
export const RAW_LAYERS = ['dirty', 'radiometer', 'radiometer_snr'] as const;
export const SOLVED_LAYERS = ['clean', 'snr', 'sigma', 'residual'] as const;
export const PUBLISHED: readonly PublishedSpectrum[] = ['O1-O3', 'O3-HL', 'O3-HV', 'O3-LV'];
export const BEAM_HERTZ = [10, 500] as const;

export const SCENE_COUNT = 7;
export const DISTANCES = [1, 30] as const;

export interface View {
  tab: (typeof TABS)[number];
  shape: 'mollweide' | 'globe';
  frame: Frame;
  centre: readonly [number, number];
  /** The layer in each place where there is a choice. */
  raw: Layer;
  rawOfData: Layer;
  solved: Layer;
  /** Which of a job's spectral indices, and which of its bands. */
  map: number;
  band: number;
  /** The file from which the sky came; empty if it was painted. */
  skyFile: string;
  /** Whose job the Spectrum view cuts into bands. */
  source: 'simulation' | 'data';
  published: PublishedSpectrum;
  /** Which spectral index the sky by declination shows, and whether it stands above the Data view's maps. */
  declinationMap: number;
  isDeclinationFirst: boolean;
  pair: string;
  hours: number;
  hertz: number;
  mode: number;
  /** The right ascension and declination of the point-spread function's source. */
  probe: readonly [number, number];
  fit: FitKind;
  /** Whether a fit's maps give way to the true ones. */
  truth: boolean;
  model: Model;
  /** Whose posterior is plotted; `both` is that of Ω and α. */
  posterior: Parameter | 'both';
  /** Which of the found sources, and which of a search's directions. */
  found: number;
  target: number;
  /** Counted from 1; zero is the list of lessons, and no prediction yet. */
  lesson: number;
  step: number;
  guess: number;
  /** Whether Explore shows the seed, the pixels, the eigenvalues and the units. */
  isExpert: boolean;
  /** The scene of Start that was last used, counted from 1. Then each scene's control, in their order. */
  scene: number;
  /** Seconds after the merger. */
  moment: number;
  /** Of the mergers, over that of the nearest. */
  distance: number;
  /** Seconds of listening. */
  listened: number;
  /** Degrees round the globe's rim. */
  bearing: number;
  isUnrolled: boolean;
  /** Hours of rings. */
  turned: number;
  /** The Ω to which the painted sky is turned down. */
  loudness: number;
}

/** The seconds around the merger that are drawn. */
export const MOMENTS = [-0.19, 0.06] as const;

/** What a link means by a field that it leaves out. Released links rely on it. */
export const FIRST_VIEW: View = {
  tab: 'explore',
  shape: 'mollweide',
  frame: 'equatorial',
  centre: [266, -20],
  raw: 'dirty',
  rawOfData: 'radiometer_snr',
  solved: 'clean',
  map: 0,
  band: 0,
  skyFile: '',
  source: 'simulation',
  published: 'O1-O3',
  declinationMap: 0,
  isDeclinationFirst: true,
  pair: 'H1L1',
  hours: 6,
  hertz: 100,
  mode: 0,
  probe: [51, 30],
  fit: 'sharp',
  truth: false,
  model: 'power_law',
  posterior: 'both',
  found: 0,
  target: 0,
  lesson: 0,
  step: 1,
  guess: 0,
  isExpert: true,
  scene: 1,
  moment: -0.09,
  distance: 1,
  listened: 0.5,
  bearing: 100,
  isUnrolled: false,
  turned: 0,
  loudness: STORY_OMEGA,
};

type Test = (value: unknown) => boolean;

const oneOf =
  (allowed: readonly unknown[]): Test =>
  (value) =>
    allowed.includes(value);
const within =
  (low: number, high: number): Test =>
  (value) =>
    typeof value === 'number' && value >= low && value <= high;
const isCount: Test = (value) => Number.isInteger(value) && within(0, 1e6)(value);
const isFlag = oneOf([true, false]);
const isName: Test = (value) => typeof value === 'string' && value.length <= 255;
const isPlace: Test = (value) =>
  Array.isArray(value) && value.length === 2 && within(0, 360)(value[0]) && within(-90, 90)(value[1]);

const TESTS: Record<keyof View, Test> = {
  tab: oneOf(TABS),
  shape: oneOf(['mollweide', 'globe']),
  frame: oneOf(['equatorial', 'galactic']),
  centre: isPlace,
  raw: oneOf(RAW_LAYERS),
  rawOfData: oneOf(RAW_LAYERS),
  solved: oneOf(SOLVED_LAYERS),
  map: isCount,
  band: isCount,
  skyFile: isName,
  source: oneOf(['simulation', 'data']),
  published: oneOf(PUBLISHED),
  declinationMap: isCount,
  isDeclinationFirst: isFlag,
  pair: isName,
  hours: within(0, 24),
  hertz: within(...BEAM_HERTZ),
  mode: isCount,
  probe: isPlace,
  fit: oneOf(FITS),
  truth: isFlag,
  model: oneOf(DEFAULT_FIT.models),
  posterior: oneOf(['both', 'omega', 'alpha', 'alpha_above', 'break_hz']),
  found: isCount,
  target: isCount,
  lesson: isCount,
  step: isCount,
  guess: isCount,
  isExpert: isFlag,
  scene: (value) => isCount(value) && within(1, SCENE_COUNT)(value),
  moment: within(...MOMENTS),
  distance: within(...DISTANCES),
  listened: within(0, STORY.listeningSeconds),
  bearing: within(0, 360),
  isUnrolled: isFlag,
  turned: within(0, 24),
  loudness: within(EXPECTED_OMEGA, STORY_OMEGA),
};

/** The view of a link, which anyone may have written: what is missing or makes no sense takes its default. */
export function viewFrom(written: unknown): View {
  const fields: Record<string, unknown> = { ...(typeof written === 'object' && written) };
  const sound = Object.entries(TESTS).flatMap(([name, test]) =>
    test(fields[name]) ? [[name, fields[name]]] : [],
  );
  return { ...FIRST_VIEW, ...Object.fromEntries(sound) };
}

/** What a link must say of a view. A short link survives mail, and makes a QR code that a room can read. */
export function linkedPart(view: View): Partial<View> {
  const isNeeded = ([name, value]: [string, unknown]) =>
    String(value) !== String(FIRST_VIEW[name as keyof View]) ||
    (name === 'isDeclinationFirst' && view.tab === 'data');
  return Object.fromEntries(Object.entries(view).filter(isNeeded));
}
