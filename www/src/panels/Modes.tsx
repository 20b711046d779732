import { useMemo } from 'preact/hooks';
import { Plot } from '../figures/Plot';
import type { PlotSpec, Point } from '../figures/plotFigure';
import { useMap } from '../state/results';
import { job, setJob } from '../state/store';
import { Choices } from '../ui/controls';
import { significant } from '../ui/numbers';
import { Term } from '../ui/Term';
import { FIGURE_WORDS } from '../words/figures';

const LOWEST = 1e-10;

function moveThreshold(share: number): void {
  const threshold = Number((10 ** (Math.round(10 * Math.log10(share)) / 10)).toPrecision(2));
  if (threshold !== job.value.threshold) setJob({ threshold });
}

/** The eigenvalues, with the threshold as a line to drag. A lesson has plainer words, and less room. */
export function Modes({ lessonHeight }: { lessonHeight?: number }) {
  const map = useMap();
  const chosen = job.value.threshold;
  const threshold = typeof chosen === 'number' ? chosen : map?.summary.threshold;
  const total = map?.summary.modes_total ?? 12 * job.value.nside ** 2;
  const kept = map?.summary.modes_kept ?? 0;

  const spec = useMemo((): PlotSpec => {
    const points = Array.from(map?.eigenvalues ?? [], (y, index): Point => ({ x: index + 1, y }));
    // It follows the eigenvalues alone, so that the axis holds still under a drag.
    const lowest =
      10 ** Math.floor(Math.log10(Math.max(LOWEST, Math.min(1e-3, (points.at(-1)?.y ?? 1e-5) / 3))));
    // A short observation measures only a few modes, and the rest would leave the plot nearly empty.
    const measured = points.filter(({ y }) => y >= lowest).length;
    const last = measured > 0 && measured < total / 2 ? Math.ceil(1.2 * measured) : total;
    const level = threshold
      ? {
          value: threshold,
          label: lessonHeight ? FIGURE_WORDS.line : `Threshold ${significant(threshold, 2)}`,
          crossing: kept,
        }
      : undefined;
    return {
      title: 'Eigenvalues of the Fisher matrix',
      summary: `Eigenvalues of the Fisher matrix: ${kept} of ${total} modes are above the threshold. The up and down arrow keys move it.`,
      x: { label: 'Mode', range: [0, last], log: false },
      y: {
        label: lessonHeight ? FIGURE_WORDS.measured : 'Eigenvalue / largest',
        range: [lowest, 1],
        log: true,
      },
      series: [
        { label: 'Kept', mark: 'line', colour: 'accent', points: points.slice(0, kept) },
        { label: 'Dropped', mark: 'dashes', colour: 'muted', points: points.slice(kept) },
      ],
      level,
      height: lessonHeight ?? 250,
    };
  }, [map, threshold, kept, total, lessonHeight]);

  const rule =
    typeof chosen === 'number' ? 'fixed' : chosen === 'paper' || chosen === 'data' ? chosen : 'auto';
  return (
    <section class="stack tight modes" aria-label="Modes">
      <div class="row spread">
        <h2>
          <Term of="modes">Modes</Term> kept:{' '}
          <span data-fact="modes">{map ? `${kept} of ${total}` : '…'}</span>
        </h2>
        {!lessonHeight && (
          <Choices
            label="Threshold"
            hideLabel
            value={rule}
            options={[
              { value: 'data', label: 'From data' },
              { value: 'auto', label: 'Auto' },
              { value: 'paper', label: 'Paper' },
              { value: 'fixed', label: 'Fixed' },
            ]}
            onChange={(value) => setJob({ threshold: value === 'fixed' ? (threshold ?? 1e-4) : value })}
          />
        )}
      </div>
      <Plot
        spec={spec}
        hint="Drag the line. Lower keeps more modes: more detail, and more noise."
        describe={({ x, y }) => `Mode ${x}: ${significant(y)} of the largest eigenvalue`}
        onLevel={moveThreshold}
      />
    </section>
  );
}
