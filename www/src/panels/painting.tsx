import { batch, computed, signal } from '@preact/signals';
import type { ComponentChildren } from 'preact';
import type { Key } from '../figures/skyFigure';
import { type Brush, emptySky, type PixelSky, paintSky } from '../sky/brush';
import { reachOf } from '../sky/colours';
import type { Vector } from '../sky/vectors';
import { useMap } from '../state/results';
import { job, setSimulation, setView, simulation } from '../state/store';
import { Choices, Slider } from '../ui/controls';
import { Icon } from '../ui/Icon';
import { BRUSH_WORDS } from '../words/figures';
import { LayerMap } from './LayerMap';

const brush = signal<Brush>({ erases: false, radiusDeg: 16 });
const holdsBrush = signal(false);
/** The last painting, which comes back after a look at another sky. */
let lastPainting: PixelSky | undefined;

export const isPainting = computed(() => holdsBrush.value && simulation.value.sky.kind === 'pixels');

export function startPainting(): void {
  batch(() => {
    holdsBrush.value = true;
    if (simulation.value.sky.kind !== 'pixels') showPainting(lastPainting ?? emptySky(job.value.nside));
  });
}

function showPainting(sky: PixelSky): void {
  lastPainting = sky;
  batch(() => {
    setSimulation({ sky });
    setView({ skyFile: '' });
  });
}

/** Call it before another sky takes the place of this one. */
export function keepPainting(): void {
  const { sky } = simulation.value;
  if (sky.kind === 'pixels') lastPainting = sky;
}

/** A listed sky gives way to a blank one. */
export function stroke(places: Vector[]): void {
  const { sky } = simulation.value;
  const painted = paintSky(
    sky.kind === 'pixels' ? sky : emptySky(job.value.nside),
    job.value.nside,
    places,
    brush.value,
  );
  if (places.length > 0 && painted !== sky) showPainting(painted);
}

/** The true sky, which can be painted on. It takes the scale and the colours of a clean map beside it. */
export function TrueSky({ isBesideClean, colourKey }: { isBesideClean: boolean; colourKey: Key }) {
  const map = useMap();
  const heading = (
    <div class="row tight spread grow">
      <h2 class={isPainting.value ? 'unseen' : ''}>True sky</h2>
      {isPainting.value && <BrushTools />}
      <button
        type="button"
        class={isPainting.value ? 'primary' : ''}
        aria-pressed={isPainting.value}
        onClick={() => {
          if (isPainting.value) holdsBrush.value = false;
          else startPainting();
        }}
      >
        <Icon name="brush" />
        Paint
      </button>
    </div>
  );
  return (
    <LayerMap
      map={map}
      layer="true"
      colourKey={colourKey}
      isCompared={isBesideClean}
      reach={isBesideClean ? reachOf(map?.layers.clean) : undefined}
      heading={heading}
      hint={isPainting.value ? 'Drag on this map to paint, or use the arrow keys and Enter.' : undefined}
      onStroke={isPainting.value ? stroke : undefined}
    />
  );
}

function changeBrush(changes: Partial<Brush>): void {
  brush.value = { ...brush.value, ...changes };
}

/** `children` take the place of the button that clears the sky. */
export function BrushTools({ children }: { children?: ComponentChildren }) {
  return (
    <div class="row tight">
      <Choices
        label={BRUSH_WORDS.brush}
        hideLabel
        value={brush.value.erases}
        options={[
          { value: false, label: BRUSH_WORDS.draw },
          { value: true, label: BRUSH_WORDS.erase },
        ]}
        onChange={(erases) => changeBrush({ erases })}
      />
      {children || (
        <button type="button" onClick={() => showPainting(emptySky(job.value.nside))}>
          {BRUSH_WORDS.clear}
        </button>
      )}
    </div>
  );
}

export function BrushSize() {
  const { radiusDeg } = brush.value;
  if (!isPainting.value) return null;
  return (
    <Slider
      label={BRUSH_WORDS.size}
      value={radiusDeg}
      range={[4, 40]}
      step={2}
      text={`${radiusDeg}°`}
      onChange={(value) => changeBrush({ radiusDeg: value })}
    />
  );
}
