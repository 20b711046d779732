import './style/base.css';
import './style/layout.css';
import './style/tray.css';
import './style/panels.css';
import './style/figures.css';

import { effect } from '@preact/signals';
import { render } from 'preact';
import { App, hasLoaded } from './App';
import { fetchFromThisSite } from './data/addresses';
import { openDrop } from './data/drops';
import { openLibrary } from './data/library';
import { removeLeftSpools } from './data/spools';
import { beginWork } from './state/activity';
import { followAddress } from './state/address';

import { nextTurn } from './ui/turns';

/** Files can be dropped anywhere, since a miss would make the browser leave the page. */
function acceptDrops(): void {
  for (const type of ['dragover', 'dragleave', 'drop'] as const) {
    addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      document.body.classList.toggle('dragging', type === 'dragover');
      if (type === 'drop') openDrop(event.dataTransfer);
    });
  }
}

/** It waits for the first view, with which its downloads would compete. */
function keepForOffline(): void {
  effect(() => {
    if (!hasLoaded.value || !import.meta.env.PROD) return;
    // Without it, as on plain HTTP or in a sandboxed frame, the page works but needs the network.
    const register = async () => navigator.serviceWorker.register('service-worker.js');
    register().catch(() => undefined);
  });
}

followAddress();
void openLibrary();
// Most browsers have none, and some have no place for them.
removeLeftSpools().catch(() => undefined);
fetchFromThisSite(async () => (await import('./data/download')).download);
acceptDrops();
keepForOffline();

void nextTurn()
  .then(() => {
    const root = document.getElementById('app') ?? document.body;
    root.replaceChildren();
    render(<App />, root);
  })
  .finally(beginWork());
