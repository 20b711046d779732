/** What the story's drawings share. They are drawn at one size, and enlarged whole on a wide screen. */

import { type Figure, font, haloText, type Palette, strokeLine } from '../figures/figure';
import { isPresenting } from '../state/mode';
import { clamp } from '../ui/numbers';
import { STORY_WORDS } from '../words/story';

const WIDEST = 560;
export const TURN = 2 * Math.PI;

export type Point = readonly [number, number];
export type Colour = keyof Palette;
export const DETECTOR_COLOURS = ['accent', 'contrast'] as const;

/** A rectangle of a sheet. */
export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

export interface Sheet {
  width: number;
  height: number;
  palette: Palette;
}

export type Drawing = (pen: Pen) => void;

/** style/story.css keeps a place of this height for a figure that is still to come. */
export function sceneHeight(width: number): number {
  return Math.max(300, Math.round(0.6 * width));
}

/** In a lesson a drawing shares the screen with others. */
export function lessonHeight(width: number): number {
  return isPresenting.peek() ? 160 : Math.round(clamp(0.6 * width, 130, 220));
}

export function sheetOf(width: number, height: number) {
  const zoom = Math.max(1, Math.min(width / WIDEST, height / 300));
  return { zoom, width: width / zoom, height: height / zoom };
}

interface Spec {
  title: string;
  /** Null while there is nothing to draw. */
  content: { summary: string; prepare(sheet: Sheet): Drawing | Promise<Drawing> } | null;
  isSmall?: boolean | undefined;
  /** For a figure that has a height of its own. */
  zoom?(width: number): number;
}

export function sketch({ title, content, isSmall, zoom: zoomAt }: Spec): Figure {
  return {
    title,
    summary: content ? `${title}: ${content.summary}` : STORY_WORDS.waiting(title),
    height: isSmall ? lessonHeight : sceneHeight,
    async prepare({ width, height, palette }) {
      const zoom = zoomAt?.(width) ?? sheetOf(width, height).zoom;
      const draw = await content?.prepare({ width: width / zoom, height: height / zoom, palette });
      return (context) => {
        context.scale(zoom, zoom);
        draw?.(new Pen(context, palette));
      };
    },
  };
}

interface Lettering {
  colour?: Colour;
  align?: CanvasTextAlign;
  size?: number;
  isBold?: boolean;
}

export class Pen {
  constructor(
    readonly context: CanvasRenderingContext2D,
    readonly palette: Palette,
  ) {}

  text(
    words: string,
    [x, y]: Point,
    { colour = 'muted', align = 'left', size = 13, isBold }: Lettering = {},
  ) {
    const style = { font: font(size, isBold ? 600 : 400), textAlign: align, textBaseline: 'middle' };
    Object.assign(this.context, style, { fillStyle: this.palette[colour], strokeStyle: this.palette.paper });
    haloText(this.context, words, x, y);
  }

  line(points: readonly Point[], colour: Colour, lineWidth = 1, opacity = 1) {
    const style = { strokeStyle: this.palette[colour], lineWidth, globalAlpha: opacity };
    Object.assign(this.context, style, { lineJoin: 'round', lineCap: 'round' });
    strokeLine(this.context, ...points);
    this.context.globalAlpha = 1;
  }

  area(points: readonly Point[], colour: Colour, opacity = 1) {
    Object.assign(this.context, { fillStyle: this.palette[colour], globalAlpha: opacity });
    this.context.beginPath();
    for (const [x, y] of points) this.context.lineTo(x, y);
    this.context.fill();
    this.context.globalAlpha = 1;
  }

  star([x, y]: Point, radius: number) {
    const corners = Array.from({ length: 11 }, (_, corner): Point => {
      const [angle, reach] = [(TURN * corner) / 10, corner % 2 ? 0.45 * radius : radius];
      return [x + reach * Math.sin(angle), y - reach * Math.cos(angle)];
    });
    this.line(corners, 'paper', 3);
    this.area(corners, 'wave');
  }

  /** A signal across a box, whose top and bottom are at ±`reach`. Only the first `share` of it is drawn. */
  trace(samples: Float32Array, { left, top, width, height }: Box, reach: number, colour: Colour, share = 1) {
    const y = (value: number) => top + 0.5 * height * (1 - clamp(value / reach, -1, 1));
    const columns = Math.ceil(2 * width);
    const [highs, lows]: [Point[], Point[]] = [[], []];
    // With many samples to a column, their extremes say all that a line through them could.
    for (let column = 0; column < share * columns; column++) {
      const [first, last] = [column, column + 1].map((edge) => Math.floor((edge / columns) * samples.length));
      let [low, high] = [Infinity, -Infinity];
      for (const value of samples.subarray(first, (last ?? 0) + 1)) {
        low = Math.min(low, value);
        high = Math.max(high, value);
      }
      const x = left + (width * (column + 0.5)) / columns;
      highs.push([x, y(high) - 0.7]);
      lows.push([x, y(low) + 0.7]);
    }
    this.area([...highs, ...lows.reverse()], colour);
  }

  /** A line with an arrowhead at each end, and words in its middle. */
  span(words: string, left: number, right: number, y: number) {
    this.line(
      [
        [left, y],
        [right, y],
      ],
      'line',
    );
    for (const [x, way] of [
      [left, 1],
      [right, -1],
    ] as const)
      this.line(
        [
          [x + 5 * way, y - 3],
          [x, y],
          [x + 5 * way, y + 3],
        ],
        'muted',
      );
    this.context.font = font(12);
    const width = this.context.measureText(words).width + 10;
    this.context.clearRect((left + right - width) / 2, y - 3, width, 6);
    this.text(words, [(left + right) / 2, y], { align: 'center', size: 12 });
  }
}
