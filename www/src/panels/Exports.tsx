import { useState } from 'preact/hooks';
import { taskFor } from '../data/library';
import { core } from '../engine/pools';
import type { Job } from '../generated/skyhum';
import { type Export, MAP_EXPORTS } from '../state/exports';
import { spectrumFiles } from '../state/fits';
import { FULL_NSIDE } from '../state/jobs';
import { resource } from '../state/resource';
import { copy } from '../state/sharing';
import { shownJob } from '../state/store';
import { SHARING } from '../words/frame';

function needsFiles(job: Job): boolean {
  return Boolean(job.data?.length) || spectrumFiles(job).length > 0;
}

const command = resource<Job, string>({
  topic: 'command',
  args: () => ({ ...shownJob.value, nside: Math.max(shownJob.value.nside, FULL_NSIDE) }),
  family: () => '',
  async compute(job, work) {
    // A link holds only letters, digits and `#.-_`, so the quotes make it safe in any shell.
    const link = await core.run('writeLink', [job, null], work);
    return `skyhum run "${link}"${needsFiles(job) ? ' --data .' : ''}`;
  },
});

function Command() {
  const text = command.useValue() ?? '';
  return (
    <div class="stack tight">
      <p class="note">
        This repeats the job at full resolution and writes every file.
        {needsFiles(shownJob.value) ? ' Run it in the folder that holds the data.' : ''}
      </p>
      <div class="row tight">
        <input
          class="grow"
          type="text"
          readOnly
          aria-label="Command"
          value={text}
          onFocus={({ currentTarget }) => currentTarget.select()}
        />
        <button type="button" class="fixed" onClick={() => copy(text, SHARING.command)}>
          Copy
        </button>
      </div>
    </div>
  );
}

export function Exports({
  files = MAP_EXPORTS,
  hasData = taskFor(shownJob.value) !== null,
}: {
  files?: readonly Export[];
  hasData?: boolean;
}) {
  const [isOpen, setOpen] = useState(false);
  return (
    <section class="stack ruled" aria-label="Export">
      <div class="row">
        {files.map(({ format, run }) => (
          <button key={format} type="button" disabled={!hasData} onClick={run}>
            Export {format}
          </button>
        ))}
        <button type="button" disabled={!hasData} aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
          Command line
        </button>
      </div>
      {isOpen && hasData && <Command />}
    </section>
  );
}
