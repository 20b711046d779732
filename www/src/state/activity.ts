/** Whether the page is at work, and what it has to tell the person. */

import { signal } from '@preact/signals';

/** How many answers, drawings and links are still to come. */
export const pending = signal(0);

/** Counts as work until the returned function is first called. */
export function beginWork(): () => void {
  let open = true;
  pending.value = pending.peek() + 1;
  return () => {
    // The count falls a task later, after any work that this answer starts has raised it.
    if (open) setTimeout(() => pending.value--);
    open = false;
  };
}

/** Something that was chosen for the person, and that they can change. */
export interface Choice {
  label: string;
  options: readonly string[];
  value: string;
  onChange(value: string): void;
}

export interface Notice {
  kind: 'error' | 'note';
  text: string;
  /** An address on the web, which follows the text. */
  link?: string | undefined;
  action?: { label: string; run(): void };
  choices?: readonly Choice[];
  /** The gesture that started the work that failed. */
  gesture?: number;
  /** It goes away by itself. */
  isFleeting?: boolean;
}

const FLEETING_MS = 3000;

/** At most one notice for each topic. */
export const notices = signal<Readonly<Record<string, Notice>>>({});

export function tell(topic: string, notice: Notice): void {
  notices.value = { ...notices.peek(), [topic]: notice };
  if (notice.isFleeting) setTimeout(() => notices.peek()[topic] === notice && dismiss(topic), FLEETING_MS);
}

export function dismiss(topic: string): void {
  const { [topic]: dismissed, ...others } = notices.peek();
  if (dismissed) notices.value = others;
}

/** Browsers remember a module that failed to load, so only a reload can try it again. */
export function tellOfMissingPart(): void {
  const text =
    'A part of the page could not be downloaded. Check the connection, then reload: your settings are kept.';
  tell('part', { kind: 'error', text, action: { label: 'Reload', run: () => location.reload() } });
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Long work, which the person can watch and stop. */
export interface Running {
  label: string;
  share: number;
  cancel(): void;
}

export const running = signal<Readonly<Record<string, Running>>>({});

export function showProgress(topic: string, work: Running | null): void {
  const { [topic]: before, ...others } = running.peek();
  if (work || before) running.value = work ? { ...others, [topic]: work } : others;
}
