/** Section 1 and Figure 1: machines without overheads. */
import { POSITIVE, SMALL } from '../tolerance.js';
import { type Claim, eachLine, excess } from './claim.js';

export const UNIFORM_MEMORY_CLAIMS: Claim[] = [
  {
    id: 'larger-is-faster',
    section: '1',
    statement: 'Without overheads, a larger machine responds sooner at the same load.',
    measure: 'Response time on 40 processors, above that on 120',
    unit: 'share',
    tolerance: POSITIVE,
    read: (results) => eachLine(results.lines('figure-1'), (line) => excess(line.time(40), line.time(120))),
  },
  {
    id: 'returns-diminish',
    section: '1',
    statement: 'Each added processor helps less.',
    measure: 'Time saved from 40 to 60 processors, less that from 100 to 120',
    unit: 'time',
    tolerance: POSITIVE,
    read: (results) =>
      eachLine(
        results.lines('figure-1'),
        (line) => line.time(40) - line.time(60) - (line.time(100) - line.time(120)),
      ),
  },
  {
    id: 'fifty-is-enough',
    section: '1',
    statement: '50 processors come close to 120.',
    measure: 'Response time on 50 processors, above that on 120',
    unit: 'share',
    tolerance: SMALL,
    read: (results) => eachLine(results.lines('figure-1'), (line) => excess(line.time(50), line.time(120))),
  },
];
