import * as glue from '../../wasm/full.js';
import type {
  Detector,
  DigestFacts,
  FileFacts,
  FoldOptions,
  IsotropicFits,
  Job,
  MapReport,
  Network,
  NotchChoice,
  Notches,
  Outcome,
  Prospects,
  PublishedSpectrum,
  Search,
  Sky,
  SpectralFit,
  SpectrumSource,
} from '../generated/skyhum';
import { mapMethods, sessions, type Task } from './analysis';
import { onProgress, serve } from './serve';
import { transfer } from './transfer';

export interface NamedFile {
  path: string;
  blob: Blob;
  /** It is there for other files to refer to, and is no input by itself. */
  isBystander?: boolean;
}

export interface Digested {
  facts: DigestFacts;
  blob: Blob;
}

/** A spectrum, the files that came with it (pygwb keeps σ or its settings there), and how to read it. */
export interface SpectrumFile extends NamedFile {
  beside: readonly NamedFile[];
  how: Pick<SpectrumSource, 'column' | 'pygwb'>;
}

function withColumn({ path }: NamedFile, column: string | undefined): string {
  return column === undefined ? path : `${path}#${column}`;
}

function pathsOf(files: readonly NamedFile[]): string[] {
  return files.flatMap(({ path, isBystander }) => (isBystander ? [] : path));
}

function open(files: readonly NamedFile[]): glue.Files {
  return new glue.Files(
    files.map(({ path }) => path),
    files.map(({ blob }) => blob),
  );
}

function withBlobs(digests: [DigestFacts, Uint8Array<ArrayBuffer>][]): Digested[] {
  return digests.map(([facts, bytes]) => ({ facts, blob: new Blob([bytes]) }));
}

const json = JSON.stringify;

const sessionFor = sessions((digests) => new glue.Session(digests));

const methods = {
  ...mapMethods(sessionFor),
  describe(files: readonly NamedFile[]): (NamedFile & FileFacts)[] {
    const opened = open(files);
    return files.map((file) => ({ ...file, ...opened.describe(file.path) }));
  },
  transfer,
  digestOne: (files: readonly NamedFile[], path: string, job: Job) =>
    withBlobs(open(files).digestOne(pathsOf(files), path, json(job), onProgress)),
  fold: (files: readonly NamedFile[], options: FoldOptions, job: Job) =>
    withBlobs(open(files).fold(pathsOf(files), json(options), json(job), onProgress)),
  async fitsFile(task: Task, name: string): Promise<Blob> {
    const files = new Map<string, Uint8Array<ArrayBuffer>>(
      (await sessionFor(task)).fitsFiles(json(task.job), onProgress),
    );
    const bytes = files.get(name);
    if (!bytes) throw new Error('the fit gave no such map');
    return new Blob([bytes], { type: 'image/fits' });
  },
  fit(job: Job, data: readonly NamedFile[], spectra: readonly SpectrumFile[]): Outcome<SpectralFit> {
    const files = open([...data, ...spectra.flatMap((file) => [file, ...file.beside])]);
    return files.fit(json(job), pathsOf(data), pathsOf(spectra), onProgress);
  },
  target: (job: Job, data: readonly NamedFile[]): Outcome<Search> =>
    open(data).target(json(job), pathsOf(data), onProgress),
  forecast: (job: Job): Outcome<Prospects> => glue.forecast(json(job), onProgress),
  sky: (file: NamedFile, nside: number, column?: string, frame?: string): [Sky, string[]] =>
    open([file]).sky(withColumn(file, column), nside, frame),
  job: (file: NamedFile): Job => open([file]).job(file.path),
  jobFile: (job: Job): string => glue.jobFile(json(job)),
  notches: (file: NamedFile): [Notches, string[]] => open([file]).notches(file.path),
  /** Sorted and disjoint, with those that `present` gives the pair. */
  joinNotches: (intervals: Notches, present: NotchChoice = 'none', pair = 'H1L1'): Notches =>
    glue.joinNotches(json(present), pair, json(intervals)),
  isotropic: (file: SpectrumFile, job: Job): IsotropicFits =>
    open([file, ...file.beside]).isotropic(file.path, json(file.how), json(job)),
  fitPublished: (names: PublishedSpectrum[], job: Job): IsotropicFits => glue.fitPublished(names, json(job)),
  network(
    curves: (NamedFile & { detector: Detector; column?: string })[],
    days: number,
  ): [Network, string[]] {
    const paths = curves.map((curve) => [curve.detector, withColumn(curve, curve.column)]);
    return open(curves).network(json(paths), days);
  },
  writeFits({ summary, layers }: MapReport, job: Job, simulated: boolean): Blob {
    const values = Float64Array.from(Object.values(layers).flatMap((map) => [...map]));
    const bytes = glue.writeFits(json(summary), json(Object.keys(layers)), values, json(job), simulated);
    return new Blob([bytes as Uint8Array<ArrayBuffer>], { type: 'image/fits' });
  },
};

export type FullApi = typeof methods;

serve(glue, methods);
