import coreUrl from '../../wasm/core_bg.wasm?url';
import fullUrl from '../../wasm/full_bg.wasm?url';
import storyUrl from '../../wasm/story_bg.wasm?url';
import type { CoreApi } from './core.worker';
import type { FullApi } from './full.worker';
import { Pool } from './pool';
import type { StoryApi } from './story.worker';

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

/** Compiles a module when it is first wanted, and again only after a failure. */
function compiler(url: string): () => Promise<WebAssembly.Module> {
  let module: Promise<WebAssembly.Module> | undefined;
  return () => {
    module ??= compile(url).catch((error) => {
      module = undefined;
      throw error;
    });
    return module;
  };
}

/** The signals of Start's scenes. */
export const story = new Pool<StoryApi>({
  size: 2,
  compile: compiler(storyUrl),
  spawn: () => new Worker(new URL('./story.worker.ts', import.meta.url), { type: 'module' }),
});

/** One worker each for the maps, their p-values, bands or a coarse preview, and links. */
export const core = new Pool<CoreApi>({
  size: 4,
  compile: compiler(coreUrl),
  spawn: () => new Worker(new URL('./core.worker.ts', import.meta.url), { type: 'module' }),
});

const fullModule = {
  compile: compiler(fullUrl),
  spawn: () => new Worker(new URL('./full.worker.ts', import.meta.url), { type: 'module' }),
};

/** For what the core module leaves out: the example and the fits. */
export const full = new Pool<FullApi>({ ...fullModule, size: 3 });
export const readers = new Pool<FullApi>({ ...fullModule, size: 2, singleUse: true });
/** Apart from the readers, which a slow download would hold up. */
export const downloads = new Pool<FullApi>({ ...fullModule, size: 3, singleUse: true });
