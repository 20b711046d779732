import { join } from 'node:path';
import { test as base, expect, type Locator, type Page } from '@playwright/test';
import { readJson, WWW } from './programs';
import { EXPLORE } from './samples';
import { Host } from './server';

/** The page, as a person uses it. */
export class Visit {
  constructor(
    readonly page: Page,
    readonly host: Host,
  ) {}

  /** An empty address opens Start. */
  async open(address = EXPLORE): Promise<void> {
    await this.page.goto(new URL(address, this.host.url).href);
    await this.ready();
  }

  /** The state in which the page comes to rest. */
  settled(): Promise<string | null> {
    return this.page.locator('main:is([data-state=ready], [data-state=error])').getAttribute('data-state');
  }

  async ready(state = 'ready'): Promise<void> {
    expect(await this.settled(), (await this.alert().allInnerTexts()).join()).toBe(state);
  }

  button(name: string | RegExp): Locator {
    return this.page.getByRole('button', { name, exact: true });
  }

  async press(name: string | RegExp): Promise<void> {
    await this.button(name).click();
    await this.ready();
  }

  /** Clicks a radio button or a check box. */
  async choose(group: string, name: string): Promise<void> {
    await this.page
      .getByRole('group', { name: group, exact: true })
      .getByLabel(name, { exact: true })
      .click();
    await this.ready();
  }

  async select(name: string, label: string): Promise<void> {
    await this.page.getByRole('combobox', { name, exact: true }).selectOption({ label });
    await this.ready();
  }

  async expert(label: string, value: string, state = 'ready'): Promise<void> {
    const field = this.page.getByLabel(label).and(this.page.locator(':not([type=checkbox])'));
    if (!(await field.isVisible())) await this.page.getByText('Expert settings').click();
    await field.fill(value);
    await field.press('Enter');
    await this.ready(state);
  }

  async openFiles(files: Parameters<Page['setInputFiles']>[1], state = 'ready'): Promise<void> {
    await this.page.locator('input[data-picks^=file]').first().setInputFiles(files);
    await this.ready(state);
  }

  /** Drags files from the desktop onto the page. */
  async drop(files: string[], state = 'ready'): Promise<void> {
    const session = await this.page.context().newCDPSession(this.page);
    for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
      await session.send('Input.dispatchDragEvent', {
        type,
        x: 300,
        y: 300,
        data: { items: [], files, dragOperationsMask: 1 },
      });
    }
    await expect(this.page.locator('body')).not.toHaveClass('dragging');
    await this.ready(state);
  }

  figure(title: string): Locator {
    return this.page.locator(`canvas[aria-label^="${title}"]`);
  }

  async summaryOf(title: string): Promise<string> {
    return (await this.figure(title).getAttribute('aria-label')) ?? '';
  }

  async peakOf(title: string): Promise<number> {
    return Number((await this.summaryOf(title)).match(/highest in pixel (\d+)/)[1]);
  }

  async modesKept(): Promise<number> {
    return Number.parseInt(await this.page.locator('[data-fact=modes]').innerText(), 10);
  }

  /** Moves the mouse to a place on a figure, given as shares of its width and height. */
  async point(title: string, across: number, down: number, steps = 1): Promise<void> {
    await this.figure(title).scrollIntoViewIfNeeded();
    const { x, y, width, height } = await this.figure(title).boundingBox();
    await this.page.mouse.move(x + across * width, y + down * height, { steps });
  }

  async drag(title: string, from: [number, number], to = from): Promise<void> {
    await this.point(title, ...from);
    await this.page.mouse.down();
    await this.point(title, ...to, 5);
    await this.page.mouse.up();
    await this.ready();
  }

  /** The path of the file that a button saves. */
  async saved(button: string): Promise<string> {
    const [download] = await Promise.all([this.page.waitForEvent('download'), this.button(button).click()]);
    const path = test.info().outputPath(`${performance.now()}-${download.suggestedFilename()}`);
    await download.saveAs(path);
    await this.ready();
    return path;
  }

  async summary() {
    return readJson(await this.saved('Export JSON'));
  }

  alert(): Locator {
    return this.page.getByRole('alert');
  }
}

interface Fixtures {
  host: Host;
  visit: Visit;
  /** A second person, in a fresh profile. */
  stranger: Visit;
  /** Console errors and requests to other hosts. Any that is not excused fails the test. */
  faults: string[];
}

/** Forgets the faults that a test has caused on purpose. */
export function excuse(faults: string[], expected: RegExp): void {
  faults.splice(0, Infinity, ...faults.filter((fault) => !expected.test(fault)));
}

function watch(page: Page, host: Host, faults: string[]): void {
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  page.on('pageerror', (error) => faults.push(String(error.stack)));
  page.on(
    'request',
    (request) =>
      request.url().replace('blob:', '').startsWith(new URL(host.url).origin) || faults.push(request.url()),
  );
}

export const test = base.extend<Fixtures>({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from the pattern
  host: async ({}, use) => {
    const host = await new Host(join(WWW, 'dist')).start();
    await use(host);
    host.stop();
  },
  faults: async ({ page, host }, use) => {
    const faults: string[] = [];
    watch(page, host, faults);
    await use(faults);
    expect(faults).toEqual([]);
  },
  visit: async ({ page, host, faults: _watched }, use) => use(new Visit(page, host)),
  stranger: async ({ browser, host, faults }, use) => {
    const page = await browser.newPage();
    watch(page, host, faults);
    await use(new Visit(page, host));
    await page.close();
  },
});

export { expect };
