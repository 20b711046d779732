/** What becomes of files that a person drops or chooses. They are read in a worker, and never sent anywhere. */

import { batch, signal } from '@preact/signals';
import type { NamedFile, SpectrumFile } from '../engine/full.worker';
import { readers } from '../engine/pools';
import { DEFAULT_JOB, type Sky } from '../generated/skyhum';
import { dismiss, notices, tell } from '../state/activity';
import { spectrumFiles } from '../state/fits';
import { FIRST_SIMULATION } from '../state/jobs';
import { setSimulation, setSource, setView, shownJob, state, usesData, view, withLink } from '../state/store';
import type { Work } from '../state/work';
import { digestFiles } from './digesting';
import { MAX_FILES } from './drops';
import { applyNoise, hasTwoDetectors } from './noise';
import { applyNotchLists } from './notches';
import { lackOf, pairUp } from './pairing';
import { type KnownFile, reading, readSky } from './reading';
import { untick } from './selection';
import {
  addToTray,
  bare,
  changeInTray,
  inTray,
  kindOf,
  ofKind,
  strainDetectors,
  type TrayFile,
  takeFromTray,
  tray,
  withDistinctPaths,
} from './tray';

/** The person's own isotropic spectrum. */
export const ownSpectrum = signal<(KnownFile & SpectrumFile) | null>(null);

// A message about a file has been read once the person goes on to change something.
state.subscribe(() => notices.peek().files?.kind === 'error' && dismiss('files'));

export function openFiles(given: readonly NamedFile[]): Promise<void> {
  const files = given.filter(({ path }) => given.length === 1 || !/(^|\/)\./.test(path));
  return reading(files, async (running) => {
    if (files.length === 0) throw new Error('There is no file in that folder.');
    if (files.length > MAX_FILES)
      throw new Error(`That is past the limit of ${MAX_FILES} files. Open only the data.`);
    const twice = files.find(({ path }, index) => files.findIndex((other) => other.path === path) < index);
    if (twice) throw new Error(`Two files are called ${twice.path}. Open the folder that holds both.`);
    const fresh = addToTray(await readers.run('describe', [files], running));
    dismiss('choices');
    dismiss('address');
    await putToUse(fresh, running);
  });
}

/** Uses a file of the tray as if it had just been opened alone. */
export function putToUseAgain(file: TrayFile): Promise<void> {
  return reading([file], (running) =>
    file.company && !file.folding ? digestFiles([file], running) : putToUse([file], running),
  );
}

/** A note on a part of the view that may be out of sight. */
function pointTo(id: string, text: string): void {
  const show = () => {
    document.getElementById(id)?.scrollIntoView();
    dismiss('files');
  };
  tell('files', { kind: 'note', text, action: { label: 'Show', run: show } });
}

/** A job or a sky that comes with data is what they were made from, so it waits in the tray to be asked for. */
async function putToUse(fresh: readonly TrayFile[], running: Work): Promise<void> {
  const [[job], [sky], [noise]] = [ofKind(fresh, 'job'), ofKind(fresh, 'fits'), ofKind(fresh, 'noise_curve')];
  const [[list], [strain]] = [ofKind(fresh, 'notch_list'), ofKind(fresh, 'strain')];
  const [data, spectrum] = [ofKind(fresh, 'framesets', 'folded', 'digest'), spectrumAmong(fresh)];

  if (data.length > 0 || list || strain || spectrum) {
    const { tab } = view.peek();
    const showsData = tab === 'spectrum' || (tab === 'fit' && !shownJob.peek().forecast);
    const isShownHere = data.length > 0 ? showsData : list ? usesData.peek() : showsSpectrum();
    if (strain || !isShownHere) setView({ tab: 'data' });
    if (noise) await applyNoise(running);
    if (list) await applyNotchLists(running);
    if (spectrum) await takeSpectrum(spectrum, running);
    if (data.length > 0) await takeData(data, running);
    else if (strain && strainDetectors().length > 1) pointTo('folding', 'The strain is ready to be folded.');
    else if (strain) pointTo('files', `${strain.path} waits for the strain of a second detector.`);
    else if (list && inTray('folded', 'digest', 'strain').length === 0)
      tell('files', {
        kind: 'note',
        text: 'The notch list will be applied to the files that you open next.',
      });
  } else if (job)
    state.value = withLink(state.peek(), { job: await readers.run('job', [bare(job)], running) });
  else if (sky || noise) {
    if (noise) setView({ tab: hasTwoDetectors.value ? 'explore' : 'data', source: 'simulation' });
    if (sky) await takeSky(sky, running);
    if (noise) await applyNoise(running);
  } else {
    const [{ path, summary, notes }] = fresh as [TrayFile];
    const remedy =
      notes.length > 0
        ? notes.join('; ')
        : 'open folded data with their framesets.ini, a digest, strain, a FITS sky or a table';
    throw new Error(`There is nothing to map in ${path}, which is ${summary}: ${remedy}.`);
  }
}

async function takeData(fresh: readonly TrayFile[], running: Work): Promise<void> {
  const due = await pairUp(fresh, running);
  // Only the Data view has the tray, which says what is missing.
  if (due.length === 0) setView({ tab: 'data' });
  else await digestFiles(due, running);
  const held = tray.peek().filter(({ id, obstacle }) => obstacle && fresh.some((file) => file.id === id));
  const faulty = held.find((file) => !lackOf(file));
  if (faulty) throw new Error(`${faulty.obstacle}.`);
  const [waits] = held;
  if (!waits) return;
  const hasRival = inTray('framesets').some(({ id, path }) => path === waits.path && id !== waits.id);
  const hint = hasRival ? ` If it is meant for data that are open, remove the earlier ${waits.path}.` : '';
  pointTo('files', `${waits.path} waits for ${lackOf(waits)}.${hint}`);
}

/** Where pygwb wrote the estimate and σ to a file each, the estimate's stands for both. */
function spectrumAmong(fresh: readonly TrayFile[]): (KnownFile & SpectrumFile) | undefined {
  const isEstimate = ({ path }: TrayFile) => !/(^|\/)sigma_spectrum[^/]*$/.test(path);
  const spectra = ofKind(fresh, 'isotropic_spectrum', 'pygwb');
  const completesEarlier = spectra.length > 0 || ofKind(fresh, 'parameters').length > 0;
  const earlier = completesEarlier ? inTray('pygwb').findLast(isEstimate) : undefined;
  const file = spectra.find(isEstimate) ?? earlier ?? spectra[0];
  if (!file) return undefined;
  const others = withDistinctPaths([file, ...fresh, ...inTray('pygwb', 'npz', 'parameters').reverse()]);
  return { ...file, beside: others.slice(1).map(bare), how: {} };
}

function showsSpectrum(): boolean {
  return view.peek().tab === 'spectrum' || shownJob.peek().fit !== undefined;
}

async function takeSpectrum(spectrum: KnownFile & SpectrumFile, running: Work): Promise<void> {
  ownSpectrum.value = spectrum;
  // A link that waits for a spectrum of this name keeps its hash, which the fit then checks.
  if (!spectrumFiles(shownJob.peek()).includes(spectrum.path)) await fitSpectrum(spectrum, running);
  if (shownJob.peek().fit) return;
  pointTo(
    'isotropic',
    `${spectrum.path} is an isotropic spectrum. Its limits take the place of the published ones.`,
  );
}

/** Reads the person's spectrum in another way, in the Data view and in a fit. */
export function readSpectrumAs(how: SpectrumFile['how']): void {
  const before = ownSpectrum.peek();
  if (!before) return;
  const file = { ...before, how };
  ownSpectrum.value = file;
  void reading([file], (running) => fitSpectrum(file, running));
}

/** Makes a spectrum the source of the Fit view's models. */
async function fitSpectrum(file: SpectrumFile, running: Work): Promise<void> {
  try {
    const { inputs } = await readers.run('isotropic', [file, DEFAULT_JOB], running);
    setSource('published', inputs, 'models');
  } catch (error) {
    // In other views the isotropic limits say what is wrong with the file.
    if (shownJob.peek().fit) throw error;
  }
}

function takeSky(file: TrayFile, running: Work): Promise<void> {
  const use = (sky: Sky) =>
    batch(() => {
      setSimulation({ sky }, 'simulation');
      setView({ tab: 'explore', source: 'simulation', skyFile: file.path.slice(-255) });
    });
  return readSky(file, use, running);
}

export function isSkyInUse({ path }: TrayFile): boolean {
  const { jobs, view } = state.value;
  return jobs.simulation.simulation?.sky.kind === 'pixels' && view.skyFile === path.slice(-255);
}

/** Takes files from the tray, and undoes what they did. Their digests stay among the data sets, unticked. */
export function removeFiles(files: readonly TrayFile[]): Promise<void> {
  return reading(files, async (running) => {
    const has = (kind: string) => files.some((file) => kindOf(file) === kind);
    batch(() => {
      takeFromTray(files);
      untick(files.flatMap(({ made }) => made));
      if (ofKind(files, 'fits').some(isSkyInUse)) setSimulation({ sky: FIRST_SIMULATION.sky }, 'simulation');
      const spectrum = files.find(({ blob }) => blob === ownSpectrum.peek()?.blob);
      if (spectrum) ownSpectrum.value = null;
      if (spectrum && spectrumFiles(state.peek().jobs.models).includes(spectrum.path))
        setSource('published', undefined, 'models');
    });
    if (has('noise_curve')) await applyNoise(running);
    if (has('notch_list')) await applyNotchLists(running);
    const undescribed = tray.peek().filter(({ ini }) => files.some(({ id }) => id === ini));
    if (undescribed.length > 0) {
      batch(() => {
        untick(undescribed.flatMap(({ made }) => made));
        changeInTray(undescribed, { made: [] });
      });
      await takeData(
        undescribed.map((file) => ({ ...file, made: [] })),
        running,
      );
    }
  });
}

/** A blob has no text of its own by which to tell it from the last one. */
export function versionOf(file: { blob: Blob } | null): number[] | false {
  return file?.blob instanceof File && [file.blob.size, file.blob.lastModified];
}
