/** Scene 4: a source's delay, the lag that measures it, and its ring on a sky that unrolls. */

import { useMemo } from 'preact/hooks';
import { story } from '../engine/pools';
import type { Answer } from '../engine/story.worker';
import { Canvas } from '../figures/Canvas';
import { globe } from '../figures/earth';
import { fillDisc } from '../figures/figure';
import { STORY } from '../generated/skyhum';
import { FLAT, projectionOf } from '../sky/projection';
import { DEGREE, dot, fromDegrees, type Vector } from '../sky/vectors';
import { resource } from '../state/resource';
import { setView, view } from '../state/store';
import { clamp } from '../ui/numbers';
import { BEARING, STORY_WORDS } from '../words/story';
import { playing } from './player';
import {
  type Box,
  DETECTOR_COLOURS,
  type Drawing,
  type Pen,
  type Point,
  type Sheet,
  sheetOf,
  sketch,
} from './sketch';
import { stretchesOf } from './skyLines';
import { BEARING_HOURS, FACING, sourceAt, unrolling, viewAxes } from './turning';

type Bearing = Answer<'bearing'>;

const NAMES = [STORY_WORDS.hanford, STORY_WORDS.livingston];
const EARTH_OVER_SKY = 0.64;
const STEPS = Array.from({ length: 37 }, (_, step) => step / 36);
const EDGE = 179.99;
const GRID: Vector[][] = [
  ...[-EDGE, -120, -60, 0, 60, 120, EDGE].map((ra) =>
    STEPS.map((share) => fromDegrees('equatorial', ra, 90 * Math.cos(Math.PI * share))),
  ),
  ...[-60, -30, 0, 30, 60].map((dec) =>
    STEPS.map((share) => fromDegrees('equatorial', EDGE * (2 * share - 1), dec)),
  ),
];

const bearing = resource({
  topic: 'bearing',
  args: () => sourceAt(view.value.bearing),
  family: () => '',
  compute: (source, work) => story.run('bearing', [BEARING_HOURS, source], work),
});

/** Where the sky and the plot lie. `flatness` goes from 0 for the globe to 1 for the oval. */
function layoutOf(width: number, height: number, flatness: number) {
  const isBeside = width > 2.4 * height;
  const sky = isBeside
    ? { width: 0.5 * width, height }
    : { width, height: height - Math.min(84, 0.36 * height) };
  const plot: Box = isBeside
    ? { left: sky.width + 10, top: 0.15 * height, width: width - sky.width - 14, height: 0.7 * height }
    : { left: 4, top: sky.height + 2, width: width - 8, height: height - sky.height - 2 };
  const centre: [number, number] = [sky.width / 2, sky.height / 2];
  const [radius, oval] = [sky.height / 2 - 11, Math.min(sky.height / 2 - 11, sky.width / 4 - 5)];
  const [axes, flat] = [viewAxes((1 - flatness) * FACING[1]), projectionOf(FLAT)];
  function place(direction: Vector): Point {
    const [x, y] = (flatness > 0 && flat.toDisc(direction)) || [0, 0];
    return [
      centre[0] + (1 - flatness) * radius * dot(axes[1], direction) + flatness * 2 * oval * x,
      centre[1] - (1 - flatness) * radius * dot(axes[2], direction) - flatness * oval * y,
    ];
  }
  return { plot, centre, radius, place, isNear: (direction: Vector) => dot(axes[0], direction) > 0 };
}

function drawMatch(pen: Pen, { correlation, lag }: Bearing, { left, top, width, height }: Box) {
  // The curve dips below its base by about a third of its peak.
  const [rise, highest] = [0.75 * (height - 34), Math.max(...correlation)];
  const [base, foot] = [top + 18 + rise, top + height - 7];
  // Hanford lies to the left, so its side of the plot does too.
  const x = (seconds: number) =>
    left + width * (0.5 + (seconds * STORY.soundRateHz) / (correlation.length - 1));
  pen.line(
    [
      [left, base],
      [left + width, base],
    ],
    'line',
  );
  pen.line(
    [
      [x(0), base - 5],
      [x(0), base + 9],
    ],
    'muted',
  );
  const curve = Array.from(
    correlation,
    (value, at): Point => [left + (width * at) / (correlation.length - 1), base - (rise * value) / highest],
  );
  pen.line(curve, 'ink', 1.5);
  fillDisc(pen.context, [x(lag), top + 18], 4, pen.palette.ring);
  const words = BEARING.delay(1000 * Math.abs(lag));
  pen.text(words, [clamp(x(lag), left + 100, left + width - 100), top + 6], {
    align: 'center',
    colour: 'ring',
    size: 12,
    isBold: true,
  });
  pen.text(BEARING.match, [lag > 0 ? left : left + width, base - 10 - 0.25 * rise], {
    align: lag > 0 ? 'left' : 'right',
    colour: 'ink',
    size: 12,
  });
  pen.text(`← ${BEARING.first(STORY_WORDS.hanford)}`, [left, foot], { colour: 'accent', size: 12 });
  pen.text(`${BEARING.first(STORY_WORDS.livingston)} →`, [left + width, foot], {
    colour: 'contrast',
    align: 'right',
    size: 12,
  });
}

/** Crests on their way in, of which the last has just reached the nearer site. */
function drawCrests(pen: Pen, sites: readonly Point[], source: Point, centre: Point, radius: number) {
  const [x, y] = [(source[0] - centre[0]) / radius, (source[1] - centre[1]) / radius];
  const heights = sites.map((site) => (site[0] - centre[0]) * x + (site[1] - centre[1]) * y);
  const [nearest, opacity] = [Math.max(...heights), pen.context.globalAlpha];
  for (let height = nearest, crest = 0; height < 0.92 * radius; height += 0.16 * radius, crest++) {
    const half = 0.55 * Math.sqrt(radius ** 2 - height ** 2);
    const end = (side: number): Point => [
      centre[0] + height * x - side * half * y,
      centre[1] + height * y + side * half * x,
    ];
    pen.line([end(-1), end(1)], 'wave', crest === 0 ? 2.5 : 1.5, opacity * (crest === 0 ? 1 : 0.65));
  }
  for (const [place, site] of sites.entries()) {
    const gap = nearest - (heights[place] ?? 0);
    pen.line([site, [site[0] + gap * x, site[1] + gap * y]], 'ring', 2.5, opacity);
  }
}

async function drawingOf(
  data: Bearing,
  flatness: number,
  { width, height, palette }: Sheet,
): Promise<Drawing> {
  const { plot, centre, radius, place, isNear } = layoutOf(width, height, flatness);
  const earth = await globe(centre, EARTH_OVER_SKY * radius, FACING, palette);
  const sites = (['H1', 'L1'] as const).map((detector): Point => earth.placeOf(detector) ?? centre);
  const source = place(fromDegrees('equatorial', ...data.source));
  const earthOpacity = Math.max(0, 1 - 4 * flatness);
  return (pen) => {
    const { context } = pen;
    for (const line of GRID) pen.line(line.map(place), 'muted', 0.75, 0.22 + 0.2 * flatness);
    for (const stretch of stretchesOf(data.ring, place)) pen.line(stretch, 'ring', 3, 0.4 + 0.6 * flatness);
    if (earthOpacity > 0) {
      context.globalAlpha = earthOpacity;
      earth.draw(context);
      drawCrests(pen, sites, source, centre, radius);
      for (const [at, point] of data.ring.entries()) {
        const next = data.ring[(at + 1) % data.ring.length] ?? point;
        if (isNear(point)) pen.line([place(point), place(next)], 'ring', 3, earthOpacity);
      }
      context.globalAlpha = earthOpacity;
      for (const [at, [x, y]] of sites.entries()) {
        const colour = DETECTOR_COLOURS[at] ?? 'ink';
        fillDisc(context, [x, y], 4.5, palette[colour]);
        pen.text(NAMES[at] ?? '', [x + (at ? 6 : -6), y + (at ? 11 : -10)], {
          colour,
          align: at ? 'left' : 'right',
          size: 12,
          isBold: true,
        });
      }
      context.globalAlpha = 1;
    }
    pen.star(source, 11);
    const caption = height < 250 ? [] : flatness < 0.5 ? BEARING.sky : BEARING.oval;
    for (const [line, words] of caption.entries()) pen.text(words, [0, 7 + 14 * line], { size: 12 });
    drawMatch(pen, data, plot);
  };
}

function drag(
  { currentTarget: canvas, offsetX, offsetY }: PointerEvent & { currentTarget: HTMLCanvasElement },
  flatness: number,
) {
  const { zoom, width, height } = sheetOf(canvas.clientWidth, canvas.clientHeight);
  const { place } = layoutOf(width, height, flatness);
  const misses = Array.from({ length: 360 }, (_, degrees) => {
    const [x, y] = place(fromDegrees('equatorial', ...sourceAt(degrees)));
    return Math.hypot(x - offsetX / zoom, y - offsetY / zoom);
  });
  setView({ scene: 4, bearing: misses.indexOf(Math.min(...misses)) });
}

function turnByKey(event: KeyboardEvent): void {
  const degrees = { ArrowLeft: 10, ArrowRight: -10 }[event.key];
  if (degrees) setView({ bearing: (view.peek().bearing + degrees + 360) % 360 });
}

/** A small one stays a globe, and has no slider, so it takes the arrow keys itself. */
export function BearingFigure({ isSmall }: { isSmall?: boolean }) {
  const data = bearing.useValue();
  const progress = playing.value === 'unrolling' ? Math.sin(90 * DEGREE * unrolling.value) ** 2 : 1;
  const flatness = isSmall ? 0 : view.value.isUnrolled ? progress : 1 - progress;
  const figure = useMemo(
    () =>
      sketch({
        title: BEARING.title,
        isSmall,
        content: data && {
          summary: BEARING.summary(NAMES[Number(data.lag > 0)] ?? '', 1000 * Math.abs(data.lag)),
          prepare: (sheet) => drawingOf(data, flatness, sheet),
        },
      }),
    [data, flatness, isSmall],
  );
  return (
    <Canvas
      figure={figure}
      class="turns"
      tabIndex={isSmall ? 0 : undefined}
      onKeyDown={turnByKey}
      // A finger that only scrolls past must not move the source, so a touch counts when it moves sideways or lifts.
      onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
      onPointerMove={(event) =>
        event.currentTarget.hasPointerCapture(event.pointerId) && drag(event, flatness)
      }
      onPointerUp={(event) => drag(event, flatness)}
    >
      {(width) =>
        data && <Handle width={width} height={figure.height(width)} data={data} flatness={flatness} />
      }
    </Canvas>
  );
}

/** A finger that starts on the star drags it any way, and does not scroll the page. */
function Handle({
  width,
  height,
  data,
  flatness,
}: {
  width: number;
  height: number;
  data: Bearing;
  flatness: number;
}) {
  const sheet = sheetOf(width, height);
  const [x, y] = layoutOf(sheet.width, sheet.height, flatness).place(
    fromDegrees('equatorial', ...data.source),
  );
  return (
    <span
      class="handle"
      style={{ left: `${x * sheet.zoom}px`, top: `${y * sheet.zoom}px` }}
      onPointerDown={({ currentTarget, pointerId }) =>
        currentTarget.parentElement?.querySelector('canvas')?.setPointerCapture(pointerId)
      }
    />
  );
}
