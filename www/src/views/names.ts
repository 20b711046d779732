/** The words for what a job holds. */

import type { Detector, Job, PublishedSpectrum, Simulation, Sky, Spectrum } from '../generated/skyhum';
import { detectorsOf, networkOf } from '../state/jobs';
import { alphaName, hertz } from '../ui/numbers';

export const DETECTOR_NAMES: Record<Detector, string> = {
  H1: 'Hanford',
  L1: 'Livingston',
  V1: 'Virgo',
  K1: 'KAGRA',
};

export const PUBLISHED_NAMES: Record<PublishedSpectrum, string> = {
  'O1-O3': 'O1–O3, all pairs',
  'O3-HL': 'O3, Hanford–Livingston',
  'O3-HV': 'O3, Hanford–Virgo',
  'O3-LV': 'O3, Livingston–Virgo',
};

export const list = (words: readonly string[]) =>
  words.length < 3 ? words.join(' and ') : `${words.slice(0, -1).join(', ')} and ${words.at(-1)}`;

export function pairName(pair: string): string {
  return detectorsOf(pair)
    .map((detector) => DETECTOR_NAMES[detector] ?? detector)
    .join('–');
}

export function skyName(sky: Sky, file: string): string {
  const sources = (count: number) => (count === 1 ? 'one point source' : `${count} point sources`);
  switch (sky.kind) {
    case 'none':
      return 'an empty sky';
    case 'monopole':
      return 'a uniform sky';
    case 'field':
      return 'a random field';
    case 'points':
      return sources(sky.count);
    case 'sources':
      return sources(sky.sources.length);
    case 'plane':
      return 'the Galactic plane';
    case 'dipole':
      return 'a dipole';
    case 'pixels':
      return file ? `the sky of ${file}` : 'a painted sky';
  }
}

export function spectrumName(spectrum: Spectrum | undefined): string {
  switch (spectrum?.kind) {
    case undefined:
      return 'As each map assumes';
    case 'power_law':
      return `α = ${alphaName(spectrum.alpha)} power law`;
    case 'broken':
      return `Broken at ${spectrum.break_hz} Hz`;
    case 'compact_binaries':
      return 'Compact binaries';
    case 'table':
      return 'From a table';
  }
}

export function networkName(simulation: Simulation): string {
  const { run, detectors } = networkOf(simulation);
  const names = list(detectors.map((detector) => DETECTOR_NAMES[detector]));
  return run ? `${names} in run ${run.replace('-', '–')}` : `${names} with your own noise curve`;
}

export function dataName({ example, data = [] }: Job): string {
  if (example) return 'the two seconds around GW150914';
  return data.length > 4 ? `${data.length} data sets` : list(data.map(({ name }) => name));
}

/** What a job's data are of. */
export function subjectName(job: Job, skyFile: string): string {
  const { simulation, spectra = [] } = job;
  if (simulation) return `${skyName(simulation.sky, skyFile)}, seen by ${networkName(simulation)}`;
  const published = spectra.map(({ name, built_in }) => (built_in ? PUBLISHED_NAMES[built_in] : name));
  return list(published) || dataName(job) || 'your data';
}

export function rangeName({ f_min, f_max }: { f_min: number; f_max: number }): string {
  return `${hertz(f_min)}–${hertz(f_max)} Hz`;
}
