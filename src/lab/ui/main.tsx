import '../no-eval.js';
import { render, type VNode } from 'preact';
import { firstState, keepInAddress } from '../session/address.js';
import { Session } from '../session/session.js';
import { Controls } from './controls.js';
import { DropZone } from './drop-zone.js';
import { Heading, Masthead } from './heading.js';
import { useStore } from './hooks.js';
import { Inspector } from './inspector.js';
import { BUNDLE, CONTENTS } from './page.js';
import { ResultsPanel } from './results-panel.js';
import { Stage } from './stage.js';
import { Workbench } from './workbench.js';

function App({ session }: { session: Session }): VNode {
  const state = useStore(session.state);
  const props = { session, state };
  return (
    <DropZone session={session}>
      <Masthead state={state} />
      <main>
        <Heading {...props} />
        <div class="columns">
          <Stage {...props} />
          <div class="side">
            <Inspector {...props} />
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

const session = new Session(
  URL.createObjectURL(new Blob([BUNDLE.worker], { type: 'text/javascript' })),
  firstState(CONTENTS),
  !matchMedia('(prefers-reduced-motion: reduce)').matches,
);
keepInAddress(session, CONTENTS);
render(<App session={session} />, document.getElementById('lab') as HTMLElement);
