// As much of mocha as the portable specs use, for engines where mocha does not run.
const tests = [];
const titles = [];

globalThis.describe = (title, body) => {
  titles.push(title);
  body();
  titles.pop();
};
globalThis.it = (title, run) => tests.push([[...titles, title].join(': '), run]);

/** Runs the tests, and prints each one's title, with its error if it failed. */
export async function report() {
  const outcomes = [];
  for (const [title, run] of tests) {
    try {
      await run();
      outcomes.push([title]);
    } catch (error) {
      outcomes.push([title, String(error)]);
    }
  }
  console.log(JSON.stringify(outcomes));
}
