/** What the six fits have in common. */

import { batch } from '@preact/signals';
import type { ComponentChildren, ComponentProps } from 'preact';
import { Plot } from '../figures/Plot';
import { DEFAULT_SKY_FIT, type Job, type Simulation, type Sky, type SkyFit } from '../generated/skyhum';
import { ExpertSettings } from '../panels/analysis';
import { Notes } from '../panels/Numbers';
import { Days, NoiseCheck, SkyChoice } from '../panels/simulation';
import { FIT_JOBS, type FitKind, type Source, sourceOf, THREE_SOURCES } from '../state/fits';
import { FIRST_SIMULATION } from '../state/jobs';
import { job, replaceJob, setJob, setSource, setView, state, view } from '../state/store';
import type { View } from '../state/view';
import { Choices } from '../ui/controls';
import { Later } from '../ui/Later';

export const WAITING = '…';

export function setSkyFit(changes: Partial<SkyFit>): void {
  setJob({ sky_fit: { ...DEFAULT_SKY_FIT, ...job.value.sky_fit, ...changes } });
}

/** A change to a fit's first job, and what to look for after it. */
export interface Experiment {
  label: string;
  lookFor: string;
  simulation?: Partial<Simulation>;
  job?: Partial<Job>;
  view?: Partial<View>;
}

function carryOut(kind: FitKind, { simulation, job: changes, view: shown = {} }: Partial<Experiment>): void {
  const start = FIT_JOBS[kind];
  batch(() => {
    replaceJob(kind, {
      ...start,
      simulation: { ...FIRST_SIMULATION, ...start.simulation, ...simulation },
      ...changes,
    });
    setView({ truth: false, band: 0, map: 0, found: 0, target: 0, ...shown });
  });
  // On a phone the figures are far above the button.
  document.querySelector('.maps > *')?.scrollIntoView({ block: 'nearest' });
}

interface DetailsProps {
  controls: ComponentChildren;
  /** More for the expert settings. */
  expert?: ComponentChildren;
  results: ComponentChildren;
  notes: readonly string[] | undefined;
  experiments: readonly Experiment[];
  /** How the fit works. */
  children: ComponentChildren;
}

/** The row under a fit's figures. */
export function Details({ controls, expert, results, notes = [], experiments, children }: DetailsProps) {
  const kind = view.value.fit;
  const { simulation, forecast, sky_fit, f_max } = job.value;
  const isNarrowed = sky_fit && simulation && f_max === FIT_JOBS[kind].f_max;
  return (
    <Later>
      <div class="columns ruled">
        <section class="stack tight" aria-label="Settings">
          <div class="fields">{controls}</div>
          <ExpertSettings>
            {expert}
            {simulation && !forecast && (
              <>
                <Days />
                <NoiseCheck />
              </>
            )}
          </ExpertSettings>
        </section>
        <Later>
          <section class="stack tight results" aria-label="Results">
            <h2>Results</h2>
            {results}
            {isNarrowed && (
              <p class="note">
                For speed, this uses frequencies up to {f_max} Hz. The expert settings allow more.
              </p>
            )}
            <Notes notes={notes} />
          </section>
          <section class="stack guide" aria-label="How it works">
            <h2>How it works</h2>
            <p>{children}</p>
            {experiments.map((experiment) => (
              <button
                key={experiment.label}
                type="button"
                class="experiment"
                onClick={() => carryOut(kind, experiment)}
              >
                <strong>Try: {experiment.label}</strong>
                {experiment.lookFor}
              </button>
            ))}
            <div class="row">
              <button type="button" onClick={() => carryOut(kind, {})}>
                Start again
              </button>
            </div>
          </section>
        </Later>
      </div>
    </Later>
  );
}

/** "Data" are whatever is ticked in the Data view. */
export function SourceChoice() {
  const options: { value: Source; label: string }[] = [
    { value: 'simulation', label: 'Simulation' },
    ...(job.value.fit ? [{ value: 'published' as const, label: 'Published' }] : []),
    { value: 'data', label: 'Data' },
  ];
  const source = sourceOf(job.value);
  return (
    <div class="row ends wide">
      <Choices label="Source" value={source} options={options} onChange={(value) => setSource(value)} />
      {source === 'data' && (
        <button type="button" onClick={() => setView({ tab: 'data' })}>
          Choose data
        </button>
      )}
    </div>
  );
}

/** It also offers a sky that was painted or opened in Explore. */
export function FitSkyChoice() {
  const own = state.value.jobs.simulation.simulation?.sky;
  const more: [string, Sky][] = [['3 point sources', THREE_SOURCES]];
  if (own?.kind === 'pixels') more.push(['Yours from Explore', own]);
  return <SkyChoice more={more} />;
}

export function TruthChoice({ label }: { label: string }) {
  return (
    <Choices
      label="Shown sky"
      hideLabel
      value={view.value.truth}
      options={[
        { value: false, label },
        { value: true, label: 'True' },
      ]}
      onChange={(truth) => setView({ truth })}
    />
  );
}

export function showsTruth(): boolean {
  return view.value.truth && job.value.simulation !== undefined;
}

export function TitledPlot({
  heading,
  ...plot
}: ComponentProps<typeof Plot> & { heading?: ComponentChildren }) {
  return (
    <section class="stack tight" aria-label={plot.spec.title}>
      {heading ?? <h2 class="heading">{plot.spec.title}</h2>}
      <Plot {...plot} />
    </section>
  );
}
