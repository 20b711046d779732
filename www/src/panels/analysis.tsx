/** The controls of how any data are analysed. */

import { batch } from '@preact/signals';
import type { ComponentChildren } from 'preact';
import { type Bands, DEFAULT_JOB, type Report } from '../generated/skyhum';
import { adaptiveBands, bandCount, FULL_NSIDE } from '../state/jobs';
import { mapIndex, shownIndex } from '../state/results';
import { job, setJob, setThreshold, setView } from '../state/store';
import type { Option } from '../ui/controls';
import { Choices, Select } from '../ui/controls';
import { NumberField } from '../ui/NumberField';
import { alphaName } from '../ui/numbers';
import { rangeName } from '../views/names';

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

export function Indices({ fewest = 1 }: { fewest?: number }) {
  const { alphas } = job.value;
  const all = [...new Set([...DEFAULT_JOB.alphas, ...alphas])].sort((a, b) => a - b);
  function toggle(toggled: number) {
    const next = all.filter((alpha) => alphas.includes(alpha) !== (alpha === toggled));
    batch(() => {
      setJob({ alphas: next });
      setView({ map: Math.max(0, next.indexOf(toggled)) });
    });
  }
  const options = all.map((value) => ({
    value,
    label: alphaName(value),
    disabled: alphas.length <= fewest && alphas.includes(value),
  }));
  return <Choices label="Spectral index α" value={alphas} options={options} onChange={toggle} />;
}

export function BandCount({ bands, onChange }: { bands: Bands; onChange(bands: Bands): void }) {
  const current = bandCount(bands);
  const counts = [...new Set([5, 10, 20, 30, current])].sort((a, b) => a - b);
  return (
    <Choices
      label="Bands"
      value={current}
      options={counts.map((value) => ({ value, label: String(value) }))}
      onChange={(value) => onChange(adaptiveBands(value, bands.alpha))}
    />
  );
}

interface SlopeProps<Value> {
  value: Bands['alpha'] | Value;
  /** More choices, after flat and fitted. */
  more?: Option<Value>[];
  onChange(value: Bands['alpha'] | Value): void;
}

export function BandSlope<Value = never>({ value, more = [], onChange }: SlopeProps<Value>) {
  const options: Option<Bands['alpha'] | Value>[] = [
    { value: undefined, label: 'Flat' },
    { value: 'fit', label: 'Fitted (slower)' },
    ...more,
  ];
  if (typeof value === 'number') options.push({ value, label: `Linked: α = ${alphaName(value)}` });
  return <Select label="Slope inside a band" value={value} options={options} onChange={onChange} />;
}

export function BandChoice({ report }: { report: Report | null }) {
  return (
    <Select
      label="Band on the map"
      value={shownIndex(report)}
      options={(report?.maps ?? []).map(({ summary }, value) => ({ value, label: rangeName(summary) }))}
      onChange={(band) => setView({ band })}
    />
  );
}

export function pickBand(report: Report | null, frequency: number): void {
  const band = report?.maps.findIndex(({ summary }) => frequency <= summary.f_max) ?? -1;
  if (band >= 0) setView({ band });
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

export function FrequencyRange() {
  const { f_min, f_max } = job.value;
  return (
    <>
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
    </>
  );
}

function MapSettings() {
  const { l_max, threshold } = job.value;
  return (
    <>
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
        onChange={(value) => setThreshold(value ?? 'data')}
      />
    </>
  );
}

/** A search for lines has its frequencies among its main controls. */
export function ExpertSettings({ children }: { children?: ComponentChildren }) {
  const { f_ref, hubble, fit, target } = job.value;
  return (
    <details>
      <summary>Expert settings</summary>
      <div class="fields">
        {children}
        {!target && <FrequencyRange />}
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
        {!fit && !target && <MapSettings />}
      </div>
    </details>
  );
}
