/** Where in the lessons the person is, and the ways on from there. The step after a lesson's last is its summary. */

import { batch, computed } from '@preact/signals';
import { replaceJob, setView, view } from '../state/store';
import type { View } from '../state/view';
import { LESSONS, type Setting } from './lessons';

export const lesson = computed(() => LESSONS[view.value.lesson - 1]);
export const step = computed(() => lesson.value?.steps[view.value.step - 1]);
export const isUncovered = computed(() => view.value.guess > 0);

function stage({ job, view: shown }: Partial<Setting>, place: Partial<View>): void {
  batch(() => {
    if (job) replaceJob('lesson', job);
    setView({ ...shown, ...place, tab: 'learn' });
  });
}

/** A lesson that does not exist leads back to the list. */
export function goTo(number: number, stepNumber = 1): void {
  const wanted = LESSONS[number - 1];
  stage(wanted?.steps[stepNumber - 1]?.before ?? {}, {
    lesson: wanted ? number : 0,
    step: stepNumber,
    guess: 0,
  });
}

/** With no `guess`, as when a class has voted by hand, the answer is uncovered and no option is marked as chosen. */
export function uncover(guess?: number): void {
  const current = step.peek();
  if (current) stage(current.after, { guess: guess ?? current.options.length + 1 });
}

export function goOn(): void {
  const { lesson: number, step: stepNumber } = view.peek();
  if (step.peek()) goTo(number, stepNumber + 1);
  else goTo(number + 1);
}
