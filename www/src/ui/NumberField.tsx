import { useId, useRef, useState } from 'preact/hooks';
import { notices } from '../state/activity';
import { gesture } from '../state/gesture';
import { ENTRY } from '../words/frame';
import { type Control, fieldClass } from './controls';

interface NumberProps extends Control<number | null> {
  min?: number;
  max?: number;
  step?: number;
  /** What an empty field means. Without it the field must hold a number. */
  placeholder?: string;
}

/** An entry that is out of range, or that the computation refuses, is marked at its box. */
export function NumberField({ label, value, onChange, wide, step, ...limits }: NumberProps) {
  const id = useId();
  const inputRef = useRef<HTMLInputElement>(null);
  const shown = useRef(value);
  const [entry, setEntry] = useState({ value, gesture: -1, objection: '' });
  // Only a new value is written, so that a redraw in the middle of typing leaves the text alone.
  if (inputRef.current && shown.current !== value) inputRef.current.value = String(value ?? '');
  shown.current = value;

  const isRefused = Object.values(notices.value).some(
    (notice) => notice.kind === 'error' && notice.gesture === entry.gesture,
  );
  const fault =
    entry.value !== value
      ? ''
      : entry.objection
        ? ENTRY.notUsed(entry.objection)
        : isRefused
          ? ENTRY.refused
          : '';
  function enter({ validationMessage: objection, value: text, valueAsNumber }: HTMLInputElement) {
    const entered = objection ? value : text === '' ? null : valueAsNumber;
    setEntry({ value: entered, gesture: gesture(), objection });
    if (!objection) onChange(entered);
  }
  return (
    <div class={fieldClass(wide)}>
      <label class="label" for={id}>
        {label}
      </label>
      <input
        ref={inputRef}
        id={id}
        type="number"
        step={step ?? 'any'}
        defaultValue={value ?? ''}
        required={limits.placeholder === undefined}
        aria-invalid={fault !== ''}
        aria-describedby={`${id}-fault`}
        {...limits}
        onChange={({ currentTarget }) => enter(currentTarget)}
      />
      <span id={`${id}-fault`} class="fault" aria-live="polite">
        {fault}
      </span>
    </div>
  );
}
