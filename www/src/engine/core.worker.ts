import * as glue from '../../wasm/core.js';
import type { DigestFacts, Job } from '../generated/skyhum';
import { bytesOf, mapMethods, sessions } from './analysis';
import { serve } from './serve';

const methods = {
  ...mapMethods(sessions((digests) => new glue.Session(digests))),
  overlap: glue.overlap,
  writeLink: (job: Job, view: unknown) => glue.writeLink(JSON.stringify(job), JSON.stringify(view)),
  /** The second value is the link's own nside, which may be finer than its job's now is. */
  openLink: (link: string): [{ job: Job; view?: unknown }, number] => JSON.parse(glue.openLink(link)),
  describeDigest: async (blob: Blob): Promise<DigestFacts> => glue.describeDigest(await bytesOf(blob)),
};

export type CoreApi = typeof methods;

serve(glue, methods);
