import { dismiss, notices, running } from '../state/activity';
import { Select } from './controls';
import { Icon } from './Icon';
import { inPageWords } from './wording';

/** Progress and messages, at the foot of the window. */
export function Tray() {
  return (
    <div class="tray">
      {Object.entries(running.value).map(([topic, { label, share, cancel }]) => (
        <div key={topic} class="toast">
          <p>{label}</p>
          <progress value={share} aria-label={label} />
          <button type="button" onClick={cancel}>
            Cancel
          </button>
        </div>
      ))}
      {Object.entries(notices.value).map(([topic, { kind, text, link, action, choices = [] }]) => (
        <div key={topic} class={`toast ${kind}`} role={kind === 'error' ? 'alert' : 'status'}>
          <div class="stack tight grow">
            <p>{inPageWords(text)}</p>
            {link && (
              <a href={link} target="_blank" rel="noopener">
                {link}
              </a>
            )}
            {choices.map(({ options, ...choice }) => (
              <Select
                key={choice.label}
                options={options.map((value) => ({ value, label: value }))}
                {...choice}
              />
            ))}
          </div>
          {action && (
            <button type="button" onClick={action.run}>
              {action.label}
            </button>
          )}
          <button type="button" class="quiet icon" aria-label="Dismiss" onClick={() => dismiss(topic)}>
            <Icon name="close" />
          </button>
        </div>
      ))}
    </div>
  );
}
