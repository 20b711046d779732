/** The controls of a simulation. Each is a component, so that a lesson can show just the ones it needs. */

import { batch } from '@preact/signals';
import { type Detector, PRESETS, type Sky, type Spectrum } from '../generated/skyhum';
import { networkOf, presetName } from '../state/jobs';
import { setJob, setSimulation, simulation, view } from '../state/store';
import { Check, Choices, LogSlider, Select } from '../ui/controls';
import { NumberField } from '../ui/NumberField';
import { DETECTOR_NAMES, skyName, spectrumName } from '../views/names';
import { keepPainting, startPainting } from './painting';

const SKIES: [string, Sky][] = [
  ['Galactic plane', { kind: 'plane' }],
  ['Uniform', { kind: 'monopole' }],
  ['Random field', { kind: 'field', l_max: 8 }],
  ['30 point sources', { kind: 'points', count: 30 }],
  ['One point source', { kind: 'sources', sources: [{ ra: 50.625, dec: 30, weight: 1 }] }],
  ['Dipole', { kind: 'dipole', ra: 168, dec: -7 }],
  ['Noise alone', { kind: 'none' }],
];

/** A link's job has been through the crate, which may put its fields in another order. */
function isSame(first: unknown, second: unknown): boolean {
  const sorted = (_: string, value: unknown) =>
    value?.constructor === Object ? Object.fromEntries(Object.entries(value).sort()) : value;
  return JSON.stringify(first, sorted) === JSON.stringify(second, sorted);
}

export function SkyChoice({ more = [] }: { more?: [string, Sky][] }) {
  const { sky } = simulation.value;
  const skies = [...more, ...SKIES];
  const listed = skies.find(([, other]) => other.kind === sky.kind && isSame(other, sky))?.[1];
  const options: { label: string; value: Sky | 'paint' }[] = skies.map(([label, value]) => ({
    label,
    value,
  }));
  const isPainted = !listed && sky.kind === 'pixels' && !view.value.skyFile;
  if (isPainted || view.value.tab === 'explore') options.push({ label: 'Paint your own', value: 'paint' });
  if (!listed && !isPainted) {
    options.push({
      label: sky.kind === 'pixels' ? view.value.skyFile : `Linked: ${skyName(sky, '')}`,
      value: sky,
    });
  }
  function choose(value: Sky | 'paint') {
    keepPainting();
    if (value === 'paint') startPainting();
    else setSimulation({ sky: value });
  }
  return (
    <Select label="Sky" value={isPainted ? 'paint' : (listed ?? sky)} options={options} onChange={choose} />
  );
}

const SPECTRA: Spectrum[] = [
  { kind: 'power_law', alpha: 0 },
  { kind: 'power_law', alpha: 2 / 3 },
  { kind: 'power_law', alpha: 3 },
  { kind: 'compact_binaries' },
  { kind: 'broken', alpha: 2 / 3, break_hz: 200, alpha_above: -2 },
];

/** The map assumes the power law with which the sky's spectrum starts, unless the job `keepsIndices`. */
export function SpectrumChoice({ keepsIndices = false }: { keepsIndices?: boolean }) {
  const { spectrum } = simulation.value;
  const listed = SPECTRA.find((other) => isSame(other, spectrum));
  const options = (listed ? SPECTRA : [...SPECTRA, spectrum]).map((value) => ({
    value,
    label: spectrumName(value),
  }));
  function choose(value: Spectrum | undefined) {
    batch(() => {
      setSimulation({ spectrum: value });
      if (!keepsIndices) setJob({ alphas: [value && 'alpha' in value ? value.alpha : 2 / 3] });
    });
  }
  return <Select label="Spectrum" value={listed ?? spectrum} options={options} onChange={choose} />;
}

export function RunChoice() {
  const { run } = networkOf(simulation.value);
  const options: { value: string | null; label: string }[] = PRESETS.map((preset) => ({
    value: preset.run,
    label: preset.run.replace('-', '–') + (/^O[45]$/.test(preset.run) ? ' (projected)' : ''),
  }));
  if (run === null) options.push({ value: null, label: 'Your noise curve' });
  return (
    <Select
      label="Observing run"
      value={run}
      options={options}
      onChange={(value) => value && setSimulation({ network: presetName(value) })}
    />
  );
}

export function DetectorChoice() {
  const { run, available, detectors } = networkOf(simulation.value);
  const options = available.map((value) => ({
    value,
    label: DETECTOR_NAMES[value],
    // It takes two to correlate.
    disabled: run === null || (detectors.length === 2 && detectors.includes(value)),
  }));
  function toggle(toggled: Detector) {
    const next = available.filter((detector) => detectors.includes(detector) !== (detector === toggled));
    if (run) setSimulation({ network: presetName(run, next.length < available.length ? next : undefined) });
  }
  return <Choices label="Detectors" wide value={detectors} options={options} onChange={toggle} />;
}

export function Loudness({
  label = 'Loudness',
  powers = [-10, -1],
}: {
  label?: string;
  powers?: [number, number];
}) {
  const { omega = 1e-3 } = simulation.value;
  return (
    <LogSlider
      label={label}
      symbol="Ω"
      value={omega}
      powers={powers}
      onChange={(value) => setSimulation({ omega: value })}
    />
  );
}

function NewNoise() {
  return (
    <button
      type="button"
      class="fixed"
      onClick={() => setSimulation({ seed: (simulation.value.seed + 1) % Number.MAX_SAFE_INTEGER })}
    >
      New noise
    </button>
  );
}

export function Seed({ hasNumber = true }: { hasNumber?: boolean }) {
  return (
    <div class="row tight ends">
      {hasNumber && (
        <NumberField
          label="Seed"
          value={simulation.value.seed}
          min={0}
          max={Number.MAX_SAFE_INTEGER}
          step={1}
          onChange={(value) => setSimulation({ seed: value ?? 0 })}
        />
      )}
      <NewNoise />
    </div>
  );
}

export function Days() {
  const onChange = (days: number | null) => setSimulation({ days: days ?? undefined });
  return (
    <NumberField
      label="Days observed"
      value={simulation.value.days ?? null}
      min={0.001}
      max={1e5}
      placeholder="The run’s own"
      onChange={onChange}
    />
  );
}

export function NoiseCheck() {
  return (
    <Check
      label="Detector noise"
      value={simulation.value.noise}
      onChange={(noise) => setSimulation({ noise })}
    />
  );
}
