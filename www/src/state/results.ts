/** The reports of the current job. */

import { taskFor } from '../data/library';
import type { MapApi, Task } from '../engine/analysis';
import type { Pool } from '../engine/pool';
import { core, full } from '../engine/pools';
import type { MapReport, Report } from '../generated/skyhum';
import { fisherKey, QUICK_NSIDE } from './jobs';
import { resource } from './resource';
import { bandedJob, job, slot, view } from './store';
import type { Work } from './work';

/** Sends a task to the worker that has its eigenmodes. */
export function routed(task: Task, work: Work, purpose = 'maps') {
  return { ...work, keeps: [purpose, fisherKey(task.job), ...task.digests.map(({ id }) => id)].join() };
}

function poolFor({ job }: Task): Pool<MapApi> {
  // Only the full module fits a slope, or tells that flat bands show one.
  const looksForSlope = job.bands && typeof job.bands.alpha !== 'number';
  return job.example || job.sky_fit || looksForSlope ? full : core;
}

export function runMaps(task: Task, work: Work): Promise<Report> {
  return poolFor(task).run('run', [task, false], routed(task, work));
}

/** Maps of other data must not stand in for these, even for a moment. */
function family(): string {
  return JSON.stringify([slot.value, job.value.example, job.value.data]);
}

const maps = resource<Task, Report>({
  topic: 'maps',
  label: 'Mapping',
  args: () => taskFor(job.value),
  family,
  async compute(task, work, preview) {
    const isSlow = task.job.nside > QUICK_NSIDE && !task.job.radiometer_only;
    if (isSlow && !poolFor(task).has(routed(task, work).keeps))
      preview(await runMaps({ ...task, job: { ...task.job, nside: QUICK_NSIDE } }, work));
    return runMaps(task, work);
  },
});

/**
 * The draws of noise take far longer than a map, so a worker of their own makes them while the map stays live.
 * A fit needs them only for an export, and has too much to make again.
 */
export function runWithStatistics(task: Task, work: Work): Promise<Report> {
  return poolFor(task).run('run', [task, true], routed(task, work, task.job.sky_fit ? 'maps' : 'statistics'));
}

const statistics = resource<Task, Report>({
  topic: 'statistics',
  args: () => (maps.isCurrent.value ? taskFor(job.value) : null),
  delayMs: 300,
  compute: runWithStatistics,
});

const bands = resource<Task, Report>({
  topic: 'bands',
  label: 'Mapping each band',
  args: () => taskFor(bandedJob.value),
  family,
  compute: runMaps,
});

export const useReport = maps.useValue;
export const useBands = bands.useValue;

/** The chosen spectral index, as its place among the job's. */
export function mapIndex(): number {
  return Math.min(view.value.map, job.value.alphas.length - 1);
}

/** The place of the chosen band or spectral index among a report's maps. */
export function shownIndex(report: Report | null): number {
  return report?.job.bands ? Math.min(view.value.band, report.maps.length - 1) : mapIndex();
}

export function useMap(): MapReport | null {
  return useReport()?.maps[mapIndex()] ?? null;
}

/** The chosen map with its p-values and multipoles, which follow it. */
export function useStatistics(): MapReport | null {
  useReport();
  return statistics.useValue()?.maps[mapIndex()] ?? null;
}
