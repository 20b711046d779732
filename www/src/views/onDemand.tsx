import { signal } from '@preact/signals';
import type { ComponentChildren } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { beginWork, tellOfMissingPart } from '../state/activity';

/** A component that needs no props. */
export type Part = (props: Record<never, never>) => ComponentChildren;

/** A part whose code is downloaded when it is first shown. */
export function onDemand(load: () => Promise<Part>): Part {
  const loaded = signal<Part | null>(null);
  const keep = (View: Part) => {
    loaded.value = View;
  };
  return function OnDemand() {
    useLayoutEffect(() => {
      if (!loaded.peek()) load().then(keep, tellOfMissingPart).finally(beginWork());
    }, []);
    const View = loaded.value;
    return View && <View />;
  };
}
