// Runs before the page's own scripts, and records what WebDriver cannot see.

window.watched = { saved: [], sounds: [] };

{
  // The session's storage outlasts a reload.
  const note = (fault) => sessionStorage.setItem('faults', `${sessionStorage.getItem('faults') ?? ''}${fault}\n`);
  function noteError({ message, target }) {
    // Firefox calls it an error to preload a module that it has already. A missing one fails its import too.
    if (target.rel !== 'modulepreload') note(message ?? `${target.src ?? target.href} did not load`);
  }
  addEventListener('error', noteError, { capture: true });
  addEventListener('unhandledrejection', ({ reason }) => note(`${reason} ${reason?.stack}`));
  addEventListener('securitypolicyviolation', (event) => note(`${event.violatedDirective}: ${event.blockedURI}`));
  console.error = (...parts) => note(parts.join(' '));

  // WebKit's driver has no way to answer the dialogue that a download opens.
  const { click } = HTMLAnchorElement.prototype;
  const { createObjectURL } = URL;
  const blobs = new Map();
  URL.createObjectURL = (blob) => {
    const url = createObjectURL(blob);
    blobs.set(url, blob);
    return url;
  };
  HTMLAnchorElement.prototype.click = function () {
    if (this.download) watched.saved.push({ name: this.download, blob: blobs.get(this.href) });
    else click.call(this);
  };

  // The highest sample of each sound that is started.
  const { start } = AudioBufferSourceNode.prototype;
  AudioBufferSourceNode.prototype.start = function (...times) {
    start.apply(this, times);
    watched.sounds.push(this.buffer.getChannelData(0).reduce((peak, sample) => Math.max(peak, sample), 0));
  };
}
