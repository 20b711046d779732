import { signal } from '@preact/signals';
import type { ComponentChildren } from 'preact';
import { useMemo, useRef, useState } from 'preact/hooks';
import type { SkyLayer } from '../sky/colours';
import { nsideOf, pixelAt } from '../sky/healpix';
import { FLAT } from '../sky/projection';
import { DEGREE, fromDegrees, positionName, toDegrees, type Vector } from '../sky/vectors';
import { camera, setView } from '../state/store';
import { Icon } from '../ui/Icon';
import { clamp, significant } from '../ui/numbers';
import { SKY } from '../words/frame';
import { Thumbnail, useBefore } from './Before';
import { Canvas } from './Canvas';
import { type Key, type Overlay, skyFigure } from './skyFigure';
import { SkyLayout } from './skyLayout';

/** The place that is pointed at, which every map marks. */
const pointed = signal<Vector | null>(null);

const KEY_STEP_DEG = 5;
const STROKE_STEP_PX = 4;
const ARROWS: Record<string, [number, number]> = {
  ArrowLeft: [1, 0],
  ArrowRight: [-1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

interface Props {
  title: string;
  layer: SkyLayer | null;
  /** What the map is, shown while nothing is pointed at. A map without it has no readout and no tools. */
  hint?: string | undefined;
  /** Its colour bar. With none the map is a plain oval, whatever the projection. */
  colourKey?: Key | undefined;
  /** Stands in place of the title. */
  heading?: ComponentChildren;
  overlay?: Overlay | undefined;
  marks?: readonly { name: string; direction: Vector }[];
  /** A click, or Enter. */
  onPick?(direction: Vector): void;
  /** The places that a pressed pointer passes. It takes the place of turning the globe. */
  onStroke?: ((places: Vector[]) => void) | undefined;
}

type Pair = readonly [number, number];
type CanvasEvent = PointerEvent & { currentTarget: HTMLCanvasElement };

export function SkyMap({
  title,
  layer: now,
  hint,
  colourKey = 'numbers',
  heading,
  overlay,
  marks = [],
  onPick,
  onStroke,
}: Props) {
  const shown = colourKey === 'none' ? FLAT : camera.value;
  const earlier = useBefore(now, title.replace(/[,\d].*/, ''));
  const before = hint === undefined || onStroke ? null : earlier;
  // A new change shows its result, so the swap lasts only as long as these two maps do.
  const [swapped, setSwapped] = useState<SkyLayer | null>(null);
  const isSwapped = before !== null && swapped === now;
  const [layer, small] = isSwapped ? [before, now] : [now, before];
  const name = isSwapped ? SKY.earlier(title) : title;
  const figure = useMemo(
    () => skyFigure(name, layer, shown, colourKey, isSwapped ? undefined : overlay),
    [name, layer, shown, colourKey, isSwapped, overlay],
  );
  const [isLarge, setLarge] = useState(false);
  const press = useRef<{ x: number; y: number; last: Pair; centre: Pair } | null>(null);
  const turns = shown.shape === 'globe' && !onStroke;
  const layoutOf = (event: CanvasEvent) => new SkyLayout(shown, event.currentTarget.clientWidth);

  function onPointerMove(event: CanvasEvent) {
    const layout = layoutOf(event);
    const direction = layout.directionAt(event.offsetX, event.offsetY);
    pointed.value = direction;
    if (!press.current) return;
    if (onStroke) {
      const here = [event.offsetX, event.offsetY] as const;
      onStroke(placesBetween(layout, press.current.last, here));
      press.current.last = here;
    }
    if (turns) {
      const { x, y, centre } = press.current;
      const degrees = 1 / layout.radiusX / DEGREE;
      faceGlobe(centre[0] + (event.offsetX - x) * degrees, centre[1] + (event.offsetY - y) * degrees);
    }
  }

  function onPointerUp(event: CanvasEvent) {
    const start = press.current;
    press.current = null;
    const direction = layoutOf(event).directionAt(event.offsetX, event.offsetY);
    if (start && direction && Math.hypot(event.offsetX - start.x, event.offsetY - start.y) < 5)
      onPick?.(direction);
  }

  function onKeyDown(event: KeyboardEvent) {
    const isGlobe = shown.shape === 'globe';
    const [longitude, latitude] = pointed.value
      ? toDegrees(shown.frame, pointed.value)
      : isGlobe
        ? shown.centre
        : [0, 0];
    const arrow = ARROWS[event.key];
    if (!arrow && event.key !== 'Enter' && event.key !== ' ') return;
    event.preventDefault();
    const [east, north] = arrow ?? [0, 0];
    const to = [longitude + east * KEY_STEP_DEG, clamp(latitude + north * KEY_STEP_DEG, -85, 85)] as const;
    pointed.value = fromDegrees(shown.frame, ...to);
    if (arrow && isGlobe) faceGlobe(...to);
    if (arrow) return;
    onStroke?.([pointed.value]);
    onPick?.(pointed.value);
  }

  return (
    <section class={isLarge ? 'map large' : 'map'} aria-label={title}>
      <header>
        {heading ?? <h2>{title}</h2>}
        {hint !== undefined && (
          <button
            type="button"
            class="quiet icon enlarge"
            aria-label={`Enlarge: ${title}`}
            aria-pressed={isLarge}
            onClick={() => setLarge(!isLarge)}
          >
            <Icon name={isLarge ? 'shrink' : 'enlarge'} />
          </button>
        )}
      </header>
      <Canvas
        figure={figure}
        tabIndex={hint !== undefined || onStroke ? 0 : undefined}
        class={onStroke ? 'paints' : turns ? 'turns' : onPick && 'picks'}
        onPointerDown={(event) => {
          if (event.button !== 0) return;
          press.current = {
            x: event.offsetX,
            y: event.offsetY,
            last: [event.offsetX, event.offsetY],
            centre: shown.centre,
          };
          event.currentTarget.setPointerCapture(event.pointerId);
          onPointerMove(event);
        }}
        onPointerMove={onPointerMove}
        onPointerUp={onPointerUp}
        onPointerCancel={() => {
          press.current = null;
        }}
        // A finger's place stays for the readout, where there is one.
        onPointerLeave={(event) => (event.pointerType === 'mouse' || hint === undefined) && unpoint()}
        onBlur={unpoint}
        onKeyDown={onKeyDown}
      >
        {(width) =>
          layer && (
            <>
              <Marks layout={new SkyLayout(shown, width)} marks={marks} />
              {small && (
                <Thumbnail
                  small={small}
                  large={layer}
                  camera={shown}
                  isSwapped={isSwapped}
                  onSwap={() => setSwapped(isSwapped ? null : now)}
                />
              )}
            </>
          )
        }
      </Canvas>
      {hint !== undefined && (
        <Readout layer={colourKey === 'numbers' ? layer : null} hint={isSwapped ? SKY.showsBefore : hint} />
      )}
    </section>
  );
}

/** A quick stroke passes many pixels between two events. */
function placesBetween(layout: SkyLayout, [left, top]: Pair, [right, bottom]: Pair): Vector[] {
  const steps = Math.ceil(Math.hypot(right - left, bottom - top) / STROKE_STEP_PX) || 1;
  const places = Array.from({ length: steps }, (_, step) => (step + 1) / steps).map((share) =>
    layout.directionAt(left + share * (right - left), top + share * (bottom - top)),
  );
  return places.filter((place) => place !== null);
}

function unpoint() {
  pointed.value = null;
}

export function faceGlobe(longitude: number, latitude: number) {
  setView({ centre: [Math.round(longitude + 720) % 360, Math.round(clamp(latitude, -90, 90))] });
}

function Marks({ layout, marks }: { layout: SkyLayout; marks: NonNullable<Props['marks']> }) {
  const all = pointed.value ? [...marks, { name: '', direction: pointed.value }] : marks;
  return all.map(({ name, direction }) => {
    const point = layout.place(direction);
    const style = point && { left: `${point[0]}px`, top: `${point[1]}px` };
    return (
      style && <span key={name} class={name ? 'cursor named' : 'cursor'} data-name={name} style={style} />
    );
  });
}

function Readout({ layer, hint }: Pick<Props, 'layer' | 'hint'>) {
  if (!layer || !pointed.value) return <p class="readout">{hint}</p>;
  const pixel = pixelAt(nsideOf(layer.values), pointed.value);
  const isFocused = document.activeElement?.matches('canvas:focus-visible');
  return (
    <p class="readout" aria-live={isFocused ? 'polite' : 'off'}>
      <strong>
        {significant(layer.values[pixel] ?? Number.NaN)} {layer.unit}
      </strong>
      <br />
      {positionName(camera.value.frame, pointed.value)} · pixel {pixel}
    </p>
  );
}
