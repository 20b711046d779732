import { useMemo } from 'preact/hooks';
import { DEFAULT_SKY_FIT, type FoundSource, type MapFit, type Report } from '../generated/skyhum';
import { BandChoice, Indices, MapChoice, Resolution } from '../panels/analysis';
import { Exports } from '../panels/Exports';
import { LayerMap } from '../panels/LayerMap';
import { Lead } from '../panels/Lead';
import { Loudness, RunChoice, Seed, SpectrumChoice } from '../panels/simulation';
import { Wanted } from '../panels/Wanted';
import { fromDegrees, positionName } from '../sky/vectors';
import { powerLaw } from '../state/fits';
import { shownIndex, useReport } from '../state/results';
import { job, setView, view } from '../state/store';
import { Check, Choices, Fact } from '../ui/controls';
import { Later } from '../ui/Later';
import { NumberField } from '../ui/NumberField';
import { pValue, significant, statement, upperLimit, withError } from '../ui/numbers';
import { Term } from '../ui/Term';
import { subjectName } from '../views/names';
import {
  Details,
  type Experiment,
  FitSkyChoice,
  SourceChoice,
  setSkyFit,
  TitledPlot,
  WAITING,
} from './parts';
import { closeUp, isSignificant, regionsOverlay } from './regions';
import { skyFitExports } from './results';

const EXPERIMENTS: Experiment[] = [
  {
    label: '30 loud points',
    lookFor: 'The eigenmode map is all ripples, while the non-negative one picks out the points.',
    simulation: { sky: { kind: 'points', count: 30 }, spectrum: powerLaw(0), omega: 1e-5 },
    job: { alphas: [0], threshold: 1e-3, sky_fit: { ...DEFAULT_SKY_FIT, solver: 'nonnegative' } },
  },
  {
    label: 'noise alone',
    lookFor: 'Some pixels still light up, but no source is found. Trust the p-values, not the picture.',
    simulation: { sky: { kind: 'none' } },
  },
];

export function Sharp() {
  const report = useReport();
  const index = shownIndex(report);
  const [map, fit] = [report?.maps[index] ?? null, report?.sky_fit?.summary.maps[index]];
  const { simulation, sky_fit: settings, radiometer_only } = job.value;
  const isNonnegative = map ? Boolean(fit?.nonnegative) : settings?.solver === 'nonnegative';
  const overlay = useMemo(
    () => fit && regionsOverlay(fit.sources, report?.sky_fit?.regions[index] ?? []),
    [report, fit, index],
  );
  const marks = fit?.sources.some(isSignificant)
    ? 'The found sources are numbered, with their 90% regions.'
    : 'No point source is marked.';
  return (
    <>
      <Lead>
        Power cannot be negative, and a <Term of="nonnegative">fit that knows it</Term> makes a sharper map of{' '}
        {subjectName(job.value, '')}.
      </Lead>
      <Wanted />
      <div class="columns maps">
        <LayerMap map={map} layer={simulation ? 'true' : 'radiometer_snr'} />
        {!radiometer_only && <LayerMap map={map} layer={isNonnegative ? 'eigenmode' : 'clean'} />}
        {isNonnegative ? (
          <LayerMap
            map={map}
            layer="clean"
            title="Non-negative map"
            isNonnegative
            overlay={overlay}
            hint={marks}
          />
        ) : (
          <LayerMap map={map} layer="radiometer_snr" title="Found sources" overlay={overlay} hint={marks} />
        )}
      </div>
      <Details
        controls={<Controls report={report} />}
        results={
          report && fit ? (
            <>
              <CloseUp report={report} />
              <Results fit={fit} />
            </>
          ) : (
            <p class="note">{WAITING}</p>
          )
        }
        notes={report?.notes}
        experiments={EXPERIMENTS}
      >
        The eigenmode map drops what is poorly measured, which leaves ripples. Forbidding negative power rules
        the ripples out instead, so it suits skies that are mostly dark. The finder fits one point after
        another, anywhere on the sky, until the next could be noise, and gives each a{' '}
        <Term of="region">90% region</Term>.
      </Details>
      <Later>
        <Exports files={skyFitExports([map?.summary.fits])} />
      </Later>
    </>
  );
}

function Controls({ report }: { report: Report | null }) {
  const { simulation, sky_fit: settings, bands } = job.value;
  return (
    <>
      <SourceChoice />
      {simulation ? (
        <>
          <FitSkyChoice />
          <SpectrumChoice />
          <Loudness />
          <Seed />
          <RunChoice />
        </>
      ) : (
        !bands && <Indices />
      )}
      <Resolution />
      <NumberField
        label="Sources to look for"
        value={settings?.sources ?? 0}
        min={0}
        max={50}
        step={1}
        onChange={(sources) => setSkyFit({ sources: sources ?? 0 })}
      />
      <Check
        label="Non-negative map"
        value={settings?.solver === 'nonnegative'}
        onChange={(isOn) => setSkyFit({ solver: isOn ? 'nonnegative' : 'eigenmodes' })}
      />
      {bands ? <BandChoice report={report} /> : <MapChoice />}
    </>
  );
}

function CloseUp({ report }: { report: Report }) {
  const index = shownIndex(report);
  const sources = report.sky_fit?.summary.maps[index]?.sources ?? [];
  const found = Math.min(view.value.found, sources.length - 1);
  const source = sources[found];
  const spec = useMemo(() => {
    const sky = report.job.simulation?.sky;
    const outline = report.sky_fit?.regions[index]?.[found] ?? [];
    return source && closeUp(source, found + 1, outline, sky?.kind === 'sources' ? sky.sources : []);
  }, [report, index, found, source]);
  if (!spec) return null;
  const options = sources.map((_, value) => ({ value, label: String(value + 1) }));
  return (
    <TitledPlot
      spec={spec}
      heading={
        <Choices
          label="Source to show close up"
          value={found}
          options={options}
          onChange={(value) => setView({ found: value })}
        />
      }
      hint={
        report.job.simulation
          ? 'Try new noise: the truth is inside nine times in ten.'
          : 'The source is inside nine times in ten.'
      }
      describe={({ x, y }, { label }) =>
        `${label}: ${positionName('equatorial', fromDegrees('equatorial', x, y))}`
      }
    />
  );
}

function sourceDetail(source: FoundSource): string {
  const place = source.ambiguous
    ? 'other places fit as well'
    : `90% within ${significant(source.region.area, 2)} deg²`;
  return `SNR ${significant(source.snr)} · ${pValue(source.p_value)} · ${isSignificant(source) ? place : 'could be noise'}`;
}

function Results({ fit }: { fit: MapFit }) {
  const { isotropic, nonnegative, sources } = fit;
  const isCutShort = sources.length > 0 && sources.every(isSignificant);
  return (
    <>
      <dl class="facts">
        {sources.map((source, index) => (
          <Fact
            key={source.ra}
            name={`${index + 1}. ${positionName(view.value.frame, fromDegrees('equatorial', source.ra, source.dec))}`}
            detail={sourceDetail(source)}
          >
            {isSignificant(source)
              ? `Ω = ${withError(source.omega.estimate, source.omega.sigma)}`
              : `Ω < ${upperLimit(source.omega.limits.flat)}`}
          </Fact>
        ))}
        {isotropic && <Fact name="The isotropic sky beside them">{statement(isotropic)}</Fact>}
        {nonnegative && (
          <Fact name="Pixels above zero" detail="Noise can only add to them, so their sum is no measure of Ω">
            {nonnegative.pixels_lit}
          </Fact>
        )}
        {typeof nonnegative?.error_ratio === 'number' && (
          <Fact name="The map’s squared error" detail="relative to the eigenmode map’s">
            {significant(nonnegative.error_ratio, 2)}
          </Fact>
        )}
      </dl>
      {isCutShort && (
        <p class="note">
          The search stopped before it reached noise. Any further sources bias these, so look for more.
        </p>
      )}
    </>
  );
}
