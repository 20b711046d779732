import { copyFileSync, readdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { deflateSync } from 'node:zlib';
import { test } from '@playwright/test';
import { SIMULATION_JOB } from '../../src/state/jobs';
import { python, skyhum } from './programs';

export function filesIn(folder: string, ending = ''): string[] {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && entry.name.endsWith(ending))
    .map((entry) => join(entry.parentPath, entry.name));
}

/** A folder with a small folded file of a loud source at RA 73.125°, Dec +30°, a pixel’s centre at nside 8. */
export function simulatedFolder(seed = 1): string {
  const sky = ['--sky', 'point:73.125,30', '--omega', '1e-4', '--seed', String(seed)];
  return skyhum(
    test.info().outputPath(`folded-${seed}`),
    'simulate',
    '--network',
    'O3:HL',
    '--f-min',
    '70',
    '--f-max',
    '76',
    ...sky,
  );
}

/** A copy of a folded file that says nothing of itself, like those that PyStoch reads. */
export function withoutSettings(folded: string): string {
  const copy = test.info().outputPath(basename(folded));
  copyFileSync(folded, copy);
  python('[(file.attrs.clear(), file.close()) for file in [h5py.File(args[0], "r+")]]', copy);
  return copy;
}

export function saved(name: string, text: string): string {
  const path = test.info().outputPath(name);
  writeFileSync(path, text);
  return path;
}

export function digestOf(folder: string): string {
  return filesIn(skyhum(`${folder}-digest`, 'digest', folder), '.skyhum')[0];
}

/** A link written without the page. */
export function linkTo(job: object, view?: unknown): string {
  return `#v1.${deflateSync(JSON.stringify({ job, view })).toString('base64url')}`;
}

/** The Data view, with maps that take no time. */
export const QUICK_DATA_VIEW = linkTo({ example: 'gw150914', alphas: [0], nside: 2 });

/** Explore's first simulation, in the expert view. */
export const EXPLORE = linkTo(SIMULATION_JOB);
