/** What is said of a link that does not give what its sender saw. */

import { finerNside, linkFault } from '../state/address';
import { OPENING_VIEW, setView, shownJob } from '../state/store';
import { LINKS } from '../words/frame';

function openPasted(event: SubmitEvent & { currentTarget: HTMLFormElement }): void {
  event.preventDefault();
  // All of it goes into this page's own fragment, from which the crate picks the link.
  location.hash = encodeURIComponent(String(new FormData(event.currentTarget).get('link')));
}

export function BrokenLink() {
  const cause = (linkFault.value ?? '').replace(/^./, (first) => first.toUpperCase()).replace(/\.?$/, '.');
  return (
    <form class="broken stack" onSubmit={openPasted}>
      <div class="stack" role="alert">
        <h2>{LINKS.broken}</h2>
        <p>
          {cause} {LINKS.nothingShown}
        </p>
      </div>
      <label class="field">
        <span class="label">{LINKS.paste}</span>
        <textarea name="link" rows={5} required />
      </label>
      <div class="row">
        <button type="submit" class="primary">
          {LINKS.open}
        </button>
        <button type="button" onClick={() => location.reload()}>
          {LINKS.reload}
        </button>
        <button type="button" onClick={() => setView({ tab: 'start', isExpert: OPENING_VIEW.isExpert })}>
          {LINKS.leave}
        </button>
      </div>
    </form>
  );
}

export function CoarserLink() {
  if (finerNside.value === null) return null;
  return (
    <p class="wanted" role="note">
      {LINKS.coarser(finerNside.value, shownJob.value.nside)}
    </p>
  );
}
