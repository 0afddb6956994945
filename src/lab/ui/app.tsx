import type { VNode } from 'preact';
import type { ScenarioText } from '../scenario/input.js';
import type { Session } from '../session/session.js';
import { Controls } from './controls.js';
import { DropZone } from './drop-zone.js';
import { Heading, Masthead } from './heading.js';
import { useStore } from './hooks.js';
import { Inspector } from './inspector.js';
import { ResultsPanel } from './results-panel.js';
import { Stage } from './stage.js';
import { Workbench } from './workbench.js';

export function App({ session, own }: { session: Session; own?: ScenarioText }): VNode {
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
