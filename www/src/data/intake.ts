/** What becomes of files that a person drops or chooses. They are read in a worker, and never sent anywhere. */

import { batch, signal } from '@preact/signals';
import type { NamedFile, SpectrumFile } from '../engine/full.worker';
import { readers } from '../engine/pools';
import { DEFAULT_JOB, type DigestFacts, type FoldOptions, type Sky } from '../generated/skyhum';
import { dismiss, notices, tell } from '../state/activity';
import { spectrumFiles } from '../state/fits';
import {
  dataJob,
  setJob,
  setSimulation,
  setSource,
  setView,
  shownJob,
  state,
  usesData,
  view,
  withLink,
} from '../state/store';
import { type Work, work } from '../state/work';
import { keep, missingInputs, rememberFolded } from './library';
import { columnChoice, type KnownFile, reading, readSky } from './reading';
import { adopt } from './selection';

/** The files that were opened last, with what each is. */
export const openedFiles = signal<readonly KnownFile[]>([]);
/** The person's own isotropic spectrum. */
export const ownSpectrum = signal<(KnownFile & SpectrumFile) | null>(null);

// A message about a file has been read once the person goes on to change something.
state.subscribe(() => notices.peek().files?.kind === 'error' && dismiss('files'));

const MAX_FILES = 2000;
const DAYS_OF_OWN_NOISE = 365;

export function named(files: readonly File[]): NamedFile[] {
  return files.map((blob) => ({ path: blob.webkitRelativePath || blob.name, blob }));
}

/** The files of a drop, and those in its folders. The entries must be taken before the event ends. */
export function openDrop({ items, files }: DataTransfer): Promise<void> {
  const entries = [...items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (!entries.some((entry) => entry.isDirectory)) return openFiles(named([...files]));
  return work({ topic: 'folder', label: 'Listing the folder' }, async () => {
    const found: NamedFile[] = [];
    for (let entry = entries.pop(); entry && found.length <= MAX_FILES; entry = entries.pop()) {
      if (entry.isFile) {
        const blob = await new Promise<File>((entry as FileSystemFileEntry).file.bind(entry));
        found.unshift({ path: entry.fullPath.slice(1), blob });
      } else if (!entry.name.startsWith('.')) {
        const reader = (entry as FileSystemDirectoryEntry).createReader();
        const next = () => new Promise<FileSystemEntry[]>(reader.readEntries.bind(reader));
        for (let some = await next(); some.length > 0; some = await next()) entries.push(...some);
      }
    }
    void openFiles(found);
  });
}

export function openFiles(given: readonly NamedFile[]): Promise<void> {
  const files = given.filter(({ path }) => given.length === 1 || !/(^|\/)\./.test(path));
  return reading(files, async (running) => {
    if (files.length === 0) throw new Error('There is no file in that folder.');
    if (files.length > MAX_FILES)
      throw new Error(`That is past the limit of ${MAX_FILES} files. Open only the data.`);
    const twice = files.find(({ path }, index) => files.findIndex((other) => other.path === path) < index);
    if (twice) throw new Error(`Two files are called ${twice.path}. Open the folder that holds both.`);
    const known = await readers.run('describe', [files], running);
    openedFiles.value = known;
    dismiss('choices');
    await putToUse(known, running);
  });
}

async function putToUse(files: readonly KnownFile[], running: Work): Promise<void> {
  const ofKind = (...kinds: string[]) =>
    files.filter(({ kind, table }) => kinds.includes(table ?? kind ?? ''));
  const [[sky], [noise]] = [ofKind('fits'), ofKind('noise_curve')];
  const spectrum = spectrumAmong(ofKind('isotropic_spectrum', 'pygwb'), files);
  const [job] = ofKind('job');
  const [lists, folded] = [ofKind('notch_list'), ofKind('framesets', 'folded', 'digest')];

  const notches = await Promise.all(lists.map((list) => readers.run('notches', [list], running)));
  if (lists.length > 0) setJob({ notch: { intervals: notches.flatMap(([intervals]) => intervals) } }, 'data');
  const onNotches = notches.flatMap(([, notes]) => notes);
  if (onNotches.length > 0) tell('notches', { kind: 'note', text: `${onNotches.join('. ')}.` });
  else dismiss('notches');
  if (spectrum) ownSpectrum.value = spectrum;
  if (spectrum && folded.length === 0 && shownJob.peek().fit) {
    // A link that waits for a spectrum of this name keeps its hash, which the fit then checks.
    if (!spectrumFiles(shownJob.peek()).includes(spectrum.path)) await fitSpectrum(spectrum, running);
  } else if (folded.length + lists.length > 0 || spectrum || ofKind('strain').length > 0) {
    const takesData = folded.length > 0 && view.peek().tab === 'fit' && !shownJob.peek().forecast;
    const staysPut = view.peek().tab === 'spectrum' ? usesData.peek() : takesData;
    if (!staysPut) setView({ tab: 'data' });
    if (folded.length > 0) {
      const originals = ofKind('folded').length > 0 ? folded : undefined;
      await withDigests((plan) => readers.run('digest', [folded, plan], running), originals);
    } else if (spectrum) {
      const show = () => document.getElementById('isotropic')?.scrollIntoView();
      tell('files', {
        kind: 'note',
        text: `${spectrum.path} is an isotropic spectrum. Its fits are below the maps.`,
        action: { label: 'Show', run: show },
      });
    } else if (lists.length > 0)
      tell('files', {
        kind: 'note',
        text: 'The notch list will be applied to the files that you open next.',
      });
  } else if (job) state.value = withLink(state.peek(), { job: await readers.run('job', [job], running) });
  else if (sky) await loadSky(sky, running);
  else if (noise) await loadNoise(noise, running);
  else {
    const [{ path, summary, notes }] = files as [KnownFile];
    const remedy =
      notes.length > 0
        ? notes.join('; ')
        : 'open folded data with their framesets.ini, a digest, strain, a FITS sky or a table';
    throw new Error(`There is nothing to map in ${path}, which is ${summary}: ${remedy}.`);
  }
}

/** Where pygwb wrote the estimate and σ to a file each, the estimate's stands for both. */
function spectrumAmong(spectra: readonly KnownFile[], files: readonly KnownFile[]) {
  const file = spectra.find(({ path }) => !/(^|\/)sigma_spectrum[^/]*$/.test(path)) ?? spectra[0];
  return file && { ...file, beside: files.filter((other) => other !== file), how: {} };
}

type Digester = (job: typeof dataJob.value) => Promise<{ facts: DigestFacts; blob: Blob }[]>;

/** A link that waits for its data decides how they are digested. */
async function withDigests(digest: Digester, originals?: readonly NamedFile[]): Promise<void> {
  const waiting = missingInputs(dataJob.peek());
  const digests = await digest({ ...dataJob.peek(), data: waiting, bands: shownJob.peek().bands });
  batch(() => {
    const opened = digests.map(({ facts, blob }) => keep(facts, blob));
    if (originals) rememberFolded(opened, originals);
    adopt(opened, waiting);
    if (view.peek().tab === 'fit' && !usesData.peek() && !shownJob.peek().forecast) setSource('data');
  });
}

/** Reads the person's spectrum in another way, in the Data view and in a fit. */
export function readSpectrumAs(how: SpectrumFile['how']): void {
  const before = ownSpectrum.peek();
  if (!before) return;
  const file = { ...before, how };
  ownSpectrum.value = file;
  if (shownJob.peek().fit) void reading([file], (running) => fitSpectrum(file, running));
}

async function fitSpectrum(file: SpectrumFile, running: Work): Promise<void> {
  const { inputs } = await readers.run('isotropic', [file, DEFAULT_JOB], running);
  if (shownJob.peek().fit) setSource('published', inputs);
}

export function foldStrain(files: readonly NamedFile[], options: FoldOptions): Promise<void> {
  return reading(files, (running) =>
    withDigests((job) => readers.run('fold', [files, options, job], running)),
  );
}

function loadSky(file: KnownFile, running: Work): Promise<void> {
  const use = (sky: Sky) =>
    batch(() => {
      setSimulation({ sky }, 'simulation');
      setView({ tab: 'explore', skyFile: file.path.slice(-255) });
    });
  return readSky(file, use, running);
}

async function loadNoise(file: KnownFile, running: Work, column?: string): Promise<void> {
  const [network, notes] = await readers.run('network', [file, DAYS_OF_OWN_NOISE, column], running);
  batch(() => {
    setSimulation({ network, days: undefined }, 'simulation');
    setView({ tab: 'explore' });
  });
  const outcome = `${file.path} is a noise curve. Hanford and Livingston now have that noise, for ${DAYS_OF_OWN_NOISE} days`;
  const choices = columnChoice(file, column, (value) =>
    reading([file], (next) => loadNoise(file, next, value)),
  );
  tell('files', { kind: 'note', text: `${[outcome, ...notes].join('. ')}.`, choices });
}
