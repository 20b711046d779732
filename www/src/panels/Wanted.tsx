import { addressOf, download } from '../data/download';
import { named, openFiles } from '../data/intake';
import { isLibraryOpen, missingInputs } from '../data/library';
import { chooseExample } from '../data/selection';
import type { Input } from '../generated/skyhum';
import { job } from '../state/store';
import { FileButton } from '../ui/controls';

/** Asks for the data that the job names and the browser lacks. Another host is contacted only on a press. */
export function Wanted() {
  const missing = isLibraryOpen.value ? missingInputs(job.value) : [];
  const asked = missing.filter((input) => addressOf(input)?.origin !== location.origin);
  if (asked.length === 0) return null;
  return (
    <section class="wanted stack" aria-label="Data that the link needs">
      <h2>This link needs data that are not in this browser</h2>
      {asked.map((input) => (
        <Request key={input.blake3 ?? input.name} input={input} />
      ))}
      <div class="row">
        <FileButton label="Choose the files" picks="files" onFiles={(files) => openFiles(named(files))} />
        <button type="button" onClick={chooseExample}>
          Show the example instead
        </button>
      </div>
    </section>
  );
}

function Request({ input }: { input: Input }) {
  const url = addressOf(input);
  return (
    <div class="row">
      <p>
        <strong>{input.name}</strong>
        {input.blake3 && ` (hash ${input.blake3.slice(0, 12)}…)`}
        {url
          ? ` is published on ${url.host}, which will see your address.`
          : ': open its digest, or its folded file with the framesets.ini.'}
      </p>
      {url && (
        <button type="button" class="primary" onClick={() => download(url, input)}>
          Fetch from {url.host}
        </button>
      )}
    </div>
  );
}
