/** The values of release 0.1.0. The rules are those of `tests/cli/release/frozen.rs`. */

import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from '@playwright/test';
import { readJson, WWW } from './programs';

export const SAMPLES = join(WWW, '../tests/samples');

/** Relative to the number, or to the largest in a list of numbers. */
const TOLERANCE = 1e-7;
const DIGITS = 10;
const MOST_ITEMS = 6;
/** Fields that any version may reword. A link is compared by opening it. */
const FREE = ['notes', 'skyhum', 'link'];
const LINE_WIDTH = 160;

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

/** `value` as it is frozen: without the free fields, with long lists thinned, and with fewer digits. */
export function thinned(value: unknown): unknown {
  if (typeof value === 'number')
    return Number.isInteger(value) && Math.abs(value) < 2 ** 53 ? value : Number(value.toPrecision(DIGITS));
  if (Array.isArray(value)) {
    if (value.length <= MOST_ITEMS || value.every((item) => typeof item === 'string'))
      return value.map(thinned);
    const at = (_: unknown, index: number) =>
      value[Math.floor((index * (value.length - 1)) / (MOST_ITEMS - 1))];
    return { length: value.length, some: Array.from({ length: MOST_ITEMS }, at).map(thinned) };
  }
  if (!isObject(value)) return value;
  const kept = Object.entries(value).filter(([key, field]) => !FREE.includes(key) && field !== undefined);
  return Object.fromEntries(kept.map(([key, field]) => [key, thinned(field)]));
}

function cells(csv: string) {
  const cell = (text: string) => (text === '' || Number.isNaN(Number(text)) ? text : Number(text));
  // Each cell is in a list of its own, so that it is compared with its own size.
  return csv
    .trim()
    .split('\n')
    .map((line) => ({ columns: line.split(',').map((text) => [cell(text)]) }));
}

/** What `found` has lost or changed. It may add fields, `keys`, and `columns` after the old ones. */
export function changes(frozen: unknown, found: unknown, place = '', scale = 0): string[] {
  const unless = (isKept: boolean) =>
    isKept ? [] : [`${place} was ${JSON.stringify(frozen)} and is ${JSON.stringify(found)}`];
  if (typeof frozen === 'number' && typeof found === 'number')
    return unless(Math.abs(found - frozen) <= TOLERANCE * Math.max(Math.abs(frozen), scale));
  if (typeof frozen === 'string' && typeof found === 'string' && place.endsWith('_csv'))
    return changes(cells(frozen), cells(found), place);
  if (Array.isArray(frozen)) {
    if (!Array.isArray(found)) return unless(false);
    if (place.endsWith('/keys')) return unless(frozen.every((key) => found.includes(key)));
    if (found.length !== frozen.length && !place.endsWith('/columns')) return unless(false);
    const largest = Math.max(...frozen.map((item) => (typeof item === 'number' ? Math.abs(item) : 0)));
    return frozen.flatMap((item, index) => changes(item, found[index], `${place}/${index}`, largest));
  }
  if (!isObject(frozen) || !isObject(found)) return unless(frozen === found);
  return Object.entries(frozen).flatMap(([key, field]) => changes(field, found[key], `${place}/${key}`));
}

/** JSON with each short value on one line, so that it is small and a change shows in a diff. */
function spelled(value: unknown, indent = '\n'): string {
  const line = JSON.stringify(value);
  if (line.length <= LINE_WIDTH || !isObject(value)) return line;
  const label = (key: string) => (Array.isArray(value) ? '' : `${JSON.stringify(key)}: `);
  const parts = Object.entries(value).map(
    ([key, field]) => `${indent}\t${label(key)}${spelled(field, `${indent}\t`)}`,
  );
  return `${line.at(0)}${parts.join()}${indent}${line.at(-1)}`;
}

/** Checks `found` against a file of `tests/samples/release`. With `SKYHUM_FREEZE` set, it writes the file first. */
export function expectFrozen(name: string, found: unknown): void {
  const path = join(SAMPLES, 'release', name);
  if (process.env.SKYHUM_FREEZE) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, `${spelled(thinned(found))}\n`);
  }
  expect(changes(readJson(path), thinned(found)), `${name} differs from the release`).toEqual([]);
}
