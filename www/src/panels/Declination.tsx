import { signal } from '@preact/signals';
import { useMemo } from 'preact/hooks';
import { ownSpectrum } from '../data/intake';
import { readers } from '../engine/pools';
import { Plot } from '../figures/Plot';
import { pictureOfFigures } from '../figures/picture';
import { logRange, type PlotSpec } from '../figures/plotFigure';
import { SkyMap } from '../figures/SkyMap';
import { DEFAULT_JOB, type IsotropicFits, type SkyByDeclination } from '../generated/skyhum';
import type { SkyLayer } from '../sky/colours';
import { pixelCentre } from '../sky/healpix';
import { DEGREE } from '../sky/vectors';
import { messageOf } from '../state/activity';
import { exportAs } from '../state/exports';
import { resource } from '../state/resource';
import { setView, view } from '../state/store';
import { Choices, Select } from '../ui/controls';
import { alphaName, fixed, pValue, upperLimit } from '../ui/numbers';
import { save } from '../ui/save';
import { Term } from '../ui/Term';
import { PUBLISHED_NAMES, pairName } from '../views/names';
import { spectrumArguments } from './Isotropic';

/** Its rings are about a degree apart, as the declinations are. */
const DRAWN_NSIDE = 64;
/** The colours end no lower than this, so that noise looks as faint as it is. */
const LEAST_REACH = 4;
/** The program's rule for naming a peak, with all the spectral indices allowed for. */
const CLEAR_P_VALUE = 0.005;
const FLUX_UNIT = 'erg cm⁻² s⁻¹ Hz⁻¹';
const COLOURS = ['accent', 'contrast', 'ink'] as const;
const PAIRS = ['H1L1', 'H1V1', 'L1V1', 'H1K1', 'L1K1', 'V1K1'];

/** The detectors of the person's own spectrum, if they have said. */
const statedPair = signal<string | undefined>(undefined);
ownSpectrum.subscribe(() => {
  statedPair.value = undefined;
});

const measured = resource({
  topic: 'declination',
  args: () => ({ ...spectrumArguments(), pair: statedPair.value }),
  async compute({ own, published, settings, pair }, work): Promise<IsotropicFits | { refusal: string }> {
    const job = { ...settings, by_declination: true };
    if (!own) return readers.run('fitPublished', [[published], job], work);
    // Many spectra are not one pair's, and that is no fault of the file.
    const file = { ...own, how: { ...own.how, pair } };
    return readers.run('isotropic', [file, job], work).catch((error) => ({ refusal: messageOf(error) }));
  },
});

function snrLayer({ dec, snr }: SkyByDeclination): SkyLayer {
  const values = Float64Array.from({ length: 12 * DRAWN_NSIDE ** 2 }, (_, pixel) => {
    const degrees = Math.asin(pixelCentre(DRAWN_NSIDE, pixel)[2]) / DEGREE;
    return snr[Math.round(degrees - (dec[0] ?? 0))] ?? Number.NaN;
  });
  return { values, unit: 'SNR', signed: true, reach: Math.max(LEAST_REACH, ...snr.map(Math.abs)) };
}

function limitPlot(skies: readonly SkyByDeclination[], source: string): PlotSpec {
  const limits = skies.flatMap(({ flux_limit }) => flux_limit);
  const title = `Limits on the flux of a lone source: ${source}`;
  return {
    title,
    summary: `${title}. They run from ${upperLimit(Math.min(...limits))} to ${upperLimit(Math.max(...limits))} ${FLUX_UNIT}.`,
    x: { label: 'Declination (degrees)', range: [-90, 90], log: false },
    y: { label: `Flux (${FLUX_UNIT})`, range: logRange(limits), log: true },
    series: skies.map(({ alpha, dec, flux_limit }, index) => ({
      label: `α = ${alphaName(alpha)}`,
      mark: 'line',
      colour: COLOURS[index] ?? 'muted',
      points: dec.map((x, row) => ({ x, y: flux_limit[row] ?? 0 })),
    })),
    height: 330,
  };
}

function verdict(skies: readonly SkyByDeclination[]): string {
  const [best] = [...skies].sort((a, b) => b.peak.snr - a.peak.snr);
  if (!best) return '';
  const { snr, dec, p_value, p_value_is_upper_limit } = best.peak;
  const peak = `SNR ${fixed(snr, 1)} at ±${dec}° for α = ${alphaName(best.alpha)}, ${pValue(p_value, p_value_is_upper_limit)}`;
  return p_value * skies.length > CLEAR_P_VALUE
    ? `The stripes are noise: no declination stands out (the highest is ${peak}).`
    : `One declination stands out: ${peak}. An isotropic background would raise it too.`;
}

function showDataSets(): void {
  document.getElementById('data-sets')?.scrollIntoView();
}

/** The sky that a spectrum measures once it is no longer taken as isotropic. */
export function Declination() {
  const result = measured.useValue();
  const fits = result && 'declination' in result ? result : null;
  const own = ownSpectrum.value;
  const source = own ? own.path : `real data, ${PUBLISHED_NAMES[view.value.published]}`;
  const skies = fits?.declination;
  const sky = skies?.[view.value.declinationMap] ?? skies?.[0];
  const layer = useMemo(() => (sky ? snrLayer(sky) : null), [sky]);
  const spec = useMemo(() => limitPlot(skies ?? [], source), [skies, source]);
  const picture = exportAs('PNG', async () => [
    'declination.png',
    await pictureOfFigures(`The sky by declination: ${source}. ${verdict(skies ?? [])}`, 'declination'),
  ]);
  const pairChoice = own && (
    <Select
      label="Detectors of this spectrum"
      value={statedPair.value ?? fits?.inputs[0]?.pair}
      options={[
        { value: undefined, label: 'As its σ shows' },
        ...PAIRS.map((value) => ({ value, label: pairName(value) })),
      ]}
      onChange={(value) => {
        statedPair.value = value;
      }}
    />
  );
  return (
    <section class="stack" aria-label="The sky by declination" data-picture="declination">
      <div class="lead">
        <p>
          <span class="badge">{own ? 'From files' : 'Real data'}</span>
          The sky by <Term of="declination">declination</Term>, from{' '}
          {own ? own.path : `the published spectrum of ${PUBLISHED_NAMES[view.value.published]}`}.{' '}
          {verdict(skies ?? [])}
        </p>
      </div>
      {result && 'refusal' in result ? (
        <div class="stack tight">
          <p class="note">{result.refusal.replace(' with --pair', ' below')}.</p>
          <div class="row">{pairChoice}</div>
        </div>
      ) : (
        <div class="columns two">
          <div class="stack tight">
            <SkyMap
              title={`SNR by declination, α = ${alphaName(sky?.alpha ?? 0)}: ${source}`}
              heading={
                <Choices
                  label="Spectrum of the source"
                  hideLabel
                  value={view.value.declinationMap}
                  options={DEFAULT_JOB.alphas.map((alpha, value) => ({
                    value,
                    label: `α = ${alphaName(alpha)}`,
                  }))}
                  onChange={(declinationMap) => setView({ declinationMap })}
                />
              }
              layer={layer}
              hint="How far a lone source at each declination would stand above the noise."
            />
            <p class="note">
              These data are averaged over the day, while the Earth turns. So they cannot see where along a
              stripe a source is, nor whether it is north or south of the equator, and they miss sources that
              the full maps would show. Those maps need the <Term of="folded">folded data</Term>.
            </p>
            <div class="row">
              <button type="button" onClick={showDataSets}>
                Go to the full maps
              </button>
            </div>
          </div>
          <div class="stack tight">
            <h2 class="heading">How bright a source could be hiding</h2>
            <Plot
              spec={spec}
              hint={`95% upper limits on the flux of a lone source, at ${spectrumArguments().settings.f_ref} Hz.`}
              describe={({ x, y }, { label }) =>
                `${label}: below ${upperLimit(y)} ${FLUX_UNIT} at ${fixed(x, 0)}°`
              }
            />
            <div class="row">
              {pairChoice}
              <button
                type="button"
                disabled={!fits}
                onClick={() => save('declination.csv', fits?.declination_csv ?? '')}
              >
                Save this sky as CSV
              </button>
              <button type="button" disabled={!fits} onClick={picture.run}>
                Save as PNG
              </button>
            </div>
          </div>
        </div>
      )}
    </section>
  );
}
