/** Keeps the address bar and the state the same, in both directions. */

import { effect, signal } from '@preact/signals';
import { core } from '../engine/pools';
import { beginWork, dismiss, messageOf, tell } from './activity';
import { type State, shownJob, state, view, withLink } from './store';

export const isEmbedded = new URLSearchParams(location.search).has('embed');

/** False until the first link is read, so that nothing is computed for the default in vain. */
export const isSettled = signal(false);

/** The fragment in the address bar. */
export const fragment = signal(location.hash);

const SETTLE_MS = 100;

/** The state that the address bar stands for. */
let written: State | null = null;
/** One press or key is one step of Back, however many changes it makes. */
let gesture = 0;
let writtenGesture = 0;

/** History keeps the other views' jobs too. Those of another build may have another shape. */
interface Remembered {
  build: string;
  state: State;
}

async function readAddress(): Promise<void> {
  const { hash } = location;
  const remembered: Partial<Remembered> | null = history.state;
  const done = beginWork();
  dismiss('link');
  try {
    if (remembered?.build === import.meta.url && remembered.state) written = remembered.state;
    else if (hash.length > 1) {
      const link = await core.run('readLink', [hash]);
      if (hash !== location.hash) return;
      written = withLink(state.peek(), link);
    } else written = null;
  } catch (error) {
    // The link stays in the address bar until something is changed, for a reload or another look at it.
    written = state.peek();
    tell('link', { kind: 'error', text: `The link could not be opened: ${messageOf(error)}.` });
  } finally {
    done();
  }
  writtenGesture = gesture;
  fragment.value = hash;
  // With no link to read, a copy of the state has one written.
  state.value = written ?? { ...state.peek() };
  isSettled.value = true;
}

async function writeAddress(current: State): Promise<void> {
  try {
    const link = await core.run('writeLink', [shownJob.peek(), view.peek()]);
    if (current !== state.peek()) return;
    // An iframe's history is its host page's too.
    const isNewStep = written !== null && gesture !== writtenGesture && link !== location.hash && !isEmbedded;
    const remembered: Remembered = { build: import.meta.url, state: current };
    history[isNewStep ? 'pushState' : 'replaceState'](remembered, '', link);
    [written, writtenGesture, fragment.value] = [current, gesture, link];
    dismiss('link');
  } catch (error) {
    tell('link', { kind: 'error', text: `The address bar does not hold this view: ${messageOf(error)}` });
  }
}

export function followAddress(): void {
  for (const type of ['pointerdown', 'keydown', 'change', 'drop']) {
    addEventListener(type, (event) => (gesture += Number(!(event as KeyboardEvent).repeat)), {
      capture: true,
    });
  }
  addEventListener('popstate', readAddress);
  void readAddress();
  effect(() => {
    const current = state.value;
    if (!isSettled.value || current === written) return;
    const done = beginWork();
    const timer = setTimeout(() => writeAddress(current).finally(done), SETTLE_MS);
    return () => {
      clearTimeout(timer);
      done();
    };
  });
}
