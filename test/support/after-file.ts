// A process runs many test files and loads a helper only once, so a helper's own `afterAll` would serve just the first.
const tasks = []

/** Runs `task` once the present file's tests have ended. */
export const afterFile = (task) => void tasks.push(task)

export const endFile = () => Promise.all(tasks.splice(0).map((task) => task()))
