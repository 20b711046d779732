/** A worker's side of the pool. */

import type { OnProgress, Reply, Request } from './messages';

const PROGRESS_INTERVAL_MS = 60;

function reply(message: Reply): void {
  self.postMessage(message);
}

let last = { stage: '', time: 0 };

export const onProgress: OnProgress = (stage, share) => {
  if (stage === last.stage && share > 0 && performance.now() < last.time + PROGRESS_INTERVAL_MS) return;
  last = { stage, time: performance.now() };
  reply({ kind: 'progress', stage, share });
};

interface Glue {
  default(options: { module_or_path: WebAssembly.Module }): Promise<unknown>;
  onPanic(callback: (message: string) => void): void;
}

/** Answers each request with the method that it names. */
export function serve(glue: Glue, methods: Record<string, (...args: never[]) => unknown>): void {
  let panic: string | null = null;
  self.onmessage = async ({ data: { method, args, module } }: MessageEvent<Request>) => {
    try {
      if (module) {
        await glue.default({ module_or_path: module });
        glue.onPanic((message) => {
          // Where Rust's own collections abort for want of memory, faer panics.
          panic = message.includes('AllocError') ? null : message;
        });
      }
      reply({ kind: 'done', value: await methods[method]?.(...(args as never[])) });
    } catch (error) {
      const hasTrapped = error instanceof WebAssembly.RuntimeError || error instanceof RangeError;
      if (hasTrapped) reply({ kind: 'crashed', panic });
      else reply({ kind: 'refused', message: error instanceof Error ? error.message : String(error) });
    }
  };
}
