/** What the pool and its workers say to each other. */

import type { Stage } from '../generated/skyhum';

/** The folder of the browser's private file system in which downloads wait to be digested. */
export const SPOOL_FOLDER = 'skyhum downloads';

/** The crate's stages, and those of a download. */
export type Step = Stage | 'queued' | 'downloading' | 'waiting';

export interface Request {
  method: string;
  args: unknown[];
  /** The compiled module, with a worker's first request. */
  module?: WebAssembly.Module;
}

export type Reply =
  | { kind: 'progress'; stage: Step; share: number }
  | { kind: 'done'; value: unknown }
  /** The crate refused the request, and can take another. */
  | { kind: 'refused'; message: string }
  /** The module trapped, so its memory cannot be trusted. With no panic, it ran out of memory. */
  | { kind: 'crashed'; panic: string | null };

export type OnProgress = (stage: Step, share: number) => void;
