import type { ComponentChildren } from 'preact';
import { useId, useRef } from 'preact/hooks';
import { GLOSSARY } from '../words/glossary';
import { clamp } from './numbers';

/** A word that explains itself when it is pressed. */
export function Term({ of, children }: { of: keyof typeof GLOSSARY; children: ComponentChildren }) {
  const id = useId();
  const noteRef = useRef<HTMLSpanElement>(null);

  function placeBeside({ currentTarget }: { currentTarget: HTMLElement }) {
    const { left, top, bottom } = currentTarget.getBoundingClientRect();
    const isLow = top > innerHeight / 2;
    Object.assign(noteRef.current?.style ?? {}, {
      left: `${clamp(left, 16, Math.max(16, innerWidth - 384))}px`,
      top: isLow ? 'auto' : `${bottom + 6}px`,
      bottom: isLow ? `${innerHeight - top + 6}px` : 'auto',
    });
  }

  return (
    <>
      <button type="button" class="term" popovertarget={id} onClick={placeBeside}>
        {children}
      </button>
      <span ref={noteRef} id={id} popover="auto">
        {GLOSSARY[of]}
      </span>
    </>
  );
}
