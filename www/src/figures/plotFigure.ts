import { ticks } from 'd3-array';
import { clamp, exponentOf, powerOfTen, shortest } from '../ui/numbers';
import { type Figure, font, haloText, type Palette, strokeLine } from './figure';

export interface Axis {
  label: string;
  range: readonly [number, number];
  log: boolean;
}

export interface Point {
  x: number;
  y: number;
  /** Half the height of the error bar. */
  error?: number;
  /** The lower edge of an area or a cell, whose upper edge is `y`. */
  low?: number;
  /** The ends of the horizontal bar, or of a cell. */
  span?: readonly [number, number];
}

export interface Series {
  label: string;
  /** A limit is an arrow that hangs from its value, and a trace is a thin line. */
  mark: 'line' | 'trace' | 'dashes' | 'dots' | 'limits' | 'area' | 'cells';
  /** Of an area or of cells. */
  opacity?: number;
  colour: keyof Palette;
  points: readonly Point[];
}

/** A horizontal line with a handle. */
interface Level {
  value: number;
  label: string;
  /** Where a falling curve crosses it. The label keeps clear of the curve. */
  crossing: number;
}

export interface PlotSpec {
  title: string;
  summary: string;
  x: Axis;
  y: Axis;
  series: readonly Series[];
  level?: Level;
  /** A shaded range of x. */
  highlight?: readonly [number, number];
  height?: number;
}

const MARGINS = { left: 62, right: 14, bottom: 42 };
const Y_TICK_SPACING = 34;
const LEGEND_ROW = 18;
const DEFAULT_HEIGHT = 260;
/** On a phone a plot stays at the top of the screen, and must leave room for its controls. */
const [PHONE_WIDTH, PHONE_HEIGHT] = [400, 215];

/** A logarithmic range that holds the positive values, in whole decades and at most `decades` of them. */
export function logRange(values: readonly number[], decades = 12): [number, number] {
  const shown = values.filter((value) => value > 0 && Number.isFinite(value));
  if (shown.length === 0) return [0.1, 10];
  const top = Math.ceil(Math.log10(Math.max(...shown)) + 0.1);
  return [10 ** Math.max(top - decades, Math.floor(Math.log10(Math.min(...shown)) - 0.3)), 10 ** top];
}

class Scale {
  constructor(
    readonly axis: Axis,
    readonly from: number,
    readonly to: number,
  ) {}

  /** Values off the scale, such as negative ones on a logarithmic axis, land far outside the frame. */
  place(value: number): number {
    const [low, high] = this.axis.range;
    const share = this.axis.log
      ? Math.log(Math.max(0, value) / low) / Math.log(high / low)
      : (value - low) / (high - low);
    return this.from + (this.to - this.from) * clamp(share, -1, 2);
  }

  valueAt(position: number): number {
    const [low, high] = this.axis.range;
    const share = clamp((position - this.from) / (this.to - this.from), 0, 1);
    return this.axis.log ? low * (high / low) ** share : low + (high - low) * share;
  }

  ticks(spacing: number): { value: number; label: string }[] {
    const [low, high] = this.axis.range;
    const room = Math.max(2, Math.abs(this.to - this.from) / spacing);
    if (!this.axis.log) return ticks(low, high, room).map((value) => ({ value, label: shortest(value) }));
    // Less than a decade may hold no round power at all.
    if (high < 8 * low) {
      return ticks(low, high, room / 1.5).map((value) => ({ value, label: shortest(value) }));
    }
    const [first, last] = [exponentOf(low), exponentOf(high)];
    const stride = Math.ceil((last - first) / room) || 1;
    const multiples = 3 * Math.log10(high / low) <= room + 1 ? [1, 2, 5] : [1];
    // One axis has one notation.
    const isPlain = first >= -2 && last <= 3;
    return Array.from({ length: last - first + 1 }, (_, step) => first + step)
      .filter((power) => power % stride === 0)
      .flatMap((power) =>
        multiples.map((multiple) => {
          const value = multiple * 10 ** power;
          if (isPlain) return { value, label: String(Number(value.toPrecision(1))) };
          return { value, label: multiple === 1 ? powerOfTen(power) : `${multiple}×${powerOfTen(power)}` };
        }),
      )
      .filter(({ value }) => value >= low * 0.999 && value <= high * 1.001);
  }
}

/** Where the frame and the legend's entries lie in a plot of some width. */
export function plotLayout(spec: PlotSpec, width: number) {
  const start = width < 480 ? 4 : MARGINS.left;
  let [left, row] = [start, 0];
  const legend = spec.series.map((series) => {
    const length = 36 + 6.8 * series.label.length;
    if (left > start && left + length > width) [left, row] = [start, row + 1];
    left += length;
    return { series, x: left - length, y: 9 + row * LEGEND_ROW };
  });
  const bottom = heightOf(spec, width) - MARGINS.bottom;
  const y = new Scale(spec.y, bottom, (row + 1) * LEGEND_ROW + 10);
  const longest = Math.max(0, ...y.ticks(Y_TICK_SPACING).map(({ label }) => label.length));
  return {
    legend,
    x: new Scale(spec.x, Math.max(MARGINS.left, 28 + 6.8 * longest), width - MARGINS.right),
    y,
  };
}

export function plotFigure(spec: PlotSpec): Figure {
  return {
    title: spec.title,
    summary: spec.summary,
    height: (width) => heightOf(spec, width),
    prepare:
      ({ width, palette }) =>
      (context) => {
        const { legend, x, y } = plotLayout(spec, width);
        context.font = font(12);
        if (spec.highlight) {
          const [left, right] = [x.place(spec.highlight[0]), x.place(spec.highlight[1])];
          context.fillStyle = palette.wash;
          context.fillRect(left, y.to, right - left, y.from - y.to);
        }
        drawAxes(context, x, y, palette);
        for (const entry of legend) drawLegendEntry(context, entry, palette);
        context.save();
        context.beginPath();
        context.rect(x.from, y.to, x.to - x.from, y.from - y.to);
        context.clip();
        for (const series of spec.series) {
          drawSeries(
            context,
            series,
            palette,
            (value) => x.place(value),
            (value) => y.place(value),
          );
        }
        context.restore();
        if (spec.level) drawLevel(context, spec.level, x, y, palette);
      },
  };
}

function drawAxes(context: CanvasRenderingContext2D, x: Scale, y: Scale, palette: Palette) {
  Object.assign(context, { strokeStyle: palette.line, fillStyle: palette.muted, lineWidth: 1 });
  Object.assign(context, { textAlign: 'center', textBaseline: 'top' });
  for (const { value, label } of x.ticks(60)) {
    const left = Math.round(x.place(value)) + 0.5;
    strokeLine(context, [left, y.to], [left, y.from + 4]);
    context.fillText(label, left, y.from + 7);
  }
  context.fillText(x.axis.label, (x.from + x.to) / 2, y.from + 26);
  Object.assign(context, { textAlign: 'right', textBaseline: 'middle' });
  for (const { value, label } of y.ticks(Y_TICK_SPACING)) {
    const top = Math.round(y.place(value)) + 0.5;
    strokeLine(context, [x.from - 4, top], [x.to, top]);
    context.fillText(label, x.from - 7, top);
  }
  context.strokeStyle = palette.muted;
  strokeLine(context, [x.from + 0.5, y.to], [x.from + 0.5, y.from + 0.5], [x.to, y.from + 0.5]);
  context.save();
  context.rotate(-Math.PI / 2);
  context.textAlign = 'center';
  context.fillText(y.axis.label, -(y.from + y.to) / 2, 8);
  context.restore();
}

type Place = (value: number) => number;

const isLine = ({ mark }: Series) => mark === 'line' || mark === 'trace' || mark === 'dashes';
const isFilled = ({ mark }: Series) => mark === 'area' || mark === 'cells';

/** All in one path, so that neighbouring cells have no seams. */
function fillSeries(
  context: CanvasRenderingContext2D,
  { mark, points, opacity = 0.25 }: Series,
  x: Place,
  y: Place,
) {
  context.beginPath();
  if (mark === 'area') {
    for (const point of points) context.lineTo(x(point.x), y(point.y));
    for (const point of [...points].reverse()) context.lineTo(x(point.x), y(point.low ?? 0));
  }
  for (const { span, y: high, low = 0 } of points) {
    if (span) context.rect(x(span[0]), y(high), x(span[1]) - x(span[0]), y(low) - y(high));
  }
  context.globalAlpha = opacity;
  context.fill();
  context.globalAlpha = 1;
}

function drawSeries(context: CanvasRenderingContext2D, series: Series, palette: Palette, x: Place, y: Place) {
  const colour = palette[series.colour];
  Object.assign(context, { strokeStyle: colour, fillStyle: colour, lineWidth: 1.4, lineJoin: 'round' });
  if (isFilled(series)) return fillSeries(context, series, x, y);
  if (isLine(series)) {
    context.lineWidth = series.mark === 'trace' ? 0.8 : 2;
    context.setLineDash(series.mark === 'dashes' ? [5, 4] : []);
    strokeLine(context, ...series.points.map((point) => [x(point.x), y(point.y)] as const));
    context.setLineDash([]);
    return;
  }
  for (const { error, span, ...point } of series.points) {
    const [left, top] = [x(point.x), y(point.y)];
    if (span) strokeLine(context, [x(span[0]), top], [x(span[1]), top]);
    if (error) strokeLine(context, [left, y(point.y - error)], [left, y(point.y + error)]);
    if (series.mark === 'limits') {
      strokeLine(context, [left - 4, top], [left + 4, top]);
      strokeLine(context, [left, top], [left, top + 12]);
      strokeLine(context, [left - 3.5, top + 8], [left, top + 12], [left + 3.5, top + 8]);
    } else {
      context.beginPath();
      context.arc(left, top, 3.2, 0, 2 * Math.PI);
      context.fill();
    }
  }
}

function drawLegendEntry(
  context: CanvasRenderingContext2D,
  { series, x, y }: { series: Series; x: number; y: number },
  palette: Palette,
) {
  const top = series.mark === 'limits' ? y - 6 : y;
  const points: Point[] = isFilled(series)
    ? [{ x, span: [x, x + 16], y: y - 5, low: y + 5 }]
    : (isLine(series) ? [x, x + 16] : [x + 9]).map((left) => ({ x: left, y: top }));
  drawSeries(context, { ...series, points }, palette, Number, Number);
  Object.assign(context, { fillStyle: palette.ink, textAlign: 'left', textBaseline: 'middle' });
  context.fillText(series.label, x + 21, y);
}

function drawLevel(
  context: CanvasRenderingContext2D,
  { value, label, crossing }: Level,
  x: Scale,
  y: Scale,
  palette: Palette,
) {
  const top = clamp(y.place(value), y.to, y.from);
  Object.assign(context, { strokeStyle: palette.ink, fillStyle: palette.paper, lineWidth: 1.5 });
  strokeLine(context, [x.from, top], [x.to, top]);
  context.beginPath();
  context.roundRect(x.to - 16, top - 11, 22, 22, 11);
  context.fill();
  context.stroke();
  for (const way of [-1, 1]) {
    strokeLine(context, [x.to - 9, top + 2 * way], [x.to - 5, top + 6 * way], [x.to - 1, top + 2 * way]);
  }
  const isRight = x.place(crossing) < (x.from + x.to) / 2;
  Object.assign(context, {
    strokeStyle: palette.paper,
    fillStyle: palette.ink,
    textAlign: isRight ? 'right' : 'left',
  });
  haloText(
    context,
    label,
    isRight ? x.to - 24 : x.from + 6,
    top + (top < y.to + 22 || (!isRight && top < y.from - 22) ? 12 : -10),
  );
}

function heightOf({ height = DEFAULT_HEIGHT }: PlotSpec, width: number): number {
  return width < PHONE_WIDTH && innerWidth < 2 * width ? Math.min(height, PHONE_HEIGHT) : height;
}
