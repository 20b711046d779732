import { batch } from '@preact/signals';
import { useMemo, useState } from 'preact/hooks';
import { openChosen } from '../data/drops';
import { logRange, type PlotSpec, type Point } from '../figures/plotFigure';
import {
  DEFAULT_SEARCH,
  type Line,
  type Search,
  type TargetSearch,
  type TargetSpectrum,
} from '../generated/skyhum';
import { FrequencyRange } from '../panels/analysis';
import { Exports } from '../panels/Exports';
import { Lead } from '../panels/Lead';
import { RunChoice, Seed } from '../panels/simulation';
import { extremes } from '../sky/colours';
import { job, setJob, setSimulation, setView, view } from '../state/store';
import { Fact, FileButton, LogSlider, Select } from '../ui/controls';
import { Later } from '../ui/Later';
import { NumberField } from '../ui/NumberField';
import { fixed, pValue, significant, withError } from '../ui/numbers';
import { Term } from '../ui/Term';
import { dataName, networkName } from '../views/names';
import { Details, type Experiment, SourceChoice, TitledPlot, WAITING } from './parts';
import { canSearch, outcomeExports, search, unsearchable } from './results';

const EXPERIMENTS: Experiment[] = [
  {
    label: 'the wrong direction',
    lookFor: 'Toward SN 1987A the line averages away over the day, and only noise is left.',
    view: { target: 1 },
  },
  {
    label: 'noise alone',
    lookFor: 'The loudest bin nears 3σ by chance alone. That is why the threshold is higher.',
    simulation: { lines: [] },
  },
];

/** A plot has no more columns than this to show. */
const COLUMNS = 400;
const OUTLIERS_LISTED = 5;

function setSearch(changes: Partial<TargetSearch>): void {
  setJob({ target: { ...DEFAULT_SEARCH, ...job.value.target, ...changes } });
}

function targetIndex(): number {
  return Math.min(view.value.target, (job.value.target?.directions.length ?? 1) - 1);
}

/** The lowest and the highest value of each column, so that no line is lost among thousands of bins. */
function thinned(frequencies: Float64Array, values: Float64Array): Point[] {
  const [points, stride] = [[] as Point[], Math.ceil(values.length / COLUMNS)];
  for (let start = 0; start < values.length; start += stride) {
    const { lowest, highest } = extremes(values.subarray(start, start + stride));
    for (const at of new Set([Math.min(lowest, highest), Math.max(lowest, highest)]))
      points.push({ x: frequencies[start + at] ?? 0, y: values[start + at] ?? 0 });
  }
  return points;
}

function plotsOf(results: Search | undefined, index: number): [PlotSpec, PlotSpec] {
  const [target, bins] = [results?.targets[index], results?.spectra[index]];
  const toward = target ? ` toward ${target.name}` : '';
  const snrs = bins
    ? thinned(
        bins.frequency_hz,
        bins.power.map((power, at) => power / (bins.sigma[at] ?? 1)),
      )
    : [];
  const limits = bins ? thinned(bins.frequency_hz, bins.strain_limit) : [];
  const [low, high] = [bins?.frequency_hz[0] ?? 20, bins?.frequency_hz.at(-1) ?? 1726];
  const x = {
    label: 'Frequency (Hz)',
    range: [low, Math.max(high, low + 0.1)] as const,
    log: high > 5 * low,
  };
  const threshold = results?.snr_threshold ?? 4;
  const heights = snrs.map(({ y }) => y);
  const outliers = (target?.outliers ?? []).map(({ frequency_hz, snr }) => ({ x: frequency_hz, y: snr }));
  const strains = limits.map(({ y }) => y);
  return [
    {
      title: `SNR${toward}`,
      summary: target
        ? `SNR${toward}: the highest is ${significant(target.loudest.snr)}, at ${target.loudest.frequency_hz} Hz.`
        : 'SNR: not computed yet.',
      x,
      y: {
        label: 'Power / σ',
        range: [Math.min(-4, ...heights), 1.15 * Math.max(threshold, ...heights)],
        log: false,
      },
      series: [
        { label: 'Each bin', mark: 'trace', colour: 'accent', points: snrs },
        {
          label: 'Threshold',
          mark: 'dashes',
          colour: 'muted',
          points: results ? x.range.map((end) => ({ x: end, y: threshold })) : [],
        },
        { label: 'Outlier', mark: 'dots', colour: 'contrast', points: outliers },
      ],
      height: 320,
    },
    {
      title: `Limit on the strain${toward}`,
      summary: target
        ? `Limit on the strain${toward}: the lowest is ${significant(target.best_limit.strain_limit)}, at ${target.best_limit.frequency_hz} Hz.`
        : 'Limit on the strain: not computed yet.',
      x,
      y: {
        label: 'Strain amplitude h₀',
        range: logRange(strains.length > 0 ? strains : [3e-26], 5),
        log: true,
      },
      series: [{ label: '95% limit', mark: 'trace', colour: 'accent', points: limits }],
      height: 320,
    },
  ];
}

export function Target() {
  const outcome = search.useValue();
  const index = targetIndex();
  const [snr, limit] = useMemo(() => plotsOf(outcome?.results, index), [outcome, index]);
  const target = outcome?.results.targets[index];
  const { simulation, target: settings = DEFAULT_SEARCH } = job.value;
  const describe = ({ x, y }: Point, { label }: { label: string }) =>
    `${label}: ${significant(y)} at ${fixed(x, 3)} Hz`;
  return (
    <>
      <Lead hasSky={false}>
        A spinning neutron star would hum at one frequency. This looks toward{' '}
        {settings.directions[index]?.name} in each frequency bin of{' '}
        {simulation ? networkName(simulation) : dataName(job.value) || 'your data'}.
      </Lead>
      {!canSearch(job.value) && <FoldedFileWanted />}
      <div class="columns two maps pins-first">
        <TitledPlot spec={snr} hint="A line is a spike above the threshold." describe={describe} />
        <TitledPlot spec={limit} hint="A line stronger than this would have been seen." describe={describe} />
      </div>
      <Details
        controls={<Controls />}
        expert={
          <>
            <NumberField
              label="Bins to add up (odd)"
              value={settings.window_bins}
              min={1}
              max={1001}
              step={2}
              onChange={(value) => setSearch({ window_bins: value ?? 1 })}
            />
            <NumberField
              label="Chance of a false alarm"
              value={settings.false_alarm}
              min={1e-12}
              max={0.99}
              onChange={(value) => setSearch({ false_alarm: value ?? DEFAULT_SEARCH.false_alarm })}
            />
          </>
        }
        results={
          outcome && target ? (
            <Results results={outcome.results} target={target} />
          ) : (
            <p class="note">{WAITING}</p>
          )
        }
        notes={outcome?.notes}
        experiments={EXPERIMENTS}
      >
        The radiometer follows one direction through the day, as for a map, but keeps the frequencies apart.
        It assumes nothing of the signal except its place, so it suits stars whose spin is unknown. It needs
        every bin of the folded data, which a <Term of="digest">digest</Term> has given up.
      </Details>
      <Later>
        <Exports files={outcomeExports(outcome, search.current)} hasData={canSearch(job.value)} />
      </Later>
    </>
  );
}

function FoldedFileWanted() {
  const names = unsearchable(job.value).map(({ name }) => name);
  return (
    <section class="wanted stack" aria-label="Folded data wanted">
      <h2>This search needs folded data at full resolution</h2>
      <p>
        {names.length > 0 &&
          `A digest of ${names.join(', ')} is not enough: it no longer has the single frequencies. `}
        Open the folded file, with its framesets.ini. The page keeps only digests between visits.
      </p>
      <div class="row">
        <FileButton label="Choose the files" picks="files" primary onFiles={openChosen} />
      </div>
    </section>
  );
}

function Controls() {
  const { simulation, target: { directions } = DEFAULT_SEARCH } = job.value;
  const [line, ...others] = simulation?.lines ?? [];
  const changeLine = (next: Line) => setSimulation({ lines: [next, ...others] });
  return (
    <>
      <SourceChoice />
      <Select
        label="Target"
        wide={!simulation}
        value={targetIndex()}
        options={directions.map(({ name }, value) => ({ value, label: name }))}
        onChange={(target) => setView({ target })}
      />
      {simulation && <RunChoice />}
      <FrequencyRange />
      {line && (
        <>
          <NumberField
            label="Simulated line (Hz)"
            value={line.frequency_hz}
            min={1}
            onChange={(value) => changeLine({ ...line, frequency_hz: value ?? line.frequency_hz })}
          />
          <LogSlider
            label="Strain"
            symbol="h₀"
            value={line.strain}
            powers={[-26, -24]}
            onChange={(strain) => changeLine({ ...line, strain })}
          />
        </>
      )}
      {simulation && <Seed />}
      <NewTarget />
    </>
  );
}

function NewTarget() {
  const [ra, setRa] = useState<number | null>(null);
  const [dec, setDec] = useState<number | null>(null);
  function add(event: SubmitEvent) {
    event.preventDefault();
    if (ra === null || dec === null) return;
    const { directions } = job.value.target ?? DEFAULT_SEARCH;
    const known = directions.findIndex((other) => other.ra === ra && other.dec === dec);
    batch(() => {
      if (known < 0) setSearch({ directions: [...directions, { name: `RA ${ra} Dec ${dec}`, ra, dec }] });
      setView({ target: known < 0 ? directions.length : known });
    });
  }
  return (
    <form class="row tight ends wide" aria-label="Another target" onSubmit={add}>
      <NumberField label="RA (°)" value={ra} min={0} max={360} onChange={setRa} />
      <NumberField label="Dec (°)" value={dec} min={-90} max={90} onChange={setDec} />
      <button type="submit" class="fixed">
        Add target
      </button>
    </form>
  );
}

function Results({ results, target }: { results: Search; target: TargetSpectrum }) {
  const { outlier_count: count, outliers, loudest, best_limit: best } = target;
  const listed = count > 0 ? outliers.slice(0, OUTLIERS_LISTED) : [loudest];
  return (
    <dl class="facts">
      <Fact name={`Outliers toward ${target.name}`}>
        <span data-fact="outliers">{count}</span>
      </Fact>
      {listed.map(({ frequency_hz, power, sigma, snr, p_value }) => (
        <Fact
          key={frequency_hz}
          name={`${count > 0 ? 'At' : 'Loudest, at'} ${frequency_hz} Hz`}
          detail={`SNR ${significant(snr)} · ${pValue(p_value)} over all trials`}
        >
          h₀² = {withError(power, sigma)}
        </Fact>
      ))}
      <Fact
        name={
          <>
            Threshold for {results.trials} <Term of="trials">trials</Term>
          </>
        }
      >
        SNR {significant(results.snr_threshold)}
      </Fact>
      <Fact name="Lowest limit on h₀, 95%" detail={`at ${best.frequency_hz} Hz`}>
        {significant(best.strain_limit)}
      </Fact>
    </dl>
  );
}
