/** Scene 5: the day's rings, as they add up to a spot. */

import { useMemo } from 'preact/hooks';
import { story } from '../engine/pools';
import type { Answer } from '../engine/story.worker';
import { Canvas } from '../figures/Canvas';
import { facingAt, globe } from '../figures/earth';
import { contextOf, fillDisc } from '../figures/figure';
import { STORY } from '../generated/skyhum';
import { pixelColours, reachOf, scaleOf } from '../sky/colours';
import { FLAT, projectionOf } from '../sky/projection';
import { paintTable, pixelTable } from '../sky/raster';
import { fromDegrees, type Vector } from '../sky/vectors';
import { resource } from '../state/resource';
import { view } from '../state/store';
import { DAY } from '../words/story';
import { DETECTOR_COLOURS, type Drawing, type Point, type Sheet, sketch, TURN } from './sketch';
import { stretchesOf } from './skyLines';
import { DAY_SOURCE } from './turning';

const NSIDE = 32;
/** The picture is smoothed as it is enlarged, which hides the pixels' corners. */
const [COLUMNS, ROWS] = [320, 160];

const day = resource({
  topic: 'day',
  args: () => (view.value.tab === 'start' ? DAY_SOURCE : view.value.probe),
  compute: (source, work) => story.run('day', [source, NSIDE], work),
});

function momentOf(hours: number): number {
  return Math.min(STORY.moments - 1, Math.floor((hours / 24) * STORY.moments));
}

function brightShare(values: Float32Array): number {
  const half = reachOf(values) / 2;
  return values.filter((value) => value > half).length / values.length;
}

/** The map changes only each quarter of an hour, and the Earth turns for several frames in between. */
let painted: { values: Float32Array; picture: HTMLCanvasElement } | undefined;

function pictureOf(values: Float32Array, table: Uint32Array): HTMLCanvasElement {
  if (painted?.values === values) return painted.picture;
  const picture = Object.assign(document.createElement('canvas'), { width: COLUMNS, height: ROWS });
  const scale = scaleOf({ values, unit: '', signed: false, reach: reachOf(values) });
  contextOf(picture).putImageData(paintTable(table, pixelColours(values, scale), COLUMNS), 0, 0);
  painted = { values, picture };
  return picture;
}

async function drawingOf(
  data: Answer<'day'>,
  hours: number,
  { width, height, palette }: Sheet,
): Promise<Drawing> {
  const values = data.maps[momentOf(hours)] ?? new Float32Array();
  const hasKey = height > 250;
  const radius = Math.min(width / 4 - 1, (height - (hasKey ? 66 : 2)) / 2);
  const centre: Point = [width / 2, radius + 1];
  const earthRadius = Math.min(56, (height - 2 * radius) / 2 + (width > 400 ? 14 : -6));
  const [table, earth] = await Promise.all([
    pixelTable(FLAT, NSIDE, COLUMNS, ROWS),
    hasKey && globe([earthRadius + 1, height - earthRadius - 1], earthRadius, facingAt(hours), palette),
  ]);
  const picture = pictureOf(values, table);
  function place(direction: Vector): Point {
    const [x, y] = projectionOf(FLAT).toDisc(direction) ?? [0, 0];
    return [centre[0] + 2 * radius * x, centre[1] - radius * y];
  }
  return (pen) => {
    const { context } = pen;
    context.save();
    context.beginPath();
    context.ellipse(...centre, 2 * radius, radius, 0, 0, TURN);
    context.clip();
    context.drawImage(picture, centre[0] - 2 * radius, 1, 4 * radius, 2 * radius);
    for (const stretch of hours < 24 ? stretchesOf(data.rings[momentOf(hours)] ?? [], place) : []) {
      pen.line(stretch, 'paper', 3.5, 0.7);
      pen.line(stretch, 'ring', 2);
    }
    context.restore();
    pen.star(place(fromDegrees('equatorial', ...data.source)), hasKey ? 6 : 4);
    if (!earth) return;
    earth.draw(context);
    for (const [at, detector] of (['H1', 'L1'] as const).entries()) {
      const site = earth.placeOf(detector);
      if (site) fillDisc(context, site, 4, palette[DETECTOR_COLOURS[at] ?? 'ink']);
    }
    const [left, bottom] = [2 * earthRadius + 14, Math.min(height - 12, 2 * radius + 76)];
    if (hours < 24) pen.text(DAY.now, [left, bottom - 20], { colour: 'ring', isBold: true });
    pen.text(DAY.sum, [left, bottom], { colour: 'ink', isBold: true });
  };
}

export function DayFigure({
  title = DAY.title,
  turned = view.value.turned,
  isSmall,
}: {
  title?: string;
  turned?: number;
  isSmall?: boolean;
}) {
  const data = day.useValue();
  const figure = useMemo(
    () =>
      sketch({
        title,
        isSmall,
        content: data && {
          summary: DAY.summary(turned, brightShare(data.maps[momentOf(turned)] ?? new Float32Array())),
          prepare: (sheet) => drawingOf(data, turned, sheet),
        },
      }),
    [data, turned, title, isSmall],
  );
  return <Canvas figure={figure} />;
}
