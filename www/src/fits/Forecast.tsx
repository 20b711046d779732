import { useMemo } from 'preact/hooks';
import { logRange, type PlotSpec, type Series } from '../figures/plotFigure';
import { DEFAULT_FORECAST, type Detection, type Prospects } from '../generated/skyhum';
import { Resolution } from '../panels/analysis';
import { Exports } from '../panels/Exports';
import { Lead } from '../panels/Lead';
import { Days, DetectorChoice, Loudness, RunChoice, SpectrumChoice } from '../panels/simulation';
import { curve, describeOmega, omegaPlot } from '../panels/spectra';
import { presetName } from '../state/jobs';
import { job, setJob, simulation } from '../state/store';
import { Fact } from '../ui/controls';
import { Later } from '../ui/Later';
import { NumberField } from '../ui/NumberField';
import { alphaName, significant } from '../ui/numbers';
import { Term } from '../ui/Term';
import { networkName, skyName } from '../views/names';
import { Details, type Experiment, FitSkyChoice, TitledPlot, WAITING } from './parts';
import { forecast, outcomeExports } from './results';

const EXPERIMENTS: Experiment[] = [
  {
    label: 'the detectors of O3',
    lookFor: 'The expected background lies well below the curve, which is why O3 did not find it.',
    simulation: { network: presetName('O3') },
  },
  {
    label: 'a uniform sky',
    lookFor: 'The background is found about as soon, but no time is enough for a pattern that is not there.',
    simulation: { sky: { kind: 'monopole' } },
  },
];

const DAYS_IN_YEAR = 365.25;

function duration(days: number): string {
  if (days > 2 * DAYS_IN_YEAR) return `${significant(days / DAYS_IN_YEAR, 2)} years`;
  return days < 2 ? `${significant(24 * days, 2)} hours` : `${significant(days, 2)} days`;
}

function sensitivityPlot(prospects: Prospects | undefined): PlotSpec {
  const reach = (prospects?.integrated_curve ?? []).map(([x, y]) => ({ x, y }));
  const lowest = Math.min(...reach.map(({ y }) => y));
  const spec = omegaPlot(
    'Sensitivity',
    prospects
      ? `Sensitivity: the power-law integrated curve is lowest at Ω = ${significant(lowest)}.`
      : 'Sensitivity: not computed yet.',
    [
      { label: `Reach at SNR ${prospects?.snr}`, mark: 'line', colour: 'accent', points: reach },
      curve('The sky', prospects?.sky_curve ?? []),
    ],
  );
  // The curve climbs far past anything of interest, and the sky may fall far below.
  const [bottom, top] = logRange([lowest / 3, 1000 * lowest, prospects?.omega ?? 0]);
  return { ...spec, y: { ...spec.y, range: [bottom, top] }, height: 320 };
}

function multipolePlot(prospects: Prospects | undefined): PlotSpec {
  const multipoles = prospects?.multipoles ?? [];
  // A sum over pixels leaves about a millionth of the mean's power in multipoles that a sky does not have.
  const floors = { c_l: 1e-5 * (multipoles[0]?.c_l ?? 0), n_l: 0, n_l_alone: 0 };
  const points = (name: 'c_l' | 'n_l' | 'n_l_alone') =>
    multipoles.filter((each) => each[name] > floors[name]).map((each) => ({ x: each.l, y: each[name] }));
  const series: Series[] = [
    { label: 'Noise of a map', mark: 'line', colour: 'accent', points: points('n_l') },
    { label: 'Of one ℓ, m alone', mark: 'dashes', colour: 'muted', points: points('n_l_alone') },
    { label: 'The sky', mark: 'dots', colour: 'contrast', points: points('c_l') },
  ];
  const highest = multipoles.at(-1)?.l ?? job.value.l_max;
  return {
    title: 'Angular noise',
    summary: `Angular noise up to multipole ${highest}. At multipole 0 it is ${significant(multipoles[0]?.n_l ?? Number.NaN)}.`,
    x: { label: 'Multipole ℓ', range: [-0.5, highest + 0.5], log: false },
    y: {
      label: 'Nℓ, Cℓ (strain⁴ Hz⁻² sr⁻²)',
      range: logRange(
        series.flatMap((each) => each.points.map(({ y }) => y)),
        10,
      ),
      log: true,
    },
    series,
    height: 320,
  };
}

export function Forecast() {
  const outcome = forecast.useValue();
  const prospects = outcome?.results;
  const [sensitivity, noise] = useMemo(
    () => [sensitivityPlot(prospects), multipolePlot(prospects)] as const,
    [prospects],
  );
  return (
    <>
      <Lead hasSky={false}>
        How long would {networkName(simulation.value)} need to hear a <Term of="background">background</Term>{' '}
        from {skyName(simulation.value.sky, '')}, and how long to tell that it is not uniform?
      </Lead>
      <div class="columns two maps pins-first">
        <TitledPlot
          spec={sensitivity}
          heading={
            <h2 class="heading">
              <Term of="integrated">Power-law integrated curve</Term>
            </h2>
          }
          hint="A power law that reaches the curve is detected."
          describe={describeOmega}
        />
        <TitledPlot
          spec={noise}
          heading={
            <h2 class="heading">
              <Term of="multipoles">Angular power</Term> and its noise
            </h2>
          }
          hint="A map shows the scales on which the sky is above the noise."
          describe={({ x, y }, { label }) => `${label} at ℓ = ${x}: ${significant(y)}`}
        />
      </div>
      <Details
        controls={
          <>
            <RunChoice />
            <Days />
            <DetectorChoice />
            <FitSkyChoice />
            <SpectrumChoice keepsIndices />
            <Loudness powers={[-12, -6]} />
            <NumberField
              label="SNR of a detection"
              value={job.value.forecast?.snr ?? DEFAULT_FORECAST.snr}
              min={0.1}
              max={1000}
              onChange={(snr) => setJob({ forecast: { snr: snr ?? DEFAULT_FORECAST.snr } })}
            />
          </>
        }
        expert={<Resolution />}
        results={prospects ? <Results prospects={prospects} /> : <p class="note">{WAITING}</p>}
        notes={outcome?.notes}
        experiments={EXPERIMENTS}
      >
        No noise is drawn: the detectors’ sensitivity alone gives the SNR to expect, and it grows as the
        square root of the time. The anisotropy is the part of the sky that no uniform background can mimic.
        Its pattern is taken as known, so a blind search would need longer.
      </Details>
      <Later>
        <Exports files={outcomeExports(outcome, forecast.current)} />
      </Later>
    </>
  );
}

function Results({ prospects: { days, monopole, anisotropy, first, power_laws } }: { prospects: Prospects }) {
  const time = (name: string, key: string, { snr, days: needed }: Detection) => (
    <Fact name={name} detail={`SNR ${significant(snr)} after ${duration(days)}`}>
      <span data-fact={key}>{needed === null ? 'never' : duration(needed)}</span>
    </Fact>
  );
  return (
    <dl class="facts">
      {time('Time to hear the background', 'monopole', monopole)}
      {time('Time to see its anisotropy', 'anisotropy', anisotropy)}
      {first && (
        <Fact name="Which comes first">{first === 'monopole' ? 'The background' : 'The anisotropy'}</Fact>
      )}
      {power_laws.map(({ alpha, sigma }) => (
        <Fact key={alpha} name={`Error of Ω at ${job.value.f_ref} Hz, α = ${alphaName(alpha)}`}>
          {significant(sigma)}
        </Fact>
      ))}
    </dl>
  );
}
