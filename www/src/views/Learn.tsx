import { batch } from '@preact/signals';
import { useEffect, useRef } from 'preact/hooks';
import { LESSONS, type Lesson, type Scene, type Step } from '../learn/lessons';
import { CONTROLS, FIGURES } from '../learn/parts';
import { Badge, CameraChoices } from '../panels/Lead';
import { replaceJob, setView, view } from '../state/store';
import type { View } from '../state/view';
import { Icon } from '../ui/Icon';

function stage({ job, view: sceneView }: Partial<Scene>, position: Partial<View>): void {
  batch(() => {
    if (job) replaceJob('lesson', job);
    setView({ ...sceneView, ...position });
  });
}

/** A step that does not exist leads back to the list. */
function goTo(lesson: number, step: number): void {
  const scene = LESSONS[lesson - 1]?.steps[step - 1]?.before;
  stage(scene ?? {}, { lesson: scene ? lesson : 0, step, guess: 0 });
}

export function Learn() {
  const lesson = LESSONS[view.value.lesson - 1];
  const step = lesson?.steps[view.value.step - 1];
  return lesson && step ? <LessonStep lesson={lesson} step={step} /> : <Contents />;
}

function Contents() {
  return (
    <>
      <div class="lead">
        <p>
          Six short lessons on how detectors on a turning Earth map the sky. Each step asks for your
          prediction, and then computes the answer.
        </p>
      </div>
      <div class="columns cards">
        {LESSONS.map(({ title, about, steps }, index) => (
          <button key={title} type="button" class="card" onClick={() => goTo(index + 1, 1)}>
            <span class="note">
              Lesson {index + 1} · {steps.length} steps
            </span>
            <strong>{title}</strong>
            {about}
          </button>
        ))}
      </div>
    </>
  );
}

function LessonStep({ lesson, step }: { lesson: Lesson; step: Step }) {
  const { lesson: number, step: stepNumber, guess } = view.value;
  const figures = (guess > 0 && step.after.figures) || step.before.figures;
  const headingRef = useRef<HTMLHeadingElement>(null);
  // The button that led here is gone, and keyboards and screen readers would lose their place.
  useEffect(() => {
    if (step && navigator.userActivation?.hasBeenActive) headingRef.current?.focus();
  }, [step]);

  const isLast = stepNumber === lesson.steps.length;
  return (
    <div class="lesson">
      <section class="stack prose" aria-label="Lesson">
        <div class="row spread">
          <button type="button" class="quiet back" onClick={() => goTo(0, 1)}>
            <Icon name="previous" />
            All lessons
          </button>
          <span class="note">
            Step {stepNumber} of {lesson.steps.length}
          </span>
        </div>
        <h2 ref={headingRef} tabIndex={-1}>
          {number}. {lesson.title}
        </h2>
        <p>{step.text}</p>
      </section>
      <div class="stack stage">
        <div class="row spread">
          <span>
            <Badge />
          </span>
          <CameraChoices />
        </div>
        <div class="columns two maps">
          {figures.map((name) => {
            const Figure = FIGURES[name];
            return <Figure key={name} />;
          })}
        </div>
        <div class="columns two controls">
          {(guess > 0 ? step.controls : []).map((name) => {
            const Control = CONTROLS[name];
            return <Control key={name} />;
          })}
        </div>
      </div>
      <section class="stack prose" aria-label="Your prediction">
        <fieldset class="stack tight">
          <legend>{step.question}</legend>
          {step.options.map((option, index) => (
            <button
              key={option}
              type="button"
              class="option"
              aria-pressed={guess === index + 1}
              onClick={() => stage(step.after, { guess: index + 1 })}
            >
              {option}
              {guess > 0 && index + 1 === step.right && <span class="badge">Right</span>}
            </button>
          ))}
        </fieldset>
        <div aria-live="polite">
          {guess > 0 && (
            <p class="answer">
              <strong>{guess === step.right ? 'Yes.' : 'Not quite.'}</strong> {step.answer}
            </p>
          )}
        </div>
        <div class="row spread">
          <button type="button" disabled={stepNumber === 1} onClick={() => goTo(number, stepNumber - 1)}>
            Previous
          </button>
          <button
            type="button"
            class="primary"
            disabled={guess === 0}
            onClick={() => (isLast ? goTo(number + 1, 1) : goTo(number, stepNumber + 1))}
          >
            {!isLast ? 'Next' : number < LESSONS.length ? 'Next lesson' : 'Finish'}
          </button>
        </div>
      </section>
    </div>
  );
}
