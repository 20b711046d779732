/** One press or key is one gesture, however many changes it makes. */

let count = 0;

for (const type of ['pointerdown', 'keydown', 'change', 'drop']) {
  addEventListener(type, (event) => (count += Number(!(event as KeyboardEvent).repeat)), { capture: true });
}

export function gesture(): number {
  return count;
}
