import type { ComponentChildren, ComponentProps } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { beginWork } from '../state/activity';
import { magnification } from '../state/mode';
import { palette } from '../state/theme';
import { nextTurn } from '../ui/turns';
import { type Figure, paint, type Surface, shownFigures } from './figure';

type Props = Omit<ComponentProps<'canvas'>, 'children'> & {
  figure: Figure;
  /** Marks laid over the canvas, which can move without a redraw. */
  children?: (width: number) => ComponentChildren;
};

/** Of a length that was magnified and is divided again. */
const ROUNDING = 0.01;

/** The canvases that are being drawn, each with the newest figure that is wanted on it. */
const wanted = new Map<HTMLCanvasElement, [Figure, Surface]>();

/** A figure that has been begun is finished, or else a quick drag or an animation would never show any. */
async function catchUp(canvas: HTMLCanvasElement): Promise<void> {
  try {
    for (let drawn: unknown; canvas.isConnected && drawn !== wanted.get(canvas); ) {
      await nextTurn();
      const newest = wanted.get(canvas);
      if (newest) paint(canvas, newest[1], await newest[0].prepare(newest[1]));
      drawn = newest;
    }
  } finally {
    wanted.delete(canvas);
  }
}

function draw(canvas: HTMLCanvasElement, figure: Figure, surface: Surface): void {
  const isBusy = wanted.has(canvas);
  wanted.set(canvas, [figure, surface]);
  if (!isBusy) catchUp(canvas).finally(beginWork());
}

/** A figure as wide as its container, and as sharp as the screen. */
export function Canvas({ figure, children, ...attributes }: Props) {
  const canvasRef = useRef<HTMLCanvasElement>(null);
  const [[width, density], setSize] = useState<[number, number]>([0, 1]);
  const [colours, scale] = [palette.value, magnification.value];

  useLayoutEffect(() => {
    const canvas = canvasRef.current;
    if (!canvas?.parentElement) return;
    const holder = canvas.parentElement;
    const measure = () => {
      const size: [number, number] = [
        Math.floor(holder.getBoundingClientRect().width / scale + ROUNDING),
        Math.min(3, devicePixelRatio * scale),
      ];
      setSize((old) => (old[0] === size[0] && old[1] === size[1] ? old : size));
    };
    const observer = new ResizeObserver(() => requestAnimationFrame(measure));
    observer.observe(holder);
    measure();
    return () => {
      observer.disconnect();
      shownFigures.delete(canvas);
    };
  }, [scale]);

  useLayoutEffect(() => {
    const canvas = canvasRef.current;
    if (!canvas || width === 0) return;
    shownFigures.set(canvas, figure);
    draw(canvas, figure, { width, height: figure.height(width), density, palette: colours });
  }, [figure, width, density, colours]);

  return (
    <div class="canvas" style={{ height: `${figure.height(width)}px` }}>
      <canvas
        ref={canvasRef}
        role="img"
        aria-label={figure.summary}
        style={{ width: `${width}px`, height: '100%' }}
        {...attributes}
      />
      {width > 0 && children?.(width)}
    </div>
  );
}
