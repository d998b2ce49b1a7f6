// Runs one costly input at one size, in a process of its own, and sends its time and memory to the parent.
import { extract, findLinks, normalize, toCard } from '../dist/index.js'
import { everywhere, longTexts, PAGES } from './hostile-inputs.mjs'

const url = 'https://a.example/post'
const read = (page) => {
  const body = Buffer.from(page)
  return async () => toCard(await extract({ url, body, contentType: 'text/html' }))
}
/** `everywhere` repeats its text about this many times. */
const COPIES_OF_TEXT = 40

/** Each case returns a list of tasks, and the slowest task is reported. */
export const CASES = {
  ...Object.fromEntries(Object.entries(PAGES).map(([name, page]) => [name, (size) => [read(page(size))]])),
  'long text in every field': (size) =>
    longTexts(size / COPIES_OF_TEXT).map(
      ([, text]) =>
        () =>
          read(everywhere(text))(),
    ),
  'long text in findLinks': (size) =>
    longTexts(size).map(
      ([, text]) =>
        () =>
          findLinks(`http://a.example/${text}`),
    ),
  'long Markdown in findLinks': (size) =>
    longTexts(size).map(
      ([, text]) =>
        () =>
          findLinks(text, { markdown: true }),
    ),
  'long text in normalize': (size) =>
    longTexts(size).map(
      ([, text]) =>
        () =>
          normalize({ url, title: text, authors: [text], embed: { html: text } }),
    ),
}

if (process.send) {
  const [name, size] = process.argv.slice(2)
  let milliseconds = 0
  let outcome = 'done'
  for (const task of CASES[name](Number(size))) {
    const started = performance.now()
    try {
      await task()
    } catch (error) {
      if (error.name !== 'DescryError') throw error
      outcome = error.code
    }
    milliseconds = Math.max(milliseconds, performance.now() - started)
  }
  process.send({ milliseconds, outcome, megabytes: process.resourceUsage().maxRSS / 1024 }, () => process.exit())
}
