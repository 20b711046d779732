import '../style/story.css';
import type { ComponentChildren } from 'preact';
import { useId } from 'preact/hooks';
import { STORY_WORDS } from '../words/story';
import { Coloured } from './Coloured';
import { SCENES, type Scene } from './scenes';

interface Props {
  scene: Scene;
  /** Whether its figure is computed and drawn yet. */
  isAwake: boolean;
  /** Follows its controls. */
  children?: ComponentChildren;
}

export function SceneView({ scene, isAwake, children }: Props) {
  const { words, badge, Figure, Controls } = scene;
  const id = useId();
  return (
    <section class="scene" aria-labelledby={id}>
      <div class="stack telling">
        <p class="note">
          {STORY_WORDS.heading} · {STORY_WORDS.place(SCENES.indexOf(scene) + 1, SCENES.length)}
        </p>
        <h2 id={id} tabIndex={-1}>
          {words.title}
        </h2>
        <p class="words">
          <Coloured text={words.text} />
        </p>
        <p>
          <span class="badge">{badge}</span>
        </p>
      </div>
      <div class="stack tight showing">
        <div class="picture">{isAwake && <Figure />}</div>
        {Controls && <Controls />}
      </div>
      {children}
    </section>
  );
}
