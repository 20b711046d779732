import { addressOf } from '../data/addresses';
import { download } from '../data/download';
import { openChosen } from '../data/drops';
import { dataSets, isLibraryOpen, isNamedBy, missingInputs } from '../data/library';
import { setNotches } from '../data/notches';
import { namesRelease, ROUGH_SIZE, recordAddress } from '../data/release';
import { chooseExample } from '../data/selection';
import { originOf } from '../data/tray';
import type { Input } from '../generated/skyhum';
import { job } from '../state/store';
import { FileButton } from '../ui/controls';
import { ReleaseButton } from './Release';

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
        <FileButton label="Choose the files" picks="files" onFiles={openChosen} />
        <button type="button" onClick={chooseExample}>
          Show the example instead
        </button>
      </div>
    </section>
  );
}

function Request({ input }: { input: Input }) {
  const { words, button } = offerFor(input);
  return (
    <div class="row">
      <p>
        <strong>{input.name}</strong>
        {input.blake3 && ` (hash ${input.blake3.slice(0, 12)}…)`}
        {words}
      </p>
      {button}
    </div>
  );
}

function offerFor(input: Input) {
  const { name, blake3 = '', notch = 'auto' } = input;
  const [url, withOtherNotches] = [addressOf(input), dataSets.value.find((each) => isNamedBy(input, each))];
  const button = (label: string, onClick: () => unknown) => (
    <button type="button" class="primary" onClick={onClick}>
      {label}
    </button>
  );
  if (withOtherNotches && originOf(blake3))
    return {
      words: ' is open, with other notches than the link’s.',
      button: button('Digest it again', () => setNotches(withOtherNotches, notch)),
    };
  if (url)
    return {
      words: ` is published on ${url.host}, which will see your address.`,
      button: button(`Fetch from ${url.host}`, () => download(url, input)),
    };
  if (namesRelease(input))
    return {
      words: ` is of the public O1–O3 data: ${ROUGH_SIZE} from ${recordAddress.value.host}, which will see your address.`,
      button: <ReleaseButton name={name} primary />,
    };
  return { words: ': open its digest, or its folded file with the framesets.ini.' };
}
