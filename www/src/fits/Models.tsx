import { useMemo } from 'preact/hooks';
import { openChosen } from '../data/drops';
import { ownSpectrum } from '../data/intake';
import { taskFor } from '../data/library';
import type { Point, Series } from '../figures/plotFigure';
import {
  DEFAULT_FIT,
  DEFAULT_JOB,
  type Fit,
  type ModelFit,
  type Outcome,
  type SpectralFit,
} from '../generated/skyhum';
import { Exports } from '../panels/Exports';
import { PowerLaws } from '../panels/Isotropic';
import { Lead } from '../panels/Lead';
import { SpectrumReading } from '../panels/SpectrumReading';
import { Loudness, RunChoice, Seed, SpectrumChoice } from '../panels/simulation';
import { describeOmega } from '../panels/spectra';
import { Wanted } from '../panels/Wanted';
import { publishedSource, spectrumFiles } from '../state/fits';
import { job, setJob, setView, view } from '../state/store';
import { PUBLISHED } from '../state/view';
import { Choices, Fact, FileButton, Select } from '../ui/controls';
import { Later } from '../ui/Later';
import { NumberField } from '../ui/NumberField';
import { alphaName, fixed, significant, upperLimit } from '../ui/numbers';
import { Term } from '../ui/Term';
import { PUBLISHED_NAMES, subjectName } from '../views/names';
import { Details, type Experiment, SourceChoice, TitledPlot, WAITING } from './parts';
import { jointPlot, MODEL_NAMES, marginalPlot, PARAMETER_NAMES, spectrumPlot, valueName } from './posteriors';
import { missingSpectra, modelFit, outcomeExports, powerLaws } from './results';

const EXPERIMENTS: Experiment[] = [
  {
    label: 'the real O1–O3 spectrum',
    lookFor: 'No model beats noise, and the posterior only has a ceiling: the upper limit.',
    job: { simulation: undefined, spectra: [publishedSource('O1-O3')] },
    view: { model: 'power_law', posterior: 'both' },
  },
  {
    label: 'a loud spectrum with a break',
    lookFor: 'Now the broken power law earns its extra parameters, and finds the break at 200 Hz.',
    simulation: { spectrum: { kind: 'broken', alpha: 2 / 3, break_hz: 200, alpha_above: -2 }, omega: 1e-5 },
    view: { model: 'broken', posterior: 'break_hz' },
  },
];

/** The data do not prefer the model to noise by 20 to 1. */
function isNoise(fit: ModelFit | undefined): boolean {
  return fit !== undefined && fit.ln_bayes_factor <= 3;
}

function setFit(changes: Partial<Fit>): void {
  setJob({ fit: { ...DEFAULT_FIT, ...job.value.fit, ...changes } });
}

export function Models() {
  const outcome = modelFit.useValue();
  const models = outcome?.results.models ?? [];
  const fit = models.find(({ model }) => model === view.value.model) ?? models[0];
  const spectrum = useMemo(() => spectrumPlot(outcome?.results, fit), [outcome, fit]);
  const { spectra, fit: settings = DEFAULT_FIT } = job.value;
  const missing = missingSpectra(job.value);
  const own = ownSpectrum.value;
  const isOwnFitted = own !== null && spectrumFiles(job.value).includes(own.path);
  // A file of pygwb's may be waiting to be told its α.
  const isOwnAtHand = isOwnFitted || (own?.kind === 'pygwb' && own.table === null);
  const modelChoice = (
    <Choices
      label="Model"
      hideLabel
      value={fit?.model ?? view.value.model}
      options={settings.models.map((value) => ({ value, label: MODEL_NAMES[value] }))}
      onChange={(model) => setView({ model })}
    />
  );
  return (
    <>
      <Lead hasSky={false}>
        Which shape does the spectrum have? Models are fitted to {subjectName(job.value, '')}, and each gives
        a <Term of="posterior">posterior</Term>.
      </Lead>
      <Wanted />
      {missing.length > 0 && (
        <section class="wanted row spread" aria-label="Data that the link needs">
          <h2>This link needs the spectrum {missing.join(', ')}</h2>
          <FileButton label="Choose the file" picks="files" onFiles={openChosen} />
        </section>
      )}
      {isOwnAtHand && <SpectrumReading used={isOwnFitted ? spectra?.[0] : undefined} />}
      <div class="columns two maps">
        <TitledPlot
          spec={spectrum}
          heading={modelChoice}
          hint="Where the model puts Ω(f), beside what was measured."
          describe={describeOmega}
        />
        <Posterior outcome={outcome} fit={fit} />
      </div>
      <Details
        controls={<Controls />}
        expert={<Priors />}
        results={fit ? <Results models={models} fit={fit} /> : <p class="note">{WAITING}</p>}
        notes={outcome?.notes}
        experiments={EXPERIMENTS}
      >
        Each model is tried at every point of a grid of its parameters, with the sky taken as uniform.
        “Binaries” is the shape that merging black holes and neutron stars should give, so only its loudness
        is free. A limit depends on its prior: one that is flat in log Ω expects a faint sky, and gives the
        lower.
      </Details>
      <Later>
        <Exports
          files={outcomeExports(outcome, modelFit.current)}
          hasData={spectra?.length ? missing.length === 0 : taskFor(job.value) !== null}
        />
      </Later>
    </>
  );
}

function Posterior({ outcome, fit }: { outcome: Outcome<SpectralFit> | null; fit: ModelFit | undefined }) {
  const options = [
    ...(fit?.joint === null ? [] : [{ value: 'both' as const, label: 'Ω and α' }]),
    ...(fit?.parameters ?? []).map(({ parameter }) => ({
      value: parameter,
      label: PARAMETER_NAMES[parameter],
    })),
  ];
  const shown = (options.find(({ value }) => value === view.value.posterior) ?? options[0])?.value ?? 'omega';
  const marginal = fit?.parameters.find(({ parameter }) => parameter === shown);
  const spec = useMemo(() => {
    const { f_ref, simulation } = outcome?.job ?? DEFAULT_JOB;
    const { spectrum, omega, sky, extra_skies = [] } = simulation ?? {};
    const isKnown = spectrum?.kind === 'power_law' && sky?.kind === 'monopole' && extra_skies.length === 0;
    const truth = isKnown && omega ? [{ x: spectrum.alpha, y: omega }] : [];
    if (shown === 'both' && fit?.joint) return jointPlot(fit.joint, f_ref, truth);
    return marginalPlot(marginal, f_ref);
  }, [outcome, fit, shown, marginal]);
  function describe({ x, y, low }: Point, { label }: Series) {
    if (marginal) return `${significant(y)} at ${valueName(marginal, x)}`;
    return `${label}: Ω ${low === undefined ? '=' : `from ${significant(low)} to`} ${significant(y)} at α = ${fixed(x, 2)}`;
  }
  return (
    <TitledPlot
      spec={spec}
      heading={
        <Choices
          label="Posterior of"
          hideLabel
          value={shown}
          options={options}
          onChange={(posterior) => setView({ posterior })}
        />
      }
      hint={
        isNoise(fit)
          ? 'Nothing is detected, so below its ceiling the posterior is mostly the prior.'
          : shown === 'both'
            ? 'The posterior. A steeper spectrum needs less Ω at the reference frequency.'
            : 'The posterior, whatever the other parameters are.'
      }
      describe={describe}
    />
  );
}

function Controls() {
  const { simulation, spectra = [], fit = DEFAULT_FIT } = job.value;
  const [low, high] = fit.alpha;
  const fixedAlpha = low === high ? low : null;
  const alphas = [...new Set([null, ...DEFAULT_JOB.alphas, fixedAlpha])];
  const published = spectra.length === 1 ? (spectra[0]?.built_in ?? null) : null;
  return (
    <>
      <SourceChoice />
      {simulation && (
        <>
          <SpectrumChoice />
          <RunChoice />
          <Loudness powers={[-10, -4]} />
          <Seed />
        </>
      )}
      {spectra.length > 0 && (
        <Select
          label="Measured spectrum"
          wide
          value={published}
          options={[
            ...PUBLISHED.map((value) => ({ value, label: PUBLISHED_NAMES[value] })),
            ...(published ? [] : [{ value: null, label: subjectName(job.value, '') }]),
          ]}
          onChange={(value) => value && setJob({ spectra: [publishedSource(value)] })}
        />
      )}
      <Choices
        label="Spectral index α"
        wide
        value={fixedAlpha}
        options={alphas.map((value) => ({ value, label: value === null ? 'Free' : alphaName(value) }))}
        onChange={(value) => setFit({ alpha: value === null ? DEFAULT_FIT.alpha : [value, value] })}
      />
    </>
  );
}

const RANGES = [
  ['omega', 'Ω'],
  ['alpha', 'α'],
  ['alpha_above', 'α above the break'],
  ['break_hz', 'break (Hz)'],
] as const;

function Priors() {
  const { fit = DEFAULT_FIT } = job.value;
  return (
    <>
      {RANGES.flatMap(([name, words]) =>
        ([0, 1] as const).map((end) => (
          <NumberField
            key={name + end}
            label={`${end ? 'Highest' : 'Lowest'} ${words}`}
            value={fit[name][end]}
            onChange={(value) => setFit({ [name]: fit[name].with(end, value ?? 0) })}
          />
        )),
      )}
      <NumberField
        label="Gaussian prior’s σ on α"
        wide
        value={fit.alpha_sigma ?? null}
        min={0.01}
        max={100}
        placeholder="None: flat"
        onChange={(value) => setFit({ alpha_sigma: value ?? undefined })}
      />
    </>
  );
}

function Results({ models, fit }: { models: readonly ModelFit[]; fit: ModelFit }) {
  const fixedIndices = powerLaws.useValue();
  return (
    <>
      <table>
        <thead>
          <tr>
            <th scope="col">Model</th>
            <th scope="col">
              <Term of="bayes">ln Bayes factor</Term>
            </th>
            <th scope="col">Ω limit, flat prior</th>
            <th scope="col">Ω limit, log prior</th>
          </tr>
        </thead>
        <tbody>
          {models.map(({ model, ln_bayes_factor: ln, limits }) => (
            <tr key={model}>
              <th scope="row">{MODEL_NAMES[model]}</th>
              <td>{fixed(ln, 1)}</td>
              <td>{upperLimit(limits.flat)}</td>
              <td>{upperLimit(limits.log_uniform)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <h3>{MODEL_NAMES[fit.model]}: medians</h3>
      <dl class="facts">
        {fit.parameters.map((marginal) => (
          <Fact
            key={marginal.parameter}
            name={PARAMETER_NAMES[marginal.parameter]}
            detail={`90% from ${valueName(marginal, marginal.interval[0])} to ${valueName(marginal, marginal.interval[1])}`}
          >
            {valueName(marginal, marginal.median)}
          </Fact>
        ))}
      </dl>
      {fixedIndices && (
        <section class="stack tight" aria-label="Isotropic limits">
          <h3>Power laws of fixed α</h3>
          <PowerLaws fits={fixedIndices.fits} />
        </section>
      )}
      <p class="note">
        Ω is at {job.value.f_ref} Hz, and its limits are at 95%.
        {isNoise(fit) && ' Nothing is detected, so quote a limit and not a median.'}
      </p>
    </>
  );
}
