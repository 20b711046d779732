/** Running something that takes time: its progress, its Cancel button and its failure. */

import type { OnProgress, Step } from '../engine/messages';
import { Cancelled } from '../engine/pool';
import { beginWork, dismiss, messageOf, showProgress, tell } from './activity';
import { gesture } from './gesture';

/** Quicker work shows no progress, which would only flicker. */
const PATIENCE_MS = 500;

const STAGE_NAMES: Record<Step, string> = {
  queued: 'waiting for its turn',
  downloading: 'downloading',
  waiting: 'interrupted, and about to go on',
  folding: 'folding strain',
  reading: 'reading',
  dirty_map: 'dirty map',
  fisher_matrix: 'Fisher matrix',
  eigenmodes: 'eigenmodes',
  significance: 'significance',
  fitting: 'fitting',
  writing: 'writing',
};

export interface Work {
  signal: AbortSignal;
  onProgress: OnProgress;
  /** Gives its progress another label, from the next report on. */
  rename(label: string): void;
}

export interface WorkSpec {
  /** Newer work on a topic ends the older. */
  topic: string;
  /** Work without one goes on unseen. */
  label?: string | undefined;
  /** Offered after a failure or a cancellation. */
  retry?(): void;
  /** An address that follows the message of a failure. */
  link?: string;
  /** Called if the work fails or the person cancels it. */
  onStop?(): void;
}

const controllers = new Map<string, AbortController>();

export function abortWork(topic: string): void {
  controllers.get(topic)?.abort();
  dismiss(topic);
}

export async function work(
  { topic, label, retry, link, onStop }: WorkSpec,
  body: (work: Work) => Promise<unknown>,
) {
  abortWork(topic);
  const controller = new AbortController();
  const { signal } = controller;
  controllers.set(topic, controller);
  const cause = gesture();
  const action = retry && { label: 'Try again', run: retry };
  const cancel = () => {
    controller.abort();
    onStop?.();
    if (action) tell(topic, { kind: 'note', text: `Stopped: ${label}.`, action });
  };

  let [isShown, progress] = [false, { label: label ?? '', share: 0, cancel }];
  let name = label;
  const rename = (next: string) => {
    name = next;
  };
  const show = () => {
    isShown = label !== undefined;
    if (isShown) showProgress(topic, progress);
  };
  const timer = setTimeout(show, PATIENCE_MS);
  const onProgress: OnProgress = (stage, share) => {
    // The browser's own tools then show where each stage starts.
    if (share === 0) performance.mark(`${topic}: ${stage}`);
    progress = { label: `${name}: ${STAGE_NAMES[stage]}`, share, cancel };
    if (isShown && !signal.aborted) show();
  };
  const done = beginWork();
  signal.addEventListener('abort', () => {
    clearTimeout(timer);
    showProgress(topic, null);
    done();
  });
  try {
    await body({ signal, onProgress, rename });
  } catch (error) {
    if (signal.aborted || error instanceof Cancelled) return;
    onStop?.();
    // The crate's messages are phrases, to follow a colon.
    const message = messageOf(error);
    const text = /[.:]$/.test(message) ? message : `${label ?? 'The computation'} failed: ${message}.`;
    tell(topic, { kind: 'error', text, link, action, gesture: cause });
  } finally {
    controller.abort();
  }
}
