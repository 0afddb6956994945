const TOKENS = ['ink', 'muted', 'line', 'card', 'idle', 'well', 'accent', 'alert'] as const;

/** The style sheet's colours, for the canvas. */
export type Theme = Record<(typeof TOKENS)[number] | 'font', string>;

export function themeOf(element: Element): Theme {
  const style = getComputedStyle(element);
  const colours = TOKENS.map((token) => [token, style.getPropertyValue(`--${token}`)]);
  return { ...Object.fromEntries(colours), font: style.fontFamily };
}
