// The program of a worker thread.
export {};
