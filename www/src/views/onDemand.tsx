import { signal } from '@preact/signals';
import type { FunctionComponent } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { beginWork, tellOfMissingPart } from '../state/activity';

/** A view whose code is downloaded when it is first shown, and not before the first map. */
export function onDemand(load: () => Promise<FunctionComponent>): FunctionComponent {
  const loaded = signal<FunctionComponent | null>(null);
  const keep = (View: FunctionComponent) => {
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
