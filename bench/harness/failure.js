/** An error whose message says it all, so it is printed without a stack. */
class Failure extends Error {}

/** Runs a command, and turns its failure into a message and an exit code. */
function main(command) {
  command().catch(report);
}

/** Prints an error, and makes the process end with status 1. */
function report(error) {
  console.error(error instanceof Failure ? `bench: ${error.message}` : error);
  process.exitCode = 1;
}

module.exports = { Failure, main, report };
