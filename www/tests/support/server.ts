import { readFile } from 'node:fs/promises';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join } from 'node:path';
import { gzipSync } from 'node:zlib';

const SUB_PATH = '/course/skyhum/';
const TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
};

/** A static host on loopback that serves a folder under a sub-path, compressed as real ones do. */
export class Host {
  url = '';
  /** Each file that was asked for, with the bytes that were sent. */
  readonly sent: { file: string; bytes: number }[] = [];
  /** Answers that take the place of files. */
  readonly answers = new Map<string, (response: ServerResponse) => void>();
  allowsOtherSites = false;
  private readonly compressed = new Map<string, Buffer>();

  private readonly server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url ?? '', this.url);
    const file = pathname.startsWith(SUB_PATH) ? pathname.slice(SUB_PATH.length) || 'index.html' : 'outside';
    if (this.allowsOtherSites) response.setHeader('Access-Control-Allow-Origin', '*');
    const answer = this.answers.get(file);
    if (answer) return answer(response);
    const body = await this.read(join(this.folder, file)).catch(() => null);
    this.sent.push({ file, bytes: body?.length ?? 0 });
    if (!body) {
      const page = await readFile(join(this.folder, '404.html')).catch(() => '');
      return response.writeHead(404, { 'Content-Type': TYPES['.html'] }).end(page);
    }
    const type = TYPES[extname(file)] ?? 'application/octet-stream';
    response.writeHead(200, { 'Content-Type': type, 'Content-Encoding': 'gzip' }).end(body);
  });

  constructor(public folder: string) {}

  private async read(path: string): Promise<Buffer> {
    this.compressed.set(path, this.compressed.get(path) ?? gzipSync(await readFile(path)));
    return this.compressed.get(path);
  }

  async start(): Promise<this> {
    await new Promise<void>((resolve) => this.server.listen(0, '127.0.0.1', resolve));
    this.url = `http://127.0.0.1:${(this.server.address() as AddressInfo).port}${SUB_PATH}`;
    return this;
  }

  stop(): void {
    this.server.close();
    this.server.closeAllConnections();
  }
}
