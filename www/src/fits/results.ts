/** The results of the fits that make no maps, and the files of all six. */

import { ownSpectrum } from '../data/intake';
import { taskFor } from '../data/library';
import { foldedFiles } from '../data/tray';
import type { NamedFile } from '../engine/full.worker';
import { full } from '../engine/pools';
import type { Input, Job, Outcome } from '../generated/skyhum';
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
    // A blob has no text of its own by which to tell it from the last one.
    const version = own?.blob instanceof File && [own.blob.size, own.blob.lastModified];
    return fit && task && missingSpectra(job.value).length === 0 ? { ...task, own, version } : null;
  },
  compute({ job: wanted, digests, own }, work) {
    const data = digests.map(({ blob }, index) => ({ path: `${index}.skyhum`, blob }));
    return full.run('fit', [wanted, data, own ? [own] : []], work);
  },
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
