/** The ways in for a person's own data. */

import { useState } from 'preact/hooks';
import { webAddress } from '../data/addresses';
import { foldStrain } from '../data/digesting';
import { download } from '../data/download';
import { openChosen } from '../data/drops';
import { inTray, strainDetectors, type TrayFile } from '../data/tray';
import type { FoldOptions } from '../generated/skyhum';
import { tell } from '../state/activity';
import { FileButton } from '../ui/controls';
import { NumberField } from '../ui/NumberField';

export function Opening() {
  const strain = inTray('strain');
  return (
    <>
      <section class="drop" aria-label="Open data">
        <p>
          <strong>Drop files here.</strong> They never leave your browser.
        </p>
        <div class="row">
          <FileButton label="Choose files" picks="files" primary onFiles={openChosen} />
          <FileButton label="Choose a folder" picks="folder" onFiles={openChosen} />
        </div>
        <p class="note">
          Folded data with their framesets.ini, digests, strain (HDF5, GWF or text), notch lists, spectra
          (pygwb’s too), noise curves, FITS skies
        </p>
      </section>
      <Address />
      {strainDetectors().length > 1 && <Folding key={strain.map(({ id }) => id).join()} files={strain} />}
    </>
  );
}

function Address() {
  function onSubmit(event: SubmitEvent & { currentTarget: HTMLFormElement }) {
    event.preventDefault();
    const url = webAddress(String(new FormData(event.currentTarget).get('address')));
    if (url) void download(url);
    else
      tell('address', {
        kind: 'error',
        text: 'An address starts with https:// and holds no password.',
      });
  }
  return (
    <form class="row tight" onSubmit={onSubmit}>
      <input
        class="grow"
        type="url"
        name="address"
        required
        aria-label="Address of a digest or a folded file"
        placeholder="https://…/O3_H1L1.skyhum"
      />
      <button type="submit" class="fixed">
        Open URL
      </button>
    </form>
  );
}

const GW150914_GPS = 1126259462.42;
/** Shorter strain has too few of the usual 192 s segments from which to estimate its noise. */
const SHORT_STRAIN_S = 2000;

function suggestedOptions(files: readonly TrayFile[]): FoldOptions {
  const spans = files.flatMap(({ span_gps }) => span_gps ?? []);
  const [start, end] = [Math.min(...spans), Math.max(...spans)];
  if (end - start > SHORT_STRAIN_S) return {};
  const short = { segment_s: 2, f_min: 32, f_max: 300 };
  return start < GW150914_GPS && GW150914_GPS < end
    ? { ...short, start_gps: GW150914_GPS - 1, end_gps: GW150914_GPS + 1 }
    : short;
}

const FOLD_FIELDS = [
  ['f_min', 'From (Hz)', '20'],
  ['f_max', 'To (Hz)', '1726'],
  ['start_gps', 'Start (GPS)', 'The files’ own'],
  ['end_gps', 'End (GPS)', 'The files’ own'],
  ['segment_s', 'Segment (s)', '192'],
] as const satisfies [keyof FoldOptions, string, string][];

function Folding({ files }: { files: readonly TrayFile[] }) {
  const [suggested] = useState(() => suggestedOptions(files));
  const [options, setOptions] = useState(suggested);
  return (
    <section id="folding" class="wanted stack" aria-label="Fold strain">
      <h2>Fold {files.length === 1 ? 'this strain file' : `these ${files.length} strain files`}</h2>
      {suggested.start_gps && (
        <p class="note">The strain holds GW150914, so the two seconds around it are suggested.</p>
      )}
      <div class="fields">
        {FOLD_FIELDS.map(([name, label, placeholder]) => (
          <NumberField
            key={name}
            label={label}
            min={0}
            placeholder={placeholder}
            value={options[name] ?? null}
            onChange={(value) => setOptions({ ...options, [name]: value ?? undefined })}
          />
        ))}
        <button type="button" class="primary" onClick={() => foldStrain(files, options)}>
          Fold and map
        </button>
      </div>
    </section>
  );
}
