const MOST_WARNINGS = 100;

export type Warn = (message: string) => void;

/** Logs each of one experiment's troubles once. */
export function warningOnce(key: string, log: Warn): Warn {
  const logged = new Set<string>();
  return (message) => {
    if (!logged.has(message) && logged.size < MOST_WARNINGS) {
      logged.add(message);
      try {
        log(`Tailbound, experiment ${JSON.stringify(key)}: ${message}`);
      } catch {
        // A logger that throws must not end the program from a timer.
      }
    }
  };
}
