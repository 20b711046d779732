/** The seven scenes, in their order. */

import { batch } from '@preact/signals';
import type { Job } from '../generated/skyhum';
import { EVEN_FORECAST } from '../state/fits';
import { EXAMPLE_JOB, presetName, simulated } from '../state/jobs';
import { replaceJob, type Slot, setView, state, view } from '../state/store';
import type { View } from '../state/view';
import { onDemand, type Part } from '../views/onDemand';
import { BEARING, DAY, HUM, LISTENING, MERGER, PAINT, REAL, STORY_WORDS } from '../words/story';
import { HumControls, HumFigure, playHum } from './hum';
import { ListeningControls, ListeningFigure, playListening } from './listening';
import { fadeOut, LoudnessControls, quietJob } from './loudness';
import { MergerControls, MergerFigure, playMerger } from './merger';
import {
  BEARING_HOURS,
  BearingControls,
  DAY_SOURCE,
  DayControls,
  playDay,
  sourceAt,
  toggleRoll,
} from './turning';

export interface Scene {
  words: { title: string; text: string; more: string };
  /** Whether it is real or simulated. */
  badge: string;
  Figure: Part;
  Controls?: Part;
  /** What a presenter's clicker sets going. */
  perform?(): void;
  /** Leads into the full view, with the scene's state. */
  open(): void;
}

function show(changes: Partial<View>, job?: [Slot, Job]): void {
  batch(() => {
    if (job) replaceJob(...job);
    setView(changes);
  });
}

/** LIGO weighs this spectrum over much the same frequencies as scenes 4 and 5 do. */
function showBeam(hours: number, [ra, dec]: readonly [number, number]): void {
  const job = simulated(
    { network: presetName('O3', ['H1', 'L1']), spectrum: { kind: 'power_law', alpha: 3 } },
    { alphas: [3] },
  );
  show({ tab: 'beam', pair: 'H1L1', hours, probe: [Number(ra.toFixed(1)), Number(dec.toFixed(1))] }, [
    'simulation',
    job,
  ]);
}

const HUM_JOB = simulated({ sky: { kind: 'monopole' }, spectrum: { kind: 'compact_binaries' } });

export const SCENES: readonly Scene[] = [
  {
    words: MERGER,
    badge: STORY_WORDS.real,
    Figure: MergerFigure,
    Controls: MergerControls,
    perform: () => playMerger(),
    open: () => show({ tab: 'data', isDeclinationFirst: false }, ['data', EXAMPLE_JOB]),
  },
  {
    words: HUM,
    badge: STORY_WORDS.synthesised,
    Figure: HumFigure,
    Controls: HumControls,
    perform: () => playHum(true),
    open: () => show({ tab: 'spectrum', source: 'simulation' }, ['simulation', HUM_JOB]),
  },
  {
    words: LISTENING,
    badge: STORY_WORDS.synthesised,
    Figure: ListeningFigure,
    Controls: ListeningControls,
    perform: playListening,
    open: () => show({ tab: 'fit', fit: 'forecast' }, ['forecast', EVEN_FORECAST]),
  },
  {
    words: BEARING,
    badge: STORY_WORDS.simulated,
    Figure: onDemand(async () => (await import('./BearingFigure')).BearingFigure),
    Controls: BearingControls,
    perform: toggleRoll,
    open: () => showBeam(BEARING_HOURS, sourceAt(view.peek().bearing)),
  },
  {
    words: DAY,
    badge: STORY_WORDS.simulated,
    Figure: onDemand(async () => (await import('./DayFigure')).DayFigure),
    Controls: DayControls,
    perform: playDay,
    open: () => showBeam(view.peek().turned, DAY_SOURCE),
  },
  {
    words: PAINT,
    badge: STORY_WORDS.simulated,
    Figure: onDemand(async () => (await import('./PaintFigure')).PaintFigure),
    open: () => show({ tab: 'explore', skyFile: '' }, ['simulation', state.peek().jobs.story]),
  },
  {
    words: REAL,
    badge: STORY_WORDS.simulatedAndReal,
    Figure: onDemand(async () => (await import('./RealFigure')).RealFigure),
    Controls: LoudnessControls,
    perform: fadeOut,
    open: () => show({ tab: 'explore', skyFile: '' }, ['simulation', quietJob()]),
  },
];
