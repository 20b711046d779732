/** What the screen and an exported picture share: a figure draws itself at any width. */

export interface Palette {
  ink: string;
  muted: string;
  line: string;
  paper: string;
  accent: string;
  contrast: string;
  /** Gravitational waves, and their sources. */
  wave: string;
  ring: string;
  wash: string;
}

/** The canvases' colours. style/base.css has the same ones for the rest of the page. */
export const PALETTES = {
  light: {
    ink: '#1a1d26',
    muted: '#596070',
    line: '#dcdfe6',
    paper: '#ffffff',
    accent: '#3b4fc4',
    contrast: '#b4500b',
    wave: '#08775a',
    ring: '#b0278a',
    wash: '#eef0f5',
  },
  dark: {
    ink: '#e9ebf1',
    muted: '#a2a9b9',
    line: '#2e3340',
    paper: '#12141a',
    accent: '#9aa9ff',
    contrast: '#f3a862',
    wave: '#5fd4b0',
    ring: '#f590d6',
    wash: '#1f232d',
  },
} satisfies Record<string, Palette>;

/** Lengths are CSS pixels, each `density` device pixels wide. */
export interface Surface {
  width: number;
  height: number;
  density: number;
  palette: Palette;
}

/** Draws on a cleared context that is scaled to CSS pixels. */
export type Painter = (context: CanvasRenderingContext2D) => void;

export interface Figure {
  title: string;
  /** The canvas's text alternative. */
  summary: string;
  height(width: number): number;
  /** Does the slow part first, in short tasks, so that a canvas is never left half drawn. */
  prepare(surface: Surface): Painter | Promise<Painter>;
}

/** The figures on the screen now, by their canvases. */
export const shownFigures = new Map<HTMLCanvasElement, Figure>();

export function font(size: number, weight = 400): string {
  return `${weight} ${size}px system-ui, -apple-system, "Segoe UI", Roboto, sans-serif`;
}

export function contextOf(canvas: HTMLCanvasElement): CanvasRenderingContext2D {
  // Maps are made pixel by pixel in memory, so a canvas that stays there is the quicker one.
  const context = canvas.getContext('2d', { willReadFrequently: true });
  if (!context)
    throw new Error('This browser cannot draw on a canvas. Close other tabs, or try another browser.');
  return context;
}

export function paint(
  canvas: HTMLCanvasElement,
  { width, height, density }: Surface,
  painter: Painter,
): void {
  const [columns, rows] = [Math.round(width * density), Math.round(height * density)];
  if (canvas.width !== columns || canvas.height !== rows)
    Object.assign(canvas, { width: columns, height: rows });
  const context = contextOf(canvas);
  context.clearRect(0, 0, columns, rows);
  context.save();
  context.scale(density, density);
  painter(context);
  context.restore();
}

export function strokeLine(
  context: CanvasRenderingContext2D,
  ...points: (readonly [number, number])[]
): void {
  context.beginPath();
  for (const [x, y] of points) context.lineTo(x, y);
  context.stroke();
}

export function fillDisc(
  context: CanvasRenderingContext2D,
  [x, y]: readonly [number, number],
  radius: number,
  colour: string,
): void {
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
  context.fillStyle = colour;
  context.fill();
}

/** Text with an outline, which can be read on any colour. */
export function haloText(context: CanvasRenderingContext2D, text: string, x: number, y: number): void {
  context.lineJoin = 'round';
  context.lineWidth = 2.5;
  context.strokeText(text, x, y);
  context.fillText(text, x, y);
}
