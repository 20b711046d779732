/**
 * What each step of a lesson sets and shows. It asks for a prediction, and then changes one thing.
 * Links name a step by its place, so new ones go at the end.
 */

import type { Job, Simulation } from '../generated/skyhum';
import { EXAMPLE_JOB, presetName, simulated } from '../state/jobs';
import type { View } from '../state/view';
import { DAY_SOURCE } from '../story/turning';
import { LESSON_WORDS, type LessonWords, type StepWords } from '../words/lessons';

export type FigureName =
  | 'true'
  | 'dirty'
  | 'clean'
  | 'radiometer'
  | 'modes'
  | 'mode'
  | 'earth'
  | 'overlap'
  | 'spread'
  | 'spectrum'
  | 'ladder'
  | 'merger'
  | 'noise'
  | 'shortListen'
  | 'longListen'
  | 'bearing'
  | 'oneRing'
  | 'dayOfRings';
export type ControlName =
  'loudness' | 'noise' | 'days' | 'spectrum' | 'detectors' | 'frequency' | 'time' | 'pair';

export interface Setting {
  job: Job;
  view?: Partial<View>;
}

/** A figure of the step's start, one that the prediction uncovers, or one that follows the controls all along. */
export interface Cell {
  figure: FigureName;
  when: 'before' | 'after' | 'always';
}

interface Staging {
  before: Setting;
  after: Partial<Setting>;
  /** The last row answers the question. */
  rows: readonly (readonly Cell[])[];
  /** The number to show under the maps that are compared. */
  measure?: 'peak' | 'modes' | 'error';
  /** The place of the right option, counted from 1. */
  right: number;
  /** Offered once the prediction is made. */
  controls: readonly ControlName[];
}

export type Step = Staging & StepWords;
export type Lesson = Omit<LessonWords, 'steps'> & { steps: readonly Step[] };

const always = (figure: FigureName): Cell => ({ figure, when: 'always' });
const after = (figure: FigureName): Cell => ({ figure, when: 'after' });
const pair = (first: FigureName, second = first): Cell[] => [
  { figure: first, when: 'before' },
  after(second),
];

const LIGO = presetName('O3', ['H1', 'L1']);
const source = (ra: number, dec: number) => ({ ra, dec, weight: 1 });
const FAINT_SOURCE: Partial<Simulation> = {
  network: LIGO,
  sky: { kind: 'sources', sources: [source(50.625, 30)] },
  omega: 4e-8,
};
const THREE_SOURCES: Partial<Simulation> = {
  sky: { kind: 'sources', sources: [source(50.625, 30), source(95.625, -19.471), source(320.625, 41.81)] },
};
/** Its threshold is fixed, so that a quieter sky shows the noise that the clean map magnifies. */
const powerLaw = (alpha: number) =>
  simulated(
    { ...THREE_SOURCES, spectrum: { kind: 'power_law', alpha }, omega: 2e-4 },
    { alphas: [alpha], threshold: 1e-5 },
  );
const plane = (omega: number, threshold: number) => simulated({ omega }, { threshold });
const fringes = (hertz: number, hours = 6, job = simulated({ network: LIGO })): Setting => ({
  job,
  view: { pair: 'H1L1', hours, hertz, probe: DAY_SOURCE },
});
const MODE_ROWS = [[always('true'), always('mode'), always('modes')], pair('clean')];
const MERGER: Job = { ...EXAMPLE_JOB, nside: 32, radiometer_only: true };
const PUBLISHED: Setting = { job: MERGER, view: { published: 'O1-O3' } };
const NOISE_IN_LIGO = simulated({ network: LIGO, sky: { kind: 'none' } });

const STAGINGS: readonly (readonly Staging[])[] = [
  [
    {
      before: { job: NOISE_IN_LIGO },
      after: { job: simulated(FAINT_SOURCE) },
      rows: [pair('noise', 'longListen'), pair('radiometer')],
      measure: 'peak',
      right: 2,
      controls: ['loudness', 'noise'],
    },
    {
      before: { job: simulated({ ...FAINT_SOURCE, days: 30 }) },
      after: { job: simulated({ ...FAINT_SOURCE, days: 120 }) },
      rows: [pair('shortListen', 'longListen'), pair('radiometer')],
      measure: 'peak',
      right: 2,
      controls: ['days'],
    },
  ],
  [
    {
      before: fringes(50),
      after: { view: { hertz: 200 } },
      rows: [[always('bearing')], pair('overlap')],
      right: 2,
      controls: ['frequency'],
    },
    {
      before: fringes(120),
      after: { view: { hours: 12 } },
      rows: [pair('earth'), pair('overlap')],
      right: 2,
      controls: ['time'],
    },
    {
      before: fringes(120, 0),
      after: {},
      rows: [[always('overlap'), after('spread')], pair('oneRing', 'dayOfRings')],
      right: 3,
      controls: [],
    },
  ],
  [
    { before: { job: powerLaw(0) }, after: {}, rows: [pair('true', 'dirty')], right: 2, controls: [] },
    {
      before: { job: powerLaw(0) },
      after: {},
      rows: [[always('true')], pair('dirty', 'clean')],
      right: 2,
      controls: ['loudness'],
    },
    {
      before: { job: powerLaw(0) },
      after: { job: powerLaw(3) },
      rows: [[always('true')], pair('dirty')],
      right: 1,
      controls: ['spectrum'],
    },
  ],
  [
    {
      before: { job: plane(1e-6, 0.1) },
      after: { job: plane(1e-6, 2.5e-3) },
      rows: MODE_ROWS,
      measure: 'modes',
      right: 1,
      controls: [],
    },
    {
      before: { job: plane(1e-6, 2.5e-3) },
      after: { job: plane(1e-6, 1e-5) },
      rows: MODE_ROWS,
      measure: 'modes',
      right: 2,
      controls: ['noise'],
    },
    {
      before: { job: plane(1e-6, 1e-5) },
      after: { job: plane(1e-4, 1e-5) },
      rows: MODE_ROWS,
      measure: 'modes',
      right: 2,
      controls: ['loudness'],
    },
  ],
  [
    {
      before: fringes(100, 4, simulated({})),
      after: { view: { pair: 'H1V1' } },
      rows: [pair('earth'), pair('overlap')],
      right: 3,
      controls: ['pair', 'time'],
    },
    {
      before: { job: simulated({ network: LIGO }, { threshold: 1e-3 }) },
      after: { job: simulated({}, { threshold: 1e-3 }) },
      rows: [[always('true'), always('modes')], pair('clean')],
      measure: 'modes',
      right: 3,
      controls: ['detectors'],
    },
    {
      before: { job: NOISE_IN_LIGO },
      after: { job: simulated({ sky: { kind: 'none' } }) },
      rows: [pair('radiometer')],
      measure: 'error',
      right: 1,
      controls: ['detectors'],
    },
  ],
  [
    {
      before: { job: MERGER },
      after: {},
      rows: [[always('merger')], [after('radiometer')]],
      right: 2,
      controls: [],
    },
    { before: PUBLISHED, after: {}, rows: [[after('spectrum')]], right: 2, controls: [] },
    { before: PUBLISHED, after: {}, rows: [[always('spectrum')], [after('ladder')]], right: 1, controls: [] },
  ],
];

export const LESSONS: readonly Lesson[] = LESSON_WORDS.map((lesson, number) => ({
  ...lesson,
  steps: lesson.steps.flatMap((words, place) => {
    const staging = STAGINGS[number]?.[place];
    return staging ? { ...staging, ...words } : [];
  }),
}));
