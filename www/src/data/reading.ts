/** Reading a file in a worker, and letting the person change what was chosen in it. */

import type { NamedFile } from '../engine/full.worker';
import { Crashed } from '../engine/pool';
import { readers } from '../engine/pools';
import type { FileFacts, Sky } from '../generated/skyhum';
import { beginWork, type Choice, dismiss, notices, tell } from '../state/activity';
import { FULL_NSIDE } from '../state/jobs';
import { type Work, work } from '../state/work';
import { queue } from './queue';

export type KnownFile = NamedFile & FileFacts;

const FRAMES = ['Equatorial', 'Galactic', 'Ecliptic'];

/** A library may panic on a damaged file, and then only the page knows which files were being read. */
export function explainCrash(names: string): (error: unknown) => never {
  return (error) => {
    if (!(error instanceof Crashed)) throw error;
    const cause = error.panic === null ? 'is damaged, or too large for the browser’s memory' : 'is damaged';
    throw new Error(`${names}: a file ${cause}. Download it again, or try \`skyhum inspect\` on it.`);
  };
}

const inTurn = queue();

/** Work on files waits for the work before it, so that a second drop does not end the first. */
export function reading(
  files: readonly { path: string }[],
  body: (running: Work) => Promise<unknown>,
): Promise<void> {
  const names = files.length > 3 ? `${files.length} files` : files.map(({ path }) => path).join(', ');
  const seen = notices.peek().files;
  dismiss('earlier files');
  return inTurn(() => {
    // The failure of the work that it waited for has not been read yet.
    const latest = notices.peek().files;
    if (latest !== seen && latest?.kind === 'error') tell('earlier files', latest);
    const spec = { topic: 'files', label: `Opening ${names}` };
    return work(spec, (running) => body(running).catch(explainCrash(names)));
  }).finally(beginWork());
}

/** Nothing unless the file has several columns. */
export function columnChoice(
  { columns }: KnownFile,
  column: string | undefined,
  onChange: Choice['onChange'],
): Choice[] {
  return columns.length > 1
    ? [{ label: 'Column', options: columns, value: column ?? columns[0] ?? '', onChange }]
    : [];
}

/** Gives a FITS map to `use`, and again whenever the person chooses another column or frame. */
export async function readSky(
  file: KnownFile,
  use: (sky: Sky) => void,
  running: Work,
  how: { column?: string; frame?: string } = {},
): Promise<void> {
  const again = (changes: typeof how) =>
    reading([file], (next) => readSky(file, use, next, { ...how, ...changes }));
  const choices = columnChoice(file, how.column, (column) => again({ column }));
  if (file.lacks_frame)
    choices.push({
      label: 'Frame',
      options: FRAMES,
      value: how.frame ?? 'Equatorial',
      onChange: (frame) => again({ frame }),
    });
  const say = (text: string) => tell('choices', { kind: 'note', text: `${file.path}: ${text}.`, choices });
  try {
    const [sky, warnings] = await readers.run('sky', [file, FULL_NSIDE, how.column, how.frame], running);
    use(sky);
    if (warnings.length + choices.length > 0) say(warnings.join('; ') || 'read as you chose');
    else dismiss('choices');
  } catch (error) {
    // One column may be no sky where another is.
    if (file.columns.length > 1 && !running.signal.aborted) say('it has other columns');
    throw error;
  }
}
