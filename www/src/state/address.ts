/** Keeps the address bar and the state the same, in both directions. */

import { batch, effect, signal } from '@preact/signals';
import { core } from '../engine/pools';
import { beginWork, dismiss, messageOf, tell } from './activity';
import { gesture } from './gesture';
import { SAVE_JOB_FILE } from './jobFile';
import { isEmbedded } from './mode';
import { OPENING_VIEW, type State, shownJob, state, view, withLink } from './store';
import { linkedPart } from './view';

/** False until the first link is read, so that nothing is computed for the default in vain. */
export const isSettled = signal(false);

/** The fragment in the address bar. */
export const fragment = signal(location.hash);

/** Why the address bar's link cannot be opened. No result is shown then, since it would pass for the sender's. */
export const linkFault = signal<string | null>(null);

/** The link's nside, while its job is shown with coarser pixels. */
export const finerNside = signal<number | null>(null);

/** Whether the state has outgrown a link, so that the address bar holds an earlier one. */
export const hasNoLink = signal(false);

const SETTLE_MS = 100;

/** The state that the address bar stands for. */
let written: State | null = null;
/** One gesture is one step of Back. */
let writtenGesture = 0;

/** History keeps the other views' jobs too. Those of another build may have another shape. */
interface Remembered {
  build: string;
  state: State;
  finerNside?: number | null;
  scene?: number;
}

/** Scrolling through Start changes no link, yet Back and a reload should return to the same scene. */
export function rememberScene(scene: number): void {
  history.replaceState({ ...history.state, scene }, '');
}

export function rememberedScene(): number | undefined {
  return (history.state as Partial<Remembered> | null)?.scene;
}

/** Mail may have escaped the `#` too. In a query the link still reaches the page. */
function linkInAddress(): string {
  const inQuery = /%(25)*23v\d/.test(location.search);
  return inQuery ? location.search + location.hash : location.hash.length > 1 ? location.hash : '';
}

async function stateOfAddress(link: string): Promise<Omit<Remembered, 'build'>> {
  const remembered: Partial<Remembered> | null = history.state;
  if (remembered?.build === import.meta.url && remembered.state)
    return { ...remembered, state: remembered.state };
  if (!link) return { state: { ...state.peek(), view: OPENING_VIEW } };
  const [opened, nside] = await core.run('openLink', [link]);
  return { state: withLink(state.peek(), opened), finerNside: nside > opened.job.nside ? nside : null };
}

async function readAddress(): Promise<void> {
  const link = linkInAddress();
  const done = beginWork();
  const found = await stateOfAddress(link).catch(messageOf).finally(done);
  if (link !== linkInAddress()) return;
  const isFault = typeof found === 'string';
  // A faulty link stays in the address bar until something is changed, for a reload or another look at it.
  written = isFault ? state.peek() : found.state;
  writtenGesture = gesture();
  // Start needs no link until it is changed, and so a first visit does not wait for the module that writes one.
  if (!link) history.replaceState({ ...history.state, build: import.meta.url, state: written }, '');
  batch(() => {
    dismiss('link');
    [linkFault.value, finerNside.value] = isFault ? [found, null] : [null, found.finerNside ?? null];
    [fragment.value, hasNoLink.value, isSettled.value] = [location.hash, false, true];
    state.value = written ?? state.peek();
  });
}

async function writeAddress(current: State): Promise<void> {
  try {
    const link = await core.run('writeLink', [shownJob.peek(), linkedPart(view.peek())]);
    if (current !== state.peek()) return;
    // An iframe's history is its host page's too.
    const isNewStep = gesture() !== writtenGesture && link !== location.hash && !isEmbedded;
    const remembered: Remembered = { build: import.meta.url, state: current, finerNside: finerNside.peek() };
    const query = linkInAddress().startsWith('?') ? location.pathname : '';
    history[isNewStep ? 'pushState' : 'replaceState'](remembered, '', query + link);
    [written, writtenGesture, fragment.value, hasNoLink.value] = [current, gesture(), link, false];
    dismiss('link');
  } catch (error) {
    hasNoLink.value = true;
    const text = `The address bar does not hold this view: ${messageOf(error)}`;
    tell('link', { kind: 'error', text, action: SAVE_JOB_FILE });
  }
}

export function followAddress(): void {
  // A step of history is written after the next view has scrolled to its top, which is where Back would then go.
  history.scrollRestoration = 'manual';
  addEventListener('popstate', readAddress);
  void readAddress();
  effect(() => {
    const current = state.value;
    if (!isSettled.value || current === written) return;
    linkFault.value = null;
    if (current.jobs !== written?.jobs) finerNside.value = null;
    const done = beginWork();
    const timer = setTimeout(() => writeAddress(current).finally(done), SETTLE_MS);
    return () => {
      clearTimeout(timer);
      done();
    };
  });
}
