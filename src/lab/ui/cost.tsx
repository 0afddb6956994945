import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { capitalised } from '../../core/support/words.js';
import type { CostAnswer } from '../results/cost.js';
import type { Outcome } from '../results/outcome.js';
import type { LabInput } from '../scenario/input.js';
import type { Session } from '../session/session.js';

/** Measures the cost in a worker of its own. It is made anew for each result, and so never shows an old cost. */
export function Cost({
  session,
  input,
  outcome,
}: {
  session: Session;
  input: LabInput;
  outcome: Outcome;
}): VNode {
  const [answer, setAnswer] = useState<CostAnswer | Error>();
  const [fraction, setFraction] = useState(0);
  useEffect(() => {
    const worker = session.startWorker((news) => setFraction(news.fraction ?? 0));
    worker
      .call('cost', worker.handOver(input), outcome)
      .then(setAnswer, setAnswer)
      .finally(() => worker.terminate());
    return () => worker.terminate();
  }, []);

  if (!answer) return <progress aria-label="The runs that measure the cost" value={fraction} />;
  if (answer instanceof Error) return <p class="warning">{answer.message}</p>;
  const { verdict, table, notes, warnings } = answer;
  return (
    <>
      <p>{verdict}</p>
      {table && (
        <table>
          <thead>
            <tr>
              {table.header.map((heading) => (
                <th key={heading} scope="col">
                  {heading}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {table.rows.map(([cause, adds, mean]) => (
              <tr key={cause}>
                <th scope="row">{cause}</th>
                <td>{adds}</td>
                <td>{mean}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
      <p class="aside">{notes.join(' ')}</p>
      {warnings.map((warning) => (
        <p key={warning} class="warning">
          {capitalised(warning)}
        </p>
      ))}
    </>
  );
}
