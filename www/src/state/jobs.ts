/** The jobs with which the page starts, and how its controls read a job. */

import {
  type Bands,
  DEFAULT_JOB,
  type Detector,
  type Job,
  PRESETS,
  type Simulation,
} from '../generated/skyhum';

export const QUICK_NSIDE = 8;
export const FULL_NSIDE = 16;
export const FIRST_BAND_COUNT = 10;

export function presetName(run: string, detectors?: readonly Detector[]): string {
  const name = PRESETS.find((preset) => preset.run === run)?.name ?? run;
  return detectors ? `${name}:${detectors.map((detector) => detector.charAt(0)).join('')}` : name;
}

export const FIRST_SIMULATION: Simulation = {
  network: presetName('O3'),
  sky: { kind: 'plane' },
  spectrum: { kind: 'power_law', alpha: 2 / 3 },
  omega: 5e-6,
  seed: 1,
  noise: true,
};

const QUICK_JOB: Job = { ...DEFAULT_JOB, alphas: [2 / 3], nside: QUICK_NSIDE, threshold: 'data' };

/** Loud enough to see, and quiet enough that the noise and the threshold matter. */
export const SIMULATION_JOB: Job = {
  ...QUICK_JOB,
  f_min: 20,
  f_max: 1726,
  simulation: FIRST_SIMULATION,
};

/** The first simulation, with some changes. */
export function simulated(simulation: Partial<Simulation>, job: Partial<Job> = {}): Job {
  return { ...SIMULATION_JOB, ...job, simulation: { ...FIRST_SIMULATION, ...simulation } };
}

/** Loud enough that a painting comes back sharp. */
export const STORY_OMEGA = 1e-4;
export const STORY_JOB = simulated({ omega: STORY_OMEGA });

export const EXAMPLE_JOB: Job = { ...QUICK_JOB, example: 'gw150914' };

/** Every band has the job’s pixels, on which a simulated sky lies; coarser ones would misplace its power. */
export function adaptiveBands(count: number, alpha?: Bands['alpha']): Bands {
  return { count, edges: [], fixed_nside: true, alpha };
}

export function bandCount({ count, edges }: Bands): number {
  return edges.length > 0 ? edges.length - 1 : count;
}

/** A simulation's run, the detectors that it has, and those of them that are in use. */
export function networkOf({ network }: Simulation) {
  if (typeof network !== 'string') {
    const detectors = [...new Set(network.pairs.flatMap(({ pair }) => detectorsOf(pair)))];
    return { run: null, available: detectors, detectors };
  }
  const [name, letters] = network.toUpperCase().split(':');
  const preset = PRESETS.find(({ run }) => run.toUpperCase() === name?.split('.')[0]);
  const available = preset?.detectors ?? [];
  const detectors = available.filter((detector) => letters?.includes(detector.charAt(0)) ?? true);
  return { run: preset?.run ?? null, available, detectors };
}

export function detectorsOf(pair: string): Detector[] {
  return [pair.slice(0, 2), pair.slice(2)] as Detector[];
}

export function pairsOf(detectors: readonly Detector[]): string[] {
  return detectors.flatMap((first, index) => detectors.slice(index + 1).map((second) => first + second));
}

/** The part of a job that decides its Fisher matrix. It only picks a worker: the crate checks for itself. */
export function fisherKey({
  threshold: _threshold,
  hubble: _hubble,
  l_max: _lMax,
  sky_fit: skyFit,
  simulation,
  ...job
}: Job): string {
  return JSON.stringify([job, skyFit !== undefined, simulation?.network, simulation?.days]);
}
