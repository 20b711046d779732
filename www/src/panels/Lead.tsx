import { batch } from '@preact/signals';
import type { ComponentChildren } from 'preact';
import { faceGlobe } from '../figures/SkyMap';
import type { Frame } from '../generated/skyhum';
import { fromDegrees, toDegrees } from '../sky/vectors';
import { job, setView, view } from '../state/store';
import { Choices } from '../ui/controls';

/** Says whether the current job's data are simulated, or a null run. */
export function Badge() {
  const { simulation, example, data = [], spectra = [] } = job.value;
  if (!simulation && !example && data.length + spectra.length === 0) return null;
  const isBuiltIn = example || (spectra.length > 0 && spectra.every(({ built_in }) => built_in));
  // Only skyhum marks simulated files, so one without the mark may be anything.
  const text =
    simulation || data.some((input) => input.simulated)
      ? 'Simulated'
      : isBuiltIn
        ? 'Real data'
        : 'From files';
  return <span class="badge">{data.some((input) => input.null_run) ? `${text}, null run` : text}</span>;
}

/** The sentence that says what a view shows, which also heads its exported picture. */
export function Lead({ children, hasSky = true }: { children: ComponentChildren; hasSky?: boolean }) {
  return (
    <div class="lead">
      <p class="caption">
        <Badge />
        <span class="words">{children}</span>
      </p>
      {hasSky && <CameraChoices />}
    </div>
  );
}

/** A globe goes on facing the same place. */
function changeFrame(frame: Frame): void {
  const facing = fromDegrees(view.value.frame, ...view.value.centre);
  batch(() => {
    setView({ frame });
    faceGlobe(...toDegrees(frame, facing));
  });
}

export function CameraChoices() {
  const { shape, frame } = view.value;
  return (
    <div class="row">
      <Choices
        label="Projection"
        hideLabel
        value={shape}
        options={[
          { value: 'mollweide', label: 'Map' },
          { value: 'globe', label: 'Globe' },
        ]}
        onChange={(value) => setView({ shape: value })}
      />
      <Choices
        label="Coordinates"
        hideLabel
        value={frame}
        options={[
          { value: 'equatorial', label: 'Equatorial' },
          { value: 'galactic', label: 'Galactic' },
        ]}
        onChange={changeFrame}
      />
    </div>
  );
}
