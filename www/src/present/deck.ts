/** The order of the slides: the scenes of Start, and then the lessons. */

import { signal } from '@preact/signals';
import { LESSONS } from '../learn/lessons';
import { goOn, goTo, isUncovered, lesson, step, uncover } from '../learn/place';
import { sceneInSight } from '../state/mode';
import { setView, view } from '../state/store';
import { stop } from '../story/player';
import { SCENES } from '../story/scenes';

/** A clicker has no way to press Play, so a scene's first step forward plays it. */
const hasPerformed = signal(false);

function showScene(scene: number): void {
  stop();
  hasPerformed.value = false;
  setView({ tab: 'start', scene });
}

/** Goes on from the scene or the lesson that is in sight, and otherwise from the start. */
export function begin(): void {
  const { tab, scene } = view.peek();
  const wanted = sceneInSight.peek() ?? scene;
  hasPerformed.value = false;
  if (tab === 'learn' && !lesson.peek()) goTo(1);
  else if (tab !== 'learn' && (tab !== 'start' || scene !== wanted)) showScene(tab === 'start' ? wanted : 1);
}

export function isFirst(): boolean {
  return view.value.tab !== 'learn' && view.value.scene === 1;
}

export function isLast(): boolean {
  return view.value.tab === 'learn' && view.value.lesson === LESSONS.length && !step.value;
}

export function forward(): void {
  const { tab, scene } = view.peek();
  const perform = SCENES[scene - 1]?.perform;
  if (isLast()) return;
  if (tab === 'learn') {
    if (step.peek() && !isUncovered.peek()) uncover();
    else goOn();
  } else if (perform && !hasPerformed.peek()) {
    hasPerformed.value = true;
    perform();
  } else if (scene < SCENES.length) showScene(scene + 1);
  else {
    stop();
    goTo(1);
  }
}

export function back(): void {
  const { tab, scene, lesson: number, step: stepNumber } = view.peek();
  if (tab !== 'learn') showScene(Math.max(1, scene - 1));
  else if (isUncovered.peek()) goTo(number, stepNumber);
  else if (stepNumber > 1) goTo(number, stepNumber - 1);
  else if (number > 1) goTo(number - 1, (LESSONS[number - 2]?.steps.length ?? 0) + 1);
  else showScene(SCENES.length);
}

/** A scene that was played by hand needs no step of the clicker for that. */
export function notePerformed(): void {
  hasPerformed.value = true;
}
