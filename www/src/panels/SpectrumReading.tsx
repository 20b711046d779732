import { useState } from 'preact/hooks';
import { ownSpectrum, readSpectrumAs } from '../data/intake';
import type { PygwbSettings, SpectrumSource } from '../generated/skyhum';
import { Select } from '../ui/controls';
import { NumberField } from '../ui/NumberField';

const FIELDS: ['alpha' | 'f_ref' | 'hubble', string][] = [
  ['alpha', 'The file’s α'],
  ['f_ref', 'The file’s f_ref (Hz)'],
  ['hubble', 'The file’s H₀'],
];

/** What the person can say of their own spectrum. `used` is how it was last read. */
export function SpectrumReading({ used }: { used: SpectrumSource | undefined }) {
  const own = ownSpectrum.value;
  if (own?.kind === 'pygwb') return <Pygwb key={own.path} stated={own.how.pygwb ?? {}} used={used?.pygwb} />;
  if (!own || own.columns.length < 2) return null;
  return (
    <Select
      label="Column"
      value={own.how.column ?? used?.column ?? own.columns[0]}
      options={own.columns.map((value) => ({ value, label: value }))}
      onChange={(column) => readSpectrumAs({ column })}
    />
  );
}

function Pygwb({ stated, used }: { stated: PygwbSettings; used: PygwbSettings | undefined }) {
  const [grid, setGrid] = useState<(number | null)[]>(stated.frequencies ?? [null, null]);
  const shown = (value: number | undefined) =>
    value === undefined ? 'Not known' : String(+value.toPrecision(6));
  function setGridPart(part: number, value: number | null) {
    const next = grid.map((before, index) => (index === part ? value : before));
    setGrid(next);
    const [first, step] = next.map((each, index) => each ?? used?.frequencies?.[index]);
    const isWhole = first !== undefined && step !== undefined && next.some((each) => each !== null);
    readSpectrumAs({ pygwb: { ...stated, frequencies: isWhole ? [first, step] : undefined } });
  }
  return (
    <section class="stack tight" aria-label="How pygwb wrote the file">
      <p class="note">
        pygwb divides a spectrum by (f / f_ref)<sup>α</sup>, and its files seldom say how. Fill in what is
        missing or wrong.
      </p>
      <div class="fields">
        {FIELDS.map(([name, label]) => (
          <NumberField
            key={name}
            label={label}
            placeholder={shown(used?.[name])}
            value={stated[name] ?? null}
            onChange={(value) => readSpectrumAs({ pygwb: { ...stated, [name]: value ?? undefined } })}
          />
        ))}
        {(!used || used.frequencies) &&
          ['First frequency (Hz)', 'Step (Hz)'].map((label, part) => (
            <NumberField
              key={label}
              label={label}
              min={0}
              placeholder={used ? shown(used.frequencies?.[part]) : 'The file’s own'}
              value={grid[part] ?? null}
              onChange={(value) => setGridPart(part, value)}
            />
          ))}
      </div>
    </section>
  );
}
