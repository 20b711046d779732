/** What a person can see and reach. */

import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect, type Locator, type Page } from '@playwright/test';

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

export const PHONE = { viewport: { width: 360, height: 640 }, hasTouch: true, isMobile: true };

export async function violations(page: Page): Promise<string[]> {
  if (!(await page.evaluate('window.axe !== undefined'))) await page.evaluate(AXE);
  const results = await page.evaluate('axe.run({ resultTypes: ["violations"] })');
  return results.violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
}

/** Whether all of an element is in the window, with nothing over it. */
export function isInSight(element: Locator): Promise<boolean> {
  return element.evaluate((each) => {
    const { left, top, right, bottom } = each.getBoundingClientRect();
    const isInWindow = left > -1 && top > -1 && right < innerWidth + 1 && bottom < innerHeight + 1;
    const isBare = (y: number) =>
      each.parentElement.contains(document.elementFromPoint((left + right) / 2, y));
    return isInWindow && isBare(top + 2) && isBare(bottom - 2);
  });
}

/** Scrolls until a control has just come up from the foot of the window. */
export async function expectTogether(control: Locator, figure: Locator, place: string): Promise<void> {
  await control.evaluate((each) => scrollBy(0, each.getBoundingClientRect().bottom - innerHeight + 4));
  const name = await control.evaluate((each: HTMLInputElement) => (each.labels?.[0] ?? each).textContent);
  expect.soft([await isInSight(control), await isInSight(figure)], `${place}: ${name}`).toEqual([true, true]);
}

/** Presses Tab until an element has the focus. */
export async function tabTo(element: Locator): Promise<void> {
  const target = await element.elementHandle();
  for (let presses = 0; presses < 60; presses++) {
    const way = await target.evaluate((each) => {
      if (each === document.activeElement) return null;
      const isAhead = document.activeElement.compareDocumentPosition(each) & Node.DOCUMENT_POSITION_FOLLOWING;
      return isAhead ? 'Tab' : 'Shift+Tab';
    });
    if (!way) return;
    await element.page().keyboard.press(way);
  }
  throw new Error(`Tab does not reach ${element}`);
}

export function pictureOf(canvas: Locator): Promise<string> {
  return canvas.evaluate((each: HTMLCanvasElement) => each.toDataURL());
}

/** A way to work the page with nothing else. */
export interface Hand {
  press(button: Locator): Promise<void>;
  /** Moves a slider to its start or its end. */
  slide(slider: Locator, to: 'Home' | 'End'): Promise<void>;
  /** Marks a place on a map. */
  mark(map: Locator): Promise<void>;
}

async function tapAt(element: Locator, across: number): Promise<void> {
  const { width, height } = await element.boundingBox();
  await element.tap({ position: { x: across * width, y: height / 2 } });
}

export const TOUCH: Hand = {
  press: (button) => button.tap(),
  slide: (slider, to) => tapAt(slider, to === 'End' ? 0.99 : 0.01),
  mark: (map) => tapAt(map, 0.3),
};

async function type(element: Locator, ...keys: string[]): Promise<void> {
  await tabTo(element);
  for (const key of keys) await element.page().keyboard.press(key);
}

export const KEYBOARD: Hand = {
  press: (button) => type(button, 'Enter'),
  slide: type,
  mark: (map) => type(map, 'ArrowLeft', 'ArrowUp', 'Enter'),
};

/** Each hand with a screen of its own, so that both sizes and both themes are met. */
export const PEOPLE = [
  { by: 'by touch on a phone', hand: TOUCH, screen: { ...PHONE, colorScheme: 'light' } },
  {
    by: 'by keyboard alone',
    hand: KEYBOARD,
    screen: { viewport: { width: 1280, height: 720 }, colorScheme: 'dark' },
  },
] as const;
