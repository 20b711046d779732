/** How the page is framed. None of it is in a link's fragment, so a class does not take it over. */

import { signal } from '@preact/signals';

const query = new URLSearchParams(location.search);

export const isEmbedded = query.has('embed');

export const isPresenting = signal(query.has('present') && !isEmbedded);

/** The scene to which Start is scrolled, from which Present goes on. */
export const sceneInSight = signal<number | null>(null);

/** Screen pixels for each CSS pixel, where Present enlarges its stage. */
export const magnification = signal(1);

export function prefersStillness(): boolean {
  return matchMedia('(prefers-reduced-motion: reduce)').matches;
}
