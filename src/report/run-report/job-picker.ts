import { markup } from '../html/markup.js';

export const JOB_PICKER = markup`<p><label>Pick out job <input id="job-number" type="number" min="0"></label>
or click one in the chart. Escape shows all again. <output id="job-facts" for="job-number"></output></p>`;

/** The page's one script. It reads a job's facts from the table under the timeline. */
export function pickJobs(): void {
  const figure = document.querySelector('#chart-timeline');
  const chart = figure?.querySelector('svg');
  const input = document.querySelector<HTMLInputElement>('#job-number');
  const output = document.querySelector('#job-facts');
  if (!figure || !chart || !input || !output) return;
  const [header, ...rows] = [...figure.querySelectorAll('tr')].map((row) =>
    [...row.cells].map((cell) => cell.textContent),
  );

  const describe = (job: string): string => {
    const row = rows.find(([number]) => number === job);
    return (
      row?.flatMap((value, column) => (value ? `${header[column]}: ${value}` : [])).join(' · ') ??
      `Job: ${job}`
    );
  };
  const pick = (job: string): void => {
    for (const shape of chart.querySelectorAll('.picked')) shape.classList.remove('picked');
    const shapes = chart.querySelectorAll(`[data-job="${CSS.escape(job)}"]`);
    for (const shape of shapes) shape.classList.add('picked');
    chart.classList.toggle('picking', shapes.length > 0);
    output.textContent = shapes.length > 0 ? describe(job) : job && `Job ${job} is not in this timeline.`;
  };

  input.addEventListener('input', () => pick(input.value && String(input.valueAsNumber)));
  chart.addEventListener('click', ({ target }) => {
    const job = (target as Element).closest('[data-job]')?.getAttribute('data-job') ?? '';
    input.value = job === input.value ? '' : job;
    pick(input.value);
  });
  document.addEventListener('keydown', ({ key }) => {
    if (key !== 'Escape') return;
    input.value = '';
    pick('');
  });
}
