/** The files that were opened in this visit, with what each is used for and what is missing. */

import { useState } from 'preact/hooks';
import { LIGO } from '../data/curveOwners';
import { putToUseAgain, removeFiles } from '../data/intake';
import { changeCurve, curves, detectorList } from '../data/noise';
import { purposeOf, whatItIs } from '../data/purposes';
import { type TrayFile, tray } from '../data/tray';
import type { Detector } from '../generated/skyhum';
import { Fact, Select } from '../ui/controls';
import { Icon } from '../ui/Icon';
import { inPageWords } from '../ui/wording';
import { Notes } from './Numbers';

/** A folder of strain can have thousands of files. */
const FIRST_SHOWN = 12;

const OWNERS: readonly (readonly Detector[])[] = [['H1'], ['L1'], LIGO, ['V1'], ['K1'], []];

export function FileTray() {
  const [showsAll, setShowsAll] = useState(false);
  const files = tray.value;
  if (files.length === 0) return null;
  return (
    <section id="files" class="stack tight" aria-label="Your files">
      <div class="row spread">
        <h2>Your files</h2>
        {files.length > 1 && (
          <button type="button" class="quiet" onClick={() => removeFiles(files)}>
            Remove all
          </button>
        )}
      </div>
      <ul class="list files">
        {(showsAll ? files : files.slice(-FIRST_SHOWN)).map((file) => (
          <Entry key={file.id} file={file} />
        ))}
      </ul>
      {!showsAll && files.length > FIRST_SHOWN && (
        <button type="button" onClick={() => setShowsAll(true)}>
          Show all {files.length} files
        </button>
      )}
    </section>
  );
}

function Entry({ file }: { file: TrayFile }) {
  const { path, facts, notes } = file;
  const { text = '', missing, isIdle } = purposeOf(file);
  return (
    <li>
      <div class="row tight">
        <strong class="grow">{path}</strong>
        {isIdle && (
          <button type="button" class="fixed" aria-label={`Use ${path}`} onClick={() => putToUseAgain(file)}>
            Use
          </button>
        )}
        <button
          type="button"
          class="quiet icon"
          aria-label={`Remove ${path}`}
          onClick={() => removeFiles([file])}
        >
          <Icon name="close" />
        </button>
      </div>
      <p>
        {whatItIs(file)} {inPageWords(text)}
      </p>
      {missing && <p class="missing">Missing: {inPageWords(missing)}.</p>}
      <CurveChoices file={file} />
      <details>
        <summary>What it holds</summary>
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
  );
}

function CurveChoices({ file }: { file: TrayFile }) {
  const owners = curves.value.find((curve) => curve.file.id === file.id)?.owners;
  if (!owners) return null;
  const listed = OWNERS.find((each) => each.join() === owners.join());
  const options = (listed ? OWNERS : [owners, ...OWNERS]).map((value) => ({
    value,
    label: detectorList(value) || 'None',
  }));
  return (
    <div class="fields">
      <Select
        label="Detector"
        value={listed ?? owners}
        options={options}
        onChange={(chosen) => changeCurve(file, { chosen })}
      />
      {file.columns.length > 1 && (
        <Select
          label="Noise column"
          value={file.column ?? file.columns[0]}
          options={file.columns.map((value) => ({ value, label: value }))}
          onChange={(column) => changeCurve(file, { column })}
        />
      )}
    </div>
  );
}
