/** The names that a chart may use. The actor that runs the chart must implement every action and guard. */
export interface Vocabulary<Event extends string, Action extends string, Guard extends string> {
  events: { type: Event };
  actions: { type: Action };
  guards: { type: Guard };
}
