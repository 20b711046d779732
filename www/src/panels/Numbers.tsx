import type { Peak } from '../generated/skyhum';
import { fromDegrees, positionName } from '../sky/vectors';
import { useMap, useReport, useStatistics } from '../state/results';
import { job, view } from '../state/store';
import { Fact } from '../ui/controls';
import { alphaName, hertz, pValue, significant, withError } from '../ui/numbers';
import { Term } from '../ui/Term';
import { inPageWords } from '../ui/wording';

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
  const { omega, peaks, injected } = summary ?? {};
  const range =
    summary && `α = ${alphaName(summary.alpha)}, ${hertz(summary.f_min)}–${hertz(summary.f_max)} Hz`;
  const isUneven = !['none', 'monopole', undefined].includes(job.value.simulation?.sky.kind);
  return (
    <section class="stack tight" aria-label="Numbers">
      <h2 class="heading">Numbers</h2>
      <dl class="facts">
        <Fact
          name={
            <>
              <Term of="omega">Isotropic Ω</Term> at {job.value.f_ref} Hz
            </>
          }
          detail={range ? `${range}${isUneven ? ', as if the sky were uniform' : ''}` : WAITING}
        >
          <span data-fact="omega">{omega ? withError(omega.estimate, omega.sigma) : WAITING}</span>
        </Fact>
        <Fact name={<Term of="limit">Its upper limit, 95%</Term>}>
          {omega ? significant(omega.limits.flat) : WAITING}
        </Fact>
        {!job.value.radiometer_only && (
          <Fact
            name={<Term of="peak">Peak of clean / σ</Term>}
            detail={peakDetail(peaks?.clean, ranked?.clean)}
          >
            {peaks?.clean ? significant(peaks.clean.snr) : WAITING}
          </Fact>
        )}
        <Fact
          name={<Term of="radiometer">Peak radiometer SNR</Term>}
          detail={peakDetail(peaks?.radiometer, ranked?.radiometer)}
        >
          <span data-fact="radiometer">{peaks ? significant(peaks.radiometer.snr) : WAITING}</span>
        </Fact>
        {job.value.simulation && !job.value.radiometer_only && (
          <Fact name="Sky that was put in" detail={injected ? `SNR ${significant(injected.snr)}` : WAITING}>
            {injected ? `Ω = ${significant(injected.omega)}` : WAITING}
          </Fact>
        )}
      </dl>
      {(ranked?.clean?.p_value ?? 0) > CHANCE && (
        <p class="note">
          No pixel of the clean map stands above the noise. A higher threshold trades detail for less noise.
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
