/** From the tray's folded files, digests and strain to data sets. */

import { batch } from '@preact/signals';
import type { Digested } from '../engine/full.worker';
import { readers } from '../engine/pools';
import type { FoldOptions, Input, Job, NotchChoice } from '../generated/skyhum';
import { messageOf } from '../state/activity';
import { dataJob, shownJob } from '../state/store';
import type { Work } from '../state/work';
import { type DataSet, hashOf, keep, missingInputs } from './library';
import { reading } from './reading';
import { adopt, renew } from './selection';
import { bare, changeInTray, inTray, type TrayFile, takeFromTray } from './tray';

/** The job that decides a digest's notches and edges. A link's `waiting` inputs bring notches of their own. */
export function digestPlan(notch = dataJob.peek().notch, waiting: Input[] = []): Job {
  return { ...dataJob.peek(), notch, data: waiting, bands: shownJob.peek().bands };
}

function digestsOf({ company = [], path, folding }: TrayFile, plan: Job, running: Work): Promise<Digested[]> {
  return folding
    ? readers.run('fold', [company, folding, plan], running)
    : readers.run('digestOne', [company, path, plan], running);
}

/** Keeps the digests, and notes in the tray that `files` made them. */
function record(files: readonly TrayFile[], digests: readonly Digested[]): DataSet[] {
  const opened = digests.map((digest) => keep(digest));
  const made = opened.map(hashOf);
  const isCopy = (other: TrayFile) =>
    other.made.some((hash) => made.includes(hash)) && !files.some(({ id }) => id === other.id);
  takeFromTray(inTray(files[0]?.kind ?? '').filter(isCopy));
  const fault = made.length === 0 ? 'its framesets.ini has `process: False` for it' : undefined;
  changeInTray(files, { made, fault });
  return opened;
}

/** Digests and maps folded files and digests. One that fails does not hold up the others. */
export async function digestFiles(files: readonly TrayFile[], running: Work): Promise<void> {
  const waiting = missingInputs(dataJob.peek());
  const done: [TrayFile, Digested[]][] = [];
  const errors: unknown[] = [];
  for (const file of files) {
    // A digest's notches are fixed, so it is taken as it is.
    const plan = digestPlan(file.kind === 'digest' ? 'auto' : undefined, waiting);
    try {
      done.push([file, await digestsOf(file, plan, running)]);
    } catch (error) {
      if (!running.signal.aborted) changeInTray([file], { fault: messageOf(error) });
      errors.push(error);
    }
  }
  batch(() => {
    const opened = done.flatMap(([file, digests]) => record([file], digests));
    if (opened.length > 0) adopt(opened, waiting, true);
  });
  if (errors.length > 0) throw errors[0];
}

export function foldStrain(files: readonly TrayFile[], folding: FoldOptions): Promise<void> {
  return reading(files, async (running) => {
    const [company, waiting] = [files.map(bare), missingInputs(dataJob.peek())];
    const digests = await readers.run('fold', [company, folding, digestPlan(undefined, waiting)], running);
    batch(() => {
      changeInTray(files, { company, folding });
      adopt(record(files, digests), waiting);
    });
  });
}

/** Makes data sets again from their `origin` in the tray, with other notches. */
export async function digestAgain(
  origin: TrayFile,
  hashes: readonly string[],
  notch: NotchChoice,
  running: Work,
): Promise<void> {
  const digests = await digestsOf(origin, digestPlan(notch), running);
  const wanted = digests.filter(({ facts }) => hashes.includes(facts.input.blake3 ?? ''));
  batch(() => renew(wanted.map((digest) => keep(digest))));
}
