import { isLibraryOpen } from '../data/library';
import { fetchRelease, ROUGH_SIZE, recordAddress, releaseToDownload } from '../data/release';
import { running } from '../state/activity';
import { Term } from '../ui/Term';
import { pairName } from '../views/names';

/** The data sets of the public release that are not at hand, each with a button that fetches it. */
export function Release() {
  if (!isLibraryOpen.value || releaseToDownload.value.length === 0) return null;
  const { host } = recordAddress.value;
  return (
    <section class="stack tight" aria-label="The public O1–O3 data">
      <h2>The public O1–O3 data</h2>
      <p class="note">
        The <Term of="folded">folded data</Term> of the LIGO, Virgo and KAGRA collaborations. Each comes from{' '}
        {host}, which will see your address. Only a small <Term of="digest">digest</Term> is kept, so a later
        visit needs no download.
      </p>
      <ul class="list">
        {releaseToDownload.value.map((name) => (
          <li key={name} class="row tight">
            <p class="grow">
              {name}
              <br />
              <span class="note">
                {pairName(name.slice(-4))}, {ROUGH_SIZE}
              </span>
            </p>
            <ReleaseButton name={name} />
          </li>
        ))}
      </ul>
      <p class="note">
        Outside the browser, <code>skyhum fetch --digest digests</code> makes digests to drop here.
      </p>
    </section>
  );
}

export function ReleaseButton({ name, primary }: { name: string; primary?: boolean }) {
  return (
    <button
      type="button"
      class={primary ? 'primary' : 'fixed'}
      aria-label={`Download ${name}`}
      disabled={`download ${name}` in running.value}
      onClick={() => fetchRelease(name)}
    >
      Download
    </button>
  );
}
