/** The lines, labels and landmarks that are laid over a sky map. */

import type { Camera } from '../sky/projection';
import { fromDegrees } from '../sky/vectors';
import { nextTurn } from '../ui/turns';
import { contextOf, font, haloText, paint, type Surface } from './figure';
import { SkyLayout } from './skyLayout';

/** ICRS positions in degrees, from SIMBAD. */
const LANDMARKS = [
  { name: 'Galactic centre', direction: fromDegrees('galactic', 0, 0) },
  { name: 'Sco X-1', direction: fromDegrees('equatorial', 244.979, -15.64) },
  { name: 'SN 1987A', direction: fromDegrees('equatorial', 83.867, -69.27) },
];

/** Just short of the seam, so that a line keeps to its own side of the map. */
const SEAM = 179.999;
const GRATICULES_KEPT = 8;
const graticules = new Map<string, Promise<HTMLCanvasElement>>();

/** Outlined text is slow to draw, and new values leave it as it is. */
export function graticule(
  surface: Surface,
  camera: Camera,
  isPale: boolean,
  hasWords: boolean,
): Promise<HTMLCanvasElement> {
  const key = JSON.stringify([camera, surface.width, surface.density, isPale, hasWords]);
  const canvas = graticules.get(key) ?? drawGraticule(surface, camera, isPale, hasWords);
  graticules.set(key, canvas);
  for (const old of [...graticules.keys()].slice(0, -GRATICULES_KEPT)) graticules.delete(old);
  return canvas;
}

async function drawGraticule(
  surface: Surface,
  camera: Camera,
  isPale: boolean,
  hasWords: boolean,
): Promise<HTMLCanvasElement> {
  const [canvas, layout] = [document.createElement('canvas'), new SkyLayout(camera, surface.width)];
  const [ink, halo] = isPale ? ['#14161c', '#ffffffb0'] : ['#ffffff', '#14161c90'];
  const size = layout.radiusX > 300 ? 12 : 10;
  await nextTurn();
  paint(canvas, surface, (context) => drawLines(context, layout, camera, `${ink}38`));
  const context = contextOf(canvas);
  context.scale(surface.density, surface.density);
  Object.assign(context, { font: font(size), fillStyle: ink, strokeStyle: halo, textBaseline: 'middle' });
  for (const drawText of hasWords ? [drawLabels, drawLandmarks] : []) {
    await nextTurn();
    drawText(context, layout, camera, size);
    // A canvas puts off its drawing until it is read.
    context.getImageData(0, 0, 1, 1);
  }
  return canvas;
}

function meridiansOf({ shape }: Camera): number[] {
  return [0, 60, 120, 240, 300, ...(shape === 'globe' ? [180] : [])];
}

function drawLines(context: CanvasRenderingContext2D, layout: SkyLayout, camera: Camera, colour: string) {
  const trace = (degreesAt: (share: number) => [number, number]) => {
    let drawing = false;
    for (let step = 0; step <= 60; step++) {
      const point = layout.place(fromDegrees(camera.frame, ...degreesAt(step / 60)));
      if (point) context[drawing ? 'lineTo' : 'moveTo'](...point);
      drawing = point !== null;
    }
  };
  context.beginPath();
  for (const longitude of meridiansOf(camera)) trace((share) => [longitude, 90 * Math.cos(Math.PI * share)]);
  for (const latitude of [-60, -30, 0, 30, 60]) trace((share) => [SEAM * (2 * share - 1), latitude]);
  context.strokeStyle = colour;
  context.lineWidth = 0.75;
  context.stroke();
}

function drawLabels(context: CanvasRenderingContext2D, layout: SkyLayout, camera: Camera, size: number) {
  const place = (longitude: number, latitude: number) =>
    layout.place(fromDegrees(camera.frame, longitude, latitude));
  const isGlobe = camera.shape === 'globe';
  context.textAlign = 'center';
  for (const longitude of meridiansOf(camera)) {
    const point = place(longitude, 0);
    const inHours = camera.frame === 'equatorial';
    if (point && Math.abs(point[0] - layout.centreX) < layout.radiusX - 14) {
      haloText(context, inHours ? `${longitude / 15}h` : `${longitude}°`, point[0], point[1] - 0.7 * size);
    }
  }
  context.textAlign = 'left';
  for (const latitude of [-60, -30, 30, 60]) {
    const point = place(isGlobe ? camera.centre[0] : SEAM, latitude);
    const label = `${latitude > 0 ? '+' : '−'}${Math.abs(latitude)}°`;
    if (point) haloText(context, label, point[0] + (isGlobe ? 3 : 4 + Math.abs(latitude) / 6), point[1]);
  }
}

function drawLandmarks(context: CanvasRenderingContext2D, layout: SkyLayout) {
  for (const { name, direction } of LANDMARKS) {
    const point = layout.place(direction);
    if (!point) continue;
    const toLeft = !layout.directionAt(point[0] + 8 + context.measureText(name).width, point[1] + 5);
    context.textAlign = 'center';
    haloText(context, '+', ...point);
    context.textAlign = toLeft ? 'right' : 'left';
    haloText(context, name, point[0] + (toLeft ? -6 : 6), point[1] + (name === 'Galactic centre' ? 5 : 0));
  }
}
