/** Labelled form controls. They are the browser's own, so that keyboards and screen readers know them. */

import type { ComponentChildren } from 'preact';
import { useId, useRef } from 'preact/hooks';
import { significant } from './numbers';

export interface Option<Value> {
  value: Value;
  label: string;
  disabled?: boolean;
}

export interface Control<Value> {
  label: string;
  value: Value;
  onChange(value: Value): void;
  /** Takes a whole row of its grid. */
  wide?: boolean;
}

export function fieldClass(wide: boolean | undefined): string {
  return wide ? 'field wide' : 'field';
}

export function Select<Value>({
  label,
  value,
  options,
  onChange,
  wide,
}: Control<Value> & { options: readonly Option<Value>[] }) {
  const id = useId();
  return (
    <div class={fieldClass(wide)}>
      <label class="label" for={id}>
        {label}
      </label>
      <select
        id={id}
        value={options.findIndex((option) => option.value === value)}
        onChange={({ currentTarget }) => {
          const option = options[currentTarget.selectedIndex];
          if (option) onChange(option.value);
        }}
      >
        {options.map((option, index) => (
          <option key={option.label} value={index} disabled={option.disabled}>
            {option.label}
          </option>
        ))}
      </select>
    </div>
  );
}

interface GroupProps<Value> {
  label: string;
  options: readonly Option<Value>[];
  hideLabel?: boolean;
  wide?: boolean;
  /** One value makes radio buttons, and a list makes check boxes. */
  value: Value | readonly Value[];
  onChange(value: Value): void;
}

export function Choices<const Value>({
  label,
  options,
  hideLabel,
  wide,
  value,
  onChange,
}: GroupProps<Value>) {
  const name = useId();
  return (
    <fieldset class={fieldClass(wide)}>
      <legend class={hideLabel ? 'unseen' : ''}>{label}</legend>
      <div class="choices">
        {options.map((option) => (
          <label key={option.label}>
            <input
              type={Array.isArray(value) ? 'checkbox' : 'radio'}
              name={name}
              checked={Array.isArray(value) ? value.includes(option.value) : value === option.value}
              disabled={option.disabled}
              onChange={() => onChange(option.value)}
            />
            {option.label}
          </label>
        ))}
      </div>
    </fieldset>
  );
}

interface SliderProps extends Control<number> {
  range: readonly [number, number];
  step: number;
  /** The value as it is read out. */
  text: string;
  /** Its figure shows the value better than words beside it could. */
  isQuiet?: boolean;
}

export function Slider({ label, value, range, step, text, isQuiet, onChange, wide }: SliderProps) {
  const id = useId();
  return (
    <div class={fieldClass(wide)}>
      <div class="label">
        <label for={id}>{label}</label>
        {!isQuiet && <span class="value">{text}</span>}
      </div>
      <input
        id={id}
        type="range"
        min={range[0]}
        max={range[1]}
        step={step}
        value={value}
        aria-valuetext={text}
        onInput={({ currentTarget }) => onChange(currentTarget.valueAsNumber)}
      />
    </div>
  );
}

/** A slider between two powers of ten. */
export function LogSlider({
  symbol,
  powers,
  value,
  onChange,
  ...rest
}: Control<number> & { symbol: string; powers: readonly [number, number] }) {
  return (
    <Slider
      {...rest}
      value={Math.log10(value)}
      range={powers}
      step={powers[1] - powers[0] > 3 ? 0.1 : 0.02}
      text={`${symbol} = ${significant(value, 2)}`}
      onChange={(power) => onChange(Number((10 ** power).toPrecision(2)))}
    />
  );
}

export function Check({ label, value, onChange }: Control<boolean>) {
  return (
    <label class="check">
      <input
        type="checkbox"
        checked={value}
        onChange={({ currentTarget }) => onChange(currentTarget.checked)}
      />
      {label}
    </label>
  );
}

interface FileButtonProps {
  label: string;
  picks: 'file' | 'files' | 'folder';
  primary?: boolean;
  onFiles(files: File[]): void;
}

export function FileButton({ label, picks, primary, onFiles }: FileButtonProps) {
  const inputRef = useRef<HTMLInputElement>(null);
  return (
    <>
      <button type="button" class={primary ? 'primary' : ''} onClick={() => inputRef.current?.click()}>
        {label}
      </button>
      <input
        ref={inputRef}
        type="file"
        hidden
        data-picks={picks}
        multiple={picks !== 'file'}
        {...(picks === 'folder' && { webkitdirectory: true })}
        onChange={({ currentTarget: input }) => {
          const files = [...(input.files ?? [])];
          // Otherwise choosing the same file again would do nothing.
          input.value = '';
          if (files.length > 0) onFiles(files);
        }}
      />
    </>
  );
}

export function Fact({
  name,
  detail,
  children,
}: {
  name: ComponentChildren;
  detail?: string | undefined;
  children: ComponentChildren;
}) {
  return (
    <div>
      <dt>{name}</dt>
      <dd>{children}</dd>
      {detail !== undefined && <dd class="detail">{detail}</dd>}
    </div>
  );
}
