import { batch, computed, signal } from '@preact/signals';
import { type Brush, emptySky, type PixelSky, paintSky } from '../sky/brush';
import type { Vector } from '../sky/vectors';
import { useMap } from '../state/results';
import { job, setSimulation, setView, simulation } from '../state/store';
import { Choices, Slider } from '../ui/controls';
import { Icon } from '../ui/Icon';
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

function stroke(places: Vector[]): void {
  const { sky } = simulation.value;
  if (sky.kind !== 'pixels') return;
  const painted = paintSky(sky, job.value.nside, places, brush.value);
  if (painted !== sky) showPainting(painted);
}

/** The true sky, which can be painted on. */
export function TrueSky() {
  const heading = (
    <div class="row tight spread grow">
      <h2>True sky</h2>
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
      map={useMap()}
      layer="true"
      heading={heading}
      hint={isPainting.value ? 'Drag on this map to paint, or use the arrow keys and Enter.' : undefined}
      onStroke={isPainting.value ? stroke : undefined}
    />
  );
}

export function BrushControls() {
  if (!isPainting.value) return null;
  const change = (changes: Partial<Brush>) => {
    brush.value = { ...brush.value, ...changes };
  };
  const { erases, radiusDeg } = brush.value;
  return (
    <>
      <div class="row">
        <Choices
          label="Brush"
          hideLabel
          value={erases}
          options={[
            { value: false, label: 'Draw' },
            { value: true, label: 'Erase' },
          ]}
          onChange={(value) => change({ erases: value })}
        />
        <button type="button" onClick={() => showPainting(emptySky(job.value.nside))}>
          Clear
        </button>
      </div>
      <Slider
        label="Brush size"
        value={radiusDeg}
        range={[4, 40]}
        step={2}
        text={`${radiusDeg}°`}
        onChange={(value) => change({ radiusDeg: value })}
      />
    </>
  );
}
