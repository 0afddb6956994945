/** One line of the command's message about a scenario. */
export interface Problem {
  message: string;
  /** From 1. Left out where the message names no place in the scenario. */
  line?: number;
  column?: number;
}

export function problemsIn(message: string, file: string): Problem[] {
  return message.split(/\n(?! )/).map((own) => {
    const place = own.startsWith(`${file}:`) && /^(\d+):(\d+):/.exec(own.slice(file.length + 1));
    return place ? { message: own, line: Number(place[1]), column: Number(place[2]) } : { message: own };
  });
}

/** Begins the cause in a message about a file that the user can still supply. */
export const LACKS_FILE = 'this page does not hold the file';
