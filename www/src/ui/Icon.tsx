const PATHS = {
  enlarge: 'M10 2h4v4M14 2 9.5 6.5M6 14H2v-4M2 14l4.5-4.5',
  shrink: 'M13.5 6.5h-4v-4M9.5 6.5 14 2M2.5 9.5h4v4M6.5 9.5 2 14',
  close: 'M3.5 3.5l9 9M12.5 3.5l-9 9',
  theme: 'M13.5 9.5A6 6 0 0 1 6.5 2.5a6 6 0 1 0 7 7z',
  play: 'M4.5 2.5v11l9-5.5z',
  pause: 'M5 3v10M11 3v10',
  stop: 'M3.5 3.5h9v9h-9z',
  tick: 'M2.5 8.5l3.5 3.5 7.5-8',
  previous: 'M10 3 5 8l5 5',
  next: 'M6 3l5 5-5 5',
  brush: 'M2.5 13.5l1-4 7.5-7.5 3 3-7.5 7.5zM9.5 3.5l3 3',
};

export function Icon({ name }: { name: keyof typeof PATHS }) {
  return (
    <svg viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
