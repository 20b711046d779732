/** Handing the state to someone else. */

import { SHARING } from '../words/frame';
import { type Notice, tell } from './activity';
import { fragment, hasNoLink } from './address';
import { spectrumFiles } from './fits';
import { SAVE_JOB_FILE } from './jobFile';
import { shownJob } from './store';

/** Outlook and several chat programs cut an address at 2,083 characters. */
const LONGEST_MAILED_LINK = 2000;

/** Without `?present` or `?embed`, which are for this screen alone. */
export function sharedLink(): string {
  return location.origin + location.pathname + fragment.value;
}

export async function copy(
  text: string,
  what: string,
  caveat?: Pick<Notice, 'text' | 'action'>,
): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    tell('copy', {
      ...caveat,
      kind: 'note',
      text: `${SHARING.copied(what)} ${caveat?.text ?? ''}`,
      isFleeting: !caveat,
    });
  } catch {
    tell('copy', { ...caveat, kind: 'note', text: `${SHARING.notCopied(what)} ${caveat?.text ?? ''}` });
  }
}

export async function copyLink(): Promise<void> {
  if (hasNoLink.value) return tell('copy', { kind: 'note', text: SHARING.noLink, action: SAVE_JOB_FILE });
  const link = sharedLink();
  const isLocal = shownJob.value.data?.some(({ url }) => !url) || spectrumFiles(shownJob.value).length > 0;
  const isLong = link.length > LONGEST_MAILED_LINK;
  const text = [isLocal && SHARING.sendFilesToo, isLong && SHARING.tooLongForMail(link.length)]
    .filter(Boolean)
    .join(' ');
  return copy(link, SHARING.link, text ? { text, ...(isLong && { action: SAVE_JOB_FILE }) } : undefined);
}
