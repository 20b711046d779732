import type { ComponentChildren, ComponentProps } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { beginWork } from '../state/activity';
import { palette } from '../state/theme';
import { type Figure, paint, shownFigures } from './figure';

type Props = Omit<ComponentProps<'canvas'>, 'children'> & {
  figure: Figure;
  /** Marks laid over the canvas, which can move without a redraw. */
  children?: (width: number) => ComponentChildren;
};

/** A figure as wide as its container, and as sharp as the screen. */
export function Canvas({ figure, children, ...attributes }: Props) {
  const canvasRef = useRef<HTMLCanvasElement>(null);
  const [[width, density], setSize] = useState<[number, number]>([0, 1]);
  const colours = palette.value;

  useLayoutEffect(() => {
    const canvas = canvasRef.current;
    if (!canvas?.parentElement) return;
    const holder = canvas.parentElement;
    const measure = () => {
      const size: [number, number] = [
        Math.floor(holder.getBoundingClientRect().width),
        Math.min(3, devicePixelRatio),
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
  }, []);

  useLayoutEffect(() => {
    const canvas = canvasRef.current;
    if (!canvas || width === 0) return;
    let current = true;
    const surface = { width, height: figure.height(width), density, palette: colours };
    shownFigures.set(canvas, figure);
    // Each new canvas is drawn in a task of its own: all of a view's at once would hold up the page.
    const isNew = canvas.width !== Math.round(width * density);
    (isNew ? new Promise((resolve) => setTimeout(resolve)) : Promise.resolve())
      .then(() => current && figure.prepare(surface))
      .then((painter) => current && painter && paint(canvas, surface, painter))
      .finally(beginWork());
    return () => {
      current = false;
    };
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
