import { render, type VNode } from 'preact';
import type { Embedded, ScenarioText } from '../scenario/input.js';
import { firstLink, keepInAddress } from '../session/address.js';
import { Session } from '../session/session.js';
import { stateAt } from '../session/state.js';
import { Controls } from './controls.js';
import { DropZone } from './drop-zone.js';
import { Heading, Masthead } from './heading.js';
import { useStore } from './hooks.js';
import { Inspector } from './inspector.js';
import { ResultsPanel } from './results-panel.js';
import { Stage } from './stage.js';
import { Workbench } from './workbench.js';

function App({ session, own }: { session: Session; own?: ScenarioText }): VNode {
  const state = useStore(session.state);
  const props = { session, state };
  return (
    <DropZone session={session}>
      <Masthead state={state} hasOwn={own !== undefined} />
      <main>
        <Heading {...props} />
        <div class="columns">
          <Stage {...props} />
          <div class="side">
            <Inspector player={session.player} />
            <ResultsPanel {...props} />
          </div>
          <div class="below">
            <Controls {...props} />
            <Workbench {...props} />
          </div>
        </div>
      </main>
    </DropZone>
  );
}

const { worker, own, files }: Embedded = JSON.parse(document.getElementById('embedded')?.textContent ?? '');
const bytesOf = (base64: string): Uint8Array => Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0));
const held = new Map(files.map(([name, base64]) => [name, bytesOf(base64)]));

const session = new Session(
  URL.createObjectURL(new Blob([worker], { type: 'text/javascript' })),
  stateAt(firstLink(), own, held),
  !matchMedia('(prefers-reduced-motion: reduce)').matches,
);
keepInAddress(session, own);
render(<App session={session} own={own} />, document.getElementById('lab') as HTMLElement);
