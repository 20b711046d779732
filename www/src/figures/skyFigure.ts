import { ticks } from 'd3-array';
import { type ColourScale, extremes, pixelColours, type SkyLayer, scaleOf } from '../sky/colours';
import { nsideOf, pixelCentre } from '../sky/healpix';
import { type Camera, projectionOf } from '../sky/projection';
import { paintTable, pixelTable } from '../sky/raster';
import { fromDegrees, positionName, type Vector } from '../sky/vectors';
import { exponentOf, significant, superscript } from '../ui/numbers';
import { contextOf, type Figure, font, haloText, paint, type Surface, strokeLine } from './figure';

const BAR_SPACE = 54;
const MARGIN = 2;
const LARGEST_GLOBE = 520;

/** ICRS positions in degrees, from SIMBAD. */
const LANDMARKS = [
  { name: 'Galactic centre', direction: fromDegrees('galactic', 0, 0) },
  { name: 'Sco X-1', direction: fromDegrees('equatorial', 244.979, -15.64) },
  { name: 'SN 1987A', direction: fromDegrees('equatorial', 83.867, -69.27) },
];

/** Where the sky lies in a figure of some width. */
export class SkyLayout {
  readonly projection;
  readonly radiusX: number;
  readonly radiusY: number;
  readonly centreX: number;
  readonly centreY: number;

  constructor(camera: Camera, width: number) {
    this.projection = projectionOf(camera);
    const across = camera.shape === 'globe' ? Math.min(0.8 * width, LARGEST_GLOBE) : width - 2 * MARGIN;
    this.radiusY = Math.max(1, Math.floor(across / 2 / this.projection.aspect));
    this.radiusX = this.radiusY * this.projection.aspect;
    this.centreX = Math.round(width / 2);
    this.centreY = this.radiusY + MARGIN;
  }

  place(direction: Vector): [number, number] | null {
    const point = this.projection.toDisc(direction);
    return point && [this.centreX + point[0] * this.radiusX, this.centreY - point[1] * this.radiusY];
  }

  directionAt(left: number, top: number): Vector | null {
    const [x, y] = [(left - this.centreX) / this.radiusX, (this.centreY - top) / this.radiusY];
    return x * x + y * y > 1 ? null : this.projection.row(y)(x);
  }

  outline(context: CanvasRenderingContext2D): void {
    context.beginPath();
    context.ellipse(this.centreX, this.centreY, this.radiusX, this.radiusY, 0, 0, 2 * Math.PI);
  }
}

/** A sky map with its graticule and colour bar. Without a layer it is an empty sky of the same size. */
export function skyFigure(title: string, layer: SkyLayer | null, camera: Camera): Figure {
  return {
    title,
    summary: layer ? summaryOf(title, layer, camera) : `${title}: not computed yet.`,
    height: (width) => 2 * new SkyLayout(camera, width).centreY + BAR_SPACE,
    async prepare(surface) {
      const { density, palette } = surface;
      const layout = new SkyLayout(camera, surface.width);
      if (!layer) {
        return (context) => {
          layout.outline(context);
          context.fillStyle = palette.wash;
          context.fill();
        };
      }
      const [columns, rows] = [
        Math.ceil(2 * layout.radiusX * density),
        Math.ceil(2 * layout.radiusY * density),
      ];
      const table = await pixelTable(camera, nsideOf(layer.values), columns, rows);
      return (context) => {
        const scale = scaleOf(layer);
        const image = paintTable(table, pixelColours(layer.values, scale), columns);
        context.putImageData(
          image,
          Math.round((layout.centreX - layout.radiusX) * density),
          MARGIN * density,
        );
        // Cutting the outline from a full rectangle gives a smooth rim around sharp pixels.
        context.globalCompositeOperation = 'destination-in';
        layout.outline(context);
        context.fill();
        context.globalCompositeOperation = 'source-over';
        context.drawImage(
          graticule(surface, layout, camera, layer.signed),
          0,
          0,
          surface.width,
          surface.height,
        );
        context.strokeStyle = palette.muted;
        context.lineWidth = 0.6;
        layout.outline(context);
        context.stroke();
        drawColourBar(context, surface, scale, layer.unit);
      };
    },
  };
}

function summaryOf(title: string, { values, unit }: SkyLayer, { frame }: Camera): string {
  const { lowest, highest } = extremes(values);
  const [low, high] = [significant(values[lowest] ?? 0), significant(values[highest] ?? 0)];
  if (low === high) return `${title}: ${high} ${unit} everywhere.`;
  const place = positionName(frame, pixelCentre(nsideOf(values), highest));
  return `${title}: from ${low} to ${high} ${unit}, highest in pixel ${highest} at ${place}.`;
}

const GRATICULES_KEPT = 4;
const graticules = new Map<string, HTMLCanvasElement>();

/** Outlined text is slow to draw, and new values leave it as it is. */
function graticule(surface: Surface, layout: SkyLayout, camera: Camera, isPale: boolean): HTMLCanvasElement {
  const key = JSON.stringify([camera, surface.width, surface.density, isPale]);
  let canvas = graticules.get(key);
  if (!canvas) {
    canvas = document.createElement('canvas');
    paint(canvas, surface, (context) => drawGraticule(context, layout, camera, isPale));
    graticules.set(key, canvas);
    for (const old of [...graticules.keys()].slice(0, -GRATICULES_KEPT)) graticules.delete(old);
  }
  return canvas;
}

/** Just short of the seam, so that a line keeps to its own side of the map. */
const SEAM = 179.999;

function drawGraticule(
  context: CanvasRenderingContext2D,
  layout: SkyLayout,
  camera: Camera,
  isPale: boolean,
) {
  const place = (longitude: number, latitude: number) =>
    layout.place(fromDegrees(camera.frame, longitude, latitude));
  const trace = (pointAt: (share: number) => [number, number] | null) => {
    let drawing = false;
    for (let step = 0; step <= 60; step++) {
      const point = pointAt(step / 60);
      if (point) context[drawing ? 'lineTo' : 'moveTo'](...point);
      drawing = point !== null;
    }
  };
  const isGlobe = camera.shape === 'globe';
  const meridians = [0, 60, 120, 240, 300, ...(isGlobe ? [180] : [])];
  const [ink, halo] = isPale ? ['#14161c', '#ffffffb0'] : ['#ffffff', '#14161c90'];
  context.beginPath();
  for (const longitude of meridians) trace((share) => place(longitude, 90 * Math.cos(Math.PI * share)));
  for (const latitude of [-60, -30, 0, 30, 60]) trace((share) => place(SEAM * (2 * share - 1), latitude));
  context.strokeStyle = `${ink}38`;
  context.lineWidth = 0.75;
  context.stroke();

  const size = layout.radiusX > 300 ? 12 : 10;
  Object.assign(context, { font: font(size), fillStyle: ink, strokeStyle: halo, textBaseline: 'middle' });
  context.textAlign = 'center';
  for (const longitude of meridians) {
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
  for (const { name, direction } of LANDMARKS) {
    const point = layout.place(direction);
    if (!point) continue;
    const toLeft = point[0] > layout.centreX + 0.25 * layout.radiusX;
    context.textAlign = 'center';
    haloText(context, '+', ...point);
    context.textAlign = toLeft ? 'right' : 'left';
    haloText(context, name, point[0] + (toLeft ? -6 : 6), point[1] + (name === 'Galactic centre' ? 5 : 0));
  }
}

function drawColourBar(
  context: CanvasRenderingContext2D,
  surface: Surface,
  scale: ColourScale,
  unit: string,
) {
  const { low, high, ramp } = scale;
  const width = Math.min(0.7 * surface.width, 360);
  const [left, top] = [(surface.width - width) / 2, surface.height - BAR_SPACE + 8];
  const strip = Object.assign(document.createElement('canvas'), { width: ramp.length, height: 1 });
  contextOf(strip).putImageData(paintTable(Uint32Array.from(ramp.keys()), ramp, ramp.length), 0, 0);
  context.drawImage(strip, left, top, width, 8);

  const power = exponentOf(Math.max(high, -low));
  const exponent = power >= -1 && power <= 2 ? 0 : power;
  const { muted } = surface.palette;
  Object.assign(context, { font: font(12), fillStyle: muted, strokeStyle: muted, lineWidth: 1 });
  Object.assign(context, { textAlign: 'center', textBaseline: 'top' });
  for (const tick of ticks(low / 10 ** exponent, high / 10 ** exponent, 4)) {
    const x = left + (width * (tick * 10 ** exponent - low)) / (high - low || 1);
    strokeLine(context, [x, top + 8], [x, top + 11]);
    context.fillText(String(tick).replace('-', '−'), x, top + 14);
  }
  context.fillText(exponent === 0 ? unit : `10${superscript(exponent)} ${unit}`, surface.width / 2, top + 31);
}
