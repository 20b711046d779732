import { useMemo, useState } from 'preact/hooks';
import { clamp, significant } from '../ui/numbers';
import { Canvas } from './Canvas';
import { type PlotSpec, type Point, plotFigure, plotLayout, type Series } from './plotFigure';

interface Props {
  spec: PlotSpec;
  /** The readout while nothing is pointed at. */
  hint: string;
  /** The names of x and y in the readout. */
  describe?(point: Point, series: Series): string;
  onLevel?(value: number): void;
  onPick?(point: Point): void;
}

const HALF_DECADE = Math.sqrt(10);

function describePlainly({ x, y, error }: Point, { label }: Series): string {
  return `${label}: ${significant(y)}${error ? ` ± ${significant(error)}` : ''} at ${Number(x.toPrecision(4))}`;
}

/** A plot with a readout. Left and right arrows walk its points; up and down move its level. */
export function Plot({ spec, hint, describe = describePlainly, onLevel, onPick }: Props) {
  const figure = useMemo(() => plotFigure(spec), [spec]);
  const entries = useMemo(
    () => spec.series.flatMap((series) => series.points.map((point) => ({ point, series }))),
    [spec],
  );
  const [index, setIndex] = useState<number | null>(null);
  const chosen = index === null ? undefined : entries[index];

  function follow(event: PointerEvent & { currentTarget: HTMLCanvasElement }) {
    const { x, y } = plotLayout(spec, event.currentTarget.clientWidth);
    if (onLevel && event.currentTarget.hasPointerCapture(event.pointerId)) {
      onLevel(y.valueAt(event.offsetY));
      return setIndex(null);
    }
    const distances = entries.map(({ point }) =>
      Math.hypot(x.place(point.x) - event.offsetX, (y.place(point.y) - event.offsetY) / 4),
    );
    const nearest = distances.indexOf(Math.min(...distances));
    setIndex(nearest);
    const entry = entries[nearest];
    if (entry && event.type === 'pointerdown') onPick?.(entry.point);
  }

  function onKeyDown(event: KeyboardEvent) {
    const sideways = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    const upward = { ArrowDown: -1, ArrowUp: 1 }[event.key];
    if (sideways) setIndex(clamp((index ?? -1) + sideways, 0, entries.length - 1));
    else if (upward && onLevel && spec.level)
      onLevel(clamp(spec.level.value * HALF_DECADE ** upward, ...spec.y.range));
    else if (event.key === 'Enter' && chosen) onPick?.(chosen.point);
    else return;
    event.preventDefault();
  }

  return (
    <div class="plot">
      <Canvas
        figure={figure}
        tabIndex={0}
        class={onLevel ? 'drags-level' : onPick && 'picks'}
        onPointerDown={(event) => {
          if (onLevel) event.currentTarget.setPointerCapture(event.pointerId);
          follow(event);
        }}
        onPointerMove={follow}
        onPointerLeave={(event) => event.pointerType === 'mouse' && setIndex(null)}
        onBlur={() => setIndex(null)}
        onKeyDown={onKeyDown}
      >
        {(width) => {
          if (!chosen) return null;
          const { x, y } = plotLayout(spec, width);
          const [left, top] = [x.place(chosen.point.x), clamp(y.place(chosen.point.y), y.to, y.from)];
          return <span class="cursor" style={{ left: `${clamp(left, x.from, x.to)}px`, top: `${top}px` }} />;
        }}
      </Canvas>
      <p class="readout" aria-live={chosen ? 'polite' : 'off'}>
        {chosen ? describe(chosen.point, chosen.series) : hint}
      </p>
    </div>
  );
}
