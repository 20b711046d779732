/** The results of the fits that make no maps, and the files of all six. */

import { ownSpectrum, versionOf } from '../data/intake';
import { taskFor } from '../data/library';
import { foldedFiles } from '../data/tray';
import type { NamedFile } from '../engine/full.worker';
import { full } from '../engine/pools';
import { DEFAULT_JOB, type Input, type Job, type Outcome } from '../generated/skyhum';
import { CSV, type Export, exportAs, exportedTask, PICTURE, SUMMARY } from '../state/exports';
import { spectrumFiles } from '../state/fits';
import { resource } from '../state/resource';
import { routed } from '../state/results';
import { job } from '../state/store';
import type { Work } from '../state/work';

/** These start afresh each time, so they wait for a slider to pause. */
const SLIDER_PAUSE_MS = 120;

/** Results for other data must not stand in for these, even for a moment. */
function family(): string {
  const { simulation, example, data, spectra } = job.value;
  return JSON.stringify([simulation !== undefined, example, data, spectra]);
}

/** The spectra that a job names and the browser lacks. */
export function missingSpectra(wanted: Job): string[] {
  return spectrumFiles(wanted).filter((name) => name !== ownSpectrum.value?.path);
}

export const modelFit = resource({
  topic: 'models',
  label: 'Fitting the models',
  family,
  args() {
    const { fit, spectra = [] } = job.value;
    const own = spectrumFiles(job.value).length > 0 ? ownSpectrum.value : null;
    const task = spectra.length > 0 ? { job: job.value, digests: [] } : taskFor(job.value);
    return fit && task && missingSpectra(job.value).length === 0
      ? { ...task, own, version: versionOf(own) }
      : null;
  },
  compute({ job: wanted, digests, own }, work) {
    const data = digests.map(({ blob }, index) => ({ path: `${index}.skyhum`, blob }));
    return full.run('fit', [wanted, data, own ? [own] : []], work);
  },
});

/** What `skyhum isotropic` makes of the same spectra, since its links open beside the models. */
export const powerLaws = resource({
  topic: 'power laws',
  args() {
    const { spectra = [], alphas, f_min, f_max, f_ref, hubble, notch } = job.value;
    const own = spectrumFiles(job.value).length > 0 ? ownSpectrum.value : null;
    const published = spectra.flatMap(({ built_in }) => built_in ?? []);
    const settings = {
      ...DEFAULT_JOB,
      f_min,
      f_max,
      f_ref,
      hubble,
      notch,
      ...(alphas.length > 0 && { alphas }),
    };
    const isAtHand =
      missingSpectra(job.value).length === 0 && (own ? spectra.length === 1 : published.length > 0);
    return isAtHand ? { own, version: versionOf(own), how: spectra[0] ?? {}, published, settings } : null;
  },
  compute: ({ own, how, published, settings }, work) =>
    own
      ? full.run('isotropic', [{ ...own, how }, settings], work)
      : full.run('fitPublished', [published, settings], work),
});

/** The inputs of which only a digest is at hand, or nothing. */
export function unsearchable({ data = [] }: Job): Input[] {
  return data.filter(({ blake3 = '' }) => !foldedFiles.value[blake3]);
}

/** Each drop keeps to a folder of its own, since several may have a framesets.ini. */
function foldedFilesOf({ data = [] }: Job): NamedFile[] {
  const drops = [...new Set(data.map(({ blake3 = '' }) => foldedFiles.value[blake3] ?? []))];
  return drops.flatMap((files, index) =>
    files.map((file) => (drops.length > 1 ? { ...file, path: `${index + 1}/${file.path}` } : file)),
  );
}

export function canSearch(wanted: Job): boolean {
  return (
    wanted.simulation !== undefined || (Boolean(wanted.data?.length) && unsearchable(wanted).length === 0)
  );
}

export const search = resource({
  topic: 'target',
  label: 'Searching for lines',
  family,
  delayMs: SLIDER_PAUSE_MS,
  args: () => (job.value.target && canSearch(job.value) ? job.value : null),
  compute: (wanted, work) => full.run('target', [wanted, foldedFilesOf(wanted)], work),
});

export const forecast = resource({
  topic: 'forecast',
  label: 'Forecasting',
  family,
  delayMs: SLIDER_PAUSE_MS,
  args: () => (job.value.forecast ? job.value : null),
  compute: (wanted, work) => full.run('forecast', [wanted], work),
});

/** There is a button for each table that the shown results have. */
export function outcomeExports<Results>(
  shown: Outcome<Results> | null,
  current: (work: Work) => Promise<Outcome<Results>>,
): Export[] {
  const summary = exportAs('JSON', async (work) => ['summary.json', (await current(work)).summary_json]);
  const tables = Object.keys(shown?.tables ?? {}).map((name) =>
    exportAs(name, async (work) => [name, (await current(work)).tables[name] ?? '']),
  );
  return [PICTURE, summary, ...tables];
}

/** `maps` are the names of the FITS files to offer. */
export function skyFitExports(maps: readonly (string | undefined)[]): Export[] {
  const fits = maps.flatMap((name) =>
    name
      ? exportAs(name, async (work) => {
          const task = exportedTask();
          return [name, await full.run('fitsFile', [task, name], routed(task, work))];
        })
      : [],
  );
  return [PICTURE, SUMMARY, CSV, ...fits];
}
