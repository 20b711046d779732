/** The link as a QR code, with which a class takes over the state on their phones. */

import { useLayoutEffect, useRef } from 'preact/hooks';
import { encode } from 'uqr';
import { contextOf } from '../figures/figure';
import { hasNoLink } from '../state/address';
import { SAVE_JOB_FILE } from '../state/jobFile';
import { sharedLink } from '../state/sharing';
import { PRESENT, SHARING } from '../words/frame';

/** That is 125 modules a side, each of five pixels on a projector of 720 lines. */
const LONGEST_LINK = 1500;
/** The standard's quiet zone, in modules. */
const BORDER = 4;
const MODULE_PX = 8;

function Picture({ link }: { link: string }) {
  const canvasRef = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(() => {
    const canvas = canvasRef.current;
    if (!canvas) return;
    const { data, size } = encode(link, { ecc: 'L', border: BORDER });
    Object.assign(canvas, { width: size * MODULE_PX, height: size * MODULE_PX });
    const context = contextOf(canvas);
    // Dark on white in either theme, since many cameras read no other.
    for (const [row, modules] of data.entries()) {
      for (const [column, isDark] of modules.entries()) {
        context.fillStyle = isDark ? '#000' : '#fff';
        context.fillRect(column * MODULE_PX, row * MODULE_PX, MODULE_PX, MODULE_PX);
      }
    }
  }, [link]);
  return <canvas ref={canvasRef} role="img" aria-label={PRESENT.codeOf} />;
}

export function Code({ onClose }: { onClose(): void }) {
  const dialogRef = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => dialogRef.current?.showModal(), []);
  const link = sharedLink();
  const obstacle = hasNoLink.value
    ? SHARING.noLink
    : link.length > LONGEST_LINK && PRESENT.tooLong(link.length);
  return (
    <dialog ref={dialogRef} class="code" aria-label={PRESENT.code} onClose={onClose}>
      {!obstacle && <Picture link={link} />}
      <div class="stack">
        <h2 class="call">{obstacle || PRESENT.scan}</h2>
        {!obstacle && /^(localhost|127\.|\[::1\])/.test(location.hostname) && <p>{PRESENT.ownComputer}</p>}
        <div class="row">
          {obstacle && (
            <button type="button" onClick={SAVE_JOB_FILE.run}>
              {SAVE_JOB_FILE.label}
            </button>
          )}
          <button type="button" onClick={() => dialogRef.current?.close()}>
            {PRESENT.close}
          </button>
        </div>
      </div>
    </dialog>
  );
}
