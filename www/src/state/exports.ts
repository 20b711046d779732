/** Saving what is shown. Files of numbers are written by the crate, so they are the command line's. */

import { taskFor } from '../data/library';
import type { Task } from '../engine/analysis';
import { readers } from '../engine/pools';
import { pictureOfFigures } from '../figures/picture';
import { alphaName } from '../ui/numbers';
import { save } from '../ui/save';
import { NOTHING_TO_EXPORT } from './resource';
import { mapIndex, runMaps, runWithStatistics, shownIndex } from './results';
import { job, shownJob, view } from './store';
import { type Work, work } from './work';

/** A button's word for a file, and how to make and save it. */
export interface Export {
  format: string;
  run(): Promise<void>;
}

export function exportAs(format: string, write: (work: Work) => Promise<[string, Blob | string]>): Export {
  return {
    format,
    run: () =>
      work({ topic: `export ${format}`, label: `Exporting ${format}` }, async (running) =>
        save(...(await write(running))),
      ),
  };
}

export function exportedTask(wanted = shownJob.peek()): Task {
  const task = taskFor(wanted);
  if (!task) throw new Error(NOTHING_TO_EXPORT);
  return task;
}

export const PICTURE = exportAs('PNG', async () => {
  // biome-ignore lint/performance/useDomNodeTextContent: it must leave out the hidden explanations of terms
  const words = (selector: string) => document.querySelector<HTMLElement>(selector)?.innerText.trim();
  const { alphas, nside, bands, sky_fit } = shownJob.peek();
  const alpha = bands || sky_fit?.separate ? '' : `α = ${alphaName(alphas[mapIndex()] ?? 0)}, `;
  const assumed = document.querySelector('.map')
    ? ` (${alpha}nside ${nside}; ${view.peek().frame} coordinates)`
    : '';
  const caption = `${words('.caption .badge') ?? 'No data'}. ${words('.caption .words')}${assumed}`;
  return [`skyhum-${view.peek().tab}.png`, await pictureOfFigures(caption)];
});

const FITS = exportAs('FITS', async (running) => {
  const report = await runMaps(exportedTask(), running);
  const map = report.maps[shownIndex(report)];
  if (!map) throw new Error('There is no map to export.');
  return [map.summary.fits, await readers.run('writeFits', [map, report.job, report.simulated], running)];
});

export const CSV = exportAs('CSV', async (running) => [
  'omega.csv',
  (await runMaps(exportedTask(), running)).omega_csv,
]);

const MULTIPOLES = exportAs('Cℓ CSV', async (running) => {
  const { multipoles_csv: table } = await runWithStatistics(exportedTask(job.peek()), running);
  if (table === null) throw new Error('A radiometer-only job has no multipoles.');
  return ['multipoles.csv', table];
});

export const SUMMARY = exportAs('JSON', async (running) => [
  'summary.json',
  (await runWithStatistics(exportedTask(), running)).summary_json,
]);

export const MAP_EXPORTS = [PICTURE, FITS, CSV, SUMMARY];
export const BAND_EXPORTS = [PICTURE, FITS, CSV, MULTIPOLES, SUMMARY];
