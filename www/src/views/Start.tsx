import { computed } from '@preact/signals';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { beginWork } from '../state/activity';
import { rememberedScene, rememberScene } from '../state/address';
import { sceneInSight } from '../state/mode';
import { setView, view } from '../state/store';
import type { View } from '../state/view';
import { stop } from '../story/player';
import { SceneView } from '../story/SceneView';
import { SCENES, type Scene } from '../story/scenes';
import { Icon } from '../ui/Icon';
import { STORY_WORDS } from '../words/story';

/** A scene wakes while it is still this far off the screen, so that it is ready when it comes. */
const AHEAD = '60% 0px';
/** The scene that crosses this band of the window is the one that is being looked at. */
const MIDDLE = '-45% 0px';

const WAYS: Record<keyof typeof STORY_WORDS.ways, Partial<View>> = {
  learn: { tab: 'learn', lesson: 0 },
  explore: { tab: 'explore' },
  data: { tab: 'data', isDeclinationFirst: true },
  forecast: { tab: 'fit', fit: 'forecast' },
  target: { tab: 'fit', fit: 'target' },
};

const lastUsed = computed(() => view.value.scene);

export function Start() {
  const used = lastUsed.value;
  // A link leads to the scene that was last used, and Back or a reload to the one that was in sight.
  const wanted = useMemo(() => rememberedScene() ?? used, [used]);
  useLayoutEffect(() => stop, []);
  return (
    <>
      {SCENES.map((scene, place) => (
        <Scrolled key={scene.words.title} scene={scene} number={place + 1} isWanted={wanted === place + 1} />
      ))}
      <section class="stack onward" aria-label={STORY_WORDS.onward}>
        <h2>{STORY_WORDS.onward}</h2>
        <div class="columns cards">
          {Object.entries(STORY_WORDS.ways).map(([way, [title, about]]) => (
            <button
              key={way}
              type="button"
              class="card"
              onClick={() => setView(WAYS[way as keyof typeof WAYS])}
            >
              <strong>{title}</strong>
              {about}
            </button>
          ))}
        </div>
      </section>
    </>
  );
}

function Scrolled({ scene, number, isWanted }: { scene: Scene; number: number; isWanted: boolean }) {
  const holderRef = useRef<HTMLDivElement>(null);

  const [isAwake, setAwake] = useState(isWanted);

  useLayoutEffect(() => {
    const { top = 0, bottom = 0 } = holderRef.current?.getBoundingClientRect() ?? {};
    if (isWanted && (bottom < 0 || top > 0.75 * innerHeight)) holderRef.current?.scrollIntoView();
  }, [isWanted]);
  useLayoutEffect(() => {
    const holder = holderRef.current;
    if (!holder) return;
    const done = beginWork();
    const watch = (rootMargin: string, onSight: (isInSight: boolean) => void) => {
      const observer = new IntersectionObserver(
        (entries) => onSight(entries.at(-1)?.isIntersecting ?? false),
        { rootMargin },
      );
      observer.observe(holder);
      return observer;
    };
    let wasInSight = false;
    const observers = [
      watch(AHEAD, (isNear) => {
        if (isNear) setAwake(true);
        done();
      }),
      watch(MIDDLE, (isCentral) => {
        if (!isCentral) return;
        sceneInSight.value = number;
        rememberScene(number);
      }),
      // A sound never goes on without its picture.
      watch('0px', (isInSight) => {
        if (wasInSight && !isInSight && holder.querySelector('[data-playing]')) stop();
        wasInSight = isInSight;
      }),
    ];
    return () => {
      for (const observer of observers) observer.disconnect();
      done();
    };
  }, [number]);
  function open() {
    rememberScene(number);
    setView({ scene: number });
    scene.open();
  }
  return (
    <div ref={holderRef}>
      <SceneView scene={scene} isAwake={isAwake}>
        <p class="more">
          <button type="button" class="quiet" onClick={open}>
            {scene.words.more}
            <Icon name="next" />
          </button>
        </p>
      </SceneView>
    </div>
  );
}
