import { ticks } from 'd3-array';
import { type ColourScale, extremes, pixelColours, type SkyLayer, scaleOf } from '../sky/colours';
import { nsideOf, pixelCentre } from '../sky/healpix';
import { type Camera, projectionOf } from '../sky/projection';
import { paintTable, pixelTable } from '../sky/raster';
import { positionName } from '../sky/vectors';
import { exponentOf, significant, superscript } from '../ui/numbers';
import { nextTurn } from '../ui/turns';
import { SKY } from '../words/frame';
import { contextOf, type Figure, font, type Surface, strokeLine } from './figure';
import { graticule } from './graticule';
import { MARGIN, SkyLayout } from './skyLayout';

/** Under the sky, for a colour bar with numbers, one with words, and none. */
const BAR_SPACES = { numbers: 54, words: 30, none: 0 };
export type Key = keyof typeof BAR_SPACES;

/** More to draw on a map, and the words for it. */
export interface Overlay {
  summary: string;
  draw(context: CanvasRenderingContext2D, layout: SkyLayout): void;
}

/** A sky map with its graticule and colour bar. Without a layer it is an empty sky of the same size. */
export function skyFigure(
  title: string,
  layer: SkyLayer | null,
  camera: Camera,
  key: Key,
  overlay?: Overlay,
): Figure {
  const describe = key === 'none' ? plainSummaryOf : summaryOf;
  return {
    title,
    summary: layer
      ? describe(title, layer, camera) + (overlay ? ` ${overlay.summary}` : '')
      : `${title}: not computed yet.`,
    height: (width) => 2 * new SkyLayout(camera, width).centreY + BAR_SPACES[key],
    async prepare(surface) {
      const { density, palette } = surface;
      const layout = new SkyLayout(camera, surface.width);
      if (!layer) {
        // There is time for these while the map is computed.
        for (const isPale of [true, false]) void graticule(surface, camera, isPale, key === 'numbers');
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
      const [table, lines] = await Promise.all([
        pixelTable(camera, nsideOf(layer.values), columns, rows),
        graticule(surface, camera, layer.signed, key === 'numbers'),
      ]);
      // Maps that waited for one table would otherwise all be painted in one task.
      await nextTurn();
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
        context.drawImage(lines, 0, 0, surface.width, surface.height);
        context.strokeStyle = palette.muted;
        context.lineWidth = 0.6;
        layout.outline(context);
        context.stroke();
        overlay?.draw(context, layout);
        if (key !== 'none') drawColourBar(context, surface, scale, layer, key);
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

function plainSummaryOf(title: string, { values }: SkyLayer, camera: Camera): string {
  const { lowest, highest } = extremes(values);
  if (values[lowest] === values[highest]) return SKY.even(title);
  const [x, y] = projectionOf(camera).toDisc(pixelCentre(nsideOf(values), highest)) ?? [0, 0];
  const third = (share: number) => Math.min(2, Math.floor(1.5 * (share + 1)));
  return SKY.brightest(title, third(x), third(-y));
}

function drawColourBar(
  context: CanvasRenderingContext2D,
  surface: Surface,
  scale: ColourScale,
  { unit, ends = SKY.ends }: SkyLayer,
  key: Key,
) {
  const { low, high, ramp } = scale;
  const width = Math.min((surface.width < 260 ? 0.9 : 0.52) * surface.width, 360);
  const [left, top] = [
    (surface.width - width) / 2,
    surface.height - BAR_SPACES[key] + (key === 'words' ? 5 : 8),
  ];
  const strip = Object.assign(document.createElement('canvas'), { width: ramp.length, height: 1 });
  contextOf(strip).putImageData(paintTable(Uint32Array.from(ramp.keys()), ramp, ramp.length), 0, 0);
  context.drawImage(strip, left, top, width, 8);

  const power = exponentOf(Math.max(high, -low));
  const exponent = power >= -1 && power <= 2 ? 0 : power;
  const { muted } = surface.palette;
  Object.assign(context, { font: font(12), fillStyle: muted, strokeStyle: muted, lineWidth: 1 });
  Object.assign(context, { textAlign: 'center', textBaseline: 'top' });
  if (key === 'words') {
    for (const [end, word] of ends.entries()) {
      context.textAlign = end === 0 ? 'left' : 'right';
      context.fillText(word, left + end * width, top + 11);
    }
    return;
  }
  for (const tick of ticks(low / 10 ** exponent, high / 10 ** exponent, 4)) {
    const x = left + (width * (tick * 10 ** exponent - low)) / (high - low || 1);
    strokeLine(context, [x, top + 8], [x, top + 11]);
    context.fillText(String(tick).replace('-', '−'), x, top + 14);
  }
  context.fillText(exponent === 0 ? unit : `10${superscript(exponent)} ${unit}`, surface.width / 2, top + 31);
}
