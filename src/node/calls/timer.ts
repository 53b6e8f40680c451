import { platform } from '#platform';

/** A longer timer would fire at once. */
const LONGEST = 2 ** 31 - 1;

/** Starts a timer of any length, which keeps the process alive. Gives what cancels it. */
export function after(milliseconds: number, task: () => void): () => void {
  let cancel: () => void;
  const wait = (left: number) => {
    cancel = platform.after(Math.min(left, LONGEST), left > LONGEST ? () => wait(left - LONGEST) : task);
  };
  wait(milliseconds);
  return () => cancel();
}
