/** All that the person has chosen. Views read it and change it; everything else follows from it. */

import { computed, signal } from '@preact/signals';
import type { Bands, Job, Simulation } from '../generated/skyhum';
import type { Camera } from '../sky/projection';
import { adaptiveBands, EXAMPLE_JOB, FIRST_SIMULATION, SIMULATION_JOB } from './jobs';
import { FIRST_VIEW, type View, viewFrom } from './view';

/** Lessons have a job of their own, so that they leave a painted sky alone. */
export type Slot = 'simulation' | 'data' | 'lesson';

export interface State {
  view: View;
  /** Broadband jobs. The Spectrum view adds `bands` to one. */
  jobs: Record<Slot, Job>;
  bands: Bands;
}

export const state = signal<State>({
  view: FIRST_VIEW,
  jobs: { simulation: SIMULATION_JOB, data: EXAMPLE_JOB, lesson: SIMULATION_JOB },
  bands: adaptiveBands(10),
});

function slotOf({ tab, source }: View): Slot {
  return (
    { explore: 'simulation', beam: 'simulation', spectrum: source, data: 'data', learn: 'lesson' } as const
  )[tab];
}

export const view = computed(() => state.value.view);
export const slot = computed(() => slotOf(view.value));
export const job = computed(() => state.value.jobs[slot.value]);
export const simulation = computed(() => job.value.simulation ?? FIRST_SIMULATION);

/** The job of the link and of exports. */
export const shownJob = computed(
  (): Job => (view.value.tab === 'spectrum' ? { ...job.value, bands: state.value.bands } : job.value),
);

const [shape, frame] = [computed(() => view.value.shape), computed(() => view.value.frame)];
const centre = computed(() => view.value.centre);
export const camera = computed(
  (): Camera => ({ shape: shape.value, frame: frame.value, centre: centre.value }),
);

export function setView(changes: Partial<View>): void {
  state.value = { ...state.peek(), view: { ...view.peek(), ...changes } };
}

export function setBands(bands: Bands): void {
  state.value = { ...state.peek(), bands };
}

export function replaceJob(target: Slot, next: Job): void {
  const { jobs, bands } = state.peek();
  // Edges that came with a link belong to its range of frequencies.
  const hasMoved =
    bands.edges.length > 0 && (next.f_min !== jobs[target].f_min || next.f_max !== jobs[target].f_max);
  state.value = {
    view: view.peek(),
    jobs: { ...jobs, [target]: next },
    bands: hasMoved ? adaptiveBands(bands.edges.length - 1) : bands,
  };
}

export function setJob(changes: Partial<Job>, target = slot.peek()): void {
  replaceJob(target, { ...state.peek().jobs[target], ...changes });
}

export function setSimulation(changes: Partial<Simulation>, target = slot.peek()): void {
  setJob(
    { simulation: { ...FIRST_SIMULATION, ...state.peek().jobs[target].simulation, ...changes } },
    target,
  );
}

/** `before` with a link's job in the view that the link names, or, if that cannot show it, in one that can. */
export function withLink(before: State, link: { job: Job; view?: unknown }): State {
  const { bands, ...broadband } = link.job;
  const source = broadband.simulation ? 'simulation' : 'data';
  const written = viewFrom(link.view);
  const fits = written.tab === 'learn' || (written.tab === 'beam' && source === 'simulation');
  const tab = bands ? 'spectrum' : fits ? written.tab : source === 'data' ? 'data' : 'explore';
  const next: View = { ...written, tab, source: bands ? source : 'simulation' };
  return {
    view: next,
    jobs: { ...before.jobs, [slotOf(next)]: broadband },
    bands: bands ?? adaptiveBands(10),
  };
}
