/** Which framesets.ini describes which folded file, in whatever order they were opened. */

import { batch } from '@preact/signals';
import { readers } from '../engine/pools';
import type { Work } from '../state/work';
import { list } from '../views/names';
import type { KnownFile } from './reading';
import { bare, changeInTray, iniOf, inTray, ofKind, type TrayFile, withDistinctPaths } from './tray';

const DATA = ['folded', 'digest'];

/** The files that a folded file or an INI file waits for, if that is what the crate has against it. */
export function lackOf(file: TrayFile): string | undefined {
  const { kind, obstacle, notes } = iniOf(file) ?? file;
  if (kind !== 'framesets')
    return obstacle?.includes('give the framesets.ini') ? 'the framesets.ini that describes it' : undefined;
  const absent = /section \[(.*)\]: there is no file "(.*)", and no (\S+) in such/;
  const files = notes.flatMap((note) => {
    const [, section, path = '', usualName] = note.match(absent) ?? [];
    return section ? `${/\.(hdf5|h5|skyhum)$/.test(path) ? path : usualName} (${section})` : [];
  });
  return obstacle && absent.test(obstacle) ? list(files) : undefined;
}

/** The files that an INI file described, and that have since left the tray. */
export function lostBy({ id, describes }: TrayFile): string[] {
  const own = inTray(...DATA).filter(({ ini }) => ini === id);
  return describes.filter((path) => !own.some((file) => file.path === path));
}

/** The newest INI file that has never had all its files, or has lost one. */
export function waitingIni(): TrayFile | undefined {
  return inTray('framesets').findLast((ini) => ini.obstacle || lostBy(ini).length > 0);
}

/** The earlier files that `fresh` ones may complete, the newest first. A pair that is whole is left alone. */
function partnersOf(fresh: readonly TrayFile[]): TrayFile[] {
  const [inis, data] = [ofKind(fresh, 'framesets'), inTray(...DATA).reverse()];
  if (inis.length > 0)
    return inis.some(({ obstacle }) => obstacle) ? data.filter((file) => !iniOf(file)) : [];
  const waiting = waitingIni();
  if (!waiting) return [];
  const own = data.filter(({ ini }) => ini === waiting.id);
  // A second file of one path is of other data, and not one that the INI file waits for.
  return own.some(({ path }) => fresh.some((file) => file.path === path)) ? [] : [waiting, ...own];
}

/** Where the crate looks for the INI file of a lone file: beside it, and one folder up. */
function isNear(ini: KnownFile, { path }: KnownFile): boolean {
  const folders = path.split('/').slice(0, -1);
  return [folders, folders.slice(0, -1)].some(
    (folder) => [...folder, 'framesets.ini'].join('/') === ini.path,
  );
}

/**
 * Joins `fresh` folded files, digests and INI files with those in the tray. Gives the files that can now be
 * digested, and were not digested in this way before.
 */
export async function pairUp(fresh: readonly TrayFile[], running: Work): Promise<TrayFile[]> {
  const before = withDistinctPaths([...fresh, ...partnersOf(fresh)]);
  const described = await readers.run('describe', [before.map(bare)], running);
  const pool = before.map((file, index): TrayFile => ({ ...file, ...described[index] }));
  const inis = ofKind(pool, 'framesets');
  const iniFor = ({ path }: TrayFile) => inis.find(({ describes }) => describes.includes(path));
  const isFresh = ({ id }: TrayFile) => fresh.some((file) => file.id === id);
  const data = ofKind(pool, ...DATA).filter((file) => isFresh(file) || iniFor(file));

  const isReady = (file: TrayFile) => {
    const ini = iniFor(file);
    // An INI file that still waits for other files counts only where the crate finds it by itself.
    return ini ? !ini.obstacle || (isNear(ini, file) && !file.obstacle) : !file.obstacle;
  };
  const company = [...inis, ...data].map((file) => ({
    ...bare(file),
    isBystander: file.kind === 'framesets' ? file.obstacle !== null : !isReady(file),
  }));
  const due: TrayFile[] = [];
  batch(() => {
    for (const ini of inis) changeInTray([ini], ini);
    for (const file of data) {
      const ini = iniFor(file);
      const obstacle = isReady(file) ? null : (file.obstacle ?? ini?.obstacle ?? null);
      const next = { ...file, ini: ini?.id, company, obstacle };
      changeInTray([file], next);
      if (!obstacle && (file.made.length === 0 || file.ini !== next.ini)) due.push(next);
    }
  });
  return due;
}
