import { computed, effect, signal, untracked } from '@preact/signals';
import { useLayoutEffect } from 'preact/hooks';
import { isSettled } from './address';
import { abortWork, type Work, work } from './work';

export const NOTHING_TO_EXPORT = 'There is nothing to export until the data are open.';

interface Spec<Args, Value> {
  topic: string;
  label?: string;
  /** What to compute now, read from signals; null if there is nothing to compute from. */
  args(): Args | null;
  /** While a new value is computed the last one stays on the screen, but only if this is the same for both. */
  family?(): string;
  delayMs?: number;
  compute(args: Args, work: Work, preview: (value: Value) => void): Promise<Value>;
}

/** A value that a worker keeps up to date for as long as some component uses it. */
export function resource<Args, Value>(spec: Spec<Args, Value>) {
  const { topic, label } = spec;
  const users = signal(0);
  const isUsed = computed(() => users.value > 0 && isSettled.value);
  const args = computed(spec.args);
  const key = computed(() => JSON.stringify(args.value));
  const family = computed(() => spec.family?.() ?? key.value);
  const held = signal<{ key: string; family: string; value: Value; isFinal: boolean } | null>(null);
  const isCurrent = computed(() => held.value?.key === key.value && held.value.isFinal);

  function start() {
    const [wanted, made] = [args.value, { key: key.value, family: family.value }];
    if (wanted === null || isCurrent.value) return;
    const onStop = () => {
      if (held.value?.key !== made.key) held.value = null;
    };
    void work({ topic, label, retry: start, onStop }, async (running) => {
      // A value of another family may be for a view that is closing, which must stop using it first.
      if (spec.delayMs || held.value?.family !== made.family)
        await new Promise((resolve) => setTimeout(resolve, spec.delayMs));
      const show = (value: Value, isFinal = false) => {
        if (!running.signal.aborted) held.value = { ...made, value, isFinal };
      };
      show(await spec.compute(wanted, running, show), true);
    });
  }

  effect(() => {
    if (!isUsed.value || key.value === 'null') return;
    untracked(start);
    return () => abortWork(topic);
  });

  const value = computed(() => {
    const applies = held.value?.key === key.value || held.value?.family === family.value;
    return args.value !== null && held.value && applies ? held.value.value : null;
  });

  /** Keeps the value up to date until the returned function is called. */
  function want(): () => void {
    users.value++;
    return () => {
      users.value--;
    };
  }

  function useValue(): Value | null {
    useLayoutEffect(want, []);
    return value.value;
  }

  /** The value for the present state, for an export. */
  async function current(running: Work): Promise<Value> {
    if (held.value && isCurrent.value) return held.value.value;
    if (args.value === null) throw new Error(NOTHING_TO_EXPORT);
    return spec.compute(args.value, running, () => {});
  }

  return { useValue, current, isCurrent };
}
