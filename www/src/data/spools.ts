/**
 * A folded file waits in the browser's private file system between its download and its digest. Each such spool
 * has a lock of its name, by which any tab can tell that it is in use.
 */

import { SPOOL_FOLDER } from '../engine/messages';

const REMOVAL_TRIES = 20;
const REMOVAL_PAUSE_MS = 250;

async function spoolFolder(): Promise<FileSystemDirectoryHandle> {
  return (await navigator.storage.getDirectory()).getDirectoryHandle(SPOOL_FOLDER);
}

/** A cancelled worker holds its file for a moment longer. */
async function remove(name: string, triesLeft = REMOVAL_TRIES): Promise<void> {
  try {
    await (await spoolFolder()).removeEntry(name);
  } catch (error) {
    if (triesLeft === 0 || (error as Error).name !== 'NoModificationAllowedError') return;
    await new Promise((resolve) => setTimeout(resolve, REMOVAL_PAUSE_MS));
    await remove(name, triesLeft - 1);
  }
}

/** Gives `use` the name of a spool, which is removed however it ends. */
export async function withSpool<Value>(use: (name: string) => Promise<Value>): Promise<Value> {
  const name = `spool ${Date.now()} ${Math.random()}`;
  let hasStarted = false;
  const run = () => {
    hasStarted = true;
    return use(name).finally(() => remove(name));
  };
  try {
    return await navigator.locks.request(name, run);
  } catch (error) {
    // A browser that allows no locks allows no private files either.
    if (hasStarted) throw error;
    return run();
  }
}

/** Removes what a tab left behind when it was closed in the middle of a download. */
export async function removeLeftSpools(): Promise<void> {
  for await (const name of (await spoolFolder()).keys())
    await navigator.locks.request(name, { ifAvailable: true }, (lock) => lock && remove(name));
}
