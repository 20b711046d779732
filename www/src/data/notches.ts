/** Changing the notches of data that are open already. That takes the folded file: a digest's are fixed. */

import { readers } from '../engine/pools';
import type { NotchChoice, Notches } from '../generated/skyhum';
import { dismiss, tell } from '../state/activity';
import { dataJob, setJob } from '../state/store';
import type { Work } from '../state/work';
import { digestAgain } from './digesting';
import { type DataSet, dataSets, hashOf } from './library';
import { reading } from './reading';
import { fetchRelease, isOfRelease, ROUGH_SIZE, recordAddress } from './release';
import { isTicked } from './selection';
import { bare, inTray, originOf } from './tray';

export function hasNotches({ facts: { input } }: DataSet, notch: NotchChoice): boolean {
  const spelled = (choice: NotchChoice = 'none') =>
    JSON.stringify(choice === 'none' ? { intervals: [] } : choice);
  return spelled(input.notch) === spelled(notch);
}

/** Offers the release's download, or else says which file to open. */
function askForFoldedFile(dataSet: DataSet, notch: NotchChoice, afterwards: string): void {
  const { name } = dataSet.facts.input;
  const cause = `Only the digest of ${name} is here, and a digest’s notches are fixed.`;
  const topic = `download ${name}`;
  if (isOfRelease(dataSet)) {
    const text = `${cause} Download it again (${ROUGH_SIZE} from ${recordAddress.peek().host}), or open its folded file${afterwards}.`;
    const action = { label: 'Download again', run: () => fetchRelease(name, notch) };
    tell(topic, { kind: 'note', text, action });
  } else {
    const text = `${cause} Open the folded file or the strain that it was made from${afterwards}.`;
    tell(topic, { kind: 'note', text });
  }
}

/** Gives a data set these notches, if its folded file or strain is in the tray. */
export function setNotches(dataSet: DataSet, notch: NotchChoice): Promise<void> {
  const origin = originOf(hashOf(dataSet));
  return reading(origin ? [origin] : [{ path: dataSet.facts.input.name }], async (running) => {
    if (origin) await digestAgain(origin, [hashOf(dataSet)], notch, running);
    else askForFoldedFile(dataSet, notch, ', and then ask for these notches again');
  });
}

/** Digests a data set again, with its present notches and these `intervals` in hertz. */
export async function addNotches(dataSet: DataSet, intervals: Notches): Promise<void> {
  const { name, notch = 'none', settings } = dataSet.facts.input;
  let joined: Notches | undefined;
  await reading([{ path: name }], async (running) => {
    joined = await readers.run('joinNotches', [intervals, notch, settings?.pair], running);
  });
  if (joined) await setNotches(dataSet, { intervals: joined });
}

/** Makes the tray's notch lists the job's, and those of the data in the tray. With none, the default is back. */
export async function applyNotchLists(running: Work): Promise<void> {
  const [lists, notes]: [Notches[], string[]] = [[], []];
  for (const list of inTray('notch_list')) {
    const [intervals, onList] = await readers.run('notches', [bare(list)], running);
    lists.push(intervals);
    notes.push(...onList);
  }
  if (notes.length > 0) tell('notches', { kind: 'note', text: `${notes.join('. ')}.` });
  else dismiss('notches');
  const intervals = await readers.run('joinNotches', [lists.flat()], running);
  setJob({ notch: lists.length > 0 ? { intervals } : 'auto' }, 'data');

  const { notch } = dataJob.peek();
  const stale = dataSets.peek().filter((dataSet) => !hasNotches(dataSet, notch));
  // The pairs that were folded from strain have one origin, which is folded once.
  for (const origin of new Set(stale.flatMap((dataSet) => originOf(hashOf(dataSet)) ?? [])))
    await digestAgain(origin, origin.made, notch, running);
  if (lists.length === 0) return;
  for (const dataSet of stale)
    if (isTicked(dataSet) && !originOf(hashOf(dataSet))) askForFoldedFile(dataSet, notch, '');
}
