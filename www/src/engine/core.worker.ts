import * as glue from '../../wasm/core.js';
import type { DigestFacts, Job, Report } from '../generated/skyhum';
import { onProgress, serve } from './serve';

/** A job with its data. Each digest has an id of its own, since one data set can be digested in many ways. */
export interface Task {
  job: Job;
  digests: { id: string; blob: Blob }[];
}

let held: { ids: string; session: glue.Session } | undefined;

function sessionFor({ digests }: Task): glue.Session {
  const ids = digests.map(({ id }) => id).join();
  if (held?.ids === ids) return held.session;
  held?.session.free();
  held = undefined;
  const session = new glue.Session(digests.map(({ blob }) => blob));
  held = { ids, session };
  return session;
}

function run(task: Task, statistics: boolean): Report {
  return sessionFor(task).run(JSON.stringify(task.job), statistics, onProgress);
}

const methods = {
  run,
  pointSpread(task: Task, map: number, pixel: number) {
    const threshold = run(task, false).maps[map]?.summary.threshold ?? 1;
    const both = sessionFor(task).pointSpread(map, pixel, threshold);
    return { dirty: both.slice(0, both.length / 2), clean: both.slice(both.length / 2) };
  },
  eigenmode(task: Task, map: number, mode: number) {
    run(task, false);
    return sessionFor(task).eigenmode(map, mode);
  },
  overlap: glue.overlap,
  writeLink: (job: Job, view: unknown) => glue.writeLink(JSON.stringify(job), JSON.stringify(view)),
  readLink: (link: string): { job: Job; view?: unknown } => JSON.parse(glue.readLink(link)),
  describeDigest: async (blob: Blob): Promise<DigestFacts> =>
    glue.describeDigest(new Uint8Array(await blob.arrayBuffer())),
};

export type CoreApi = typeof methods;

serve(glue, methods);
