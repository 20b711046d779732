/** Plays one scene at a time: its sound, and the clock that moves its picture. Only a press starts it. */

import { signal } from '@preact/signals';
import { story } from '../engine/pools';
import { STORY } from '../generated/skyhum';
import { tell } from '../state/activity';
import { prefersStillness } from '../state/mode';
import { abortWork, type Work, work } from '../state/work';
import { STORY_WORDS } from '../words/story';

/** Phones' speakers give almost nothing below this, which is where the signals are. */
const RAISE_HZ = 300;
/** As shares of the full scale. Speech on the web is about twice as loud. */
const LEVEL = 0.06;
const HIGHEST_PEAK = 0.4;
const FADE_S = 0.02;

export const isRaised = signal(matchMedia('(pointer: coarse)').matches);

/** The name of what is playing. */
export const playing = signal<string | null>(null);

export interface Piece {
  /** One signal, or one for each ear. */
  signals?(running: Work): Promise<readonly Float32Array[]>;
  /** Where it starts and ends, in seconds. A sound that is shorter `loops` or falls silent. */
  from?: number;
  until: number;
  loops?: boolean;
  /** Moves the picture to a time. With reduced motion it is called once, with the end. */
  onTime(seconds: number): void;
}

let speakers: AudioContext | undefined;
let silence: (() => void) | undefined;

export function stop(): void {
  abortWork('sound');
  silence?.();
  silence = undefined;
  playing.value = null;
}

document.addEventListener('visibilitychange', stop);

function sound(context: AudioContext, channels: readonly Float32Array[], { from = 0, loops = false }: Piece) {
  const buffer = context.createBuffer(channels.length, channels[0]?.length ?? 1, STORY.soundRateHz);
  let [squares, peak] = [0, 0];
  for (const [ear, samples] of channels.entries()) {
    buffer.getChannelData(ear).set(samples);
    for (const sample of samples) {
      squares += sample * sample;
      peak = Math.max(peak, Math.abs(sample));
    }
  }
  const level = Math.min(LEVEL / Math.sqrt(squares / buffer.length / channels.length), HIGHEST_PEAK / peak);
  const [source, volume] = [
    new AudioBufferSourceNode(context, { buffer, loop: loops }),
    new GainNode(context, { gain: 0 }),
  ];
  volume.gain.setTargetAtTime(level, context.currentTime, FADE_S);
  source.connect(volume).connect(context.destination);
  source.start(0, from % buffer.duration);
  return () => {
    volume.gain.setTargetAtTime(0, context.currentTime, FADE_S);
    source.stop(context.currentTime + 5 * FADE_S);
  };
}

/** Browsers allow sound only if it is asked for during the press itself. */
function wakeSpeakers(): AudioContext | undefined {
  try {
    // Otherwise an iPhone's ring switch would mute it with no sign.
    Object.assign((navigator as { audioSession?: object }).audioSession ?? {}, { type: 'playback' });
    speakers ??= new AudioContext();
    speakers.resume().catch(() => undefined);
  } catch {
    tell('sound', { kind: 'note', text: STORY_WORDS.noSound });
  }
  return speakers;
}

/** Returns how to stop it. */
function runClock({ from = 0, until, onTime }: Piece, hasSound: boolean): () => void {
  if (prefersStillness()) {
    onTime(until);
    const timer = setTimeout(stop, hasSound ? 1000 * (until - from) : 0);
    return () => clearTimeout(timer);
  }
  const start = performance.now();
  let frame = requestAnimationFrame(function tick() {
    const seconds = from + (performance.now() - start) / 1000;
    frame = requestAnimationFrame(tick);
    onTime(Math.min(seconds, until));
    if (seconds >= until) stop();
  });
  return () => cancelAnimationFrame(frame);
}

export function play(name: string, piece: Piece): void {
  // A piece that starts again with another signal goes on until that is ready.
  if (playing.peek() !== name) stop();
  playing.value = name;
  const context = piece.signals && wakeSpeakers();
  void work({ topic: 'sound', onStop: stop }, async (running) => {
    const signals = context && (await piece.signals?.(running));
    const channels =
      signals && (await story.run('sounds', [signals, isRaised.peek() ? RAISE_HZ : 0], running));
    if (running.signal.aborted) return;
    silence?.();
    const ends = [context && channels && sound(context, channels, piece), runClock(piece, Boolean(channels))];
    silence = () => {
      for (const end of ends) end?.();
    };
  });
}
