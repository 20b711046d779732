/** The data sets at hand: the site's catalogue, and digests that were opened on this or an earlier visit. */

import { computed, signal } from '@preact/signals';
import { createStore, del, set, values } from 'idb-keyval';
import type { Task } from '../engine/analysis';
import type { Digested } from '../engine/full.worker';
import type { DigestFacts, Input, Job } from '../generated/skyhum';
import { beginWork, tell } from '../state/activity';

export interface DataSet {
  facts: DigestFacts;
  bytes: number;
  url?: string | undefined;
  /** Whether it was downloaded from the release's record. */
  isFromRecord?: boolean;
  /** Missing until a data set of the catalogue is downloaded. */
  digest?: Task['digests'][number];
}

/** Safari's private windows store no blobs, so there a record has the digest's bytes beside it. */
type Stored = DataSet & { buffer?: ArrayBuffer };

/** One entry of catalogue.json, which tools/catalogue.js writes. */
interface Listing {
  file: string;
  bytes: number;
  facts: DigestFacts;
}

const kept = signal<readonly DataSet[]>([]);
export const catalogue = signal<readonly DataSet[]>([]);
/** The address of the release's record, if the site names its own. */
export const siteRecord = signal<string | undefined>(undefined);
export const isLibraryOpen = signal(false);

export function hashOf({ facts }: DataSet): string {
  return facts.input.blake3 ?? '';
}

/** Each data set once, those of the catalogue first. */
export const dataSets = computed(() => [
  ...new Map([...catalogue.value, ...kept.value].map((each) => [hashOf(each), each])).values(),
]);

const store = createStore('skyhum', 'digests');

export async function openLibrary(): Promise<void> {
  const done = beginWork();
  const list = async () => {
    const site: { digests: Listing[]; record?: string } = await (await fetch('catalogue.json')).json();
    siteRecord.value = site.record;
    catalogue.value = site.digests.map(({ file, ...rest }) => ({
      ...rest,
      url: new URL(file, location.href).href,
    }));
  };
  const recall = async () => {
    const stored = (await values<Stored>(store)).map(({ buffer, ...dataSet }) =>
      buffer ? { ...dataSet, digest: withId(new Blob([buffer])) } : dataSet,
    );
    kept.value = [...stored, ...kept.value];
  };
  // A site need not have a catalogue, and a browser need not allow a store.
  await Promise.allSettled([list(), recall()]);
  isLibraryOpen.value = true;
  done();
}

function withId(blob: Blob) {
  return { id: `${Date.now()} ${Math.random()}`, blob };
}

/** `source` says where it came from, if not from the person's files. */
export function keep({ facts, blob }: Digested, source?: Pick<DataSet, 'url' | 'isFromRecord'>): DataSet {
  const dataSet = { facts, bytes: blob.size, ...source, digest: withId(blob) };
  kept.value = [...kept.value.filter((other) => hashOf(other) !== hashOf(dataSet)), dataSet];
  const put = async (record: Stored) => set(hashOf(dataSet), record, store);
  put(dataSet)
    .catch(async () => put({ ...dataSet, digest: undefined, buffer: await blob.arrayBuffer() }))
    .catch(() => {
      const text = `The browser’s store is full or turned off, so ${facts.input.name} is here for this visit only. Save its digest, or remove other data sets.`;
      tell('store', { kind: 'note', text });
    })
    .finally(beginWork());
  return dataSet;
}

export async function forget(dataSet: DataSet): Promise<void> {
  kept.value = kept.value.filter((other) => hashOf(other) !== hashOf(dataSet));
  // If it could not be stored, there is nothing to remove.
  await Promise.allSettled([(async () => del(hashOf(dataSet), store))()]);
}

export function inputOf({ facts, url }: DataSet): Input {
  return { ...facts.input, url };
}

export function isNamedBy(input: Input, { facts }: DataSet): boolean {
  return input.blake3 ? input.blake3 === facts.input.blake3 : input.name === facts.input.name;
}

/** A digest's notches are fixed, so one with others is of no use. */
function digestFor(input: Input) {
  const hasNotches = ({ facts }: DataSet) =>
    !input.notch ||
    input.notch === 'auto' ||
    JSON.stringify(input.notch) === JSON.stringify(facts.input.notch);
  return kept.value.find((each) => isNamedBy(input, each) && hasNotches(each))?.digest;
}

export function missingInputs({ data = [] }: Job): Input[] {
  return data.filter((input) => !digestFor(input));
}

/** Null while the job has no data, or some of them are not at hand. */
export function taskFor(job: Job): Task | null {
  if (job.simulation || job.example) return { job, digests: [] };
  const digests = (job.data ?? []).flatMap((input) => digestFor(input) ?? []);
  return digests.length > 0 && digests.length === job.data?.length ? { job, digests } : null;
}
