import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { addToHistory } from '../session/address.js';
import type { Session } from '../session/session.js';

/** A file may replace the scenario, so the browser's Back button is given the one before. */
async function takeFiles(session: Session, files: FileList | null | undefined): Promise<void> {
  await session.drop([...(files ?? [])], () => addToHistory(session));
  scrollTo(0, 0);
}

/** For those who cannot drag. */
export function FileButton({ session }: { session: Session }): VNode {
  async function onChange({ currentTarget: chooser }: { currentTarget: HTMLInputElement }): Promise<void> {
    await takeFiles(session, chooser.files);
    // Otherwise the same file, once mended, could not be chosen again.
    chooser.value = '';
  }
  return (
    <label class="button">
      Open a file
      <input type="file" class="unseen" multiple onChange={onChange} />
    </label>
  );
}

export function DropZone({ session, children }: { session: Session; children: ComponentChildren }): VNode {
  const [isOver, setOver] = useState(false);
  useEffect(() => {
    // Caught on the way down, before the editor can paste a file's text.
    const onFiles = (type: 'dragover' | 'dragleave' | 'drop', act: (event: DragEvent) => void): void =>
      addEventListener(
        type,
        (event) => {
          if (!event.dataTransfer?.types.includes('Files')) return;
          event.preventDefault();
          event.stopPropagation();
          setOver(type === 'dragover' || (type === 'dragleave' && event.relatedTarget !== null));
          act(event);
        },
        { capture: true },
      );
    onFiles('dragover', () => {});
    onFiles('dragleave', () => {});
    onFiles('drop', ({ dataTransfer }) => takeFiles(session, dataTransfer?.files));
  }, [session]);
  return (
    <>
      {children}
      {isOver && <p class="drop-hint">Drop a scenario, a machine description or a job log</p>}
    </>
  );
}
