/** The ways in for a person's own data, and what came of the last files. */

import { useState } from 'preact/hooks';
import { download, webAddress } from '../data/download';
import { foldStrain, named, openedFiles, openFiles } from '../data/intake';
import type { KnownFile } from '../data/reading';
import type { FoldOptions } from '../generated/skyhum';
import { tell } from '../state/activity';
import { Fact, FileButton, NumberField } from '../ui/controls';
import { Notes } from './Numbers';

export function Opening() {
  const open = (files: File[]) => openFiles(named(files));
  const strain = openedFiles.value.filter(({ kind }) => kind === 'strain');
  return (
    <>
      <section class="drop" aria-label="Open data">
        <p>
          <strong>Drop files here.</strong> They never leave your browser.
        </p>
        <div class="row">
          <FileButton label="Choose files" picks="files" primary onFiles={open} />
          <FileButton label="Choose a folder" picks="folder" onFiles={open} />
        </div>
        <p class="note">
          Folded data with their framesets.ini, digests, strain, notch lists, spectra (pygwb’s too), noise
          curves, FITS skies
        </p>
      </section>
      <Address />
      {strain.length > 0 && <Folding key={strain.map(({ path }) => path).join()} files={strain} />}
    </>
  );
}

function Address() {
  function onSubmit(event: SubmitEvent & { currentTarget: HTMLFormElement }) {
    event.preventDefault();
    const url = webAddress(String(new FormData(event.currentTarget).get('address')));
    if (url) void download(url);
    else
      tell('files', {
        kind: 'error',
        text: 'A digest’s address starts with https:// and holds no password.',
      });
  }
  return (
    <form class="row tight" onSubmit={onSubmit}>
      <input
        class="grow"
        type="url"
        name="address"
        required
        aria-label="Address of a digest"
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

function suggestedOptions(files: readonly KnownFile[]): FoldOptions {
  const spans = files.flatMap(({ span_gps }) => span_gps ?? []);
  const [start, end] = [Math.min(...spans), Math.max(...spans)];
  if (end - start > SHORT_STRAIN_S) return {};
  const short = { segment_s: 2, f_min: 32, f_max: 300 };
  return start < GW150914_GPS && GW150914_GPS < end
    ? { ...short, start_gps: GW150914_GPS - 1, end_gps: GW150914_GPS + 1 }
    : short;
}

const FOLD_FIELDS: [keyof FoldOptions, string, string][] = [
  ['f_min', 'From (Hz)', '20'],
  ['f_max', 'To (Hz)', '1726'],
  ['start_gps', 'Start (GPS)', 'The files’ own'],
  ['end_gps', 'End (GPS)', 'The files’ own'],
  ['segment_s', 'Segment (s)', '192'],
];

function Folding({ files }: { files: readonly KnownFile[] }) {
  const [suggested] = useState(() => suggestedOptions(files));
  const [options, setOptions] = useState(suggested);
  return (
    <section class="wanted stack" aria-label="Fold strain">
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

export function OpenedFiles() {
  if (openedFiles.value.length === 0) return null;
  return (
    <section class="stack tight" aria-label="Files that were read">
      <h2>Files that were read</h2>
      <ul class="list">
        {openedFiles.value.map(({ path, summary, facts, notes }) => (
          <li key={path}>
            <details>
              <summary>
                {path}: {summary}
              </summary>
              <dl class="facts">
                {facts.map(({ label, text }) => (
                  <Fact key={label + text} name={label}>
                    {text}
                  </Fact>
                ))}
              </dl>
              <Notes notes={notes} />
            </details>
          </li>
        ))}
      </ul>
    </section>
  );
}
