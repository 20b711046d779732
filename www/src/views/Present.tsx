/** Start and the lessons as slides. They are laid out at one small size and enlarged whole, labels and all. */

import '../style/present.css';
import { useSignalEffect } from '@preact/signals';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { LessonPage } from '../learn/LessonPage';
import { lesson, step } from '../learn/place';
import { Code } from '../present/Code';
import { back, begin, forward, isFirst, isLast, notePerformed } from '../present/deck';
import { isPresenting, magnification } from '../state/mode';
import { view } from '../state/store';
import { playing, stop } from '../story/player';
import { SceneView } from '../story/SceneView';
import { SCENES } from '../story/scenes';
import { Icon } from '../ui/Icon';
import { PRESENT } from '../words/frame';

/** style/present.css gives the slide this size. */
const [WIDTH, HEIGHT] = [896, 504];
const MOVES: Record<string, () => void> = {
  PageDown: forward,
  ArrowRight: forward,
  ArrowDown: forward,
  PageUp: back,
  ArrowLeft: back,
  ArrowUp: back,
  Escape: leave,
};

function leave(): void {
  isPresenting.value = false;
  if (location.search) history.replaceState(history.state, '', location.pathname + location.hash);
  if (document.fullscreenElement) void document.exitFullscreen();
}

function onKeyDown(event: KeyboardEvent): void {
  // A slider or a map that has the focus keeps its arrows, but a clicker's page keys always turn the slide.
  const isTaken = event.key.startsWith('Arrow') && (event.target as Element).matches('input, select, canvas');
  const move = MOVES[event.key];
  if (
    !move ||
    isTaken ||
    event.altKey ||
    event.metaKey ||
    document.querySelector('dialog[open], :popover-open')
  )
    return;
  event.preventDefault();
  move();
}

/** A control that was used by pointer gives the arrows back to the slides. */
function onClick({ detail }: MouseEvent): void {
  if (detail > 0) document.querySelector<HTMLElement>('.slide :is(input, canvas):focus')?.blur();
}

function useWholeWindow(): void {
  useLayoutEffect(() => {
    const ends = new AbortController();
    const { signal } = ends;
    const fill = () => {
      magnification.value = Math.min(innerWidth / WIDTH, innerHeight / HEIGHT);
    };
    fill();
    addEventListener('resize', fill, { signal });
    addEventListener('keydown', onKeyDown, { signal, capture: true });
    addEventListener('click', onClick, { signal });
    // The browser takes Escape for itself in full screen.
    document.addEventListener('fullscreenchange', () => document.fullscreenElement || leave(), { signal });
    return () => {
      ends.abort();
      stop();
      magnification.value = 1;
    };
  }, []);
}

export function Present() {
  const [showsCode, setShowsCode] = useState(false);
  const slideRef = useRef<HTMLDivElement>(null);
  const { tab, scene: number } = view.value;
  const scene = SCENES[number - 1];
  useWholeWindow();
  useLayoutEffect(begin, []);
  useSignalEffect(() => {
    if (playing.value) notePerformed();
  });
  useEffect(() => {
    if (tab === 'start' && number) slideRef.current?.querySelector('h2')?.focus();
  }, [tab, number]);
  return (
    <>
      <div ref={slideRef} class="slide" style={{ scale: String(magnification.value) }}>
        {tab === 'learn'
          ? lesson.value && <LessonPage lesson={lesson.value} step={step.value} />
          : tab === 'start' && scene && <SceneView key={number} scene={scene} isAwake />}
        <nav class="row tight" aria-label={PRESENT.slides}>
          <button type="button" disabled={isFirst()} onClick={back}>
            <Icon name="previous" />
            {PRESENT.back}
          </button>
          <button type="button" disabled={isLast()} onClick={forward}>
            {PRESENT.forward}
            <Icon name="next" />
          </button>
          <span class="note grow">{PRESENT.keys}</span>
          <button type="button" onClick={() => setShowsCode(true)}>
            {PRESENT.code}
          </button>
          <button type="button" onClick={leave}>
            {PRESENT.exit}
          </button>
        </nav>
      </div>
      {showsCode && <Code onClose={() => setShowsCode(false)} />}
    </>
  );
}
