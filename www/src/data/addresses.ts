/** Where the data that a job names can be fetched. */

import { effect } from '@preact/signals';
import type { Input } from '../generated/skyhum';
import { beginWork, tellOfMissingPart } from '../state/activity';
import { dataJob, usesData } from '../state/store';
import { catalogue, isLibraryOpen, isNamedBy, missingInputs } from './library';

/** Only addresses of the web, and none with a password, which would end up in links. */
export function webAddress(text: string | undefined): URL | null {
  const url = text && URL.canParse(text, location.href) ? new URL(text, location.href) : null;
  return url && /^https?:$/.test(url.protocol) && !url.username && !url.password ? url : null;
}

/** Where an input can be fetched: this site if it has the data, or else wherever the link says. */
export function addressOf(input: Input): URL | null {
  return webAddress(catalogue.value.find((listed) => isNamedBy(input, listed))?.url ?? input.url);
}

/** The site's own digests are fetched when the job needs them. Those of other hosts wait to be asked for. */
export function fetchFromThisSite(download: () => Promise<(url: URL, wanted: Input) => unknown>): void {
  let started = new Set<string>();
  effect(() => {
    if (!isLibraryOpen.value || !usesData.value) return;
    const needed = new Set<string>();
    for (const input of missingInputs(dataJob.value)) {
      const url = addressOf(input);
      if (url?.origin !== location.origin) continue;
      needed.add(url.href);
      if (started.has(url.href)) continue;
      download()
        .then((start) => start(url, input), tellOfMissingPart)
        .finally(beginWork());
    }
    started = needed;
  });
}
