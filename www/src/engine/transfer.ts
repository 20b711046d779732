/** Downloading one file in a worker, over a connection that may break. */

import { Md5 } from '../../wasm/full.js';
import { fileSize } from '../ui/numbers';
import { refusalOf, unreachable } from './refusals';
import { onProgress } from './serve';
import { type Spool, spoolOfBlobs, spoolOnDisk } from './spool';

/** A file on the web, with what its publisher says of it. */
export interface Remote {
  url: string;
  size?: number;
  md5?: string;
}

/** The waits before each further try. They start again whenever a try gets further than any before. */
const WAITS_MS = [1000, 2000, 4000, 8000, 16_000];
const LONGEST_RETRY_AFTER_MS = 120_000;
const SILENCE_MS = 60_000;
const BUFFER_BYTES = 1 << 20;
/** A full-size data set has about 1.2 GB, and digests to about 12 MB. */
const MAX_BYTES = { folded: 5e9, digest: 300e6 };
const HDF5_SIGNATURE = [0x89, 0x48, 0x44, 0x46];

/** Whether `bytes` are the start of an HDF5 file, as far as they go. */
function startsHdf5(bytes: Uint8Array): boolean {
  return bytes.length > 0 && bytes.subarray(0, 4).every((byte, at) => byte === HDF5_SIGNATURE[at]);
}

/** A failure that another try may get past. */
class Passing extends Error {
  constructor(
    message: string,
    readonly waitMs = 0,
  ) {
    super(message);
  }
}

/** The start of a file, with its running checksum. */
class Part {
  length = 0;
  private isHdf5 = false;
  spool: Spool | undefined;
  readonly md5 = new Md5();

  constructor(
    private readonly spoolName: string,
    /** The size of the whole file, if it is known. */
    readonly size: number | undefined,
  ) {}

  get share(): number {
    return this.size ? Math.min(1, this.length / this.size) : 0.5;
  }

  async append(bytes: Uint8Array<ArrayBuffer>): Promise<void> {
    if (!this.spool) this.isHdf5 = startsHdf5(bytes);
    const kind = this.isHdf5 ? 'folded' : 'digest';
    if (Math.max(this.length + bytes.length, this.size ?? 0) > MAX_BYTES[kind])
      throw new Error(`it is past the limit of ${fileSize(MAX_BYTES[kind])} for a ${kind} file`);
    // A digest is small, and can be mapped even if the store is full.
    this.spool ??= (this.isHdf5 && (await spoolOnDisk(this.spoolName, this.size))) || spoolOfBlobs();
    this.spool.append(bytes);
    this.md5.update(bytes);
    this.length += bytes.length;
  }
}

/** Reads into one buffer where the browser can, since it is slow to collect a gigabyte of used ones. */
function chunksOf(body: ReadableStream<Uint8Array<ArrayBuffer>>) {
  try {
    const reader = body.getReader({ mode: 'byob' });
    let buffer = new ArrayBuffer(BUFFER_BYTES);
    return async () => {
      const { done, value } = await reader.read(new Uint8Array(buffer));
      if (value) buffer = value.buffer;
      return done ? undefined : value;
    };
  } catch {
    const reader = body.getReader();
    return async () => (await reader.read()).value;
  }
}

class Transfer {
  part: Part;
  private hasAnswered = false;
  private lastModified: string | null = null;
  private readonly host: string;

  constructor(
    private readonly remote: Remote,
    private readonly spoolName: string,
  ) {
    this.part = new Part(spoolName, remote.size);
    this.host = new URL(remote.url).host;
  }

  async persist(): Promise<void> {
    // A computer that is offline by its own account may still reach a host on it.
    const knowsItsNetwork = navigator.onLine;
    for (let [failures, furthest] = [0, 0]; ; failures++) {
      try {
        // Some browsers ask a host's leave to send a range. The last try does without, in case that is the fault.
        return await this.tryFrom(failures < WAITS_MS.length ? this.part.length : 0);
      } catch (error) {
        if (!(error instanceof Passing)) throw error;
        if (this.part.length > furthest) [failures, furthest] = [0, this.part.length];
        const waitMs = WAITS_MS[failures];
        if (waitMs === undefined)
          throw new Error(
            `${error.message}, and ${failures} more tries got no further than ${fileSize(furthest)}. Check the connection and try again`,
          );
        onProgress('waiting', this.part.share);
        // A computer that has lost its network uses up no tries.
        do await new Promise((resolve) => setTimeout(resolve, Math.max(waitMs, error.waitMs)));
        while (knowsItsNetwork && !navigator.onLine);
      }
    }
  }

  private async tryFrom(start: number): Promise<void> {
    const controller = new AbortController();
    const unlessSilent = <Value>(answer: Promise<Value>) => {
      const timer = setTimeout(() => controller.abort(), SILENCE_MS);
      return answer.finally(() => clearTimeout(timer));
    };
    const broken = () => new Passing(`the connection to ${this.host} broke`);
    try {
      const headers: HeadersInit = start > 0 ? { Range: `bytes=${start}-` } : {};
      const request = fetch(this.remote.url, { headers, cache: 'no-store', signal: controller.signal });
      const response = await unlessSilent(request).catch(() => {
        throw this.hasAnswered ? broken() : new Error(unreachable(this.host));
      });
      const next = chunksOf(this.bodyOf(response, start));
      while (this.part.length < (this.remote.size ?? Infinity)) {
        const bytes = await unlessSilent(next()).catch(() => Promise.reject(broken()));
        if (!bytes) break;
        await this.part.append(bytes);
        onProgress('downloading', this.part.share);
      }
      if (this.part.length < (this.remote.size ?? 0)) throw broken();
    } finally {
      controller.abort();
    }
  }

  /** The bytes that follow the part, which starts again if the host sends the whole file. */
  private bodyOf({ ok, status, headers, body }: Response, start: number) {
    this.hasAnswered = true;
    if (status === 408 || status === 429 || status >= 500) {
      const askedMs = 1000 * Number(headers.get('Retry-After')) || 0;
      throw new Passing(`${this.host} answered ${status}`, Math.min(askedMs, LONGEST_RETRY_AFTER_MS));
    }
    // With no checksum, only its date tells that a file has changed between two tries.
    const modified = this.remote.md5 ? null : headers.get('Last-Modified');
    // A host need not let other sites read this header.
    const range = headers.get('Content-Range') ?? `bytes ${start}-`;
    const isOtherPart = !range.startsWith(`bytes ${start}-`) || modified !== this.lastModified;
    if (status === 416 || (status === 206 && start > 0 && isOtherPart)) {
      this.startAgain(this.part.size);
      throw new Passing(`${this.host} did not send the part that was asked for`);
    }
    if (!ok || !body) throw new Error(refusalOf(this.host, status));
    // Perhaps a page about maintenance, for which the part should not be given up.
    if ((start > 0 || this.remote.md5) && headers.get('Content-Type')?.startsWith('text/html'))
      throw new Passing(`${this.host} sent a web page in place of the file`);
    if (status !== 206 || start === 0)
      this.startAgain(this.remote.size ?? (Number(headers.get('Content-Length')) || undefined));
    this.lastModified = modified;
    return body;
  }

  private startAgain(size: number | undefined): void {
    this.part.spool?.close();
    this.part = new Part(this.spoolName, size);
  }
}

/** The whole file, checked against its checksum if that is known. A large one lies in the spool of this name. */
export async function transfer(remote: Remote, spoolName: string): Promise<{ blob: Blob; isHdf5: boolean }> {
  const running = new Transfer(remote, spoolName);
  try {
    await running.persist();
    const { spool, md5 } = running.part;
    if (remote.md5 && md5.hex() !== remote.md5)
      throw new Error(
        `its MD5 checksum is ${md5.hex()}, and the record says ${remote.md5}, so it was damaged on the way and is not used. Try again`,
      );
    const blob = (await spool?.finish()) ?? new Blob();
    return { blob, isHdf5: startsHdf5(new Uint8Array(await blob.slice(0, 4).arrayBuffer())) };
  } finally {
    running.part.spool?.close();
  }
}
