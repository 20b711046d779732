/** All that the person has chosen. Views read it and change it; everything else follows from it. */

import { computed, signal } from '@preact/signals';
import {
  type Bands,
  DEFAULT_FIT,
  DEFAULT_JOB,
  type Job,
  type Simulation,
  type Threshold,
} from '../generated/skyhum';
import type { Camera } from '../sky/projection';
import { FIT_JOBS, type FitKind, fitsOf, publishedSource, type Source, sourceOf } from './fits';
import {
  adaptiveBands,
  bandCount,
  EXAMPLE_JOB,
  FIRST_BAND_COUNT,
  FIRST_SIMULATION,
  SIMULATION_JOB,
  STORY_JOB,
} from './jobs';
import { isEmbedded, isPresenting } from './mode';
import { FIRST_VIEW, type View, viewFrom } from './view';

/** Start, the lessons and each of the fits have a job of their own, so that they leave a painted sky alone. */
export type Slot = 'simulation' | 'data' | 'story' | 'lesson' | FitKind;

export interface State {
  view: View;
  /** The Spectrum view adds `bands` to one. A fit with no source takes the data and threshold of `data`. */
  jobs: Record<Slot, Job>;
  bands: Bands;
  /** The slope inside those bands. `index` is the spectral index of the job's broadband map. */
  slope: Bands['alpha'] | 'index';
}

/** The view of an address with no link. */
export const OPENING_VIEW: View = isEmbedded ? FIRST_VIEW : { ...FIRST_VIEW, tab: 'start', isExpert: false };

export const state = signal<State>({
  view: OPENING_VIEW,
  jobs: {
    simulation: SIMULATION_JOB,
    data: EXAMPLE_JOB,
    story: STORY_JOB,
    lesson: SIMULATION_JOB,
    ...FIT_JOBS,
  },
  bands: adaptiveBands(FIRST_BAND_COUNT),
  slope: 'index',
});

function slotOf({ tab, source, fit }: View): Slot {
  return (
    {
      start: 'story',
      explore: 'simulation',
      beam: 'simulation',
      spectrum: source,
      data: 'data',
      fit,
      learn: 'lesson',
    } as const
  )[tab];
}

export const view = computed(() => state.value.view);
export const slot = computed(() => slotOf(view.value));
export const dataJob = computed(() => state.value.jobs.data);
const ownJob = computed(() => state.value.jobs[slot.value]);
const isFitOfData = computed(() => view.value.tab === 'fit' && sourceOf(ownJob.value) === 'data');
export const usesData = computed(() => slot.value === 'data' || isFitOfData.value);

export const job = computed((): Job => {
  if (!isFitOfData.value) return ownJob.value;
  const { data, example, notch, threshold } = dataJob.value;
  // The example is too short to search for lines.
  return { ...ownJob.value, data, notch, threshold, example: ownJob.value.target ? undefined : example };
});
export const simulation = computed(() => job.value.simulation ?? FIRST_SIMULATION);

/** The job of the Spectrum view. */
export const bandedJob = computed((): Job => {
  const { bands, slope } = state.value;
  return { ...job.value, bands: { ...bands, alpha: slope === 'index' ? job.value.alphas[0] : slope } };
});
/** The job of the link and of exports. */
export const shownJob = computed((): Job => (view.value.tab === 'spectrum' ? bandedJob.value : job.value));

// A slide has no room for globes.
const shape = computed(() => (isPresenting.value ? 'mollweide' : view.value.shape));
const frame = computed(() => view.value.frame);
const centre = computed(() => view.value.centre);
export const camera = computed(
  (): Camera => ({ shape: shape.value, frame: frame.value, centre: centre.value }),
);

export function setView(changes: Partial<View>): void {
  state.value = { ...state.peek(), view: { ...view.peek(), ...changes } };
}

export function setBands(changes: Partial<Pick<State, 'bands' | 'slope'>>): void {
  state.value = { ...state.peek(), ...changes };
}

export function replaceJob(target: Slot, next: Job): void {
  state.value = { ...state.peek(), jobs: { ...state.peek().jobs, [target]: next } };
}

export function setJob(changes: Partial<Job>, target = slot.peek()): void {
  const { jobs, bands } = state.peek();
  const next = { ...jobs[target], ...changes };
  const hasMoved = next.f_min !== jobs[target].f_min || next.f_max !== jobs[target].f_max;
  // Edges that came with a link belong to its range of frequencies.
  const freed = (each: Bands) =>
    hasMoved && each.edges.length > 0 ? adaptiveBands(bandCount(each), each.alpha) : each;
  state.value = {
    ...state.peek(),
    jobs: { ...jobs, [target]: { ...next, bands: next.bands && freed(next.bands) } },
    bands: freed(bands),
  };
}

export function setThreshold(threshold: Threshold): void {
  setJob({ threshold }, usesData.peek() ? 'data' : slot.peek());
}

/** Gives a fit another source, with the frequencies that suit it. */
export function setSource(
  source: Source,
  spectra: Job['spectra'] = [publishedSource(view.peek().published)],
  kind = view.peek().fit,
): void {
  const start = FIT_JOBS[kind];
  const { f_min, f_max } = { simulation: start, published: DEFAULT_JOB, data: dataJob.peek() }[source];
  const { bands } = state.peek().jobs[kind];
  const changes = {
    f_min,
    f_max,
    threshold: start.threshold,
    notch: start.notch,
    bands: start.bands && bands && adaptiveBands(bandCount(bands), bands.alpha),
    simulation: source === 'simulation' ? start.simulation : undefined,
    spectra: source === 'published' ? spectra : undefined,
  };
  setJob(changes, kind);
}

export function setSimulation(changes: Partial<Simulation>, target = slot.peek()): void {
  setJob(
    { simulation: { ...FIRST_SIMULATION, ...state.peek().jobs[target].simulation, ...changes } },
    target,
  );
}

function withFit(before: State, written: View, linked: Job, kinds: [FitKind, ...FitKind[]]): State {
  const { data, example, by_declination: _unused, ...settings } = linked;
  // A link to the limits of a published spectrum opens as a fit of it.
  const own = { ...settings, fit: settings.fit ?? (settings.spectra?.length ? DEFAULT_FIT : undefined) };
  const jobs = { ...before.jobs, ...Object.fromEntries(kinds.map((kind) => [kind, own])) };
  if (data?.length || example) {
    const { notch, f_min, f_max, threshold } = linked;
    jobs.data = { ...EXAMPLE_JOB, data, example, notch, f_min, f_max, threshold };
  }
  const fit = kinds.includes(written.fit) ? written.fit : kinds[0];
  return { ...before, jobs, view: { ...written, tab: 'fit', fit } };
}

/** The Data view can show a link to the sky by declination if it is of one whole built-in spectrum. */
function withDeclination(before: State, written: View, linked: Job): State | null {
  const { by_declination, spectra = [], alphas, f_min, f_max, f_ref, hubble } = linked;
  const published = spectra.length === 1 ? spectra[0]?.built_in : null;
  const declinationMap = DEFAULT_JOB.alphas.indexOf(alphas[0] ?? 0);
  if (!by_declination || !published || declinationMap < 0 || (f_min ?? f_max) !== undefined) return null;
  return {
    ...before,
    jobs: { ...before.jobs, data: { ...EXAMPLE_JOB, f_ref, hubble } },
    view: { ...written, tab: 'data', published, declinationMap, isDeclinationFirst: true },
  };
}

/** `before` with a link's job in the view that the link names, or, if that cannot show it, in one that can. */
export function withLink(before: State, link: { job: Job; view?: unknown }): State {
  // A link to maps opens on them, unless it says otherwise.
  const written = viewFrom({ isDeclinationFirst: !link.job.example, ...(link.view as object) });
  const byDeclination = withDeclination(before, written, link.job);
  if (byDeclination) return byDeclination;
  const [kind, ...others] = fitsOf(link.job);
  if (kind) return withFit(before, written, link.job, [kind, ...others]);
  const { bands, ...broadband } = link.job;
  // A job for bands need have no spectral index, and the view has a broadband map too.
  const alphas = broadband.alphas.length > 0 ? broadband.alphas : SIMULATION_JOB.alphas;
  const source = broadband.simulation ? 'simulation' : 'data';
  const canShow =
    written.tab === 'learn' || (['beam', 'start'].includes(written.tab) && source === 'simulation');
  const tab = bands ? 'spectrum' : canShow ? written.tab : source === 'data' ? 'data' : 'explore';
  const next: View = { ...written, tab, source: bands ? source : 'simulation' };
  return {
    view: next,
    jobs: { ...before.jobs, [slotOf(next)]: { ...broadband, alphas } },
    bands: bands ?? adaptiveBands(FIRST_BAND_COUNT),
    slope: !bands || bands.alpha === alphas[0] ? 'index' : bands.alpha,
  };
}
