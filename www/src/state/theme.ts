import { computed, effect, signal } from '@preact/signals';
import { PALETTES } from '../figures/figure';

type Theme = keyof typeof PALETTES;

const KEY = 'skyhum theme';
const prefersDark = matchMedia('(prefers-color-scheme: dark)');
const system = signal<Theme>(prefersDark.matches ? 'dark' : 'light');
prefersDark.addEventListener('change', ({ matches }) => {
  system.value = matches ? 'dark' : 'light';
});

/** Browsers refuse storage to some embedded and private pages; the choice then lasts for the visit. */
function withStorage<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

const chosen = signal(withStorage((storage) => storage.getItem(KEY)));

export const theme = computed(() =>
  chosen.value === 'dark' || chosen.value === 'light' ? chosen.value : system.value,
);
export const palette = computed(() => PALETTES[theme.value]);

export function toggleTheme(): void {
  const next = theme.value === 'dark' ? 'light' : 'dark';
  chosen.value = next === system.value ? null : next;
  withStorage((storage) => (chosen.value ? storage.setItem(KEY, next) : storage.removeItem(KEY)));
}

effect(() => {
  document.documentElement.dataset.theme = theme.value;
});
