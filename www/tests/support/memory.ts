import { execFileSync } from 'node:child_process';
import type { Browser } from '@playwright/test';

const SAMPLE_MS = 100;

/** The most megabytes by which the resident memory of all the browser's processes grows while `act` runs. */
export async function addedMemory(browser: Browser, act: () => Promise<unknown>): Promise<number> {
  const { processInfo } = await (await browser.newBrowserCDPSession()).send('SystemInfo.getProcessInfo');
  const ids = processInfo.map(({ id }) => id).join();
  const sizes = () => execFileSync('ps', ['-o', 'rss=', '-p', ids], { encoding: 'utf8' }).trim().split(/\s+/);
  const gauge = () => sizes().reduce((sum, kibibytes) => sum + Number(kibibytes) * 1024e-6, 0);
  const before = gauge();
  let peak = before;
  const sampler = setInterval(() => (peak = Math.max(peak, gauge())), SAMPLE_MS);
  await act().finally(() => clearInterval(sampler));
  return peak - before;
}
