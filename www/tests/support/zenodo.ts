import { createHash } from 'node:crypto';
import { createReadStream, readFileSync, statSync } from 'node:fs';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { basename, relative } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Page } from '@playwright/test';
import { filesIn } from './samples';
import type { Host } from './server';

const RECORD = '/api/records/6326656';

export const releaseFileName = (dataSet: string) => `IGWN-FoldedData-v1-${dataSet}_compressed.hdf5`;

/** What becomes of one request for a file: a web page with a status, or the share of the file at which it breaks or stalls. */
type Mishap = { status: number } | { cutAt: number } | { stallAt: number } | 'no CORS';

/** A server on loopback that answers as Zenodo does. */
export class StandIn {
  origin = '';
  /** Every path that was asked for. */
  readonly asked: string[] = [];
  /** The first byte that each request for a file asked for. */
  readonly starts: number[] = [];
  /** Says what becomes of each request for a file, counted from zero. */
  mishap: (count: number) => Mishap | undefined = () => undefined;
  honoursRanges = true;
  readonly files = new Map<string, { path: string; size: number; md5: string }>();

  private readonly server = createServer((request, response) => {
    this.asked.push(request.url);
    response.setHeader('Access-Control-Allow-Origin', '*');
    const file = this.files.get(request.url.match(/\/files\/(.*)\/content$/)?.[1]);
    if (file) return this.send(file, request, response);
    if (request.url !== RECORD) return response.writeHead(404).end();
    const files = [...this.files].map(([key, { size, md5 }]) => ({
      key,
      size,
      checksum: `md5:${md5}`,
      links: { self: this.addressOf(key) },
    }));
    response.end(JSON.stringify({ files }));
  });

  private send(
    { path, size }: { path: string; size: number },
    request: IncomingMessage,
    response: ServerResponse,
  ) {
    const mishap = this.mishap(this.starts.length) ?? {};
    this.starts.push(Number(request.headers.range?.match(/\d+/)[0] ?? 0));
    if (mishap === 'no CORS') {
      response.removeHeader('Access-Control-Allow-Origin');
      return response.writeHead(403).end();
    }
    if ('status' in mishap)
      return response.writeHead(mishap.status, { 'Content-Type': 'text/html' }).end('<p>Sorry');
    const { cutAt, stallAt } = mishap as Record<string, number>;
    const start = this.honoursRanges ? this.starts.at(-1) : 0;
    if (start > 0) response.setHeader('Content-Range', `bytes ${start}-${size - 1}/${size}`);
    response.writeHead(start > 0 ? 206 : 200, { 'Content-Length': size - start });
    const end = Math.max(start, Math.floor(size * (cutAt ?? stallAt ?? 1)) - 1);
    const bytes = () => createReadStream(path, { start, end, highWaterMark: 1 << 20 });
    const sent = start < end ? pipeline(bytes(), response, { end: !cutAt && !stallAt }) : Promise.resolve();
    // A browser throws away what it has not yet passed on when a connection breaks.
    sent.then(() => cutAt && setTimeout(() => response.destroy(), 150)).catch(() => undefined);
  }

  addressOf(name: string): string {
    return `${this.origin}${RECORD}/files/${name}/content`;
  }

  async publish(name: string, path: string): Promise<void> {
    const md5 = createHash('md5');
    for await (const bytes of createReadStream(path)) md5.update(bytes);
    this.files.set(name, { path, size: statSync(path).size, md5: md5.digest('hex') });
  }

  /** Starts, and becomes the record that `site` names. */
  async start(site: Host): Promise<this> {
    await new Promise<void>((resolve) => this.server.listen(0, '127.0.0.1', resolve));
    this.origin = `http://127.0.0.1:${(this.server.address() as AddressInfo).port}`;
    const catalogue = JSON.stringify({ digests: [], record: this.origin + RECORD });
    site.answers.set('catalogue.json', (response) => response.end(catalogue));
    return this;
  }

  stop(): void {
    this.server.close();
    this.server.closeAllConnections();
  }
}

/** Has each worker that downloads run `code` first. */
export function prepareWorkers(site: Host, code: string): void {
  const path = filesIn(site.folder, '.js').find((file) => basename(file).startsWith('full.worker'));
  site.answers.set(relative(site.folder, path), (response) =>
    response.setHeader('Content-Type', 'text/javascript').end(`${code};${readFileSync(path)}`),
  );
}

/** The names of the files in the browser's private file system. */
export function spools(page: Page): Promise<string[]> {
  return page.evaluate(async () => {
    const root = await navigator.storage.getDirectory();
    const folders = await Array.fromAsync(root.values());
    return (await Promise.all(folders.map((folder) => Array.fromAsync(folder.keys())))).flat();
  });
}
