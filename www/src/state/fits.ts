/** The six fits, each with the simulation with which it starts. */

import {
  DEFAULT_FIT,
  DEFAULT_FORECAST,
  DEFAULT_JOB,
  DEFAULT_SEARCH,
  DEFAULT_SKY_FIT,
  EXPECTED_OMEGA,
  FREE_DIPOLE,
  type Job,
  type PublishedSpectrum,
  type Sky,
  type Spectrum,
  type SpectrumSource,
  type Template,
} from '../generated/skyhum';
import { adaptiveBands, presetName, simulated } from './jobs';

export const FITS = ['sharp', 'joint', 'components', 'models', 'target', 'forecast'] as const;
export type FitKind = (typeof FITS)[number];

export const powerLaw = (alpha: number): Spectrum => ({ kind: 'power_law', alpha });

/** None is at the centre of a pixel. */
export const THREE_SOURCES: Sky = {
  kind: 'sources',
  sources: [
    { ra: 58, dec: 33, weight: 1 },
    { ra: 118, dec: -24, weight: 0.8 },
    { ra: 308, dec: 14, weight: 0.6 },
  ],
};

const ONE_SOURCE: Sky = { kind: 'sources', sources: [{ ra: 50.625, dec: 30, weight: 1 }] };

export const TEMPLATES = {
  Isotropic: [{ name: 'isotropic', sky: { kind: 'monopole' } }],
  Dipole: FREE_DIPOLE,
  Plane: [{ name: 'Galactic plane', sky: { kind: 'plane' } }],
  'α = 3 point': [{ name: 'point at RA 50.6°, Dec +30°', alpha: 3, sky: ONE_SOURCE }],
} satisfies Record<string, Template[]>;

/** A job that makes no maps has no use for these, and says so of any but the defaults. */
const NO_MAPS = { alphas: DEFAULT_JOB.alphas, threshold: DEFAULT_JOB.threshold };

/** A fit to the sky costs most at high frequencies and on long baselines, so each has only those that it needs. */
export const FIT_JOBS: Record<FitKind, Job> = {
  sharp: simulated(
    { sky: THREE_SOURCES, omega: 4e-8 },
    { f_max: 200, sky_fit: { ...DEFAULT_SKY_FIT, solver: 'nonnegative', sources: 5 } },
  ),
  joint: simulated(
    {
      sky: { kind: 'points', count: 30 },
      network: presetName('O3', ['H1', 'L1']),
      spectrum: powerLaw(0),
      omega: 1e-4,
    },
    { f_max: 600, bands: adaptiveBands(5), sky_fit: { ...DEFAULT_SKY_FIT, joint: true } },
  ),
  components: simulated(
    {
      spectrum: powerLaw(0),
      omega: 2e-5,
      extra_skies: [
        {
          sky: ONE_SOURCE,
          spectrum: powerLaw(3),
          omega: 1e-8,
        },
      ],
    },
    {
      alphas: [0, 3],
      f_max: 500,
      sky_fit: {
        ...DEFAULT_SKY_FIT,
        separate: true,
        templates: [...TEMPLATES.Isotropic, ...TEMPLATES.Plane, ...TEMPLATES['α = 3 point']],
      },
    },
  ),
  models: simulated({ sky: { kind: 'monopole' }, omega: 1e-7 }, { ...NO_MAPS, fit: DEFAULT_FIT }),
  target: simulated(
    {
      sky: { kind: 'none' },
      lines: DEFAULT_SEARCH.directions
        .slice(0, 1)
        .map(({ ra, dec }) => ({ ra, dec, frequency_hz: 150, strain: 2e-25 })),
    },
    { ...NO_MAPS, f_min: 140, f_max: 160, target: DEFAULT_SEARCH },
  ),
  forecast: simulated(
    { network: presetName('O5'), spectrum: { kind: 'compact_binaries' }, omega: EXPECTED_OMEGA },
    { alphas: DEFAULT_JOB.alphas, forecast: DEFAULT_FORECAST },
  ),
};

/** The forecast for the sky that is expected: an even one. */
export const EVEN_FORECAST = simulated(
  { ...FIT_JOBS.forecast.simulation, sky: { kind: 'monopole' } },
  FIT_JOBS.forecast,
);

/** The fits that show a part of what a job asks for. */
export function fitsOf({ sky_fit: sky, fit, spectra, target, forecast }: Job): FitKind[] {
  const hasComponents = sky && (sky.separate || sky.templates.length > 0);
  const asked = {
    sharp: sky && (sky.solver === 'nonnegative' || sky.sources > 0 || !(sky.joint || hasComponents)),
    joint: sky?.joint,
    components: hasComponents,
    models: fit ?? spectra?.length,
    target,
    forecast,
  };
  return FITS.filter((kind) => asked[kind]);
}

export type Source = 'simulation' | 'published' | 'data';

export function sourceOf({ simulation, spectra }: Job): Source {
  return simulation ? 'simulation' : spectra?.length ? 'published' : 'data';
}

export function publishedSource(name: PublishedSpectrum): SpectrumSource {
  return { name, built_in: name, blake3: null };
}

/** The names of a job's spectra that are files, and not built in. */
export function spectrumFiles({ spectra = [] }: Job): string[] {
  return spectra.flatMap(({ name, built_in }) => (built_in ? [] : name));
}
