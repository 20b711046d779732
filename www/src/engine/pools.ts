import coreUrl from '../../wasm/core_bg.wasm?url';
import filesUrl from '../../wasm/files_bg.wasm?url';
import type { CoreApi } from './core.worker';
import type { FilesApi } from './files.worker';
import { Pool } from './pool';

async function compile(url: string): Promise<WebAssembly.Module> {
  const response = await fetch(url).catch(() => null);
  if (!response?.ok)
    throw new Error('A part of the page could not be downloaded. Check the connection, then reload.');
  try {
    // Some hosts send the wrong type, which streaming refuses.
    const canStream = response.headers.get('Content-Type') === 'application/wasm';
    return await (canStream
      ? WebAssembly.compileStreaming(response)
      : WebAssembly.compile(await response.arrayBuffer()));
  } catch (cause) {
    throw new Error(
      'This browser cannot run skyhum, which needs WebAssembly with SIMD. Update it, or try another.',
      { cause },
    );
  }
}

/** One worker each for the maps, their p-values, bands or a coarse preview, and links. */
export const core = new Pool<CoreApi>({
  size: 4,
  compile: () => compile(coreUrl),
  spawn: () => new Worker(new URL('./core.worker.ts', import.meta.url), { type: 'module' }),
});

export const readers = new Pool<FilesApi>({
  size: 2,
  singleUse: true,
  compile: () => compile(filesUrl),
  spawn: () => new Worker(new URL('./files.worker.ts', import.meta.url), { type: 'module' }),
});
