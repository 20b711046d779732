/** Fetching a digest or a folded file, from the site's catalogue or any address. */

import { batch } from '@preact/signals';
import type { Digested, NamedFile } from '../engine/full.worker';
import { core, downloads, readers } from '../engine/pools';
import type { Remote } from '../engine/transfer';
import type { Input, NotchChoice } from '../generated/skyhum';
import { messageOf } from '../state/activity';
import { type Work, work } from '../state/work';
import { digestPlan } from './digesting';
import { keep } from './library';
import { waitingIni } from './pairing';
import { explainCrash, type KnownFile } from './reading';
import { adopt } from './selection';
import { withSpool } from './spools';
import { bare } from './tray';

/** The end of this message leads to the address, which its notice shows. */
export function explainFailure(name: string): (error: unknown) => never {
  return (error) => {
    const remedy = 'You can also save the file from this address, and drop it here:';
    throw new Error(`${name} could not be fetched: ${messageOf(error)}. ${remedy}`);
  };
}

/** Downloads a file, and gives its digest. The file's `name` may tell what a folded file holds. */
export function fetchDigest(
  remote: Remote,
  name: string,
  notch: NotchChoice | undefined,
  running: Work,
): Promise<Digested> {
  return withSpool(async (spool) => {
    const { blob, isHdf5 } = await downloads.run('transfer', [remote, spool], running);
    if (!isHdf5) return { facts: await core.run('describeDigest', [blob], running), blob };
    return digestFolded({ path: name, blob }, notch, running).catch(explainCrash(name));
  });
}

async function digestFolded(file: NamedFile, notch: NotchChoice | undefined, running: Work) {
  const ini = waitingIni();
  const company = ini ? [file, { ...bare(ini), isBystander: true }] : [file];
  const [{ kind, summary, obstacle }] = (await readers.run('describe', [company], running)) as [KnownFile];
  if (kind !== 'folded') throw new Error(`it is ${summary}, and not folded data or a digest`);
  if (obstacle) throw new Error(`${obstacle}. Open the framesets.ini first, and then this address`);
  const [digest] = await readers.run('digestOne', [company, file.path, digestPlan(notch)], running);
  if (!digest) throw new Error('its framesets.ini has `process: False` for it');
  return digest;
}

/** Zenodo's addresses end in `NAME/content`. */
function fileNameOf({ pathname }: URL): string {
  return (
    pathname
      .replace(/\/content$/, '')
      .split('/')
      .at(-1) || 'download'
  );
}

/** `wanted` is the input of the job that the file should be; without it, the file joins the job's data. */
export function download(url: URL, wanted?: Input): Promise<void> {
  const topic = wanted ? `download ${url.href}` : 'address';
  const name = wanted?.name ?? fileNameOf(url);
  const [label, retry] = [`Fetching ${name} from ${url.host}`, () => download(url, wanted)];
  return work({ topic, label, link: url.href, retry }, async (running) => {
    const fetched = fetchDigest({ url: url.href }, fileNameOf(url), wanted?.notch, running);
    const digest = await fetched.catch(explainFailure(name));
    batch(() => adopt([keep(digest, { url: url.href })], wanted ? [wanted] : []));
  });
}
