/**
 * A user's program, written for release 0.1.0 of the npm package. It names every type, makes every call, and
 * prints the results as JSON. Its argument is the folder `tests/samples`.
 *
 * @import {
 *   Analysis, Bands, Bins, Component, ContentHash, Curve, Detection, Detector, DigestFacts, DutyCycle,
 *   Example, ExtraSky, Fact, Feature, FileFacts, FileKind, Files, Fit, FittedBand, FoldOptions,
 *   FoldedSettings, Forecast, FoundSource, Frame, FrequencyGrid, Injected, Input, IsotropicFit,
 *   IsotropicFits, Job, JobSettings, JointBand, JointFit, JointPosterior, Layer, Layers, Limits, Line,
 *   MapFit, MapReport, MapSummary, Marginal, Model, ModelFit, Multipole, MultipoleNoise, Multipoles,
 *   NarrowbandBin, Network, NetworkChoice, NonnegativeFit, NotchChoice, NotchList, Notches, Nside,
 *   OmegaEstimate, OmegaLimits, Options, Outcome, Outlier, Pair, PairSensitivity, Parameter, Peak, Peaks,
 *   PointSource, PowerLawReach, Prospects, PublishedSpectrum, Region, Report, Search, Simulation, Sky,
 *   SkyFit, SkyFitSummary, SkyFits, Skyhum, Solver, SpectralFit, Spectrum, SpectrumSource, Stage, Target,
 *   TargetSearch, TargetSpectrum, Template, TemplateAmplitude, TemplateFit, Threshold, Values
 * } from 'skyhum'
 */

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { load } from 'skyhum';

/** @param {string} name */
const sample = (name) => readFileSync(join(process.argv[2], name));

/** @type {Skyhum} */
const skyhum = await load();
/** @type {Record<string, unknown>} */
const results = {};

/** @type {Record<string, boolean>} Whether each call has told of its progress, and always with a share. */
const progress = {};
/** @type {Set<Stage>} */
const stages = new Set();
/** @type {(call: string) => Options} */
const watching = (call) => ({
  onProgress(stage, share) {
    stages.add(stage);
    progress[call] = (progress[call] ?? true) && share >= 0 && share <= 1;
  },
});

/**
 * A result with its texts opened. Of `summary_json` only the keys are kept, as its numbers are in the result.
 *
 * @param {Report | Outcome<unknown>} result
 */
function opened({ summary_json, ...result }) {
  const tables = Object.entries('tables' in result ? result.tables : {});
  return {
    ...result,
    summary_json: { keys: Object.keys(JSON.parse(summary_json)) },
    tables: Object.fromEntries(
      tables.map(([name, text]) => [name, { columns: text.split('\n')[0].split(',') }]),
    ),
    has_notes: Array.isArray(result.notes),
  };
}

/** @param {() => unknown} call */
function throwsError(call) {
  try {
    call();
  } catch (error) {
    return error instanceof Error && !(error instanceof WebAssembly.RuntimeError);
  }
  return false;
}

/** @type {JobSettings} */
const simulated = {
  alphas: [2 / 3],
  nside: 2,
  f_max: 80,
  simulation: { network: 'O3', sky: { kind: 'plane' }, omega: 1e-6, seed: 1 },
};
/** @type {Analysis} */
const analysis = skyhum.open();
const report = analysis.map(simulated, watching('map'));
results.map = opened(report);
results.layers_are_typed = report.maps[0].layers.clean instanceof Float64Array;
results.without_statistics = analysis.map(
  { ...simulated, threshold: 0.1 },
  { statistics: false },
).maps[0].summary;
results.sky_fit = analysis.map({
  ...simulated,
  sky_fit: { solver: 'nonnegative', sources: 1, templates: [{ name: 'plane', sky: { kind: 'plane' } }] },
}).sky_fit;
results.bands = analysis.map({ ...simulated, bands: { count: 2 } }).maps.map(({ summary }) => summary.omega);
results.example = analysis.map({ example: 'gw150914', nside: 4, radiometer_only: true }).maps[1].summary;
results.fits_files = Object.fromEntries(
  Object.entries(skyhum.open().fitsFiles(report.job, watching('fitsFiles'))).map(([name, bytes]) => [
    name,
    new TextDecoder().decode(bytes.subarray(0, 6)),
  ]),
);
analysis.close();

/** @type {Files} */
const data = {
  'data/framesets.ini': sample('framesets_v1.ini'),
  'data/HL/H1L1_compressed.hdf5': sample('folded_h5py.hdf5'),
};
const [{ facts, bytes }] = skyhum.digest(data, { notch: { intervals: [[24, 25]] } }, watching('digest'));
results.digest = facts;
results.map_of_digest = skyhum.open([bytes]).map({ alphas: [0], nside: 1 }).maps[0].summary;
results.map_of_released_digest = skyhum
  .open([sample('digest_v1.skyhum')])
  .map({ nside: 1 }).maps[2].summary.omega;

/** @type {JobSettings} */
const powerLaw = { fit: { models: ['power_law'], alpha: [0, 0] } };
const table = new TextEncoder().encode('20 3e-7 1e-7\n21 2e-7 1e-7\n22 4e-7 2e-7\n');
results.fit = opened(
  skyhum.fit({ spectra: [{ built_in: 'O1-O3' }], fit: { models: ['compact_binaries'] } }, watching('fit')),
);
results.fit_of_data = skyhum.fit(powerLaw, { data }).results.models[0].limits;
results.fit_of_table = skyhum.fit(powerLaw, { spectra: { 'table.txt': table } }).results.models[0].limits;

results.target = opened(skyhum.target({}, { data, ...watching('target') }));
results.target_of_simulation = skyhum.target({
  f_min: 149,
  f_max: 150,
  simulation: { network: 'O3:HL', sky: { kind: 'none' } },
}).results.targets[0].loudest;

results.forecast = opened(
  skyhum.forecast(
    { nside: 2, f_max: 100, simulation: { network: 'O5:HL', spectrum: { kind: 'compact_binaries' } } },
    watching('forecast'),
  ),
);

results.own_link = skyhum.fromLink(`https://example.org/skyhum/${skyhum.toLink(report.job)}`);
results.released_link = skyhum.fromLink(sample('link_v1.txt').toString());
results.progress = progress;
results.stages = { keys: [...stages] };
results.errors = {
  closed: throwsError(() => analysis.map(simulated)),
  // @ts-expect-error: there is no such key
  unknown_key: throwsError(() => skyhum.open().map({ ...simulated, nsides: 4 })),
};

console.log(JSON.stringify(results, (_, value) => (value instanceof Float64Array ? [...value] : value)));
