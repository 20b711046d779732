import type { Peak } from '../generated/skyhum';
import { fromDegrees, positionName } from '../sky/vectors';
import { useMap, useReport, useStatistics } from '../state/results';
import { job, view } from '../state/store';
import { Fact } from '../ui/controls';
import { alphaName, hertz, pValue, significant } from '../ui/numbers';
import { Term } from '../ui/Term';
import { inPageWords } from '../ui/wording';
import { OmegaFacts } from './Omega';

const WAITING = '…';
/** A peak that noise alone beats more often than this is taken for noise. */
const CHANCE = 0.05;

function peakDetail(peak: Peak | null | undefined, ranked: Peak | null | undefined): string {
  if (!peak) return WAITING;
  const place = positionName(view.value.frame, fromDegrees('equatorial', peak.ra, peak.dec));
  if (!ranked) return `${place} · p ${WAITING}`;
  if (ranked.p_value === null) return place;
  return `${place} · ${pValue(ranked.p_value, ranked.p_value_is_upper_limit)}`;
}

/** The numbers of the current map, ready to quote. */
export function Numbers() {
  const summary = useMap()?.summary;
  const ranked = useStatistics()?.summary.peaks;
  const notes = useReport()?.notes ?? [];
  const { f_ref, radiometer_only, simulation, threshold } = job.value;
  const peaks = summary?.peaks;
  const range =
    summary && `α = ${alphaName(summary.alpha)}, ${hertz(summary.f_min)}–${hertz(summary.f_max)} Hz`;

  return (
    <section class="stack tight" aria-label="Numbers">
      <h2 class="heading">Numbers</h2>
      <dl class="facts">
        <OmegaFacts map={summary} hasModes={!radiometer_only} isSimulated={simulation !== undefined} />
        {!radiometer_only && (
          <Fact name={<Term of="peak">Clean/σ peak</Term>} detail={peakDetail(peaks?.clean, ranked?.clean)}>
            {peaks?.clean ? significant(peaks.clean.snr) : WAITING}
          </Fact>
        )}
        <Fact
          name={<Term of="radiometer">Radiometer peak</Term>}
          detail={peakDetail(peaks?.radiometer, ranked?.radiometer)}
        >
          <span data-fact="radiometer">{peaks ? significant(peaks.radiometer.snr) : WAITING}</span>
        </Fact>
      </dl>
      <p class="note">{range ? `Ω is at ${f_ref} Hz, for ${range}.` : WAITING}</p>
      {(ranked?.clean?.p_value ?? 0) > CHANCE && (
        <p class="note">
          No pixel of the clean map stands above the noise.
          {threshold !== 'data' && ' A threshold from the data trades detail for less noise.'}
        </p>
      )}
      <Notes notes={notes} />
    </section>
  );
}

export function Notes({ notes }: { notes: readonly string[] }) {
  return [...new Set(notes)].map((note) => (
    <p key={note} class="note">
      {note.startsWith('data: ') ? note.replace('d', 'D') : `Note: ${inPageWords(note)}`}.
    </p>
  ));
}
