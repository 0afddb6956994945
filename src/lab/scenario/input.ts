/** Files by their names alone, since one that is dropped on a page has no folder. */
export type Files = ReadonlyMap<string, Uint8Array>;

export interface ScenarioText {
  /** The name that messages give it. */
  file: string;
  text: string;
}

/** A scenario, and the files that it may name. */
export interface LabInput extends ScenarioText {
  files: Files;
}

/** What a page was made with. */
export interface Contents {
  /** The scenario that it opens on, in place of the tour. */
  own?: ScenarioText;
  files: Files;
}

/** What the HTML file holds beside its script. */
export interface Embedded {
  worker: string;
  own?: ScenarioText;
  files: [name: string, base64: string][];
}

/** New values by key. */
export type Settings = Record<string, unknown>;
