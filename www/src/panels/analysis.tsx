/** The controls of how any data are analysed. */

import type { ComponentChildren } from 'preact';
import { FULL_NSIDE } from '../state/jobs';
import { mapIndex } from '../state/results';
import { job, setJob, setView } from '../state/store';
import { Choices, NumberField } from '../ui/controls';
import { alphaName } from '../ui/numbers';

export function Resolution() {
  const { nside } = job.value;
  const sides = [...new Set([4, 8, FULL_NSIDE, nside])].sort((a, b) => a - b);
  return (
    <Choices
      label="Resolution (nside)"
      value={nside}
      options={sides.map((value) => ({ value, label: String(value) }))}
      onChange={(value) => setJob({ nside: value })}
    />
  );
}

/** Which of the job's maps is shown, where a link has brought several. */
export function MapChoice() {
  const { alphas } = job.value;
  if (alphas.length < 2) return null;
  const options = alphas.map((alpha, value) => ({ value, label: alphaName(alpha) }));
  return (
    <Choices
      label="Show the map for α"
      value={mapIndex()}
      options={options}
      onChange={(map) => setView({ map })}
    />
  );
}

export function ExpertSettings({ children }: { children?: ComponentChildren }) {
  const { f_min, f_max, f_ref, hubble, l_max, threshold } = job.value;
  return (
    <details>
      <summary>Expert settings</summary>
      <div class="fields">
        {children}
        <NumberField
          label="Lowest frequency (Hz)"
          value={f_min ?? null}
          min={0}
          placeholder="The data’s"
          onChange={(value) => setJob({ f_min: value ?? undefined })}
        />
        <NumberField
          label="Highest frequency (Hz)"
          value={f_max ?? null}
          min={0}
          placeholder="The data’s"
          onChange={(value) => setJob({ f_max: value ?? undefined })}
        />
        <NumberField
          label="Reference frequency (Hz)"
          value={f_ref}
          min={0.1}
          max={1e5}
          onChange={(value) => setJob({ f_ref: value ?? f_ref })}
        />
        <NumberField
          label="H₀ (km/s/Mpc)"
          value={hubble}
          min={1}
          max={1000}
          onChange={(value) => setJob({ hubble: value ?? hubble })}
        />
        <NumberField
          label="Highest multipole"
          value={l_max}
          min={0}
          max={64}
          step={1}
          onChange={(value) => setJob({ l_max: value ?? l_max })}
        />
        <NumberField
          label="Exact threshold"
          value={typeof threshold === 'number' ? threshold : null}
          min={1e-15}
          max={1}
          placeholder="Automatic"
          onChange={(value) => setJob({ threshold: value ?? 'auto' })}
        />
      </div>
    </details>
  );
}
