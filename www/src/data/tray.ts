/** The files that were opened in this visit. They add up, and stay until the person removes them. */

import { computed, signal } from '@preact/signals';
import type { NamedFile } from '../engine/full.worker';
import type { Detector, FoldOptions } from '../generated/skyhum';
import type { KnownFile } from './reading';

export interface TrayFile extends KnownFile {
  /** Paths repeat: most folded files are called H1L1_compressed.hdf5. */
  id: number;
  /** The hashes of the data sets that were made from it. */
  made: readonly string[];
  /** The files with which a folded file, a digest or folded strain is read, itself among them. */
  company?: readonly NamedFile[] | undefined;
  /** The id of the framesets.ini that describes it. */
  ini?: number | undefined;
  /** How strain was folded. */
  folding?: FoldOptions;
  /** What the person chose for a noise curve. */
  chosen?: readonly Detector[] | undefined;
  column?: string;
  /** Why it could not be used. */
  fault?: string | undefined;
}

export const tray = signal<readonly TrayFile[]>([]);

/** A table goes by what it holds, as `noise_curve`, and so does a frame file with strain. */
export function kindOf({ kind, table, detectors }: KnownFile): string {
  return detectors.length > 0 ? 'strain' : (table ?? kind ?? 'other');
}

export function ofKind<File extends KnownFile>(files: readonly File[], ...kinds: string[]): File[] {
  return files.filter((file) => kinds.includes(kindOf(file)));
}

export function inTray(...kinds: string[]): TrayFile[] {
  return ofKind(tray.value, ...kinds);
}

/** What a worker needs of a file. */
export function bare({ path, blob }: NamedFile): NamedFile {
  return { path, blob };
}

/** The first file of each path, since a reader knows files only by their paths. */
export function withDistinctPaths<File extends NamedFile>(files: readonly File[]): File[] {
  const taken = new Set<string>();
  return files.filter(({ path }) => !taken.has(path) && taken.add(path));
}

/** Folded files and INI files of one name are usually of different data. Other files are new versions. */
function replaces(fresh: KnownFile, earlier: TrayFile): boolean {
  if (fresh.path !== earlier.path) return false;
  if (!['folded', 'digest', 'framesets'].includes(kindOf(earlier))) return true;
  const [now, before] = [fresh.blob, earlier.blob] as [File, File];
  const isCorrection = earlier.kind === 'framesets' && earlier.obstacle !== null;
  return isCorrection || (now.size === before.size && now.lastModified === before.lastModified);
}

let lastId = 0;

export function addToTray(files: readonly KnownFile[]): TrayFile[] {
  const fresh = files.map((file) => ({ ...file, id: ++lastId, made: [] }));
  tray.value = [...tray.value.filter((earlier) => !files.some((file) => replaces(file, earlier))), ...fresh];
  return fresh;
}

export function changeInTray(files: readonly TrayFile[], changes: Partial<TrayFile>): void {
  const ids = new Set(files.map(({ id }) => id));
  tray.value = tray.value.map((file) => (ids.has(file.id) ? { ...file, ...changes } : file));
}

export function takeFromTray(files: readonly TrayFile[]): void {
  const ids = new Set(files.map(({ id }) => id));
  tray.value = tray.value.filter(({ id }) => !ids.has(id));
}

export function strainDetectors(): Detector[] {
  return [...new Set(inTray('strain').flatMap(({ detectors }) => detectors))];
}

export function iniOf({ ini }: TrayFile): TrayFile | undefined {
  return tray.value.find(({ id }) => id === ini);
}

/** The folded file or strain from which a data set can be digested again. */
export function originOf(hash: string): TrayFile | undefined {
  return inTray('folded', 'strain').findLast(({ made }) => made.includes(hash));
}

/** By hash, the files that hold a data set's single frequencies, which its digest does not. */
export const foldedFiles = computed(
  (): Readonly<Record<string, readonly NamedFile[] | undefined>> =>
    Object.fromEntries(inTray('folded').flatMap(({ made, company }) => made.map((hash) => [hash, company]))),
);
