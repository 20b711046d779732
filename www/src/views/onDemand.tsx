import { signal } from '@preact/signals';
import type { FunctionComponent } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { beginWork, tell } from '../state/activity';

/** Browsers remember a module that failed to load, so only a reload can try it again. */
function tellOfMissingPart(): void {
  const text =
    'A part of the page could not be downloaded. Check the connection, then reload: your settings are kept.';
  tell('part', { kind: 'error', text, action: { label: 'Reload', run: () => location.reload() } });
}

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
