import { useMemo } from 'preact/hooks';
import { Plot } from '../figures/Plot';
import { logRange, type PlotSpec, type Series } from '../figures/plotFigure';
import type { MapSummary, Report } from '../generated/skyhum';
import { BandChoice, BandCount, BandSlope, MapChoice, pickBand } from '../panels/analysis';
import { Exports } from '../panels/Exports';
import { Isotropic } from '../panels/Isotropic';
import { ChosenMap } from '../panels/LayerMap';
import { Lead } from '../panels/Lead';
import { Notes } from '../panels/Numbers';
import { isAnisotropic, OmegaFacts, quotedOmega } from '../panels/Omega';
import { Loudness, RunChoice, SkyChoice, SpectrumChoice } from '../panels/simulation';
import { curve, describeOmega, estimatesAndLimits, omegaPlot } from '../panels/spectra';
import { Wanted } from '../panels/Wanted';
import { BAND_EXPORTS } from '../state/exports';
import { shownIndex, useBands, useStatistics } from '../state/results';
import { job, setBands, setView, state, view } from '../state/store';
import { Choices } from '../ui/controls';
import { Later } from '../ui/Later';
import { alphaName, isDetected, significant, withError } from '../ui/numbers';
import { Term } from '../ui/Term';
import { rangeName, subjectName } from './names';

export function Spectrum() {
  const report = useBands();
  const band = report?.maps[shownIndex(report)] ?? null;
  const { simulation } = job.value;
  return (
    <>
      <Lead>
        The spectrum of {subjectName(job.value, view.value.skyFile)}. Each <Term of="bands">band</Term> is
        mapped by itself, so only the slope inside it is assumed.
      </Lead>
      <Wanted />
      <div class="part">
        <Later>
          <div class="columns two maps pins-first">
            <BandPlot report={report} chosen={band?.summary} />
            <ChosenMap
              place={job.value.radiometer_only ? 'rawOfData' : 'solved'}
              map={band}
              detail={band ? rangeName(band.summary) : undefined}
            />
          </div>
        </Later>
        <Later>
          <div class="columns two ruled">
            <section class="stack" aria-label="Settings">
              <div class="fields">
                <SourceChoice />
                <BandCount bands={state.value.bands} onChange={(bands) => setBands({ bands })} />
                <BandSlope
                  value={state.value.slope}
                  more={[{ value: 'index' as const, label: `α = ${alphaName(job.value.alphas[0] ?? 0)}` }]}
                  onChange={(slope) => setBands({ slope })}
                />
                {simulation && (
                  <>
                    <SkyChoice />
                    <SpectrumChoice />
                    <Loudness />
                    <RunChoice />
                  </>
                )}
                <BandChoice report={report} />
                <MapChoice />
              </div>
              {band && <BandFacts band={band.summary} />}
              <Notes notes={report?.notes ?? []} />
            </section>
            <Multipoles />
          </div>
        </Later>
      </div>
      <Later>
        <Isotropic />
        <Exports files={BAND_EXPORTS} />
      </Later>
    </>
  );
}

function BandFacts({ band }: { band: MapSummary }) {
  const modes = band.modes_kept === null ? '' : `, with ${band.modes_kept} of ${band.modes_total} modes`;
  return (
    <>
      <p class="note" data-fact="band">
        {rangeName(band)}
        {modes} at nside {band.nside}
        {band.alpha !== 0 && ` and a slope of α = ${alphaName(band.alpha)}`}:
      </p>
      <dl class="facts">
        <OmegaFacts
          map={band}
          hasModes={band.modes_kept !== null}
          isSimulated={job.value.simulation !== undefined}
        />
      </dl>
    </>
  );
}

function SourceChoice() {
  return (
    <Choices
      label="Source"
      value={view.value.source}
      options={[
        { value: 'simulation', label: 'Simulation' },
        { value: 'data', label: 'Data' },
      ]}
      onChange={(source) => setView({ source })}
    />
  );
}

function BandPlot({ report, chosen }: { report: Report | null; chosen: MapSummary | undefined }) {
  const spec = useMemo((): PlotSpec => {
    const summaries = report?.maps.map(({ summary }) => summary) ?? [];
    const bands = (areAnisotropic: boolean) =>
      summaries
        .filter((band) => isAnisotropic(band) === areAnisotropic)
        .map((band) => ({
          x: band.f_mean,
          span: [band.f_min, band.f_max] as const,
          omega: quotedOmega(band),
        }));
    const series: Series[] = [
      ...estimatesAndLimits(bands(false), 'Ω if isotropic', 'accent', '95% limit if isotropic'),
      ...estimatesAndLimits(bands(true), 'Ω for any sky', 'ink', '95% limit for any sky'),
      curve('Put in', report?.true_spectrum ?? []),
    ];
    const limits = summaries.filter((band) => !isDetected(quotedOmega(band))).length;
    const summary = `Energy density in ${summaries.length} bands, of which ${limits} give only an upper limit.`;
    return {
      ...omegaPlot('Energy density in each band', summary, series),
      highlight: chosen && [chosen.f_min, chosen.f_max],
    };
  }, [report, chosen]);
  return (
    <section class="stack tight" aria-label="Bands">
      <h2 class="heading">{spec.title}</h2>
      <Plot
        spec={spec}
        hint="Click a band for its map."
        describe={describeOmega}
        onPick={({ x }) => pickBand(report, x)}
      />
    </section>
  );
}

function Multipoles() {
  const summary = useStatistics()?.summary;
  const spec = useMemo((): PlotSpec => {
    const spectrum = summary?.multipoles?.spectrum ?? [];
    const those = (areDetected: boolean) => spectrum.filter(({ is_detected }) => is_detected === areDetected);
    const series: Series[] = [
      {
        label: 'Over 3σ',
        mark: 'dots',
        colour: 'accent',
        points: those(true).map(({ l, omega_per_sr: root }) => ({
          x: l,
          y: root.estimate,
          error: root.sigma,
        })),
      },
      {
        label: '95% limit',
        mark: 'limits',
        colour: 'ink',
        points: those(false).flatMap(({ l, omega_per_sr: { limit } }) => (limit ? [{ x: l, y: limit }] : [])),
      },
      {
        label: 'Noise',
        mark: 'dashes',
        colour: 'muted',
        points: spectrum
          .filter(({ n_l }) => n_l > 0)
          .map(({ l, omega_per_sr: root }) => ({ x: l, y: root.noise })),
      },
    ];
    const highest = spectrum.at(-1)?.l ?? job.value.l_max;
    return {
      title: `Angular power of the broadband map${summary ? `, α = ${alphaName(summary.alpha)}` : ''}`,
      summary: `Angular power up to multipole ${highest}. At multipole 0 it is ${significant(spectrum[0]?.c_l ?? Number.NaN)} in strain units.`,
      x: { label: 'Multipole ℓ', range: [-0.5, highest + 0.5], log: false },
      y: {
        label: '√Cℓ (Ω per steradian)',
        range: logRange(
          series.flatMap(({ points }) => points.map(({ y }) => y)),
          8,
        ),
        log: true,
      },
      series,
    };
  }, [summary]);
  return (
    <section class="stack tight" aria-label="Angular power">
      <h2>
        <Term of="multipoles">Angular power</Term>
        {spec.title.replace('Angular power', '')}
      </h2>
      <Plot
        spec={spec}
        hint="An estimate below 3σ, or one that the kept modes hold only in part, is shown as its limit."
        describe={({ x, y, error }, { label }) =>
          `${label} at ℓ = ${x}: ${error ? withError(y, error) : significant(y, 2)}`
        }
      />
    </section>
  );
}
