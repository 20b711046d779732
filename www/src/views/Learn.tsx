import { LessonPage } from '../learn/LessonPage';
import { LESSONS } from '../learn/lessons';
import { goTo, lesson, step } from '../learn/place';
import { LEARN } from '../words/lessons';

export function Learn() {
  return lesson.value ? <LessonPage lesson={lesson.value} step={step.value} /> : <Contents />;
}

function Contents() {
  return (
    <>
      <div class="lead">
        <p>{LEARN.lead}</p>
      </div>
      <div class="columns cards">
        {LESSONS.map(({ title, about, steps }, index) => (
          <button key={title} type="button" class="card" onClick={() => goTo(index + 1)}>
            <span class="note">{LEARN.card(index + 1, steps.length)}</span>
            <strong>{title}</strong>
            {about}
          </button>
        ))}
      </div>
    </>
  );
}
