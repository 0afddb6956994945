const MASK = '_';
const CLOSERS: Record<string, string> = { '"': '"', '(': ')', '`': '`' };

/**
 * A command with its comment cut off, and with `_` for each character that quotes or a backslash make plain text.
 * What the shell expands within double quotes is kept: variables' names, and commands in `$( )` or backticks.
 */
export function maskQuoted(command: string): string {
  const closers: string[] = [];
  const inCode = /\\.|'[^']*'?|./sy;
  const inQuotes = /\\.|\$\(|\$\{?\w+|./sy;
  let masked = '';
  while (masked.length < command.length) {
    const isQuoted = closers.at(-1) === '"';
    const pattern = isQuoted ? inQuotes : inCode;
    pattern.lastIndex = masked.length;
    const [token] = pattern.exec(command) as RegExpExecArray;
    if (!isQuoted && token === '#' && /^[ \t;&|(]?$/.test(masked.slice(-1))) break;

    const opener = token === '$(' ? '(' : token;
    const isSyntax = !isQuoted || /^(\$.|["`])/.test(token);
    if (token === closers.at(-1)) closers.pop();
    else if (isSyntax && Object.hasOwn(CLOSERS, opener)) closers.push(CLOSERS[opener]);

    if (!isSyntax || token[0] === '\\') masked += MASK.repeat(token.length);
    else masked += token[0] === "'" ? "'".padEnd(token.length, MASK) : token;
  }
  return masked;
}

/** Masked code without what its parentheses hold. A command in backticks becomes `$()` too. */
export function outlineOf(code: string): string {
  let depth = 0;
  return code.replace(/`[^`]*`/g, '$$()').replace(/[()]|[^()]+/g, (part) => {
    if (part === ')') depth = Math.max(0, depth - 1);
    const shown = depth === 0 ? part : '';
    if (part === '(') depth++;
    return shown;
  });
}

/** What the `$(( ))` of masked code hold. */
export function arithmeticIn(code: string): string {
  let depth = 0;
  return code.replace(/\$\(\(|[$()]|[^$()]+/g, (part) => {
    if (part === '$((') depth += 2;
    else if (depth > 0 && part === '(') depth++;
    else if (depth > 0 && part === ')') depth--;
    return depth > 0 ? part : '';
  });
}
