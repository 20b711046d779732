/** Text in which `{colour:words}` take the colour of what they name. */
export function Coloured({ text }: { text: string }) {
  return text.split(/[{}]/).map((part, place) => {
    if (place % 2 === 0) return part;
    const [colour, words] = part.split(':');
    return (
      <strong key={part} class={`names-${colour}`}>
        {words}
      </strong>
    );
  });
}
