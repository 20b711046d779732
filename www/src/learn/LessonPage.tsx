/** A step of a lesson, or its summary. */

import '../style/lesson.css';
import { useEffect, useRef } from 'preact/hooks';
import { IsotropicTable } from '../panels/Isotropic';
import { Badge, CameraChoices } from '../panels/Lead';
import { Numbers } from '../panels/Numbers';
import { isPresenting } from '../state/mode';
import { view } from '../state/store';
import { Icon } from '../ui/Icon';
import { LEARN } from '../words/lessons';
import { CONTROLS } from './controls';
import { FIGURES } from './figures';
import { type Cell, LESSONS, type Lesson, type Step } from './lessons';
import { goOn, goTo, isUncovered, uncover } from './place';

export function LessonPage({ lesson, step }: { lesson: Lesson; step: Step | undefined }) {
  const { lesson: number, step: stepNumber } = view.value;
  const headingRef = useRef<HTMLHeadingElement>(null);
  // The button that led here is gone, and keyboards and screen readers would lose their place.
  useEffect(() => {
    if (!stepNumber || !number || !navigator.userActivation?.hasBeenActive) return;
    headingRef.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, [number, stepNumber]);
  return (
    <div class={step ? 'lesson' : 'lesson summary'}>
      <section class="stack prose" aria-label={LEARN.lesson}>
        <div class="row spread">
          {!isPresenting.value && (
            <button type="button" class="quiet back" onClick={() => goTo(0)}>
              <Icon name="previous" />
              {LEARN.all}
            </button>
          )}
          {step && <span class="note">{LEARN.place(stepNumber, lesson.steps.length)}</span>}
        </div>
        <h2 ref={headingRef} tabIndex={-1}>
          {number}. {lesson.title}
        </h2>
        {/* A slide has room for the text or for the answer. */}
        {step ? (
          !(isPresenting.value && isUncovered.value) && <p>{step.text}</p>
        ) : (
          <Summary lesson={lesson} />
        )}
      </section>
      {step && <Stage step={step} />}
      <section class="stack prose asking" aria-label={step ? LEARN.prediction : LEARN.next}>
        {step && <Prediction step={step} />}
        {!isPresenting.value && (
          <div class="row spread">
            <button type="button" disabled={stepNumber === 1} onClick={() => goTo(number, stepNumber - 1)}>
              {LEARN.previous}
            </button>
            <button type="button" class="primary" disabled={step && !isUncovered.value} onClick={goOn}>
              {step ? LEARN.next : number < LESSONS.length ? LEARN.nextLesson : LEARN.finish}
            </button>
          </div>
        )}
      </section>
      {step && isUncovered.value && !isPresenting.value && <ForExperts step={step} />}
    </div>
  );
}

function Summary({ lesson }: { lesson: Lesson }) {
  return (
    <>
      <h3>{LEARN.learnt}</h3>
      <ul class="learnt">
        {lesson.learnt.map((fact) => (
          <li key={fact}>
            <Icon name="tick" />
            {fact}
          </li>
        ))}
      </ul>
    </>
  );
}

function Stage({ step }: { step: Step }) {
  return (
    <div class="stage">
      <p class="origin">
        <Badge />
      </p>
      {step.rows.map((cells, row) => (
        <div
          key={cells.map(({ figure }) => figure).join()}
          class={step.rows.length === 1 ? 'cells answering only' : row > 0 ? 'cells answering' : 'cells'}
        >
          {cells.map((cell, place) => (
            <StageCell
              key={cell.figure + cell.when}
              cell={cell}
              label={step.labels[row]?.[place] ?? ''}
              isPaired={cells[0]?.when === 'before'}
            />
          ))}
        </div>
      ))}
      <div class="tries">
        {(isUncovered.value ? step.controls : []).map((name) => {
          const Control = CONTROLS[name];
          return <Control key={name} />;
        })}
      </div>
    </div>
  );
}

function StageCell({
  cell: { figure, when },
  label,
  isPaired,
}: {
  cell: Cell;
  label: string;
  isPaired: boolean;
}) {
  const Figure = FIGURES[figure];
  const heading = (
    <h3>
      {isPaired && when !== 'always' && <span class={when}>{LEARN[when]}: </span>}
      {label}
    </h3>
  );
  return (
    <div class={`cell ${figure}`}>
      {when === 'after' && !isUncovered.value ? (
        <div class="map">
          <header>{heading}</header>
          <p class="covered">{LEARN.hidden}</p>
        </div>
      ) : (
        <Figure
          heading={heading}
          isEarlier={when === 'before' && isUncovered.value}
          isCompared={when !== 'always'}
        />
      )}
    </div>
  );
}

function Prediction({ step }: { step: Step }) {
  const { guess } = view.value;
  const verdict = guess === step.right ? LEARN.yes : guess <= step.options.length ? LEARN.no : '';
  return (
    <>
      <fieldset class="stack tight">
        <legend>{step.question}</legend>
        {step.options.map((option, index) => {
          const [isChosen, isRight] = [guess === index + 1, step.right === index + 1];
          const fate = guess === 0 ? '' : isRight ? 'right' : 'wrong';
          return (
            <button
              key={option}
              type="button"
              class={`option ${fate}`}
              aria-pressed={isChosen}
              onClick={() => uncover(index + 1)}
            >
              {option}
              {fate === 'right' && (
                <span class="mark">
                  <Icon name="tick" />
                  {LEARN.right}
                </span>
              )}
              {fate === 'wrong' && isChosen && <span class="mark">{LEARN.yours}</span>}
            </button>
          );
        })}
      </fieldset>
      <div aria-live="polite">
        {guess > 0 && (
          <p class="answer">
            <strong>{verdict}</strong> {step.answer}
          </p>
        )}
      </div>
    </>
  );
}

function ForExperts({ step }: { step: Step }) {
  const shows = (...names: Cell['figure'][]) => step.rows.flat().some(({ figure }) => names.includes(figure));
  return (
    <details class="experts">
      <summary>{LEARN.numbers}</summary>
      <div class="stack">
        {shows('spectrum') ? <IsotropicTable /> : <CameraChoices />}
        {shows('dirty', 'clean', 'radiometer') && <Numbers />}
      </div>
    </details>
  );
}
