/** The ways in for a person's files. The code that reads them is downloaded with the first file. */

import type { NamedFile } from '../engine/full.worker';
import { beginWork, tellOfMissingPart } from '../state/activity';
import { work } from '../state/work';

export const MAX_FILES = 2000;

export function named(files: readonly File[]): NamedFile[] {
  return files.map((blob) => ({ path: blob.webkitRelativePath || blob.name, blob }));
}

function open(files: readonly NamedFile[]): void {
  import('./intake').then(({ openFiles }) => openFiles(files), tellOfMissingPart).finally(beginWork());
}

export function openChosen(files: readonly File[]): void {
  open(named(files));
}

/** The files of a drop, and those in its folders. The entries must be taken before the event ends. */
export function openDrop({ items, files }: DataTransfer): void {
  const entries = [...items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (!entries.some((entry) => entry.isDirectory)) openChosen([...files]);
  else void work({ topic: 'folder', label: 'Listing the folder' }, async () => open(await filesIn(entries)));
}

async function filesIn(entries: FileSystemEntry[]): Promise<NamedFile[]> {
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
  return found;
}
