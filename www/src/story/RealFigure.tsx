/** Scene 7: the painted sky as it drowns, and where the real limit and the expected background lie. */

import { useMemo } from 'preact/hooks';
import { readers } from '../engine/pools';
import { Canvas } from '../figures/Canvas';
import type { Figure } from '../figures/figure';
import { DEFAULT_JOB, EXPECTED_OMEGA } from '../generated/skyhum';
import { LayerMap } from '../panels/LayerMap';
import { isAnisotropic } from '../panels/Omega';
import { reachOf } from '../sky/colours';
import { EVEN_FORECAST } from '../state/fits';
import { resource } from '../state/resource';
import { runMaps } from '../state/results';
import { view } from '../state/store';
import { isDetected } from '../ui/numbers';
import { REAL } from '../words/story';
import { quietJob, shareOf } from './loudness';
import { type Pen, sketch } from './sketch';

const MERGERS_ALPHA = 2 / 3;
const LADDER_HEIGHT = 140;

const quiet = resource({
  topic: 'quiet sky',
  args: () => ({ job: quietJob(), digests: [] }),
  family: () => '',
  compute: runMaps,
});

/** The O1–O3 limit as `skyhum isotropic` gives it, and the time that `skyhum forecast` gives O5 for an even sky. */
const outlook = resource({
  topic: 'outlook',
  args: () => 0,
  async compute(_, work) {
    const [{ fits }, { results }] = await Promise.all([
      readers.run('fitPublished', [['O1-O3'], { ...DEFAULT_JOB, alphas: [MERGERS_ALPHA] }], work),
      readers.run('forecast', [{ ...EVEN_FORECAST, nside: 1, alphas: [MERGERS_ALPHA] }], work),
    ]);
    return { limit: fits[0]?.omega.limits.flat ?? Number.NaN, days: results.monopole.days ?? Number.NaN };
  },
});

function drawLadder(
  pen: Pen,
  { limit, days }: { limit: number; days: number },
  pretend: number | null,
  width: number,
) {
  const x = (omega: number) => 9 + (width - 18) * shareOf(omega);
  const [top, bottom, right] = [54, 78, width - 1];
  pen.area(
    [
      [1, top],
      [right, top],
      [right, bottom],
      [1, bottom],
    ],
    'wash',
  );
  pen.area(
    [
      [x(limit), top],
      [right, top],
      [right, bottom],
      [x(limit), bottom],
    ],
    'ring',
    0.16,
  );
  pen.text(REAL.ruledOut, [(x(limit) + right) / 2, top + 12], { align: 'center', colour: 'ink', size: 12 });
  pen.line(
    [
      [x(limit), top - 2],
      [x(limit), bottom + 20],
    ],
    'ring',
    2.5,
  );
  pen.text(REAL.limit(limit / EXPECTED_OMEGA), [x(limit) + 6, bottom + 13], { colour: 'ring', isBold: true });
  pen.line(
    [
      [x(EXPECTED_OMEGA), top - 2],
      [x(EXPECTED_OMEGA), bottom + 3],
    ],
    'wave',
    2.5,
  );
  pen.text(REAL.expected, [1, bottom + 13], { colour: 'wave', isBold: true });
  const [first, second] = width < 440 ? REAL.when(days) : [REAL.when(days).join(' ')];
  pen.text(first ?? '', [1, bottom + 35], { colour: 'wave' });
  pen.text(second ?? '', [1, bottom + 52], { colour: 'wave' });
  pen.text(REAL.ladder, [1, 12], { colour: 'ink', isBold: true });
  pen.text(REAL.louder, [right, 12], { align: 'right' });
  if (pretend === null) return;
  const at = x(pretend);
  pen.area(
    [
      [at, top],
      [at - 7, top - 11],
      [at + 7, top - 11],
    ],
    'ink',
  );
  pen.text(REAL.pretend, [Math.min(width - 48, Math.max(48, at)), top - 20], {
    align: 'center',
    colour: 'ink',
  });
}

export function Ladder({ pretend = null }: { pretend?: number | null }) {
  const data = outlook.useValue();
  const figure = useMemo((): Figure => {
    const content = data && {
      summary: `${REAL.summary(data.limit / EXPECTED_OMEGA)} ${REAL.when(data.days).join(' ')}`,
      prepare:
        ({ width }: { width: number }) =>
        (pen: Pen) =>
          drawLadder(pen, data, pretend, width),
    };
    const zoom = (width: number) => Math.max(1, width / 560);
    return {
      ...sketch({ title: REAL.ladder, content, zoom }),
      height: (width) => Math.round(LADDER_HEIGHT * zoom(width)),
    };
  }, [data, pretend]);
  return <Canvas figure={figure} />;
}

export function RealFigure() {
  const map = quiet.useValue()?.maps[0] ?? null;
  const seen =
    REAL.seen[!map || isAnisotropic(map.summary) ? 2 : Number(isDetected(map.summary.omega))] ?? '';
  // On one scale the sky is seen to fade while the noise stays.
  const reach = Math.max(reachOf(map?.layers.true), reachOf(map?.layers.clean));
  const plain = { map, reach, colourKey: 'none', isNonnegative: true, isBare: true } as const;
  return (
    <div class="drowning">
      <LayerMap {...plain} layer="true" title={REAL.sky} heading={<h3>{REAL.sky}</h3>} />
      <LayerMap {...plain} layer="clean" title={seen} heading={<h3>{seen}</h3>} />
      <Ladder pretend={view.value.loudness} />
    </div>
  );
}
