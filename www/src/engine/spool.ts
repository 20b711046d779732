/** Where a worker puts the bytes of a download. */

import { fileSize } from '../ui/numbers';
import { SPOOL_FOLDER } from './messages';

export interface Spool {
  /** `bytes` may be overwritten once this returns. */
  append(bytes: Uint8Array<ArrayBuffer>): void;
  finish(): Promise<Blob>;
  close(): void;
}

/** Only workers have it, so the page's types leave it out. */
interface SyncAccessHandle {
  write(bytes: Uint8Array, options: { at: number }): number;
  truncate(size: number): void;
  close(): void;
}
type WorkerFileHandle = FileSystemFileHandle & { createSyncAccessHandle(): Promise<SyncAccessHandle> };

function noRoom(size: number | undefined): Error {
  const needed = size ? `the ${fileSize(size)} that it needs` : 'it';
  return new Error(
    `the browser’s store is full, and has no room for ${needed} until it is digested. Free some space on the disk, or use a window that is not private`,
  );
}

/** Null where the browser has no private file system, as in Safari's and Firefox's private windows. */
export async function spoolOnDisk(name: string, size: number | undefined): Promise<Spool | null> {
  let [file, access]: [WorkerFileHandle?, SyncAccessHandle?] = [];
  try {
    const root = await navigator.storage.getDirectory();
    const folder = await root.getDirectoryHandle(SPOOL_FOLDER, { create: true });
    file = (await folder.getFileHandle(name, { create: true })) as WorkerFileHandle;
    access = await file.createSyncAccessHandle();
    // Taking all the room now shows a full store before the download, and not at its end.
    access.truncate(size ?? 0);
  } catch (error) {
    access?.close();
    if ((error as Error).name === 'QuotaExceededError') throw noRoom(size);
    return null;
  }
  let length = 0;
  return {
    append(bytes) {
      try {
        if (access.write(bytes, { at: length }) !== bytes.length) throw new Error('a short write');
      } catch {
        throw noRoom(size);
      }
      length += bytes.length;
    },
    finish() {
      access.truncate(length);
      access.close();
      return file.getFile();
    },
    close: () => access.close(),
  };
}

/** The browser decides whether blobs stay in memory or go to disk. */
export function spoolOfBlobs(): Spool {
  const parts: Blob[] = [];
  return {
    append: (bytes) => parts.push(new Blob([bytes])),
    finish: async () => new Blob(parts),
    close: () => parts.splice(0),
  };
}
