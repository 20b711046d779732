/** The tray's noise curves, as the network of the simulation. */

import { batch, computed, signal } from '@preact/signals';
import { readers } from '../engine/pools';
import type { Detector } from '../generated/skyhum';
import { dismiss, messageOf, tell } from '../state/activity';
import { FIRST_SIMULATION } from '../state/jobs';
import { setSimulation, setView, state, view } from '../state/store';
import type { Work } from '../state/work';
import { DETECTOR_NAMES, list } from '../views/names';
import { curveOwners } from './curveOwners';
import { columnChoice, reading } from './reading';
import { bare, changeInTray, inTray, type TrayFile } from './tray';

export const DAYS_OF_OWN_NOISE = 365;

/** Each curve, with the detectors that have it. */
export const curves = computed(() => {
  const files = inTray('noise_curve');
  const owners = curveOwners(files);
  return files.map((file, index) => ({ file, owners: owners[index] ?? [] }));
});

export const hasTwoDetectors = computed(() => curves.value.flatMap(({ owners }) => owners).length > 1);

/** The network that the curves last made, as JSON: Back gives the simulation a copy. */
const lastNetwork = signal('');
const network = computed(() => state.value.jobs.simulation.simulation?.network);
export const isNoiseInUse = computed(() => JSON.stringify(network.value) === lastNetwork.value);

export function detectorList(detectors: readonly Detector[]): string {
  return list(detectors.map((detector) => DETECTOR_NAMES[detector]));
}

async function makeNetwork(running: Work): Promise<string[]> {
  const noise = curves.value.flatMap(({ file, owners }) =>
    owners.map((detector) => ({ ...bare(file), detector, column: file.column })),
  );
  const [made, notes] = await readers.run('network', [noise, DAYS_OF_OWN_NOISE], running).catch((error) => {
    const blamed = inTray('noise_curve').filter(({ path }) => messageOf(error).includes(path));
    changeInTray(blamed, { fault: messageOf(error) });
    throw error;
  });
  batch(() => {
    changeInTray(inTray('noise_curve'), { fault: undefined });
    lastNetwork.value = JSON.stringify(made);
    setSimulation({ network: made, days: undefined }, 'simulation');
  });
  return [...new Set(notes)];
}

/** Simulates the detectors that have a curve, and says what became of each curve. */
export async function applyNoise(running: Work): Promise<void> {
  if (!hasTwoDetectors.value && isNoiseInUse.value)
    setSimulation({ network: FIRST_SIMULATION.network }, 'simulation');
  const newest = curves.value.at(-1)?.file;
  if (!newest) return;
  const notes = hasTwoDetectors.value ? await makeNetwork(running) : [];
  const fates = curves.value.map(({ file, owners }) =>
    owners.length > 0 ? `${file.path} is the noise of ${detectorList(owners)}` : `${file.path} is not used`,
  );
  const outcome = hasTwoDetectors.value
    ? `They are simulated for ${DAYS_OF_OWN_NOISE} days`
    : 'It takes two detectors to make a map: open a curve for another';
  const isAtTray = view.peek().tab === 'data';
  const goOn = () => {
    setView({ tab: isAtTray ? 'explore' : 'data' });
    dismiss('files');
  };
  const action = { label: isAtTray ? 'Show' : 'Change', run: goOn };
  tell('files', {
    kind: 'note',
    text: `${[fates.join('; '), outcome, ...notes].join('. ')}.`,
    choices: isAtTray ? [] : columnChoice(newest, newest.column, (column) => changeCurve(newest, { column })),
    action: isAtTray && !hasTwoDetectors.value ? undefined : action,
  });
}

export function changeCurve(file: TrayFile, changes: Pick<TrayFile, 'chosen' | 'column'>): Promise<void> {
  return reading([file], (running) => {
    const isDisplaced = ({ chosen }: TrayFile) => chosen?.some((each) => changes.chosen?.includes(each));
    batch(() => {
      changeInTray(inTray('noise_curve').filter(isDisplaced), { chosen: undefined });
      changeInTray([file], changes);
    });
    return applyNoise(running);
  });
}
