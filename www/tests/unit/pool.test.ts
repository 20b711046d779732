import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import type { Reply, Request } from '../../src/engine/messages';
import { Cancelled, Pool } from '../../src/engine/pool';

class FakeWorker {
  requests: Request[] = [];
  isEnded = false;
  onmessage = (_event: { data: Reply }) => {};
  postMessage = (request: Request) => this.requests.push(request);
  terminate = () => {
    this.isEnded = true;
  };
  reply = (data: Reply) => this.onmessage({ data });
  finish = (value: unknown) => this.reply({ kind: 'done', value });
}

function setUp(compile = async () => ({})) {
  const workers: FakeWorker[] = [];
  const spawn = () => {
    workers.push(new FakeWorker());
    return workers.at(-1) as unknown as Worker;
  };
  const pool = new Pool<{ work(label: string): string }>({ size: 2, compile, spawn });
  async function start(label: string, keeps?: string) {
    const controller = new AbortController();
    const outcome = pool.run('work', [label], { keeps, signal: controller.signal }).catch((error) => error);
    await vi.advanceTimersByTimeAsync(0);
    return { outcome, abort: () => controller.abort() };
  }
  const labels = () => workers.map(({ requests }) => requests.map(({ args }) => args[0]));
  return { workers, start, labels };
}

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

test('requests for one analysis go to the worker that keeps it, and others leave that worker alone', async () => {
  const { workers, start, labels } = setUp();
  await start('first', 'A');
  workers[0].finish('');
  await start('link');
  workers[1].finish('');
  await start('second', 'A');
  expect(labels()).toEqual([['first', 'second'], ['link']]);
});

test('an abandoned analysis ends its worker and never answers', async () => {
  const { workers, start } = setUp();
  const old = await start('old', 'A');
  old.abort();
  await start('new', 'B');
  await vi.advanceTimersByTimeAsync(1000);
  workers[0].finish('stale');
  expect(await old.outcome).toBeInstanceOf(Cancelled);
  expect(workers.map(({ isEnded }) => isEnded)).toEqual([true, false]);
});

test('an abandoned analysis goes on while a newer request needs it, and only the newest follows', async () => {
  const { workers, start, labels } = setUp();
  (await start('1', 'A')).abort();
  (await start('2', 'A')).abort();
  const newest = await start('3', 'A');
  await vi.advanceTimersByTimeAsync(1000);
  workers[0].finish('stale');
  workers[0].finish('fresh');
  expect(await newest.outcome).toBe('fresh');
  expect(labels()).toEqual([['1', '3']]);
});

test('cancelling the request that inherited an analysis ends the analysis too', async () => {
  const { workers, start } = setUp();
  (await start('1', 'A')).abort();
  const heir = await start('2', 'A');
  await vi.advanceTimersByTimeAsync(1000);
  heir.abort();
  await vi.advanceTimersByTimeAsync(1000);
  expect(workers[0].isEnded).toBe(true);
});

test('after a worker runs out of memory, a new one takes the waiting request', async () => {
  const { workers, start } = setUp();
  const [doomed, waiting] = [await start('doomed', 'A'), await start('waiting', 'A')];
  workers[0].reply({ kind: 'crashed', panic: null });
  await vi.advanceTimersByTimeAsync(0);
  workers[1].finish('answer');
  expect((await doomed.outcome).message).toContain('ran out of memory');
  expect(await waiting.outcome).toBe('answer');
});

test('a module that failed to download is asked for again', async () => {
  const { workers, start } = setUp(vi.fn().mockRejectedValueOnce(new Error('offline')).mockResolvedValue({}));
  expect((await (await start('first')).outcome).message).toBe('offline');
  const second = await start('second');
  workers[1].finish('answer');
  expect(await second.outcome).toBe('answer');
});
