// A process runs many test files but loads a helper only once, so a helper's own `afterAll` would run only for the
// first file.
const tasks = []

/** Runs `task` after the current file's tests have ended. */
export const afterFile = (task) => void tasks.push(task)

export const endFile = () => Promise.all(tasks.splice(0).map((task) => task()))
