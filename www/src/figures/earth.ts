import { type GeoProjection, geoDistance, geoGraticule10, geoOrthographic, geoPath } from 'd3-geo';
import type { FeatureCollection, MultiPolygon } from 'geojson';
import { feature } from 'topojson-client';
import type { GeometryCollection, Topology } from 'topojson-specification';
import world from 'world-atlas/land-110m.json';
import { type Detector, SITES } from '../generated/skyhum';
import { clamp } from '../ui/numbers';
import { nextTurn } from '../ui/turns';
import { DETECTOR_NAMES } from '../views/names';
import { fillDisc, font, haloText, type Painter, type Palette, type Surface } from './figure';

const topology = world as unknown as Topology<{ land: GeometryCollection }>;
/** Natural Earth's coastlines, which are in the public domain. */
const land = feature(topology, topology.objects.land) as FeatureCollection<MultiPolygon>;
const COASTS = land.features.flatMap(({ geometry }) => geometry.coordinates);

/** A globe under this radius cannot show small islands or bays, and turns more smoothly without them. */
const SMALL_RADIUS_PX = 64;
const ROUGH_COASTS = COASTS.flatMap(([shore = []]) =>
  shore.length < 30 ? [] : [[shore.filter((_, at) => at % 3 === 0 || at === shore.length - 1)]],
);
const SLICE_MS = 6;

/** From this far north the detectors stay in sight for nearly the whole day. */
const VIEW_LATITUDE_DEG = 55;

async function outlineOfLand(projection: GeoProjection): Promise<Path2D> {
  const outline = new Path2D();
  // It asks for a whole canvas context, but only traces.
  const trace = geoPath(projection, outline as CanvasRenderingContext2D & Path2D);
  let sliceEnd = performance.now() + SLICE_MS;
  for (const coordinates of projection.scale() < SMALL_RADIUS_PX ? ROUGH_COASTS : COASTS) {
    trace({ type: 'Polygon', coordinates });
    if (performance.now() < sliceEnd) continue;
    await nextTurn();
    sliceEnd = performance.now() + SLICE_MS;
  }
  return outline;
}

type Place = [number, number];

/** The last few outlines. A scene draws the same Earth under each frame. */
const outlines = new Map<string, Promise<Path2D>>();
const OUTLINES_KEPT = 3;

/** The Earth with the longitude and latitude `facing` at its centre, and where a site then lies if it is in sight. */
export async function globe(centre: Place, radius: number, facing: Place, palette: Palette) {
  const projection = geoOrthographic().rotate([-facing[0], -facing[1]]).translate(centre).scale(radius);
  const key = [centre, radius, facing].join();
  const outline = outlines.get(key) ?? outlineOfLand(projection);
  outlines.set(key, outline);
  for (const old of [...outlines.keys()].slice(0, -OUTLINES_KEPT)) outlines.delete(old);
  const coasts = await outline;
  const draw: Painter = (context) => {
    context.beginPath();
    context.arc(...centre, radius, 0, 2 * Math.PI);
    Object.assign(context, { fillStyle: palette.wash, strokeStyle: palette.muted, lineWidth: 0.6 });
    context.fill();
    context.stroke();
    context.fillStyle = `${palette.muted}55`;
    context.fill(coasts);
  };
  const placeOf = (detector: Detector) =>
    geoDistance(SITES[detector], facing) > Math.PI / 2 ? null : projection(SITES[detector]);
  return { projection, draw, placeOf };
}

/** What faces right ascension 0 at a sidereal time. */
export function facingAt(hours: number): Place {
  return [-15 * hours, VIEW_LATITUDE_DEG];
}

/** The Earth as it is seen from right ascension 0, with a line between the two detectors of `pair`. */
export async function earthPainter(
  { width, height, palette }: Surface,
  detectors: readonly Detector[],
  pair: readonly Detector[],
  hours: number,
): Promise<Painter> {
  const earth = await globe(
    [width / 2, height / 2],
    Math.min(width, height) / 2 - 8,
    facingAt(hours),
    palette,
  );
  await nextTurn();
  return (context) => {
    const path = geoPath(earth.projection, context);
    const stroke = (shape: Parameters<typeof path>[0], strokeStyle: string, lineWidth: number) => {
      Object.assign(context, { strokeStyle, lineWidth });
      context.beginPath();
      path(shape);
      context.stroke();
    };
    earth.draw(context);
    stroke(geoGraticule10(), `${palette.muted}20`, 0.75);
    stroke({ type: 'LineString', coordinates: pair.map((end) => SITES[end]) }, palette.accent, 2.5);

    Object.assign(context, { font: font(13, 600), textAlign: 'center' });
    for (const detector of detectors) {
      const point = earth.placeOf(detector);
      if (!point) continue;
      fillDisc(context, point, 4.5, pair.includes(detector) ? palette.accent : palette.muted);
      Object.assign(context, { fillStyle: palette.ink, strokeStyle: palette.wash });
      haloText(
        context,
        DETECTOR_NAMES[detector],
        clamp(point[0], 40, width - 40),
        // Every baseline leaves Livingston to the north.
        detector === 'L1' ? point[1] + 19 : Math.max(12, point[1] - 10),
      );
    }
  };
}
