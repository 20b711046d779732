/** The public O1–O3 folded data, as `skyhum fetch` knows them. Their host is contacted only on a press. */

import { batch, computed } from '@preact/signals';
import { refusalOf, unreachable } from '../engine/refusals';
import type { Remote } from '../engine/transfer';
import type { Input, NotchChoice } from '../generated/skyhum';
import { tell } from '../state/activity';
import { dataJob, setView, usesData } from '../state/store';
import { type Work, work } from '../state/work';
import { fileSize } from '../ui/numbers';
import { webAddress } from './addresses';
import { explainFailure, fetchDigest } from './download';
import { type DataSet, dataSets, keep, missingInputs, siteRecord } from './library';
import { queue } from './queue';
import { adopt } from './selection';

const DATA_SETS = ['O1_H1L1', 'O2_H1L1', 'O3_H1L1', 'O3_H1V1', 'O3_L1V1'];
const ZENODO_RECORD = 'https://zenodo.org/api/records/6326656';
const RECORD_PATIENCE_MS = 60_000;
/** 20–1726 Hz at 1/32 Hz. */
const RELEASE_BINS = 54_593;

/** The record has the exact size, but cannot be read before a press. */
export const ROUGH_SIZE = 'about 1.2\u00a0GB';

export const recordAddress = computed(() => webAddress(siteRecord.value) ?? new URL(ZENODO_RECORD));

export function namesRelease({ name, simulated, settings }: Input): boolean {
  return DATA_SETS.includes(name) && !simulated && (settings?.grid.bins ?? RELEASE_BINS) === RELEASE_BINS;
}

export function isOfRelease({ facts, isFromRecord }: DataSet): boolean {
  return isFromRecord || namesRelease(facts.input);
}

/** The data sets that neither the browser nor the site has. */
export const releaseToDownload = computed(() =>
  DATA_SETS.filter(
    (name) => !dataSets.value.some((each) => each.facts.input.name === name && isOfRelease(each)),
  ),
);

function fileNameOf(dataSet: string): string {
  return `IGWN-FoldedData-v1-${dataSet}_compressed.hdf5`;
}

/** A file of a record. Zenodo has used both spellings, and checksums with and without `md5:`. */
interface Listed {
  key?: string;
  filename?: string;
  size?: number;
  filesize?: number;
  checksum?: string;
  /** Where there is a `download` link, `self` leads only to a description. */
  links?: { download?: string; self?: string };
}

async function findInRecord(record: URL, name: string, { signal }: Work): Promise<Required<Remote>> {
  const patient = AbortSignal.any([signal, AbortSignal.timeout(RECORD_PATIENCE_MS)]);
  const response = await fetch(record, { signal: patient }).catch(() => {
    throw new Error(unreachable(record.host));
  });
  if (!response.ok) throw new Error(refusalOf(record.host, response.status));
  const files: unknown = (await response.json().catch(() => null))?.files;
  if (!Array.isArray(files)) throw new Error(`${record.href} is not a Zenodo record`);
  const file: Listed | undefined = files.find((each) => (each?.key ?? each?.filename) === name);
  if (!file) throw new Error(`the record ${record.href} has no ${name}`);
  const [size, md5] = [Number(file.size ?? file.filesize), `${file.checksum}`.replace('md5:', '')];
  const url = webAddress(file.links?.download ?? file.links?.self ?? `${record.href}/files/${name}/content`);
  if (!url || !(size > 0) || !/^[\da-f]{32}$/i.test(md5))
    throw new Error(`the record ${record.href} lacks the address, size or MD5 checksum of ${name}`);
  return { url: url.href, size, md5: md5.toLowerCase() };
}

/** One file at a time, so that one file's room is enough. */
const inTurn = queue();

/** Downloads a data set, checks it and maps it. `notch` takes the place of the link's or the job's notches. */
export function fetchRelease(dataSet: string, notch?: NotchChoice): Promise<void> {
  const [record, name] = [recordAddress.peek(), fileNameOf(dataSet)];
  const spec = {
    topic: `download ${dataSet}`,
    label: `Fetching ${dataSet} from ${record.host}`,
    link: `${record.href.replace('/api/records/', '/records/')}/files/${name}?download=1`,
    retry: () => fetchRelease(dataSet, notch),
  };
  const waiting = () =>
    missingInputs(dataJob.peek()).filter((input) => input.name === dataSet && namesRelease(input));
  return work(spec, async (running) => {
    const fetchChecked = async () => {
      const remote = await findInRecord(record, name, running);
      running.rename(`${dataSet}, ${fileSize(remote.size)} from ${new URL(remote.url).host}`);
      running.onProgress('queued', 0);
      return inTurn(() => fetchDigest(remote, name, notch ?? waiting()[0]?.notch, running));
    };
    const digest = await fetchChecked().catch(explainFailure(dataSet));
    const wanted = waiting();
    batch(() => adopt([keep(digest, { isFromRecord: true })], wanted));
    const action = { label: 'Show', run: () => setView({ tab: 'data' }) };
    if (!usesData.peek())
      tell(spec.topic, { kind: 'note', text: `${dataSet} is ready to be mapped.`, action });
  });
}
