import { type Component, DEFAULT_SKY_FIT, type ExtraSky, type Report } from '../generated/skyhum';
import { BandChoice, Indices, MapChoice, Resolution } from '../panels/analysis';
import { Exports } from '../panels/Exports';
import { LayerMap } from '../panels/LayerMap';
import { Lead } from '../panels/Lead';
import { quotedOmega } from '../panels/Omega';
import { Loudness, RunChoice, Seed } from '../panels/simulation';
import { Wanted } from '../panels/Wanted';
import { fromDegrees, positionName } from '../sky/vectors';
import { FIT_JOBS, powerLaw } from '../state/fits';
import { shownIndex, useReport } from '../state/results';
import { job, setSimulation, setView, view } from '../state/store';
import { Check, Fact, LogSlider } from '../ui/controls';
import { Later } from '../ui/Later';
import { alphaName, significant, statement } from '../ui/numbers';
import { dataName, networkName, rangeName, skyName, spectrumName } from '../views/names';
import { Details, type Experiment, FitSkyChoice, SourceChoice, showsTruth, WAITING } from './parts';
import { skyFitExports } from './results';
import { TemplateChoice, TemplateResults } from './Templates';

const EXPERIMENTS: Experiment[] = [
  {
    label: 'a uniform sky in place of the plane',
    lookFor: 'The isotropic template takes the power, and the plane’s falls to nothing.',
    simulation: { sky: { kind: 'monopole' } },
  },
  {
    label: 'spectra that are alike',
    lookFor: 'α = 0 and 2/3 are harder to tell apart, so fewer modes of the plane stand above the noise.',
    simulation: {
      extra_skies: FIT_JOBS.components.simulation?.extra_skies?.map((extra) => ({
        ...extra,
        spectrum: powerLaw(2 / 3),
        omega: 1e-6,
      })),
    },
    job: { alphas: [0, 2 / 3], sky_fit: { ...DEFAULT_SKY_FIT, separate: true } },
  },
];

function subject(): string {
  const { simulation } = job.value;
  if (!simulation) return dataName(job.value) || 'your data';
  const skies = [simulation, ...(simulation.extra_skies ?? [])].map(
    ({ sky, spectrum }) => `${skyName(sky, '')} (${spectrumName(spectrum).replace(' power law', '')})`,
  );
  return `${skies.join(' and ')}, seen by ${networkName(simulation)}`;
}

export function Components() {
  const report = useReport();
  const index = shownIndex(report);
  const mixed = report?.maps[index] ?? null;
  const { alphas, sky_fit: settings, radiometer_only } = job.value;
  const separated = report?.sky_fit?.components ?? (settings?.separate ? alphas.map(() => null) : []);
  const assumed =
    mixed && (report?.job.bands ? rangeName(mixed.summary) : `α = ${alphaName(mixed.summary.alpha)}`);
  const templates = report?.sky_fit?.summary.maps[index]?.templates;
  return (
    <>
      <Lead>Skies with different spectra can be told apart, and mapped one by one: here, {subject()}.</Lead>
      <Wanted />
      <div class="columns maps">
        <LayerMap
          map={mixed}
          layer={radiometer_only ? 'radiometer_snr' : 'clean'}
          title="Ordinary map"
          detail={assumed ?? undefined}
          hint="It assumes one spectrum, so any other sky leaks into it."
        />
        {separated.map((map, place) => {
          const alpha = `α = ${alphaName(map?.summary.alpha ?? alphas[place] ?? 0)}`;
          return (
            <LayerMap
              key={alpha}
              map={map}
              layer={showsTruth() ? 'true' : 'clean'}
              title={showsTruth() ? 'True component' : 'Component'}
              detail={alpha}
              isNonnegative={map?.layers.eigenmode !== undefined}
              hint={showsTruth() ? undefined : 'The part with this spectrum, free of the others.'}
            />
          );
        })}
      </div>
      <Details
        controls={<Controls report={report} />}
        results={
          <>
            {!report && <p class="note">{WAITING}</p>}
            {report?.sky_fit?.summary.components.map((component) => (
              <Results key={component.map.name} component={component} />
            ))}
            {templates && <TemplateResults fit={templates} />}
          </>
        }
        notes={report?.notes}
        experiments={EXPERIMENTS}
      >
        Each spectrum weighs the frequencies in its own way, and the Fisher matrix between two spectra says
        how much one sky mimics the other. Solving for all at once undoes that, at the price of more noise.
        Templates ask less of the data: their shapes are given, and only one number each is fitted.
      </Details>
      <Later>
        <Exports
          files={skyFitExports(
            separated.length > 0 ? separated.map((map) => map?.summary.fits) : [mixed?.summary.fits],
          )}
        />
      </Later>
    </>
  );
}

function Controls({ report }: { report: Report | null }) {
  const { simulation, bands, sky_fit: settings } = job.value;
  const [extra, ...others] = simulation?.extra_skies ?? [];
  const changeExtra = (next: ExtraSky) => setSimulation({ extra_skies: [next, ...others] });
  return (
    <>
      <SourceChoice />
      {simulation && (
        <>
          <FitSkyChoice />
          <RunChoice />
          <Loudness />
          {extra && (
            <LogSlider
              label="Second sky"
              symbol="Ω"
              value={extra.omega}
              powers={[-11, -4]}
              onChange={(omega) => changeExtra({ ...extra, omega })}
            />
          )}
          <Seed />
          <Check label="Show the truth" value={view.value.truth} onChange={(truth) => setView({ truth })} />
        </>
      )}
      {!bands && <Indices fewest={settings?.separate ? 2 : 1} />}
      <Resolution />
      <TemplateChoice />
      {bands ? <BandChoice report={report} /> : <MapChoice />}
    </>
  );
}

function Results({ component: { map, peak_omega: peak } }: { component: Component }) {
  const { alpha, injected, peaks } = map;
  const place = positionName(
    view.value.frame,
    fromDegrees('equatorial', peaks.radiometer.ra, peaks.radiometer.dec),
  );
  return (
    <dl class="facts">
      <Fact
        name={`Component α = ${alphaName(alpha)}`}
        detail={injected ? `put in: ${significant(injected.omega)}` : undefined}
      >
        {statement(quotedOmega(map))}
      </Fact>
      <Fact name="Its peak, as a point" detail={place}>
        {statement(peak)}
      </Fact>
    </dl>
  );
}
