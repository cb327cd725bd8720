/** How often progress is printed where a line cannot be redrawn, as in a log file. */
const LOG_INTERVAL_MS = 5000;

/** Progress and messages on standard error: one redrawn line on a terminal, and an occasional line elsewhere. */
export class ProgressLine {
  #lastPrinted = performance.now();

  constructor(private readonly quiet = false) {}

  update(text: string): void {
    if (this.quiet) return;
    if (process.stderr.isTTY) {
      process.stderr.write(`\r\x1b[K${printable(text).slice(0, Math.max(20, process.stderr.columns - 1))}`);
    } else if (performance.now() - this.#lastPrinted > LOG_INTERVAL_MS) {
      this.say(text);
    }
  }

  /** Prints a line that stays. */
  say(text: string): void {
    this.clear();
    process.stderr.write(`${printable(text)}\n`);
    this.#lastPrinted = performance.now();
  }

  clear(): void {
    if (process.stderr.isTTY) process.stderr.write("\r\x1b[K");
  }
}

/** A file's name must not be able to break a line or steer the terminal. */
function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, "\ufffd");
}
