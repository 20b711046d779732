/** What each file of the tray is, what it is used for, and what it lacks. */

import { dataJob } from '../state/store';
import { list } from '../views/names';
import { isSkyInUse, ownSpectrum } from './intake';
import { type DataSet, dataSets, hashOf } from './library';
import { curves, DAYS_OF_OWN_NOISE, detectorList, hasTwoDetectors, isNoiseInUse } from './noise';
import { hasNotches } from './notches';
import { lackOf, lostBy } from './pairing';
import { isTicked } from './selection';
import { iniOf, kindOf, originOf, strainDetectors, type TrayFile, tray } from './tray';

export interface Purpose {
  text?: string;
  missing?: string | undefined;
  /** It is not used now, and could be. */
  isIdle?: boolean;
}

const IDLE: Purpose = { text: 'Not used.', isIdle: true };

export function whatItIs({ summary, facts, table, detectors }: TrayFile): string {
  const holds = table && facts.find(({ label }) => label === 'holds')?.text.match(/^[^(:]+/)?.[0];
  const words = detectors.length > 0 ? `strain of ${detectorList(detectors)}` : holds || summary;
  return `${words.trim().replace(/^./, (first) => first.toUpperCase())}.`;
}

const names = (sets: readonly DataSet[]) => list(sets.map(({ facts }) => facts.input.name));

function madeFrom({ made }: TrayFile): DataSet[] {
  return dataSets.value.filter((dataSet) => made.includes(hashOf(dataSet)));
}

function mapped(sets: readonly DataSet[]): string {
  const ticked = sets.filter(isTicked);
  return ticked.length > 0 ? `Mapped as ${names(ticked)}` : `Read as ${names(sets)}, which is not ticked`;
}

function heldUp(file: TrayFile): Purpose {
  const missing = lackOf(file);
  return missing ? { missing } : { text: `Not used: ${file.obstacle?.replace(`${file.path}: `, '')}.` };
}

function ofData(file: TrayFile): Purpose {
  const [sets, ini] = [madeFrom(file), iniOf(file)];
  if (file.obstacle) return heldUp(file);
  if (sets.length === 0) return IDLE;
  return { text: `${mapped(sets)}${ini ? `, with the settings of ${ini.path}` : ''}.` };
}

function ofIni(ini: TrayFile): Purpose {
  const described = tray.value.filter((file) => file.ini === ini.id).map(({ path }) => path);
  const text = described.length > 0 ? `Describes ${list(described)}.` : undefined;
  return ini.obstacle ? { text, ...heldUp(ini) } : { text, missing: list(lostBy(ini)) };
}

function ofStrain(file: TrayFile): Purpose {
  if (strainDetectors().length < 2) return { missing: 'the strain of a second detector, for the same time' };
  const sets = madeFrom(file);
  return { text: sets.length > 0 ? `${mapped(sets)}.` : 'Ready to be folded.' };
}

function ofNotchList(): Purpose {
  const { notch, example } = dataJob.value;
  if (typeof notch !== 'object') return IDLE;
  const applied = dataSets.value.filter((each) => isTicked(each) && hasNotches(each, notch));
  const fixed = dataSets.value.filter(
    (each) => isTicked(each) && !hasNotches(each, notch) && !originOf(hashOf(each)),
  );
  const now = example ? 'GW150914' : names(applied);
  return {
    text: `Applied to ${now && `${now}, and to `}the folded files that you open next.`,
    missing:
      fixed.length > 0 ? `the folded file of ${names(fixed)}; a digest’s notches are fixed` : undefined,
  };
}

function ofCurve({ id }: TrayFile): Purpose {
  const owners = curves.value.find(({ file }) => file.id === id)?.owners ?? [];
  if (owners.length === 0) return { text: 'Not used: choose a detector for it.' };
  if (!hasTwoDetectors.value) return { missing: 'a noise curve for a second detector' };
  if (!isNoiseInUse.value) return IDLE;
  return { text: `Explore simulates ${detectorList(owners)} with it, for ${DAYS_OF_OWN_NOISE} days.` };
}

function ofSpectrum(file: TrayFile): Purpose {
  const own = ownSpectrum.value;
  if (own?.blob === file.blob) return { text: 'Fitted in place of the published spectra.' };
  const isCompanion = file.kind === 'parameters' || /(^|\/)sigma_spectrum[^/]*$/.test(file.path);
  if (isCompanion && own?.kind === 'pygwb' && own.beside.some(({ blob }) => blob === file.blob))
    return { text: `Kept beside ${own.path}, whose notes say what was read from it.` };
  return file.kind === 'parameters' ? { text: 'Not used.' } : IDLE;
}

const PURPOSES: Record<string, (file: TrayFile) => Purpose> = {
  folded: ofData,
  digest: ofData,
  framesets: ofIni,
  strain: ofStrain,
  notch_list: ofNotchList,
  noise_curve: ofCurve,
  isotropic_spectrum: ofSpectrum,
  pygwb: ofSpectrum,
  parameters: ofSpectrum,
  fits: (file) => (isSkyInUse(file) ? { text: 'The sky that Explore simulates.' } : IDLE),
  job: () => ({ text: 'Using it opens its settings, as a link would.', isIdle: true }),
};

export function purposeOf(file: TrayFile): Purpose {
  if (file.fault) return { text: `Not used: ${file.fault.replace(`${file.path}: `, '')}.`, isIdle: true };
  return PURPOSES[kindOf(file)]?.(file) ?? { text: 'The page has no use for it.' };
}
