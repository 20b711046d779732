/** The controls that several scenes have. */

import type { ComponentChildren } from 'preact';
import { setView } from '../state/store';
import type { View } from '../state/view';
import { Check } from '../ui/controls';
import { Icon } from '../ui/Icon';
import { STORY_WORDS } from '../words/story';
import { isRaised, playing, stop } from './player';

/** A change by hand takes over from what is playing. */
export function scrub(changes: Partial<View>): void {
  stop();
  setView(changes);
}

interface PlayProps {
  /** What it starts, as the player names it. */
  name: string;
  label?: string;
  /** The label says what is played, and the icon alone says Play. */
  isName?: boolean;
  onPlay(): void;
}

export function PlayButton({ name, label = STORY_WORDS.play, isName, onPlay }: PlayProps) {
  const isPlaying = playing.value === name;
  return (
    <button
      type="button"
      class={`primary plays ${name}`}
      data-playing={isPlaying || undefined}
      onClick={isPlaying ? stop : onPlay}
    >
      <Icon name={isPlaying ? 'stop' : 'play'} />
      {isName && !isPlaying && <span class="unseen">{STORY_WORDS.play} </span>}
      {isPlaying ? STORY_WORDS.stop : label}
    </button>
  );
}

export function Pitch() {
  function raise(value: boolean) {
    stop();
    isRaised.value = value;
  }
  return <Check label={STORY_WORDS.raise} value={isRaised.value} onChange={raise} />;
}

/** Buttons, and a slider that takes the rest of their row. */
export function ControlRow({
  buttons,
  children,
}: {
  buttons?: ComponentChildren;
  children: ComponentChildren;
}) {
  return (
    <div class="row ends control-row">
      {buttons}
      <div class="grow">{children}</div>
    </div>
  );
}
