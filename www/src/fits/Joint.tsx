import { useMemo } from 'preact/hooks';
import type { PlotSpec } from '../figures/plotFigure';
import type { JointFit, Report } from '../generated/skyhum';
import { BandChoice, BandCount, BandSlope, pickBand, Resolution } from '../panels/analysis';
import { Exports } from '../panels/Exports';
import { LayerMap } from '../panels/LayerMap';
import { Lead } from '../panels/Lead';
import { quotedOmega } from '../panels/Omega';
import { DetectorChoice, Loudness, RunChoice, Seed, SpectrumChoice } from '../panels/simulation';
import { curve, describeOmega, estimatesAndLimits, omegaPlot } from '../panels/spectra';
import { Wanted } from '../panels/Wanted';
import { adaptiveBands } from '../state/jobs';
import { shownIndex, useReport } from '../state/results';
import { job, setJob } from '../state/store';
import { Fact } from '../ui/controls';
import { Later } from '../ui/Later';
import { isDetected, significant, statement } from '../ui/numbers';
import { Term } from '../ui/Term';
import { rangeName, subjectName } from '../views/names';
import {
  Details,
  type Experiment,
  FitSkyChoice,
  SourceChoice,
  showsTruth,
  TitledPlot,
  TruthChoice,
  WAITING,
} from './parts';
import { skyFitExports } from './results';

const EXPERIMENTS: Experiment[] = [
  {
    label: 'merging binaries, in ten bands',
    lookFor:
      'The fit is told nothing of how their spectrum turns over, and follows it. It takes a while, as it fits the slope inside each band too.',
    simulation: { spectrum: { kind: 'compact_binaries' }, omega: 1e-3 },
    job: { bands: adaptiveBands(10, 'fit') },
  },
  {
    label: 'a quieter sky',
    lookFor: 'The high bands sink into the noise, and the joint sky loses the detail that they gave.',
    simulation: { omega: 1e-5 },
  },
];

export function Joint() {
  const report = useReport();
  const band = report?.maps[shownIndex(report)] ?? null;
  const joint = report?.sky_fit?.summary.joint ?? null;
  const layers = report?.sky_fit?.joint_layers;
  const { simulation, bands } = job.value;
  const reference = joint?.bands[joint.reference_band];
  const hint = reference
    ? `One sky for all bands, at its power in ${rangeName(reference)}.`
    : report
      ? 'No sky stands above the noise.'
      : '';
  return (
    <>
      <Lead>
        One sky, and a loudness for each <Term of="bands">band</Term>, fitted together to{' '}
        {subjectName(job.value, '')}. The sharp high bands help the blurred low ones.
      </Lead>
      <Wanted />
      <div class="columns maps">
        <Spectrum report={report} />
        <LayerMap
          map={band}
          layer={band?.layers.eigenmode ? 'eigenmode' : 'clean'}
          title={band ? `${rangeName(band.summary)} alone` : 'One band alone'}
          hint="The band’s own clean map, as in the Spectrum view."
        />
        <LayerMap
          map={layers ? { layers } : null}
          layer={showsTruth() ? 'true' : 'clean'}
          title={showsTruth() ? 'True sky' : 'Joint sky'}
          heading={simulation && <TruthChoice label="Joint sky" />}
          isNonnegative={Boolean(joint?.nonnegative)}
          hint={showsTruth() ? undefined : hint}
        />
      </div>
      <Details
        controls={
          <>
            <SourceChoice />
            {simulation && (
              <>
                <FitSkyChoice />
                <SpectrumChoice />
                <Loudness powers={[-8, 2]} />
                <Seed />
                <RunChoice />
                <Resolution />
                <DetectorChoice />
              </>
            )}
            {!simulation && <Resolution />}
            {bands && <BandCount bands={bands} onChange={(value) => setJob({ bands: value })} />}
            {bands && (
              <BandSlope value={bands.alpha} onChange={(alpha) => setJob({ bands: { ...bands, alpha } })} />
            )}
            <BandChoice report={report} />
          </>
        }
        results={joint ? <Results joint={joint} /> : <p class="note">{hint || WAITING}</p>}
        notes={report?.notes}
        experiments={EXPERIMENTS}
      >
        A low band has wide fringes, so by itself it cannot see small things. If the sky looks the same at
        every frequency, the bands can share it: the high ones say where the power is, and each band says only
        how much. Unless Ω is flat inside each band, let its slope be fitted too.
      </Details>
      <Later>
        <Exports files={skyFitExports([joint?.fits])} />
      </Later>
    </>
  );
}

function Spectrum({ report }: { report: Report | null }) {
  const chosen = report?.maps[shownIndex(report)]?.summary;
  const spec = useMemo((): PlotSpec => {
    const bands = (report?.sky_fit?.summary.joint?.bands ?? []).map(({ f_mean, f_min, f_max, omega }) => ({
      x: f_mean,
      span: [f_min, f_max] as const,
      omega,
    }));
    const alone = (report?.maps ?? []).flatMap(({ summary }) => {
      const omega = quotedOmega(summary);
      return isDetected(omega) ? { x: summary.f_mean, y: omega.estimate, error: omega.sigma } : [];
    });
    return {
      ...omegaPlot(
        'Energy density of the joint fit',
        `Energy density of the joint fit, in ${bands.length} bands.`,
        [
          { label: 'Each band alone', mark: 'dots', colour: 'muted', points: alone },
          ...estimatesAndLimits(bands, 'Joint fit'),
          curve('Put in', report?.true_spectrum ?? []),
        ],
      ),
      highlight: chosen && [chosen.f_min, chosen.f_max],
      height: 276,
    };
  }, [report, chosen]);
  return (
    <TitledPlot
      spec={spec}
      hint="Click a band for its own map."
      describe={describeOmega}
      onPick={({ x }) => pickBand(report, x)}
    />
  );
}

function Results({ joint }: { joint: JointFit }) {
  return (
    <dl class="facts">
      {joint.bands.map((band) => (
        <Fact
          key={band.f_min}
          name={rangeName(band)}
          detail={band.injected === null ? undefined : `put in: ${significant(band.injected)}`}
        >
          {statement(band.omega)}
        </Fact>
      ))}
      <Fact
        name={
          <>
            <Term of="modes">Modes</Term> above the noise
          </>
        }
      >
        {joint.modes_kept} of {12 * joint.nside ** 2}
      </Fact>
    </dl>
  );
}
