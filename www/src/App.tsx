import { computed, effect, signal } from '@preact/signals';
import { useEffect, useLayoutEffect } from 'preact/hooks';
import { BrokenLink, CoarserLink } from './panels/LinkNotices';
import { notices, pending } from './state/activity';
import { fragment, isSettled, linkFault } from './state/address';
import { isEmbedded, isPresenting } from './state/mode';
import { copyLink } from './state/sharing';
import { setView, view } from './state/store';
import { theme, toggleTheme } from './state/theme';
import { TABS } from './state/view';
import { Icon } from './ui/Icon';
import { Later } from './ui/Later';
import { Tray } from './ui/Tray';
import { onDemand } from './views/onDemand';
import { FRAME } from './words/frame';

const VIEWS = {
  start: onDemand(async () => (await import('./views/Start')).Start),
  learn: onDemand(async () => (await import('./views/Learn')).Learn),
  explore: onDemand(async () => (await import('./views/Explore')).Explore),
  beam: onDemand(async () => (await import('./views/Beam')).Beam),
  spectrum: onDemand(async () => (await import('./views/Spectrum')).Spectrum),
  data: onDemand(async () => (await import('./views/Data')).Data),
  fit: onDemand(async () => (await import('./views/Fit')).Fit),
};
const Present = onDemand(async () => (await import('./views/Present')).Present);

const tab = computed(() => view.value.tab);

/** Whether the first view has been finished. */
export const hasLoaded = signal(false);
effect(() => {
  if (isSettled.value && pending.value === 0) hasLoaded.value = true;
});

const status = computed(() => {
  if (!hasLoaded.value) return 'loading';
  if (pending.value > 0) return 'computing';
  const hasFailed =
    linkFault.value !== null || Object.values(notices.value).some(({ kind }) => kind === 'error');
  return hasFailed ? 'error' : 'ready';
});

export function App() {
  const name = FRAME.names[tab.value];
  const View = linkFault.value !== null ? BrokenLink : isPresenting.value ? Present : VIEWS[tab.value];
  const isFramed = !isEmbedded && View !== Present;
  useEffect(() => {
    document.title = FRAME.title(name);
  }, [name]);
  return (
    <>
      {isFramed && <Header />}
      <main data-state={status} class={View === Present ? 'presenting' : isEmbedded ? 'embedded' : ''}>
        <h1 class="unseen">skyhum: {name}</h1>
        <ToTop whenChanged={View} />
        <CoarserLink />
        {isSettled.value && (
          <Later>
            <View />
          </Later>
        )}
        <Tray />
      </main>
      {View !== Present && <footer class="note">{isEmbedded ? <WayOut /> : <Credits />}</footer>}
    </>
  );
}

/** It stands before the view, so that a view that has a place of its own can scroll there afterwards. */
function ToTop({ whenChanged }: { whenChanged: unknown }) {
  useLayoutEffect(() => {
    if (whenChanged) scrollTo(0, 0);
  }, [whenChanged]);
  return null;
}

function present(): void {
  isPresenting.value = true;
  // A reload in the middle of a class stays on its slide.
  history.replaceState(history.state, '', `?present${location.hash}`);
  // Where it is refused, the window does as well.
  document.documentElement.requestFullscreen?.().catch(() => undefined);
}

function Header() {
  return (
    <header class="top">
      <span class="brand">
        <img src="icon.svg" alt="" width={28} height={28} />
        skyhum
      </span>
      <nav aria-label={FRAME.views}>
        {TABS.map((each) => (
          <button
            key={each}
            type="button"
            class="tab"
            aria-current={each === tab.value && linkFault.value === null ? 'page' : undefined}
            onClick={() => setView({ tab: each })}
          >
            {FRAME.names[each]}
          </button>
        ))}
        <Tools kind="tab tool" />
      </nav>
      <div class="row">
        <button type="button" class="present" onClick={present}>
          {FRAME.present}
        </button>
        <button type="button" onClick={copyLink}>
          {FRAME.copyLink}
        </button>
        <button
          type="button"
          class="quiet icon"
          aria-label={FRAME.darkTheme}
          aria-pressed={theme.value === 'dark'}
          onClick={toggleTheme}
        >
          <Icon name="theme" />
        </button>
      </div>
    </header>
  );
}

/** Two parts of the Fit view that nobody would look for under that name. */
function Tools({ kind }: { kind?: string }) {
  return (['target', 'forecast'] as const).map((fit) => (
    <button key={fit} type="button" class={kind} onClick={() => setView({ tab: 'fit', fit })}>
      {FRAME.toolNames[fit]}
    </button>
  ));
}

function WayOut() {
  return (
    <a href={`./${fragment.value}`} target="_blank" rel="noopener">
      {FRAME.wayOut}
    </a>
  );
}

function Credits() {
  return (
    <>
      <p class="row tools">
        {FRAME.tools}
        <Tools />
      </p>
      <p>
        {FRAME.method} <a href="https://arxiv.org/abs/2211.10010">arXiv:2211.10010</a>. {FRAME.credits}
      </p>
    </>
  );
}
